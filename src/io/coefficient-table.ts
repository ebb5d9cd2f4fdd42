// Plain tables of real coefficients: rows `l m C S`, with or without the standard deviations of C and S.
import { Coefficients } from '../core/coefficients.js';
import { type Convention, resolveConvention } from '../core/conventions.js';
import { messageOf } from '../core/errors.js';
import { pairIndex } from '../core/layout.js';
import { checkDegree } from '../core/limits.js';
import type { ByteReader } from './byte-reader.js';
import { parseTableNumber } from './points/table-numbers.js';
import { RowAudit } from './row-audit.js';
import { errorAtLine, forEachLine, Line, quote } from './tokenizer.js';

/** The convention is that of a table which states none. */
export interface TableOptions extends Partial<Convention> {
  /** Keeps the degrees up to this one. */
  readonly lmax: number;
  readonly allowGaps: boolean;
}

const COLUMNS = [/^(l|n|deg(ree)?)$/i, /^(m|ord(er)?)$/i, /^(c|cos(ine)?)(_?[ln]m)?$/i, /^(s|sine?)(_?[ln]m)?$/i];
const STATEMENT = /^["\s]*#\s*(lmax|normalization|condon_shortley)\s*[:=]\s*([\w-]+)[",;\s]*$/i;
/** Lines without a coefficient, beyond two for each row, that a file may have. It bounds what gzip can expand to. */
const SPARE_LINES = 10_000;
const PIECE_LENGTH = 2 ** 18;

