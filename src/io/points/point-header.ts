// Finds the header of a table of points, and the coordinates among its columns.
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { firstRecord, lineError } from './csv.js';

/** A coordinate that a table can hold. */
export type Axis = 'lat' | 'lon' | 'height';

/** Where a table begins and how it is laid out. */
export interface PointHeader {
  /** The header's position in the text, and its line. */
  readonly offset: number;
  readonly line: number;
  readonly delimiter: string;
  readonly names: readonly string[];
  /** The index of each coordinate's column. */
  readonly columns: { readonly lat: number; readonly lon: number; readonly height?: number };
}

/** The header is looked for in this much of the text. */
export const HEADER_SEARCH = { characters: 2 ** 16, lines: 200 } as const;

// Spaces come last, since a title may well contain the words "lat" and "lon".
const DELIMITER_ROUNDS = [[',', ';', '\t', '|'], [' ']];
const DEGREES = /^(dd|(decimal )?deg(rees?)?)?$/;
const AXES: readonly { axis: Axis; name: RegExp; unit: RegExp; unitName: string }[] = [
  { axis: 'lat', name: /^lat(?:itude)?(?: |$)(.*?) ?(?:\bn|\bnorth)?$/, unit: DEGREES, unitName: 'degrees north' },
  {
    axis: 'lon',
    name: /^(?:long?|lng|longitude)(?: |$)(.*?) ?(?:\be|\beast)?$/,
    unit: DEGREES,
    unitName: 'degrees east',
  },
  {
    axis: 'height',
    name: /^(?:ellipsoid(?:al)? )?height(?: |$)(.*)$/,
    unit: /^(m|met(er|re)s?)?$/,
    unitName: 'metres',
  },
];
const OTHER_UNITS = /^(rad(ians?)?|gon|km|cm|mm|ft|feet|(deg(rees?)? )?(s|w|south|west))$/;

/** The first row that names a latitude and a longitude. Rows above it are titles. */
export function findHeader(text: string): PointHeader {
  const lines = text.split('\n', HEADER_SEARCH.lines);
  for (const delimiters of DELIMITER_ROUNDS) {
    let offset = 0;
    for (const [index, content] of lines.entries()) {
      const start = offset + (/^# */.exec(content)?.[0].length ?? 0);
      for (const delimiter of delimiters) {
        // A leading # marks a comment where spaces separate, and is a column's name elsewhere.
        const names = firstRecord(text.slice(delimiter === ' ' ? start : offset), delimiter);
        const columns = findColumns(names, index + 1);
        if (columns) return { offset, line: index + 1, delimiter, names, columns };
      }
      offset += content.length + 1;
    }
  }
  const first = lines.find((content) => content.trim());
  throw new TesseralError(
    'invalid-file',
    first === undefined
      ? 'The table is empty. It needs a header such as lat,lon,height.'
      : 'No row names a latitude and a longitude column. Add a header such as lat,lon,height; ' +
          `the table begins with ${show(first.slice(0, 60))}.`,
  );
}

function findColumns(names: readonly string[], line: number): PointHeader['columns'] | undefined {
  // "Height (m)", "height_m" and "HEIGHT [m]" all become "height m".
  const words = names.map(
    (name) =>
      name
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu)
        ?.join(' ') ?? '',
  );
  const candidates = AXES.map(({ name, unit }) =>
    words.flatMap((word, column) => {
      const rest = name.exec(word)?.[1];
      return rest !== undefined && (unit.test(rest) || OTHER_UNITS.test(rest))
        ? [{ column, isUsable: unit.test(rest) }]
        : [];
    }),
  );
  if (candidates[0].length === 0 || candidates[1].length === 0) return undefined;
  const [lat, lon, height] = candidates.map((found, index) => {
    const { axis, unitName } = AXES[index];
    const usable = found.filter(({ isUsable }) => isUsable).map(({ column }) => column);
    if (usable.length > 1) {
      throw lineError(
        line,
        `both ${show(names[usable[0]])} and ${show(names[usable[1]])} could be ${axis}. Rename one.`,
      );
    }
    if (usable.length === 0 && found.length > 0) {
      throw lineError(line, `the column ${show(names[found[0].column])} must be in ${unitName}. Convert it.`);
    }
    return usable[0];
  });
  return { lat, lon, height };
}
