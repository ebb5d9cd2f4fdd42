// SINEX 2.0x (IERS), as far as solutions for a gravity field use it: parameters of the types CN and SN, whose site
// code is the degree and whose solution number is the order, and one triangle of a matrix, three numbers to a line.
import { allocateBytes } from '../core/buffers.js';
import { Coefficients } from '../core/coefficients.js';
import { TesseralError } from '../core/errors.js';
import { checkDegree, checkOutputSize, DEFAULT_MAX_OUTPUT_BYTES, formatBytes, MAX_DEGREE } from '../core/limits.js';
import { type Source, type SourceOptions, withContent } from './source.js';
import { forEachLine, type Line, quote } from './tokenizer.js';

export interface SinexOptions extends SourceOptions {
  /** Coefficients below this degree are skipped. In a normal matrix that holds them fixed. Default 0. */
  readonly lmin?: number;
  /** The same for those above this degree. Default: none. */
  readonly lmax?: number;
  /** A larger matrix is refused before it is read. Default 2 GiB. */
  readonly maxOutputBytes?: number;
}

/** The matrix of a gravity field solution. `covarianceFromMatrix` in tesseral/mission takes it. */
export interface SinexMatrix {
  readonly matrixType: 'normal' | 'covariance';
  /** The coefficients, in the file's sequence. A negative order names the sine term. */
  readonly degrees: Int32Array;
  readonly orders: Int32Array;
  /** How many parameters are no coefficients. They come last in the matrix. */
  readonly otherParameters: number;
  /** The whole symmetric matrix, row by row. */
  readonly values: Float64Array;
  /** The estimates with their standard deviations, if the file has them. */
  readonly coefficients?: Coefficients;
  /** From the file's statistics. It is not applied to the matrix. */
  readonly varianceFactor?: number;
  /** From the file's comments, in m³/s² and m. */
  readonly gm?: number;
  readonly radius?: number;
}

interface Parameter {
  readonly type: string;
  /** For a coefficient. */
  readonly term?: { readonly degree: number; readonly order: number };
  estimate?: { readonly value: number; readonly sigma: number };
}

type Form = 'INFO' | 'COVA' | 'CORR';

const DELIMITER = /^([+-])([A-Z_]+\/[A-Z_/]+)(.*)$/;
const PARAMETER_BLOCKS = ['SOLUTION/ESTIMATE', 'SOLUTION/APRIORI', 'SOLUTION/NORMAL_EQUATION_VECTOR'];
const [NORMAL_BLOCK, ESTIMATE_BLOCK] = ['SOLUTION/NORMAL_EQUATION_MATRIX', 'SOLUTION/MATRIX_ESTIMATE'];
const EPOCH = /^\d+:\d+:\d+$/;
const CONSTANT = /^\*?\s*(earth_gravity_constant|gravity_constant|radius|VARIANCE FACTOR)\s+(\S+)$/i;

/** The normal or covariance matrix in a SINEX file. Of a file with both, the covariance. */
export async function readSinex(source: Source, options: SinexOptions = {}): Promise<SinexMatrix> {
  const { lmin = 0, lmax = MAX_DEGREE, maxOutputBytes = DEFAULT_MAX_OUTPUT_BYTES } = options;
  checkDegree('lmin', lmin);
  checkDegree('lmax', lmax);
  checkOutputSize(0, maxOutputBytes);
  return withContent(source, options, async (content) => {
    const parser = new Parser(lmin, lmax, maxOutputBytes);
    await forEachLine(content, (line) => parser.take(line));
    return parser.finish();
  });
}

class Parser {
  readonly #parameters = new Map<number, Parameter>();
  readonly #constants = new Map<string, number>();
  #stage: 'start' | 'body' | 'end' = 'start';
  #block?: string;
  #matrix?: Triangle;
  #isInMatrix = false;

  constructor(
    readonly lmin: number,
    readonly lmax: number,
    readonly maxBytes: number,
  ) {}