/** A table that states its degree and convention, in pieces. Values read back bit for bit. */
export function* formatCoefficientTable(coefficients: Coefficients): Generator<string> {
  const { lmax, normalization, condonShortley, sigmas } = coefficients;
  const sets = sigmas ? [coefficients, sigmas] : [coefficients];
  const cell = (value: number): string => value.toExponential(16).padStart(24);
  let piece = `# lmax: ${lmax}\n# normalization: ${normalization}\n# condon_shortley: ${condonShortley}\n`;
  piece += `# l m C S${sigmas ? ' sigma_C sigma_S' : ''}\n`;
  for (let degree = 0; degree <= lmax; degree++) {
    for (let order = 0; order <= degree; order++) {
      const index = pairIndex(lmax, degree, order);
      piece += `${degree} ${order}`;
      for (const { values } of sets) piece += ` ${cell(values[index])} ${cell(order > 0 ? values[index + 1] : 0)}`;
      piece += '\n';
    }
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** Reads a whole table, in any sequence of rows. Degrees 0 and 1 are zero where it leaves them out. */
export async function readCoefficientTable(reader: ByteReader, options: TableOptions): Promise<Coefficients> {
  const header = new TableHeader(options);
  let body: TableBody | undefined;
  let lineCount = 0;
  await forEachLine(reader, (line) => {
    lineCount = line.number;
    if (lineCount > SPARE_LINES + 3 * (body?.rowCount ?? 0)) {
      throw line.error('the file has far more lines than coefficients.', 'limit-exceeded');
    }
    if (!body && !header.takes(line)) body = new TableBody(line.text, header.lmax, options.lmax);
    body?.add(line);
  });
  if (!body) {
    const cause = 'the file is neither an ICGEM or .tsh model nor a table with rows of degree, order, C and S.';
    throw errorAtLine(lineCount, cause, 'unsupported-format');
  }
  return body.finish(lineCount, options.allowGaps, header.convention);
}

/** Titles, column names and statements such as `# normalization: schmidt`. */
class TableHeader {
  lmax?: number;
  convention: Partial<Convention>;

  constructor({ normalization, condonShortley }: Partial<Convention>) {
    this.convention = { normalization, condonShortley };
  }

  /** False for the first row of numbers. */
  takes(line: Line): boolean {
    const { text } = line;
    const [, key, value] = STATEMENT.exec(text) ?? [];
    if (key) this.#state(line, key.toLowerCase(), value.toLowerCase());
    const words = text.split(/[\s,;"#]+/).filter(Boolean);
    const columns = words.map((word) => COLUMNS.findIndex((name) => name.test(word)));
    if (new Set(columns.filter((column) => column >= 0)).size === 4 && words.length <= 6) {
      if (columns.slice(0, 4).join() !== '0,1,2,3')
        throw line.error('the columns must be degree, order, C and S, in this sequence.');
    }
    const numbers = words.filter((word) => parseTableNumber(word)).length;
    return /^["\s]*#/.test(text) || numbers < 3 || 2 * numbers < words.length;
  }

  #state(line: Line, key: string, text: string): void {
    const name = key === 'normalization' ? key : 'condonShortley';
    const value = text === 'true' || text === 'false' ? text === 'true' : text;
    try {
      if (key === 'lmax') {
        checkDegree('lmax', Number(text));
        this.lmax = Number(text);
        return;
      }
      resolveConvention({ [name]: value });
    } catch (error) {
      throw line.error(messageOf(error));
    }
    const given = this.convention[name] ?? value;
    if (given !== value) throw line.error(`the table states ${key}: ${value}, which contradicts the ${given} given.`);
    this.convention = { ...this.convention, [name]: value };
  }
}

/** NumPy's savetxt writes degree 2 as 2.000e+00. */
function nextIndex(line: Line, name: string): number {
  const value = line.nextNumber(name);
  if (Number.isInteger(value) && value >= 0) return value;
  throw line.error(`${name} must be a whole number, 0 or more, but is ${quote(line.token)}.`);
}

class TableBody {
  rowCount = 0;
  readonly #delimiter?: string;
  readonly #audit: RowAudit;
  readonly #keptDegree: number;
  /** For each degree that has a row, `#width` numbers for each order. */
  readonly #degrees: Float64Array[] = [];
  readonly #spaced = new Line();
  #width = 0;

  constructor(firstRow: string, statedDegree: number | undefined, keptDegree: number) {
    this.#delimiter = /^[\s"]*[\d.e+]+[\s"]*([,;])/i.exec(firstRow)?.[1];
    this.#audit = new RowAudit(statedDegree);
    this.#keptDegree = keptDegree;
  }

  add(given: Line): void {
    const line = this.#delimiter ? this.#withBlanks(given, this.#delimiter) : given;
    if (!line.hasNextToken() || line.nextTokenBegins('#')) return;
    const degree = nextIndex(line, 'the degree');
    const order = nextIndex(line, 'the order');
    const numbers = [line.nextNumber('the coefficient C'), line.nextNumber('the coefficient S')];
    this.#width ||= line.hasNextToken() ? 4 : 2;
    if (this.#width === 4) numbers.push(line.nextSigma('C'), line.nextSigma('S'));
    if (line.nextToken())
      throw line.error(`${quote(line.token)} is one column more than the ${2 + this.#width} expected.`);
    this.#audit.add(line, degree, order, Math.max(Math.abs(numbers[0]), Math.abs(numbers[1])));
    if (order === 0 && numbers[1] !== 0)
      throw line.error('S must be 0 at order 0. Are the columns degree, order, C and S?');
    this.rowCount++;
    if (degree > this.#keptDegree) return;
    this.#degrees[degree] ??= new Float64Array((degree + 1) * this.#width);
    this.#degrees[degree].set(numbers, order * this.#width);
  }

  finish(lineCount: number, allowGaps: boolean, convention: Partial<Convention>): Coefficients {
    this.#audit.finish(lineCount, allowGaps);
    const lmax = Math.min(this.#keptDegree, this.#audit.lmax);
    const [values, sigmas] = Array.from({ length: this.#width / 2 }, (_, part) => {
      const { values } = Coefficients.zeros(lmax);
      this.#degrees.forEach((numbers, degree) => {
        for (let order = 0, next = 2 * part; order <= degree; order++, next += this.#width) {
          const index = pairIndex(lmax, degree, order);
          values[index] = numbers[next];
          if (order > 0) values[index + 1] = numbers[next + 1];
        }
      });
      return values;
    });
    return new Coefficients(lmax, values, convention, sigmas);
  }

  /** A row of a spreadsheet's export, as the tokenizer reads it. Among semicolons a comma is a decimal mark. */
  #withBlanks(line: Line, delimiter: string): Line {
    const cells = line.text.split(delimiter).map((cell) =>
      cell
        .trim()
        .replace(/^"(.*)"$/, '$1')
        .trim(),
    );
    while (cells.at(-1) === '') cells.pop();
    const broken = cells[0]?.startsWith('#') ? -1 : cells.findIndex((cell) => !/^\S+$/.test(cell));
    if (broken >= 0) throw line.error(`cell ${broken + 1} must hold one number, but is ${quote(cells[broken])}.`);
    const bytes = new TextEncoder().encode(cells.join(' ').replaceAll(',', '.'));
    this.#spaced.keep(line);
    this.#spaced.advance(bytes, 0, bytes.length);
    this.#spaced.number = line.number;
    return this.#spaced;
  }
}
