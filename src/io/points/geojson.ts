// The points of GeoJSON (RFC 7946), or of a sequence of such texts (RFC 8142), as the records of a table.
import { JSONParser } from '@streamparser/json';
import { show } from '../../core/checks.js';
import { messageOf, TesseralError } from '../../core/errors.js';
import { type CsvRecord, lineError, recordError } from './csv.js';
import { type ColumnOptions, findColumns } from './point-columns.js';
import type { PointHeader } from './point-header.js';

type Members = Readonly<Record<string, unknown>>;

interface Point extends Pick<CsvRecord, 'line' | 'feature'> {
  readonly position: readonly number[];
  readonly properties: ReadonlyMap<string, string>;
}

/** The columns are those of the first points, so that the rest can stream. */
const LOOK_AHEAD = 10_000;
const MAX_COLUMNS = 2 ** 10;
const MAX_FEATURE_LENGTH = 2 ** 24;
const ROOT_MEMBERS = ['type', 'crs', 'id', 'geometry', 'properties', 'coordinates'];
/** How many lists surround a position. */
const NESTING = new Map<unknown, number>([
  ['Point', 0],
  ['MultiPoint', 1],
  ['LineString', 1],
  ['MultiLineString', 2],
]);
const GEOGRAPHIC = /CRS:?84h?$|\b(4326|4979)$/;

/** A row for each position: the feature's id and properties, then lat, lon and, if positions have one, height. */
export async function openGeoJson(
  pieces: AsyncIterable<string>,
  options: ColumnOptions,
): Promise<{ header: PointHeader; records: AsyncIterable<CsvRecord[]> }> {
  const groups = readPoints(pieces);
  let first: Point[] = [];
  while (first.length < LOOK_AHEAD) {
    const { done, value } = await groups.next();
    if (done) break;
    first = first.concat(value);
  }
  const sample = first.slice(0, LOOK_AHEAD);
  const keys = new Set(sample.flatMap(({ properties }) => [...properties.keys()]));
  if (keys.size > MAX_COLUMNS) {
    throw new TesseralError(
      'limit-exceeded',
      `The features have ${keys.size} properties, above the limit of ${MAX_COLUMNS}.`,
    );
  }
  const axes = sample.some(({ position }) => position.length > 2) ? ['lat', 'lon', 'height'] : ['lat', 'lon'];
  // The geometry gives the position, so a property that would be taken for a part of it is renamed.
  const names = [...[...keys].map((key) => (competes(key, axes) ? `property_${key}` : key)), ...axes];
  const columns = findColumns(names, 1, options) ?? { kind: 'geodetic' };

  const toRecord = (point: Point): CsvRecord => {
    const { line, feature, position, properties } = point;
    const late =
      position.length > axes.length && axes.length < 3
        ? 'height'
        : [...properties.keys()].find((key) => !keys.has(key));
    if (late !== undefined) {
      throw recordError(
        point,
        `it has ${show(late)}, which the first ${LOOK_AHEAD} points lack. Give that to the first feature too.`,
      );
    }
    const coordinates = [position[1], position[0], position[2] ?? ''].slice(0, axes.length).map(String);
    return { line, feature, cells: [...[...keys].map((key) => properties.get(key) ?? ''), ...coordinates] };
  };
  async function* records(): AsyncGenerator<CsvRecord[]> {
    yield first.splice(0).map(toRecord);
    for await (const points of groups) yield points.map(toRecord);
  }
  return { header: { offset: 0, line: 1, isNamed: false, delimiter: ',', names, columns }, records: records() };
}

function competes(key: string, axes: readonly string[]): boolean {
  try {
    return findColumns([key, ...axes], 1, {}) === undefined;
  } catch {
    return true;
  }
}

async function* readPoints(pieces: AsyncIterable<string>): AsyncGenerator<Point[]> {
  const paths = ['$.features.*', ...ROOT_MEMBERS.map((name) => `$.${name}`)];
  const parser = new JSONParser({ paths, keepStack: false, separator: '' });
  const points: Point[] = [];
  let line = 1;
  let feature = 0;
  let pendingLength = 0;
  let root:
    | { readonly identity: unknown; readonly line: number; readonly members: Record<string, unknown> }
    | undefined;
  let hasRoot = false;
  const add = (object: unknown, at: number): void => {
    for (const point of pointsOf(object, { line: at, feature: ++feature })) points.push(point);
    pendingLength = 0;
  };
  const endRoot = (): void => {
    if (root && root.members.type !== 'FeatureCollection') add(root.members, root.line);
  };
  parser.onValue = ({ value, key, parent }) => {
    hasRoot = true;
    if (typeof key === 'number') return add(value, line);
    if (key === 'crs') checkSystem(value, line);
    if (!root || root.identity !== parent) {
      endRoot();
      root = { identity: parent, line, members: {} };
    }
    root.members[String(key)] = value;
  };
  const parse = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      throw error instanceof TesseralError
        ? error
        : lineError(line, `the JSON is cut off, damaged or not UTF-8 (${messageOf(error).slice(0, 100)}).`);
    }
  };

  for await (const piece of pieces) {
    pendingLength += piece.length;
    for (const [index, text] of piece.replaceAll('\x1e', ' ').split('\n').entries()) {
      if (index > 0) line++;
      parse(() => parser.write(index > 0 ? `\n${text}` : text));
    }
    if (pendingLength > MAX_FEATURE_LENGTH)
      throw lineError(line, `a feature is longer than ${MAX_FEATURE_LENGTH} characters.`);
    yield points.splice(0);
  }
  parse(() => {
    parser.end();
    endRoot();
  });
  if (!hasRoot) throw new TesseralError('invalid-file', 'The JSON is not GeoJSON: it has no type and no features.');
  yield points;
}

/** GeoJSON before RFC 7946 could name any system. */
function checkSystem(crs: unknown, line: number): void {
  const name = String(((crs as Members | null)?.properties as Members | undefined)?.name);
  if (crs === null || GEOGRAPHIC.test(name)) return;
  throw lineError(line, `the coordinates are in ${show(name.slice(0, 60))}. Convert them: ogr2ogr -t_srs EPSG:4326.`);
}

function pointsOf(object: unknown, place: Pick<Point, 'line' | 'feature'>): Point[] {
  const members = (object ?? {}) as Members;
  const isFeature = members.type === 'Feature';
  const { type, coordinates } = (isFeature ? (members.geometry ?? {}) : members) as Members;
  const depth = NESTING.get(type);
  if (depth === undefined) {
    const found = typeof type === 'string' ? `is a ${show(type.slice(0, 40))}` : 'is missing';
    throw recordError(place, `the geometry ${found}. A table of points takes points and lines.`);
  }
  const entries = Object.entries({ ...(members.id !== undefined && { id: members.id }) });
  const own = Object.entries(isFeature ? (members.properties ?? {}) : {});
  if (entries.length > 0 && own.some(([key]) => key === 'id')) entries[0][0] = 'feature_id';
  const asText = (value: unknown): string =>
    typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value);
  const properties = new Map([...entries, ...own].map(([key, value]) => [key, asText(value)]));
  const positions: unknown[] = [coordinates].flat(depth);
  return positions.map((position) => {
    if (Array.isArray(position) && position.length >= 2 && position.every((each) => typeof each === 'number')) {
      return { ...place, position, properties };
    }
    throw recordError(place, 'a position must be numbers: longitude, latitude and, optionally, height.');
  });
}
