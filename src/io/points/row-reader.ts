// The cells of a row as coordinates, dates and values.
import { show } from '../../core/checks.js';
import { decimalYear } from '../../core/dates.js';
import { parseAngle } from './angles.js';
import { type CsvRecord, recordError } from './csv.js';
import type { Column } from './point-columns.js';
import type { PointHeader } from './point-header.js';
import { parseTableNumber, type TableNumber } from './table-numbers.js';

const ANGLES = {
  latitude: { low: -90, high: 90, hemispheres: 'NS', hint: 'Are latitude and longitude swapped?' },
  longitude: { low: -720, high: 720, hemispheres: 'EW', hint: 'Is it in degrees?' },
  colatitude: { low: 0, high: 180, hemispheres: '', hint: 'Is it a latitude?' },
} as const;
const ANGLE_FORMS = 'in decimal degrees, such as -33.86, or as 33°51′36″S';
/** A number outside these is more likely a count of days or seconds. */
const YEARS = { first: 1000, last: 3000 } as const;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const DATE_FORMS = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)(?<time>[T ].*)?$/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})(?<time> .*)?$/,
  /^(?<day>\d\d?)[- ](?<name>[a-z]{3,9})[- ](?<year>\d{4})(?<time> .*)?$/i,
];
/** How programs write "no data". */
const GAP = /^([-+]?nan|na|n\/a|#n\/a|null|none|-{1,2})?$/i;

/** Old DOS editors end a file with Ctrl-Z. */
export function isBlank(cell: string): boolean {
  return cell.trim() === '' || cell === '\x1a';
}

/** Whether a cell could be in a column of values. */
export function isValue(cell: string): boolean {
  return GAP.test(cell.trim()) || parseTableNumber(cell) !== undefined;
}

/** Each method reads one cell, and leaves a number in it with a decimal point. */
export class RowReader {
  readonly #header: PointHeader;
  /** The decimal mark last seen where it could be nothing else. Until then, the delimiter suggests one. */
  #mark: TableNumber['mark'];
  /** Whether another column precedes a coordinate, which would move up if that cell were left out. */
  readonly #couldShift: boolean;
  #lastDate?: { readonly cell: string; readonly year: number };

  constructor(header: PointHeader) {
    this.#header = header;
    this.#mark = header.delimiter === ';' ? ',' : '.';
    const places = Object.values(header.columns).flatMap((column) => (typeof column === 'object' ? column.index : []));
    this.#couldShift = Math.max(...places) >= places.length;
  }

  /** Gives the record one cell for each column. */
  fit(record: CsvRecord): void {
    const { cells } = record;
    const { names, delimiter } = this.#header;
    if (cells.length === names.length) return;
    if (!cells.slice(names.length).every(isBlank)) {
      const hint = delimiter === ',' ? 'a comma, even a decimal one' : 'the separator';
      throw recordError(
        record,
        `the row has ${cells.length} cells and the header ${names.length}. Quote a cell that holds ${hint}.`,
      );
    }
    if (delimiter === ' ' && cells.length < names.length && this.#couldShift) {
      const cause = `the row has ${cells.length} cells and the header ${names.length}, and blanks do not show which is missing.`;
      throw recordError(record, `${cause} Fill it in, or use commas.`);
    }
    while (cells.length < names.length) cells.push('');
    cells.length = names.length;
  }

  /** In degrees. */
  angle(record: CsvRecord, name: keyof typeof ANGLES, { index, unit }: Column): number {
    const cell = record.cells[index];
    const { low, high, hemispheres, hint } = ANGLES[name];
    let number = parseTableNumber(cell) ?? parseTableNumber(cell.replace(/°\s*$/, ''));
    // 4d01 is degrees and minutes: before an exponent, Fortran writes a decimal point.
    const angle = number && !/^\D*\d+d\d/i.test(cell) ? undefined : parseAngle(cell);
    if (angle) {
      if (!hemispheres.includes(angle.hemisphere ?? '')) {
        throw recordError(record, `the ${name} ${show(cell)} has the wrong hemisphere. ${ANGLES.latitude.hint}`);
      }
      number = { value: angle.value, text: String(angle.value), isAmbiguous: false };
    } else if (number && (unit === 'dms' || unit === 'ddm')) {
      throw recordError(
        record,
        `the ${name} ${show(cell)} could be packed minutes and seconds. Give it ${ANGLE_FORMS}.`,
      );
    }
    if (!number) throw notANumber(record, name, index, ANGLE_FORMS);
    if (number.value < low || number.value > high) {
      throw recordError(record, `the ${name} ${number.text} is outside ${low} to ${high}. ${hint}`);
    }
    return this.#accept(record, index, number);
  }

  /** In metres. */
  length(record: CsvRecord, name: string, { index, unit }: Column): number {
    return this.number(record, name, index) * (unit.startsWith('k') ? 1000 : 1);
  }

  /** NaN for a gap. */
  value(record: CsvRecord, index: number): number {
    if (GAP.test(record.cells[index].trim())) return Number.NaN;
    return this.number(record, 'value', index, 'as a finite number, such as -1.5e-3, or NaN');
  }

  /** For a column of numbers that is not needed: a cell that is no number stays as it is. */
  tidy(record: CsvRecord, { index }: Column): void {
    const number = parseTableNumber(record.cells[index]);
    if (number && (!number.isAmbiguous || number.mark === this.#mark)) this.#accept(record, index, number);
  }

  /** As a decimal year. The cell keeps its text. */
  date(record: CsvRecord, { index }: Column): number {
    const cell = record.cells[index].trim();
    if (cell === this.#lastDate?.cell) return this.#lastDate.year;
    const year = parseDate(cell);
    if (year === undefined) {
      const found = cell
        ? `${show(cell.slice(0, 40))} is in an unknown form, or in one that countries read differently`
        : 'is missing';
      throw recordError(record, `the date ${found}. Give it as 2025-07-02, 2025-07-02T12:00 or 2025.5.`);
    }
    this.#lastDate = { cell, year };
    return year;
  }

  /** `name` and `form` are for errors. */
  number(record: CsvRecord, name: string, index: number, form = 'as a number, such as 520.3'): number {
    const number = parseTableNumber(record.cells[index]);
    if (!number) throw notANumber(record, name, index, form);
    if (!number.isAmbiguous || number.mark === this.#mark) return this.#accept(record, index, number);
    throw recordError(
      record,
      `the ${name} ${show(record.cells[index])} could be ${number.text} or ${number.text.replace('.', '')}. ` +
        'Use one decimal mark throughout, and no thousands separator.',
    );
  }

  #accept({ cells }: CsvRecord, index: number, { value, text, mark }: TableNumber): number {
    this.#mark = mark ?? this.#mark;
    cells[index] = text;
    return value;
  }
}

/** Only forms that everyone reads alike, which 01/02/2024 is not. */
function parseDate(cell: string): number | undefined {
  const number = parseTableNumber(cell)?.value;
  if (number !== undefined && number >= YEARS.first && number <= YEARS.last) return number;
  const parts = DATE_FORMS.map((form) => form.exec(cell)?.groups).find(Boolean);
  if (!parts) return undefined;
  const { year, day, name, time = '' } = parts;
  const month = parts.month ?? String(MONTHS.findIndex((each) => each.startsWith(name.toLowerCase())) + 1);
  try {
    return decimalYear(`${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}${time.replace(/ ?UTC$/, 'Z')}`);
  } catch {
    return undefined;
  }
}

function notANumber(record: CsvRecord, name: string, index: number, form: string): Error {
  const cell = record.cells[index];
  const found = isBlank(cell) ? 'is missing' : `${show(cell.slice(0, 40))} is not a number`;
  return recordError(record, `the ${name} ${found}. Give it ${form}.`);
}
