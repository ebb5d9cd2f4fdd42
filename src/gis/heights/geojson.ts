// The positions of a GeoJSON object (RFC 7946).
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { convertSystem, type HeightKind } from './geojson-system.js';

/** A geometry, a feature or a collection of either. */
export interface GeoJson {
  readonly type: string;
}

/** A copy of a GeoJSON object, with a way to change its heights. */
export interface HeightEditor<Root> {
  readonly copy: Root;
  /** Those of the copy that have a height, as [lon, lat, height, …]. */
  readonly positions: readonly number[][];
  /** Gives these positions new heights, and the bounding boxes around them too. */
  setHeights(heights: Float64Array): void;
}

type Members = Record<string, unknown>;

/** How deep the positions lie in `coordinates`. */
const DEPTHS = new Map<unknown, number>([
  ['Point', 0],
  ['MultiPoint', 1],
  ['LineString', 1],
  ['MultiLineString', 2],
  ['Polygon', 2],
  ['MultiPolygon', 3],
]);
const COLLECTIONS = new Map<unknown, string>([
  ['FeatureCollection', 'features'],
  ['GeometryCollection', 'geometries'],
]);
const MAX_NESTING = 64;

function fault(path: string, problem: string): TesseralError {
  return new TesseralError('invalid-argument', `In the GeoJSON, ${path || 'the object'} ${problem}.`);
}

/** Checks and copies all that holds positions. Properties and foreign members are shared with the original. */
export function editHeights<Root extends GeoJson>(root: Root, to: HeightKind): HeightEditor<Root> {
  const positions: number[][] = [];
  const boxes: { bbox: number[]; first: number; end: number }[] = [];
  let flatCount = 0;

  function copyList(list: unknown, path: string, copyMember: (member: unknown, path: string) => unknown): unknown[] {
    if (!Array.isArray(list)) throw fault(path, `must be an array, but is ${show(list)}`);
    return list.map((member, index) => copyMember(member, `${path}[${index}]`));
  }

  function copyCoordinates(given: unknown, path: string, depth: number): unknown[] {
    if (depth > 0) return copyList(given, path, (member, own) => copyCoordinates(member, own, depth - 1));
    if (!Array.isArray(given) || given.length === 1 || !given.slice(0, 3).every(Number.isFinite)) {
      throw fault(path, 'must be a position, [longitude, latitude, height] in numbers');
    }
    if (Math.abs(given[1]) > 90 || Math.abs(given[0]) > 720) {
      throw fault(path, `has longitude ${given[0]} and latitude ${given[1]}. Give degrees, with the longitude first`);
    }
    const position = [...given];
    if (position.length > 2) positions.push(position);
    else if (position.length > 0) flatCount++;
    return position;
  }

  function copyObject(given: unknown, path: string, nesting: number): Members {
    if (typeof given !== 'object' || given === null) throw fault(path, `must be an object, but is ${show(given)}`);
    if (nesting > MAX_NESTING) throw fault('a collection', `is nested more than ${MAX_NESTING} deep`);
    const copy: Members = { ...given };
    const pathOf = (member: string): string => (path ? `${path}.${member}` : member);
    if (copy.crs !== undefined && copy.crs !== null) copy.crs = convertSystem(copy.crs, pathOf('crs'), to);
    const first = positions.length;
    const depth = DEPTHS.get(copy.type);
    const list = COLLECTIONS.get(copy.type);
    if (depth !== undefined) {
      copy.coordinates = copyCoordinates(copy.coordinates, pathOf('coordinates'), depth);
    } else if (list) {
      copy[list] = copyList(copy[list], pathOf(list), (member, own) => copyObject(member, own, nesting + 1));
    } else if (copy.type !== 'Feature') {
      throw fault(path, `has the type ${show(copy.type)}, which is no geometry, feature or collection`);
    } else if (copy.geometry !== null && copy.geometry !== undefined) {
      copy.geometry = copyObject(copy.geometry, pathOf('geometry'), nesting + 1);
    }
    if (Array.isArray(copy.bbox) && copy.bbox.length === 6 && positions.length > first) {
      const bbox = [...copy.bbox];
      copy.bbox = bbox;
      boxes.push({ bbox, first, end: positions.length });
    }
    return copy;
  }

  const copy = copyObject(root, '', 0) as unknown as Root;
  if (flatCount > 0 && positions.length === 0) {
    throw fault('no position', 'has a height, so there is nothing to convert. Give [longitude, latitude, height]');
  }
  return {
    copy,
    positions,
    setHeights(heights) {
      for (const [index, position] of positions.entries()) position[2] = heights[index];
      for (const { bbox, first, end } of boxes) {
        bbox[2] = heights.subarray(first, end).reduce((lowest, height) => Math.min(lowest, height));
        bbox[5] = heights.subarray(first, end).reduce((highest, height) => Math.max(highest, height));
      }
    },
  };
}
