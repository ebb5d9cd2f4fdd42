// Numbers as spreadsheets and people write them.

/** A cell read as a number. */
export interface TableNumber {
  readonly value: number;
  /** The cell with a decimal point and no grouping. */
  readonly text: string;
  /** The decimal mark that it was read with, if it has one. */
  readonly mark?: '.' | ',';
  /** True for the likes of 1,234 and 1.234, whose mark might instead group thousands. */
  readonly isAmbiguous: boolean;
}

/** Nearly all cells, which need none of the clean-up. */
const CLEAN = /^-?\d{1,20}(?:\.\d+)?$/;
const PLAIN = /^[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][-+]?\d+)?$/i;
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads either decimal mark, grouped thousands, a typographic minus and Fortran exponents. Undefined for the rest. */
export function parseTableNumber(cell: string): TableNumber | undefined {
  if (CLEAN.test(cell)) {
    const mark = cell.includes('.') ? '.' : undefined;
    return { value: Number(cell), text: cell, mark, isAmbiguous: AMBIGUOUS.test(cell) };
  }
  let digits = cell.trim().replace(/^[−–]/, '-');
  const isAmbiguous = AMBIGUOUS.test(digits);
  if (!PLAIN.test(digits)) {
    const separator = GROUPED.exec(digits)?.[1];
    if (!separator) return undefined;
    digits = digits.replaceAll(separator, '');
  }
  const mark = /[.,]/.exec(digits)?.[0] as TableNumber['mark'];
  const text = digits.replace(',', '.').replace(/d/i, 'e');
  const value = Number(text);
  return Number.isFinite(value) ? { value, text, mark, isAmbiguous } : undefined;
}
