// Tells plain tables apart by their first rows. Formats with a signature or keywords recognise themselves.
import { numberIn } from './parse-number.js';

/** What the rows of a table look like. */
export type TableShape = 'coefficients' | 'triples' | 'other';

const PREVIEWED_LINES = 2000;
const NAMES_LATITUDE = /(?<![a-z])lat(itude)?(?![a-z])/i;
const NAMES_INDICES = /^\W*(l|n|degree)\W+(m|order)\b/i;

/** TN-11 and TN-14 begin each row with an MJD and a year. TN-13 is like SHM, but repeats degree 1 for each month. */
export function isLowDegreeTable(text: string): boolean {
  const laserRows = /^[ \t]*[4-7]\d{4}\.\d*[ \t]+(19|20)\d\d\.\d+[ \t]+-[\d.]+[de]-0?[34][ \t]/im;
  return laserRows.test(text) || (text.match(/^[ \t]*GRCOF2[ \t]+1[ \t]+0[ \t]/gim)?.length ?? 0) > 1;
}

/**
 * Coefficients begin with a zonal term of a low degree, whose S is 0, and go on to the next order or degree. That
 * outweighs the words latitude and longitude in a label, unless they head the rows. Triples are the nodes of a grid.
 */
export function tableShapeOf(text: string): TableShape {
  const lines = text.split(/[\r\n]+/, PREVIEWED_LINES).filter((line) => /\w/.test(line));
  const rows = lines.map((line) =>
    line
      .split(/[\s,;"]+/, 10)
      .filter(Boolean)
      .map((cell) => numberIn(cell)),
  );
  const first = rows.findIndex((row) => row.length >= 3 && !row.includes(undefined));
  if (first < 0) return 'other';
  if (NAMES_INDICES.test(lines[first - 1] ?? '')) return 'coefficients';
  if (rows.slice(first, first + 3).every((row) => row.length === 3)) return 'triples';
  const beginsSeries = (index: number): boolean => {
    const [[degree = -1, order, , sine] = [], next = []] = [rows[index], rows[index + 1]];
    const isNext = next[0] === degree + 1 ? next[1] === 0 : next[0] === degree && next[1] === 1;
    return [0, 1, 2].includes(degree) && order === 0 && sine === 0 && isNext;
  };
  const isHeaded = NAMES_LATITUDE.test(lines[first - 1] ?? '') && beginsSeries(first);
  return !isHeaded && (beginsSeries(first) || beginsSeries(first + 1)) ? 'coefficients' : 'other';
}
