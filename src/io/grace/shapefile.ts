// Polygons of an ESRI shapefile, with the attributes of its dBASE table.
import type { Feature, MultiPolygon, Position } from 'geojson';
import { TesseralError } from '../../core/errors.js';
import { decodeStart } from '../tokenizer.js';
import { inLibrary } from '../whole-file.js';

/** The files of a shapefile, by their extensions. */
export interface Shapefile {
  readonly shp: Uint8Array;
  /** The attributes. */
  readonly dbf?: Uint8Array;
  /** The coordinate system. */
  readonly prj?: Uint8Array;
  /** The attributes' encoding. */
  readonly cpg?: Uint8Array;
}

export const SHAPEFILE_SIGNATURE = [0, 0, 0x27, 0x0a];

/** Polygon, PolygonZ and PolygonM begin alike. */
const POLYGON_TYPES = [5, 15, 25];
const HEADER_BYTES = 100;
const [DELETED, END_OF_FIELDS] = [0x2a, 0x0d];

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A feature for each record that is not deleted. */
export function readShapefile({ shp, dbf, prj, cpg }: Shapefile): Feature<MultiPolygon | null>[] {
  if (prj) checkGeographic(decodeStart(prj));
  const shapes = inLibrary('shp', () => readShapes(viewOf(shp)));
  const rows = dbf && inLibrary('dbf', () => readAttributes(dbf, cpg && decodeStart(cpg)));
  if (rows && rows.length !== shapes.length) {
    throw new TesseralError(
      'invalid-file',
      `The shapefile has ${shapes.length} shapes, but ${rows.length} rows of attributes.`,
    );
  }
  return shapes.flatMap((geometry, index) => {
    const properties = rows ? rows[index] : {};
    return properties ? [{ type: 'Feature', geometry, properties }] : [];
  });
}

function checkGeographic(text: string): void {
  const [, projection] = /PROJC(?:S|RS)\s*\[\s*"([^"]*)"/i.exec(text) ?? [];
  const [, meridian = '0'] = /PRIMEM\s*\[\s*"[^"]*"\s*,\s*([-+\d.]+)/i.exec(text) ?? [];
  if (projection === undefined && Number(meridian) === 0) return;
  const finding =
    projection === undefined
      ? 'does not count from Greenwich'
      : `is in projected coordinates (${projection.slice(0, 80)})`;
  throw new TesseralError(
    'incompatible',
    `The shapefile ${finding}. Convert it to longitude and latitude, for example with ogr2ogr -t_srs EPSG:4326.`,
  );
}

function readShapes(view: DataView): (MultiPolygon | null)[] {
  const end = 2 * view.getUint32(24);
  if (end > view.byteLength) throw new RangeError(`it has ${view.byteLength} of ${end} bytes`);
  const shapes: (MultiPolygon | null)[] = [];
  for (let record = HEADER_BYTES; record < end; record += 8 + 2 * view.getUint32(record + 4)) {
    const type = view.getInt32(record + 8, true);
    if (type !== 0 && !POLYGON_TYPES.includes(type)) {
      throw new TesseralError('incompatible', `The shapefile holds points or lines (type ${type}), and not polygons.`);
    }
    shapes.push(type === 0 ? null : { type: 'MultiPolygon', coordinates: groupRings(readRings(view, record + 44)) });
  }
  return shapes;
}

/** The counts of rings and of points, where each ring starts, and the points. */
function readRings(view: DataView, offset: number): Position[][] {
  const [ringCount, pointCount] = [view.getUint32(offset, true), view.getUint32(offset + 4, true)];
  const points = offset + 8 + 4 * ringCount;
  if (points + 16 * pointCount > view.byteLength) throw new RangeError('a shape ends early');
  const startOf = (ring: number): number =>
    ring < ringCount ? Math.min(pointCount, view.getUint32(offset + 8 + 4 * ring, true)) : pointCount;
  return Array.from({ length: ringCount }, (_, ring) =>
    Array.from({ length: startOf(ring + 1) - startOf(ring) }, (_, index) => {
      const at = points + 16 * (startOf(ring) + index);
      return [view.getFloat64(at, true), view.getFloat64(at + 8, true)];
    }),
  );
}

/** A ring that turns left is a hole in the smallest ring around it. With none around it, it just turns the wrong way. */
function groupRings(rings: readonly Position[][]): Position[][][] {
  const measured = rings.map((ring) => ({
    ring,
    area: ring.reduce((sum, [x, y], index) => sum + (index && (x - ring[index - 1][0]) * (y + ring[index - 1][1])), 0),
  }));
  const polygons = measured
    .filter(({ area }) => area > 0)
    .sort((a, b) => a.area - b.area)
    .map(({ ring }) => [ring]);
  for (const { ring } of measured.filter(({ area }) => !(area >= 0))) {
    // A hole may touch its shell, but not along a whole edge.
    const middle = [0, 1].map((axis) => (ring[0][axis] + ring[1][axis]) / 2);
    const shell = polygons.find(([outer]) => encloses(outer, middle));
    if (shell) shell.push(ring);
    else polygons.push([ring]);
  }
  return polygons;
}

function encloses(ring: readonly Position[], [x, y]: Position): boolean {
  let isInside = false;
  for (let index = 1; index < ring.length; index++) {
    const [from, to] = [ring[index - 1], ring[index]];
    if (from[1] > y === to[1] > y) continue;
    if (x < from[0] + ((to[0] - from[0]) * (y - from[1])) / (to[1] - from[1])) isInside = !isInside;
  }
  return isInside;
}

/** A row for each shape; undefined for a deleted one. */
function readAttributes(bytes: Uint8Array, encoding?: string): (Record<string, unknown> | undefined)[] {
  const view = viewOf(bytes);
  const [count, start, rowBytes] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (start + count * Math.max(1, rowBytes) > bytes.length) throw new RangeError('its rows end early');
  const decode = decoderFor(encoding);
  const textAt = (offset: number, length: number): string =>
    decode(bytes.slice(offset, offset + length))
      .split('\0')[0]
      .trim();
  const fields: { name: string; type: string; offset: number; length: number }[] = [];
  for (let at = 32, offset = 1; view.getUint8(at) !== END_OF_FIELDS; offset += bytes[at + 16], at += 32) {
    fields.push({ name: textAt(at, 11), type: textAt(at + 11, 1), offset, length: bytes[at + 16] });
  }
  return Array.from({ length: count }, (_, row) => {
    const at = start + row * rowBytes;
    if (bytes[at] === DELETED) return undefined;
    return Object.fromEntries(
      fields.map(({ name, type, offset, length }) => [name, valueOfField(type, textAt(at + offset, length))]),
    );
  });
}

function valueOfField(type: string, text: string): unknown {
  if (type === 'N' || type === 'F') return text && Number.isFinite(Number(text)) ? Number(text) : null;
  if (type === 'L') return /^[tyfn]$/i.test(text) ? /[ty]/i.test(text) : null;
  return text;
}

/** By the .cpg file; without one that is known, UTF-8 where it is valid and otherwise the Western code page. */
function decoderFor(encoding = ''): (bytes: Uint8Array) => string {
  const label = encoding
    .trim()
    .replace(/^(?:ANSI |CP)?(125\d|874)$/i, 'windows-$1')
    .replace(/^8859-?/, 'iso-8859-');
  try {
    const decoder = new TextDecoder(label);
    return (bytes) => decoder.decode(bytes);
  } catch {
    const [modern, legacy] = [new TextDecoder(), new TextDecoder('windows-1252')];
    return (bytes) => (modern.decode(bytes).includes('\ufffd') ? legacy : modern).decode(bytes);
  }
}
