// Tables of load Love numbers. Producers order the columns differently, so only names can tell them apart.
import { checkChoice, invalidArgument } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { type LoveFrame, LoveNumbers } from '../core/models/love-numbers.js';
import type { ByteReader } from './byte-reader.js';
import { fieldsOf, forEachRow, isNumber, previewLines } from './number-rows.js';
import { errorAtLine, type Line } from './tokenizer.js';

/** The options of the reader of Love numbers. */
export interface ReadLoveOptions {
  /** Keeps the degrees up to this one. */
  readonly lmax?: number;
  readonly name?: string;
  /**
   * The columns, if no title row names them: `n h l k`, say. `nl` and `nk` are multiplied by the degree, `-h` has its
   * sign turned, and `_` is skipped.
   */
  readonly loveColumns?: string;
  /** The frame that the table is in. Default: the one that degree 1 shows. */
  readonly frame?: LoveFrame;
  /** Fills the degrees that the table skips, in straight lines. */
  readonly interpolate?: boolean;
}

type Kind = 'h' | 'k' | 'l';

interface Column {
  readonly index: number;
  readonly sign: number;
  readonly isTimesDegree: boolean;
}

interface Layout extends Partial<Record<Kind, Column>> {
  readonly count: number;
  /** Without this column the rows count from degree 0. */
  readonly degreeIndex?: number;
}

interface Row extends Partial<Record<Kind, number>> {
  readonly degree: number;
}

const MAX_LOVE_DEGREE = 10 ** 6;
const DEGREE_TITLE = /^(n|deg|degree)$/i;
const NUMBER_TITLE = /^(-?)(n[*.]?)?([hkl])['′’]?(?:_?[nl]|\([nl]\))?['′’]?$/i;
/** k′₁ in the frame CF, over the published Earth models. */
const FIGURE_RANGE = [0.02, 0.03];
const FRAME_TOLERANCE = 2e-3;
const COLUMN_ADVICE = 'Add a title row such as "n h l k" or "n h k l", or set loveColumns to one.';

/** The layout that a title row describes, if it is one. A first `l` is the degree, unless another column is. */
function layoutOf(titles: readonly string[]): Layout | undefined {
  const named = titles.findIndex((title) => DEGREE_TITLE.test(title));
  const unnamed = /^l$/i.test(titles[0] ?? '') ? 0 : undefined;
  const degreeIndex = named < 0 ? unnamed : named;
  const columns: Partial<Record<Kind, Column>> = {};
  for (const [index, title] of titles.entries()) {
    const match = index === degreeIndex ? null : NUMBER_TITLE.exec(title);
    if (!match) continue;
    const kind = match[3].toLowerCase() as Kind;
    const column = { index, sign: match[1] ? -1 : 1, isTimesDegree: match[2] !== undefined };
    if (columns[kind]?.isTimesDegree === column.isTimesDegree) return undefined;
    if (!columns[kind] || !column.isTimesDegree) columns[kind] = column;
  }
  return columns.k && { ...columns, count: titles.length, degreeIndex };
}

/** A first row with a flawed cell must be refused, not passed over as a title. */
function isData(fields: readonly string[]): boolean {
  const count = fields.filter(isNumber).length;
  return 2 * count > fields.length || (/^[01]$/.test(fields[0]) && fields.length <= 4);
}

function fitsRow(layout: Layout | undefined, fields: readonly string[]): boolean {
  return layout?.count === fields.length && (layout.degreeIndex !== undefined || layout.count === 1);
}

