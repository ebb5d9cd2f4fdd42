// The format of the International Centre for Global Earth Models, versions 1.0 and 2.0.
import type { TimeTerm } from '../../core/models/time-terms.js';
import type { ByteReader } from '../byte-reader.js';
import { forEachLine, type Line, quote } from '../tokenizer.js';
import type { ParsedSet, ReadCoefficientOptions } from './coefficient-set.js';
import { type IcgemHeader, IcgemHeaderReader } from './icgem-header.js';
import { CoefficientRows } from './rows.js';
import { TimeRows } from './time-rows.js';

const TIME_KEYS: ReadonlyMap<string, TimeTerm['kind']> = new Map([
  ['gfct', 'offset'],
  ['trnd', 'trend'],
  ['dot', 'trend'],
  ['acos', 'cosine'],
  ['asin', 'sine'],
]);
const COMMENT = /^(#|(cmmnt|comment)$)/i;

/** Reads a whole ICGEM file, checks every row, and keeps the degrees up to `lmax`. */
export async function readIcgem(reader: ByteReader, options: ReadCoefficientOptions): Promise<ParsedSet> {
  const headerReader = new IcgemHeaderReader(options);
  let table: IcgemTable | undefined;
  await forEachLine(reader, (line) => {
    if (table) return table.add(line);
    const header = headerReader.add(line);
    if (header) table = new IcgemTable(header, line.number, options);
  });
  if (!table) throw headerReader.missingEnd();
  return table.finish();
}

/** The rows `key L M C S`, then standard deviations. Where calibrated and formal ones follow, the former come first. */
class IcgemTable {
  readonly #header: IcgemHeader;
  readonly #rows: CoefficientRows;
  readonly #timeRows = new TimeRows();
  readonly #allowsGaps: boolean;
  #hasFurtherColumns = false;
  #lastRow = 0;

  constructor(header: IcgemHeader, headerLines: number, options: ReadCoefficientOptions) {
    this.#header = header;
    this.#allowsGaps = options.allowGaps ?? false;
    this.#rows = new CoefficientRows(
      header,
      headerLines,
      header.deniesSigmas ? { ...options, sigmas: false } : options,
    );
  }

  add(line: Line): void {
    const rows = this.#rows;
    rows.count(line);
    if (!line.nextToken()) return;
    const kind = line.tokenIs('gfc') ? 'static' : kindOf(line);
    if (!kind) return;
    this.#lastRow = line.number;
    const degree = line.nextCount('the degree');
    const order = line.nextCount('the order');
    const cosine = line.nextNumber('the coefficient C');
    const sine = line.nextNumber('the coefficient S');
    if (kind !== 'static') {
      this.#addTerm(line, { kind, degree, order, values: [cosine, sine] });
      return;
    }
    rows.add(line, degree, order, cosine, sine);
    if (this.#header.deniesSigmas) return;
    if (rows.readSigmas(line, degree, order)) this.#hasFurtherColumns ||= line.hasNextToken();
  }

  #addTerm(line: Line, head: Pick<TimeTerm, 'kind' | 'degree' | 'order' | 'values'>): void {
    const { kind, degree, order, values } = head;
    const isFirst = kind === 'offset' && !this.#timeRows.hasOffset(degree, order);
    if (isFirst) this.#rows.add(line, degree, order, ...values);
    else this.#rows.addFurther(line, degree, order);
    const { sigmas, interval } = this.#timeRows.read(line, head);
    if (!interval && this.#header.hasIntervals) throw line.error('the row lacks the two dates that icgem2.0 requires.');
    if (isFirst && sigmas) this.#rows.addSigmas(degree, order, ...sigmas);
  }

  finish(): ParsedSet {
    const { normalization, facts } = this.#header;
    const { coefficients, lacksDegreeZero, hasSigmas, notes } = this.#rows.finish({ normalization });
    if (!this.#allowsGaps) this.#timeRows.checkLastCoefficient(this.#lastRow);
    const dropped =
      this.#hasFurtherColumns && coefficients.sigmas
        ? ['Only the first pair of standard deviations in each row was kept.']
        : [];
    return {
      ...facts,
      ...this.#timeRows.finish(coefficients, facts.epoch),
      format: 'icgem',
      lacksDegreeZero,
      hasSigmas: hasSigmas && !this.#header.deniesSigmas,
      notes: [...this.#header.notes, ...notes, ...dropped],
    };
  }
}

/** The kind of a time-variable row; undefined for a comment. */
function kindOf(line: Line): TimeTerm['kind'] | undefined {
  for (const [key, kind] of TIME_KEYS) if (line.tokenIs(key)) return kind;
  if (COMMENT.test(line.token)) return undefined;
  const keys = ['gfc', ...TIME_KEYS.keys()].join(', ');
  throw line.error(`a row must begin with one of ${keys}, but this one begins with ${quote(line.token)}.`);
}
