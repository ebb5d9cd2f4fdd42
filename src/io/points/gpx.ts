// The waypoints, route points and track points of GPX 1.0 and 1.1, as the records of a table.
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import type { CsvRecord } from './csv.js';
import { type ColumnOptions, findColumns } from './point-columns.js';
import type { PointHeader } from './point-header.js';
import { attributesOf, type Tag, XmlScanner } from './xml.js';

/** An element within a point. */
export interface Child {
  readonly opening: Tag;
  readonly closing: Tag;
  readonly text: string;
}

/** A point, with a cell for each of `GPX_COLUMNS`. */
export interface GpxPoint extends CsvRecord {
  /** By their names without a prefix. */
  readonly children: ReadonlyMap<string, Child>;
}

/** `ele` is not called `height`, since it is mostly above sea level. `track` is the name of the track or route. */
export const GPX_COLUMNS = ['element', 'track', 'name', 'time', 'lat', 'lon', 'ele', 'geoidheight'];
const POINTS = ['wpt', 'rtept', 'trkpt'];

/** The layout of the records. */
export function gpxHeader(options: ColumnOptions): PointHeader {
  const columns = findColumns(GPX_COLUMNS, 1, options) ?? { kind: 'geodetic' };
  return { offset: 0, line: 0, isNamed: true, delimiter: ',', names: GPX_COLUMNS, columns };
}

/** The points, several at a time, in the sequence of the file. */
export async function* readGpxPoints(pieces: AsyncIterable<string> | Iterable<string>): AsyncGenerator<GpxPoint[]> {
  const points: GpxPoint[] = [];
  let prefix: string | undefined;
  let track = '';
  /** The names of the open elements; those of other namespaces are empty. */
  const path: string[] = [];
  let point: { depth: number; attributes: Map<string, string>; children: Map<string, Child> } | undefined;
  const scanner = new XmlScanner({
    onOpen({ name }, depth, attributes) {
      if (depth === 0) prefix = prefixOfRoot(name);
      path[depth] = name.startsWith(prefix ?? '') ? name.slice(prefix?.length) : '';
      if (depth === 1) track = '';
      if (point || !POINTS.includes(path[depth]) || path.lastIndexOf('extensions', depth) >= 0) return;
      point = { depth, attributes: attributesOf(attributes), children: new Map() };
    },
    onClose(closing, depth, opening, text) {
      if (!point) {
        if (depth === 2 && path[2] === 'name') track = text.trim();
        return;
      }
      const { attributes, children } = point;
      if (depth === point.depth + 1) children.set(path[depth], { opening, closing, text: text.trim() });
      if (depth !== point.depth) return;
      const own = GPX_COLUMNS.slice(2).map((name) => children.get(name)?.text ?? attributes.get(name)?.trim() ?? '');
      points.push({ line: opening.line, cells: [path[depth], track, ...own], children });
      point = undefined;
    },
  });
  for await (const piece of pieces) {
    scanner.write(piece);
    yield points.splice(0);
  }
  scanner.end();
  if (prefix === undefined) throw new TesseralError('invalid-file', 'This is not GPX: it has no element "gpx".');
}

function prefixOfRoot(name: string): string {
  if (/(^|:)gpx$/.test(name)) return name.slice(0, -'gpx'.length);
  throw new TesseralError(
    'unsupported-format',
    `This XML is ${show(name.slice(0, 40))}, not GPX. Convert it to GPX or GeoJSON, as gpsbabel and ogr2ogr do.`,
  );
}
