// Finds where a table begins, what separates its cells, and what its columns are called.
import { invalidArgument, show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { parseAngle } from './angles.js';
import { firstRecord } from './csv.js';
import { type ColumnOptions, type Columns, findColumns } from './point-columns.js';
import { parseTableNumber } from './table-numbers.js';

/** How a table is laid out. */
export interface PointHeader {
  /** The position in the text of the first record, and its line. */
  readonly offset: number;
  readonly line: number;
  /** Whether that record holds the names, and not a point. */
  readonly isNamed: boolean;
  readonly delimiter: string;
  readonly names: readonly string[];
  readonly columns: Columns;
}

export interface HeaderOptions extends ColumnOptions {
  /** Names for the columns of a table without a header, or in place of its own: `['lon', 'lat', 'height']`. */
  readonly columns?: readonly string[];
  /** @internal Names the columns from the first lines, if nothing else does. */
  readonly guessNames?: (lines: readonly string[]) => readonly string[] | undefined;
}

/** The header is looked for in this much of the text. */
export const HEADER_SEARCH = { characters: 2 ** 16, lines: 200 } as const;

// Spaces come last, since a title may well contain the words "lat" and "lon".
const DELIMITER_ROUNDS = [[',', ';', '\t', '|'], [' ']];
const COMMENT_START = /^[#%]\s*(?:(?:columns|fields):\s*)?/i;
/** As NOAA describes its columns: "# Field 3: latitude" or "#  (3) Latitude". */
const LEGEND_ENTRY = /^#\s*(?:\((\d+)\)|(?:field|column) (\d+):)\s*(\S.*)/i;

/** The blank tells a comment from a station called #7 and from a spreadsheet's #N/A. */
export function isComment(text: string): boolean {
  return /^[#%]+(\s|$)/.test(text);
}

/** The first row that names a position, else the names in a legend. Rows above the table are titles. */
export function findHeader(text: string, options: HeaderOptions): PointHeader {
  const lines = text.split('\n', HEADER_SEARCH.lines);
  if (options.columns) return withNames(lines, options.columns, options);
  const legend = legendOf(lines);
  if (findColumns(legend, 1, options)) return withNames(lines, legend, options);
  for (const delimiters of DELIMITER_ROUNDS) {
    let offset = 0;
    for (const [index, content] of lines.entries()) {
      for (const delimiter of delimiters) {
        // A leading # marks a comment where spaces separate, and is a column's name elsewhere.
        const start = offset + (delimiter === ' ' ? (COMMENT_START.exec(content)?.[0].length ?? 0) : 0);
        const names = firstRecord(text.slice(start), delimiter);
        const columns = findColumns(names, index + 1, options);
        if (columns) return { offset: start, line: index + 1, isNamed: true, delimiter, names, columns };
      }
      offset += content.length + 1;
    }
  }
  const guessed = options.guessNames?.(text.split('\n'));
  if (guessed) return withNames(lines, guessed, options);
  const first = lines.find((content) => content.trim());
  const others = options.geocentric ? ', geocentric_lat,lon,radius or x_ecef,y_ecef,z_ecef' : '';
  throw new TesseralError(
    'invalid-file',
    first === undefined
      ? 'The table is empty. It needs a header such as lat,lon,height.'
      : `No row names a latitude and a longitude column. Add a header such as lat,lon,height${others}, or ` +
          `name the columns with the option columns; the table begins with ${show(first.slice(0, 60))}.`,
  );
}

function legendOf(lines: readonly string[]): string[] {
  const names: string[] = [];
  for (const content of lines) {
    const match = LEGEND_ENTRY.exec(content);
    if (match && Number(match[1] ?? match[2]) === names.length + 1) names.push(match[3].trim());
  }
  return names;
}

/** The table begins at the first line with a coordinate in its place. */
function withNames(lines: readonly string[], names: readonly string[], options: ColumnOptions): PointHeader {
  const isList = Array.isArray(names) && names.every((name) => typeof name === 'string');
  const columns = isList ? findColumns(names, 1, options) : undefined;
  if (!columns) throw invalidArgument('columns', 'a list of names with "lat" and "lon"', isList ? names.join() : names);
  const { lat, colatitude, geocentricLat, lon, x, y } = columns;
  const places = [lat, colatitude, geocentricLat, lon, x, y].flatMap((column) => column?.index ?? []);
  let offset = 0;
  for (const [index, content] of lines.entries()) {
    const scores = DELIMITER_ROUNDS.flat().map((delimiter) => {
      const cells = isComment(content) ? [] : firstRecord(content, delimiter);
      const found = places.filter((place) => parseTableNumber(cells[place] ?? '') ?? parseAngle(cells[place] ?? ''));
      return { delimiter, score: found.length && found.length + Number(cells.length === names.length) };
    });
    const { delimiter, score } = scores.reduce((best, each) => (each.score > best.score ? each : best));
    if (score > 1) return { offset, line: index + 1, isNamed: false, delimiter, names, columns };
    offset += content.length + 1;
  }
  throw new TesseralError(
    'invalid-file',
    `No row of the first ${HEADER_SEARCH.lines} fits the columns ${names.join(', ')}.`,
  );
}
