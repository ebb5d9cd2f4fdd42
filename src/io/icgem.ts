// Static models in the format of the International Centre for Global Earth Models.
import { allocateValues } from '../core/buffers.js';
import { Coefficients } from '../core/coefficients.js';
import { GravityModel } from '../core/gravity-model.js';
import { coefficientCount, pairIndex } from '../core/layout.js';
import type { ByteReader } from './byte-reader.js';
import { type IcgemHeader, IcgemHeaderReader } from './icgem-header.js';
import { RowAudit } from './row-audit.js';
import { errorAtLine, forEachLine, type Line, quote } from './tokenizer.js';

const TIME_VARIABLE_KEYS = ['gfct', 'trnd', 'dot', 'acos', 'asin'];
const COMMENT = /^(#|(cmmnt|comment)$)/i;
/** Lines without a coefficient, beyond two for each row, that a file may have. It bounds what gzip can expand to. */
const SPARE_LINES = 10_000;

/** Reads a whole ICGEM file, checks every row, and keeps the degrees up to `lmax`. */
export async function readIcgem(
  reader: ByteReader,
  lmax: number,
  allowGaps: boolean,
  keepsSigmas: boolean,
): Promise<GravityModel> {
  const headerReader = new IcgemHeaderReader();
  let table: IcgemTable | undefined;
  await forEachLine(reader, (line) => {
    if (table) return table.add(line);
    const header = headerReader.add(line);
    if (header) table = new IcgemTable(header, line.number, lmax, keepsSigmas && !header.deniesSigmas);
  });
  if (!table) throw headerReader.missingEnd();
  return table.finish(allowGaps);
}

/** The rows `gfc L M C S`, then standard deviations. Where calibrated and formal ones follow, the former come first. */
class IcgemTable {
  readonly #header: IcgemHeader;
  readonly #coefficients: Coefficients;
  readonly #audit: RowAudit;
  readonly #maxLines: number;
  readonly #keepsSigmas: boolean;
  #lineCount: number;
  #sigmas?: Float64Array;
  /** The first line of degree 2 or above that has no standard deviations. */
  #bareLine?: number;

  constructor(header: IcgemHeader, headerLines: number, lmax: number, keepsSigmas: boolean) {
    this.#keepsSigmas = keepsSigmas;
    this.#header = header;
    this.#coefficients = Coefficients.zeros(Math.min(lmax, header.lmax), { normalization: header.normalization });
    this.#audit = new RowAudit(header.lmax);
    this.#maxLines = headerLines + 1.5 * coefficientCount(header.lmax) + SPARE_LINES;
    this.#lineCount = headerLines;
  }

  add(line: Line): void {
    this.#lineCount = line.number;
    if (line.number > this.#maxLines) {
      throw line.error(`the file has far more lines than degree ${this.#header.lmax} needs.`, 'limit-exceeded');
    }
    if (!line.nextToken()) return;
    if (!line.tokenIs('gfc')) {
      checkIsComment(line);
      return;
    }
    const degree = line.nextCount('the degree');
    const order = line.nextCount('the order');
    const cosine = line.nextNumber('the coefficient C');
    const sine = line.nextNumber('the coefficient S');
    this.#audit.add(line, degree, order, Math.max(Math.abs(cosine), Math.abs(sine)));
    const { lmax, values } = this.#coefficients;
    if (degree > lmax) return;
    const index = pairIndex(lmax, degree, order);
    values[index] = cosine;
    if (order > 0) values[index + 1] = sine;
    if (this.#keepsSigmas) this.#addSigmas(line, degree, order, index);
  }

  #addSigmas(line: Line, degree: number, order: number, index: number): void {
    if (!line.hasNextToken()) {
      if (degree >= 2) this.#bareLine ??= line.number;
      return;
    }
    this.#sigmas ??= allocateValues(this.#coefficients.values.length);
    this.#sigmas[index] = line.nextSigma('C');
    const sine = line.nextSigma('S');
    if (order > 0) this.#sigmas[index + 1] = sine;
  }

  finish(allowGaps: boolean): GravityModel {
    this.#audit.finish(this.#lineCount, allowGaps);
    if (this.#sigmas && this.#bareLine) {
      throw errorAtLine(this.#bareLine, 'the row lacks the standard deviations that other rows have.');
    }
    // GM is the whole mass, so a model that leaves out degree 0 means 1.
    if (!this.#audit.has(0, 0)) this.#coefficients.set(0, 0, 1);
    const { name, gm, radius, tideSystem } = this.#header;
    const { lmax, values } = this.#coefficients;
    const coefficients = new Coefficients(lmax, values, this.#coefficients, this.#sigmas);
    return new GravityModel({ name, gm, radius, tideSystem, coefficients });
  }
}

function checkIsComment(line: Line): void {
  const key = line.token;
  if (TIME_VARIABLE_KEYS.includes(key.toLowerCase())) {
    throw line.error(
      `the record ${key} makes this a time-variable model, and only static ones can be read. Use a static release.`,
      'unsupported-format',
    );
  }
  if (!COMMENT.test(key)) throw line.error(`a row must begin with gfc, but this one begins with ${quote(key)}.`);
}
