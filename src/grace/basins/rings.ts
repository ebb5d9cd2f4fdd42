// Outlines as closed polygons in the plane of longitude and latitude, where edges are straight (RFC 7946). Longitudes
// run on past ±180°, and a ring round a pole is closed through it, so that nothing else needs to know of either.
import { RADIANS_PER_DEGREE, sinLatitude } from '../../core/angles.js';
import { TesseralError } from '../../core/errors.js';

/** Pairs (longitude, latitude) in degrees, with the first again at the end. The region lies to the left. */
export type Ring = Float64Array;

/** An edge that spans this many degrees or more crosses the seam. Above 180 and below this, it could go either way. */
const SEAM_JUMP = 270;

/** Beyond this latitude, edges always go the short way. */
const POLAR_ZONE = 80;

/** Rounding may put a vertex this many degrees beyond a pole or beside the seam. */
const SLACK = 1e-6;

/** Validates the positions of a ring and turns it so that its area is positive, or negative for a hole. */
export function openRing(name: string, positions: readonly ArrayLike<number>[], isHole: boolean): Ring {
  const vertices = readVertices(name, positions);
  const [start] = vertices;
  const path = [start];
  let shift = 0;
  for (let index = 0; index < vertices.length; index++) {
    shift += seamShift(name, vertices, index);
    const [lon, lat] = vertices[(index + 1) % vertices.length];
    path.push([lon + shift, lat]);
  }
  if (Math.abs(shift) > 360) throw basinError(name, 'has a ring that winds round a pole more than once');
  if (shift !== 0) {
    const pole = sineIntegral(path) / shift > 0 ? 90 : -90;
    path.push([start[0] + shift, pole], [start[0], pole], start);
  }
  const isCounterclockwise = sineIntegral(path) < 0;
  return Float64Array.from((isCounterclockwise === isHole ? path.reverse() : path).flat());
}

/** The share of the sphere that a ring encloses; negative for a hole. */
export function ringShare(ring: Ring): number {
  let sum = 0;
  for (let at = 2; at < ring.length; at += 2) sum -= (ring[at] - ring[at - 2]) * edgeSine(ring[at - 1], ring[at + 1]);
  return sum / 720;
}

/** The mean of sin φ along an edge between two latitudes in degrees. */
export function edgeSine(from: number, to: number): number {
  const half = ((to - from) * RADIANS_PER_DEGREE) / 2;
  return sinLatitude((from + to) / 2) * (half === 0 ? 1 : Math.sin(half) / half);
}

/** Where the rings cross a parallel: longitudes, with +1 where the region begins and −1 where it ends, going east. */
export function forEachCrossing(rings: readonly Ring[], lat: number, visit: (lon: number, step: 1 | -1) => void): void {
  for (const ring of rings) {
    for (let at = 2; at < ring.length; at += 2) {
      const [from, to] = [ring[at - 1], ring[at + 1]];
      if (from <= lat === to <= lat) continue;
      visit(ring[at - 2] + ((ring[at] - ring[at - 2]) * (lat - from)) / (to - from), to < from ? 1 : -1);
    }
  }
}

export function basinError(name: string, cause: string): TesseralError {
  return new TesseralError('invalid-argument', `The basin ${JSON.stringify(name)} ${cause}.`);
}

/** ∫ sin φ dλ along a path. */
function sineIntegral(path: readonly number[][]): number {
  let sum = 0;
  for (let index = 1; index < path.length; index++) {
    sum += (path[index][0] - path[index - 1][0]) * edgeSine(path[index - 1][1], path[index][1]);
  }
  return sum;
}

/** The vertices without repeats, and without the closing one. */
function readVertices(name: string, positions: readonly ArrayLike<number>[]): number[][] {
  if (!Array.isArray(positions)) throw basinError(name, 'has a ring that is not a list of positions');
  const vertices = positions.map((position) => {
    const [lon, lat] = [position?.[0], position?.[1]];
    if (!Number.isFinite(lon) || !Number.isFinite(lat)) {
      throw basinError(name, `has the position ${JSON.stringify(position)?.slice(0, 60)}, which is not two numbers`);
    }
    if (Math.abs(lon) > 540 || Math.abs(lat) > 360) {
      throw basinError(
        name,
        `has the position (${lon}, ${lat}), so it is in projected coordinates. Convert it to longitude and latitude, ` +
          'for example with ogr2ogr -t_srs EPSG:4326',
      );
    }
    if (Math.abs(lat) > 90 + SLACK) {
      throw basinError(name, `has the latitude ${lat}. Positions are longitude, then latitude, and not projected`);
    }
    return [lon, Math.max(-90, Math.min(90, lat))];
  });
  const distinct = vertices.filter(([lon, lat], index) => {
    const [nextLon, nextLat] = vertices[(index + 1) % vertices.length];
    return lon !== nextLon || lat !== nextLat;
  });
  if (distinct.length < 3) throw basinError(name, 'has a ring of fewer than three positions');
  return distinct;
}

/** The multiple of 360° by which the edge after vertex `index` moves all later longitudes. */
function seamShift(name: string, vertices: readonly number[][], index: number): number {
  const [before, from, to, after] = [-1, 0, 1, 2].map(
    (step) => vertices.at((index + step) % vertices.length) as number[],
  );
  const span = Math.abs(to[0] - from[0]);
  if (span <= 180) return 0;
  const isAlongMeridian = (a: number[], b: number[]): boolean => Math.abs(a[0] - b[0]) < SLACK;
  // A side of a box round the globe is meant as it stands.
  if (Math.abs(span - 360) < SLACK && isAlongMeridian(before, from) && isAlongMeridian(to, after)) return 0;
  const polarity = Math.min(Math.abs(from[1]), Math.abs(to[1]));
  if (span < SEAM_JUMP && polarity < POLAR_ZONE) {
    throw basinError(
      name,
      `has an edge from longitude ${from[0]} to ${to[0]}, which could go either way round. Add a position along it`,
    );
  }
  return -360 * Math.round((to[0] - from[0]) / 360);
}
