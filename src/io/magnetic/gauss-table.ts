import { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { coefficientCount } from '../../core/layout.js';
import { formatBytes } from '../../core/limits.js';
import {
  GEOMAGNETIC_RADIUS,
  MagneticModel,
  type MagneticModelParameters,
  SCHMIDT,
} from '../../core/models/magnetic-model.js';
import { errorAtLine, type Line } from '../tokenizer.js';

/** The options of the readers of magnetic models. */
export interface ReadMagneticOptions {
  /** Keeps the degrees up to this one. */
  readonly lmax?: number;
  /** Takes coefficients that the file leaves out as zero. A file that is cut between rows then goes unnoticed. */
  readonly allowGaps?: boolean;
  /** Default: what the file calls itself. */
  readonly name?: string;
  /** The reference radius in metres, which none of the formats states. Default: the Earth's 6371.2 km. */
  readonly radius?: number;
  /** Default `earth`, unless there is another radius. */
  readonly body?: string;
}

/** The most numbers in a model, over all its epochs. */
const MAX_NUMBERS = 2 ** 24;

const termName = (degree: number, order: number): string => `${order < 0 ? 'h' : 'g'}(${degree}, ${Math.abs(order)})`;
const keyOf = (degree: number, order: number): number => degree * (degree + 1) + order;

/** Refuses `count` series of this degree if they are too large. */
export function checkModelSize(count: number, degree: number): void {
  const numbers = count * coefficientCount(degree);
  if (numbers <= MAX_NUMBERS) return;
  throw new TesseralError(
    'limit-exceeded',
    `${count} series of degree ${degree} need ${formatBytes(8 * numbers)}, above the limit of ` +
      `${formatBytes(8 * MAX_NUMBERS)} for a magnetic model.`,
  );
}

/** Collects Gauss coefficients, several columns of each, and refuses duplicates and gaps. A negative order is h. */
export class GaussTable {
  readonly #columnCount: number;
  readonly #rows = new Map<number, readonly number[]>();
  #highestDegree = 0;

  constructor(columnCount: number) {
    this.#columnCount = columnCount;
  }

  add(line: Line, degree: number, order: number, values: readonly number[]): void {
    if (Math.abs(order) > degree) throw line.error(`order ${Math.abs(order)} is above its degree, ${degree}.`);
    if (this.#rows.has(keyOf(degree, order))) throw line.error(`${termName(degree, order)} appears a second time.`);
    checkModelSize(this.#columnCount, degree);
    this.#highestDegree = Math.max(this.#highestDegree, degree);
    this.#rows.set(keyOf(degree, order), values);
  }

  /** One series for each column. `stated` are the degrees that the header promises, if any. */
  finish(
    lineCount: number,
    stated: { readonly lmin?: number; readonly lmax?: number },
    options: ReadMagneticOptions,
  ): Coefficients[] {
    if (this.#rows.size === 0) throw errorAtLine(lineCount, 'the file has no coefficients. It may be cut off.');
    const highest = Math.max(stated.lmax ?? 0, this.#highestDegree);
    checkModelSize(this.#columnCount, highest);
    const lmax = Math.min(highest, options.lmax ?? highest);
    const columns = Array.from({ length: this.#columnCount }, () => Coefficients.zeros(lmax, SCHMIDT));
    for (let degree = 0; degree <= highest; degree++) {
      for (let order = -degree; order <= degree; order++) {
        const values = this.#rows.get(keyOf(degree, order));
        if (values && degree <= lmax)
          for (const [index, value] of values.entries()) columns[index].set(degree, order, value);
        if (values || options.allowGaps || degree < (stated.lmin ?? 1)) continue;
        throw errorAtLine(
          lineCount,
          `the file ends without ${termName(degree, order)}, though the model reaches degree ${highest}. ` +
            'It is cut off, or rows are lost. If they are meant to be zero, add them or set allowGaps.',
        );
      }
    }
    return columns;
  }
}

/** The model of a file, with what the options add or overrule. */
export function modelOf(found: Omit<MagneticModelParameters, 'radius'>, options: ReadMagneticOptions): MagneticModel {
  const { name = found.name, radius = GEOMAGNETIC_RADIUS } = options;
  const { body = radius === GEOMAGNETIC_RADIUS ? 'earth' : undefined } = options;
  return new MagneticModel({ ...found, name, radius, body });
}

/** Refuses epochs that do not rise. */
export function checkEpochs(line: Line, epochs: readonly number[]): void {
  const index = epochs.findIndex((epoch, position) => epoch <= epochs[position - 1]);
  if (index >= 0) throw line.error(`the epochs must rise, but ${epochs[index]} follows ${epochs[index - 1]}.`);
}