/** Whether a file that starts with these bytes is a table of Love numbers, with titles or without. */
export function recognizesLoveNumbers(start: Uint8Array): boolean {
  const lines = previewLines(start)
    .slice(0, 100)
    .map((text) => fieldsOf(text.replace(/^\s*[#%!]+/, '')));
  const first = lines.findIndex(isData);
  if (first < 0) return false;
  const titled = lines.slice(0, first).map(layoutOf);
  if (titled.some((layout) => fitsRow(layout, lines[first]) || (layout?.h && layout.l && layout.count <= 4)))
    return true;
  const rows = lines.slice(first, first + 3).map((fields) => fields.map((field) => Number(field.replace(/d/i, 'e'))));
  if (rows.length < 3 || rows.some((row) => row.length !== rows[0].length)) return false;
  if (rows[0].length === 1) return isListOfK(rows.flat());
  // In a table of coefficients the second column is the order, and so whole.
  const countsUp = rows.every(([degree], index) => degree === rows[0][0] + index) && [0, 1].includes(rows[0][0]);
  return countsUp && !Number.isInteger(rows[2][1]) && rows.every((row) => row.every((value) => Math.abs(value) <= 3));
}

/** Only k′, counted from degree 0, starts like this. */
function isListOfK([k0, k1, k2]: readonly number[]): boolean {
  return k0 === 0 && frameOf({ degree: 1, k: k1 }) !== 'unknown' && k2 < 0 && k2 > -1;
}

function frameOf({ h, k = Number.NaN, l }: Row): LoveFrame | 'unknown' {
  if (Math.abs(k) < FRAME_TOLERANCE) return 'CE';
  if (Math.abs(1 + k) < FRAME_TOLERANCE) return 'CM';
  if (h !== undefined && l !== undefined) return Math.abs(h + 2 * l) < FRAME_TOLERANCE ? 'CF' : 'unknown';
  return k >= FIGURE_RANGE[0] && k <= FIGURE_RANGE[1] ? 'CF' : 'unknown';
}

/** Reads a table with a row for each degree. If it starts at degree 1, degree 0 is zero. */
export async function readLoveNumbers(content: ByteReader, options: ReadLoveOptions = {}): Promise<LoveNumbers> {
  const { lmax = MAX_LOVE_DEGREE, name = 'Love numbers', loveColumns, interpolate = false } = options;
  checkChoice('interpolate', interpolate, [true, false]);
  const given = typeof loveColumns === 'string' ? layoutOf(fieldsOf(loveColumns)) : undefined;
  if (loveColumns !== undefined && !given) {
    throw invalidArgument('loveColumns', 'the names of the columns, with k among them, such as "n h l k"', loveColumns);
  }
  const titled: (Layout | undefined)[] = [];
  const rows: Row[] = [];
  let layout: Layout | undefined;
  let isBareList = false;
  const lineCount = await forEachRow(content, {
    comment: (text) => void titled.push(layoutOf(fieldsOf(text))),
    row(line, fields) {
      if (!layout && !isData(fields)) return void titled.push(layoutOf(fields));
      layout ??= given ?? titled.findLast((one) => fitsRow(one, fields));
      isBareList ||= !layout && fields.length === 1;
      layout ??= isBareList ? layoutOf(['k']) : undefined;
      if (!layout) throw line.error(`no title row tells what the ${fields.length} columns are. ${COLUMN_ADVICE}`);
      // The limit for infinite degree, with which some tables close, has no place in a list by degree.
      if (layout.degreeIndex !== undefined && /^(inf|infinity|∞)$/i.test(fields[layout.degreeIndex])) return;
      if (fields.length !== layout.count) {
        throw line.error(`there must be ${layout.count} columns, but there are ${fields.length}.`);
      }
      const last = rows.at(-1)?.degree;
      const row = readRow(line, layout, rows.length);
      checkSequence(line, last, row.degree, interpolate || (last ?? 0) >= lmax);
      rows.push(row);
    },
  });
  if (rows.length === 0) throw errorAtLine(lineCount, 'the file has no Love numbers. It may be cut off.');
  if (isBareList && !isListOfK(rows.slice(0, 3).map(({ k = 0 }) => k))) {
    throw new TesseralError('invalid-file', `The one column does not start as k does from degree 0. ${COLUMN_ADVICE}`);
  }
  const { k: k2 = 0 } = rows.find(({ degree }) => degree === 2) ?? {};
  if (k2 > 0) {
    throw new TesseralError(
      'invalid-file',
      `k of degree 2 is ${k2}, but a load makes it negative: these are tidal Love numbers, or the columns are not ` +
        `what they are called. ${COLUMN_ADVICE}`,
    );
  }
  const degreeOne = rows.find(({ degree }) => degree === 1);
  const { frame = degreeOne ? frameOf(degreeOne) : 'unknown' } = options;
  const list = (kind: Kind): Float64Array => byDegree(rows, kind, lmax);
  return new LoveNumbers({ name, frame, h: layout?.h && list('h'), k: list('k'), l: layout?.l && list('l') });
}

function readRow(line: Line, layout: Layout, position: number): Row {
  const { count, degreeIndex, h, k, l } = layout;
  const used = [degreeIndex, h?.index, k?.index, l?.index];
  const numbers: number[] = [];
  for (let index = 0; index < count; index++) {
    if (used.includes(index)) numbers[index] = line.nextNumber(`column ${index + 1}`);
    else line.nextToken();
  }
  const degree = degreeIndex === undefined ? position : numbers[degreeIndex];
  const value = (column?: Column): number | undefined =>
    column && (column.sign * numbers[column.index]) / (column.isTimesDegree ? degree || 1 : 1);
  return { degree, h: value(h), k: value(k), l: value(l) };
}

function checkSequence(line: Line, last: number | undefined, degree: number, maySkip: boolean): void {
  if (!Number.isInteger(degree) || degree < 0) throw line.error(`the degree must be a whole number, not ${degree}.`);
  if (degree > MAX_LOVE_DEGREE) {
    throw line.error(`degree ${degree} is above the highest supported, ${MAX_LOVE_DEGREE}.`, 'limit-exceeded');
  }
  if (last === undefined) {
    if (degree > 1) throw line.error(`the table must start at degree 0 or 1, but starts at ${degree}.`);
  } else if (degree <= last) {
    throw line.error(`the degrees must rise, but ${degree} follows ${last}.`);
  } else if (degree > last + 1 && last === 0) {
    throw line.error('degree 1 is missing. It depends on the frame, and cannot be interpolated.');
  } else if (degree > last + 1 && !maySkip) {
    throw line.error(`degree ${degree} follows ${last}. Add the rows between them, or set interpolate.`);
  }
}

function byDegree(rows: readonly Row[], kind: Kind, lmax: number): Float64Array {
  const list = new Float64Array(Math.min(lmax, rows[rows.length - 1].degree) + 1);
  for (const [index, row] of rows.entries()) {
    const next = rows[index + 1] ?? { ...row, degree: row.degree + 1 };
    const [from = 0, to = 0] = [row[kind], next[kind]];
    for (let degree = row.degree; degree < Math.min(next.degree, list.length); degree++) {
      list[degree] = from + ((to - from) * (degree - row.degree)) / (next.degree - row.degree);
    }
  }
  return list;
}