  take(line: Line): void {
    if (!line.hasNextToken()) return;
    if (this.#isInMatrix && !line.nextTokenBegins('-') && !line.nextTokenBegins('+')) {
      if (!line.nextTokenBegins('*')) this.#matrix?.take(line);
      return;
    }
    const text = line.text.trim();
    const delimiter = DELIMITER.exec(text);
    if (this.#stage !== 'body') this.#begin(line, text);
    else if (text.startsWith('%ENDSNX')) this.#stage = 'end';
    else if (delimiter?.[1] === '+') this.#open(line, delimiter[2], delimiter[3]);
    else if (delimiter) [this.#block, this.#isInMatrix] = [undefined, false];
    else if (this.#isInMatrix) this.#matrix?.take(line);
    else if (!PARAMETER_BLOCKS.includes(this.#block ?? '')) this.#takeConstant(text);
    else if (!text.startsWith('*')) this.#takeParameter(line, text);
  }

  finish(): SinexMatrix {
    if (this.#stage !== 'end' || this.#block) {
      const place = this.#block ? `within ${this.#block}` : 'without %ENDSNX';
      throw new TesseralError('invalid-file', `The SINEX file ends ${place}, so it is cut off. Download it again.`);
    }
    if (!this.#matrix) {
      throw new TesseralError('invalid-file', `The SINEX file has neither ${NORMAL_BLOCK} nor ${ESTIMATE_BLOCK}.`);
    }
    const { kept, size, form } = this.#matrix;
    return {
      matrixType: form === 'INFO' ? 'normal' : 'covariance',
      degrees: Int32Array.from(kept, ({ term }) => term.degree),
      orders: Int32Array.from(kept, ({ term }) => term.order),
      otherParameters: size - kept.length,
      values: this.#matrix.finish(),
      coefficients: estimatesOf(kept),
      varianceFactor: this.#constants.get('variance factor'),
      gm: this.#constants.get('earth_gravity_constant') ?? this.#constants.get('gravity_constant'),
      radius: this.#constants.get('radius'),
    };
  }

  #begin(line: Line, text: string): void {
    if (!text.startsWith('%=SNX')) {
      if (this.#stage === 'end') return;
      throw line.error(`a SINEX file begins with %=SNX, but this begins with ${quote(text)}.`, 'unsupported-format');
    }
    if (this.#stage === 'end') throw line.error('a second SINEX file begins here. Save each on its own.');
    this.#stage = 'body';
  }

  #open(line: Line, name: string, rest: string): void {
    if (this.#block) throw line.error(`${name} begins before ${this.#block} has ended.`);
    this.#block = name;
    const isNormal = name === NORMAL_BLOCK;
    if (isNormal ? this.#matrix : name !== ESTIMATE_BLOCK) return;
    const form = isNormal ? 'INFO' : (/\b(INFO|COVA|CORR)\b/.exec(rest)?.[1] as Form | undefined);
    if (!form) throw line.error(`${name} must be of the type COVA, CORR or INFO, but has ${quote(rest.trim())}.`);
    this.#matrix = new Triangle(line, form, this.#parameters, this);
    this.#isInMatrix = true;
  }

  #takeConstant(text: string): void {
    const [, name, number] = CONSTANT.exec(text) ?? [];
    const value = Number(number?.replace(/d/i, 'e'));
    if (value > 0 && value < Infinity) this.#constants.set(name.toLowerCase(), value);
  }

  #takeParameter(line: Line, text: string): void {
    const index = line.nextCount('the index of the parameter');
    const words = text.split(/\s+/);
    const type = words[1];
    const term = type === 'CN' || type === 'SN' ? termOf(line, words) : undefined;
    const parameter = this.#parameters.get(index) ?? { type, term };
    if (parameter.type !== type || parameter.term?.degree !== term?.degree || parameter.term?.order !== term?.order) {
      throw line.error(`the index ${index} names another parameter here than before.`);
    }
    this.#parameters.set(index, parameter);
    if (!term || this.#block !== 'SOLUTION/ESTIMATE') return;
    // The unit may be blank, so the numbers are counted from the end. The constraint is a single digit.
    const hasSigma = !/^\d$/.test(words[words.length - 2]);
    for (let word = 1; word < words.length - (hasSigma ? 2 : 1); word++) line.nextToken();
    const value = line.nextNumber('the estimate');
    parameter.estimate = { value, sigma: hasSigma ? line.nextSigma(type === 'CN' ? 'C' : 'S') : 0 };
  }
}

type CoefficientParameter = Parameter & Required<Pick<Parameter, 'term'>>;

/** A matrix block, which becomes a whole matrix with the coefficients first. */
class Triangle {
  readonly kept: CoefficientParameter[] = [];
  readonly size: number;
  /** By the file's index: the row, or −1 for a parameter that is skipped. */
  readonly #rows: Int32Array;
  readonly #values: Float64Array;

  constructor(
    line: Line,
    readonly form: Form,
    parameters: ReadonlyMap<number, Parameter>,
    { lmin, lmax, maxBytes }: Pick<Parser, 'lmin' | 'lmax' | 'maxBytes'>,
  ) {
    this.#rows = new Int32Array(parameters.size + 1).fill(-1);
    const others: number[] = [];
    const seen = new Set<string>();
    for (let index = 1; index <= parameters.size; index++) {
      const parameter = parameters.get(index);
      if (!parameter) throw line.error(`the matrix begins, but no parameter has the index ${index}.`);
      const { type, term } = parameter;
      if (!term) others.push(index);
      if (!term || term.degree < lmin || term.degree > lmax || (type === 'SN' && term.order === 0)) continue;
      const name = `degree ${term.degree} and order ${term.order}`;
      if (seen.has(name)) throw line.error(`the coefficient of ${name} is a parameter twice, as of several epochs.`);
      seen.add(name);
      this.#rows[index] = this.kept.push(parameter as CoefficientParameter) - 1;
    }
    if (this.kept.length === 0) {
      throw line.error(
        `the matrix begins, but no parameter of the type CN or SN has a degree from ${lmin} to ${lmax}.`,
      );
    }
    for (const [rank, index] of others.entries()) this.#rows[index] = this.kept.length + rank;
    this.size = this.kept.length + others.length;
    const bytes = this.size ** 2 * Float64Array.BYTES_PER_ELEMENT;
    if (bytes > maxBytes) {
      throw new TesseralError(
        'limit-exceeded',
        `The dense matrix of ${this.size} parameters would take ${formatBytes(bytes)}, above the limit of ` +
          `${formatBytes(maxBytes)}. Lower lmax, or raise maxOutputBytes.`,
      );
    }
    this.#values = new Float64Array(allocateBytes(bytes));
  }

  take(line: Line): void {
    const row = this.#rowOf(line, line.nextCount('the row'));
    let index = line.nextCount('the column');
    do {
      const column = this.#rowOf(line, index++);
      const value = line.nextNumber('the entry');
      if (row < 0 || column < 0) continue;
      this.#values[row * this.size + column] = value;
      this.#values[column * this.size + row] = value;
    } while (line.hasNextToken());
  }

  /** A matrix of correlations has the standard deviations on its diagonal. */
  finish(): Float64Array {
    const { size } = this;
    const values = this.#values;
    if (this.form !== 'CORR') return values;
    const sigmas = new Float64Array(size).map((_, row) => values[row * (size + 1)]);
    for (let row = 0; row < size; row++) {
      values[row * (size + 1)] = 1;
      for (let column = 0; column < size; column++) values[row * size + column] *= sigmas[row] * sigmas[column];
    }
    return values;
  }

  #rowOf(line: Line, index: number): number {
    if (index >= 1 && index < this.#rows.length) return this.#rows[index];
    throw line.error(`the matrix has an entry for parameter ${index}, but the file lists ${this.#rows.length - 1}.`);
  }
}

/** The point code between degree and order may be blank, so the order is found from the epoch that follows it. */
function termOf(line: Line, words: readonly string[]): NonNullable<Parameter['term']> {
  const epoch = words.findIndex((word) => EPOCH.test(word));
  const [degree, order] = [words[2], words[epoch - 1]].map((word) => (/^\d+$/.test(word) ? Number(word) : Number.NaN));
  if (epoch < 4 || !(order <= degree && degree <= MAX_DEGREE)) {
    throw line.error(
      `${words[1]} needs a degree, an order up to it and an epoch, but has ${quote(words.slice(2).join(' '))}.`,
    );
  }
  return { degree, order: words[1] === 'SN' ? 0 - order : order };
}

function estimatesOf(parameters: readonly CoefficientParameter[]): Coefficients | undefined {
  const lmax = parameters.reduce((most, { term }) => Math.max(most, term.degree), 0);
  const [values, sigmas] = [Coefficients.zeros(lmax), Coefficients.zeros(lmax)];
  for (const { term, estimate } of parameters) {
    if (!estimate) return undefined;
    values.set(term.degree, term.order, estimate.value);
    sigmas.set(term.degree, term.order, estimate.sigma);
  }
  return new Coefficients(lmax, values.values, {}, sigmas.values);
}
