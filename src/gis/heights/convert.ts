// Between heights above the ellipsoid, h, which GNSS gives, and above the geoid, H, which maps give: h = H + N.

import { checkChoice, checkObject, checkOptionNames, invalidArgument } from '../../core/checks.js';
import { type Coordinate, countPoints, readCoordinate, readLatitudes } from '../../core/coordinates.js';
import type { GravityModel } from '../../core/models/gravity-model.js';
import { inSlices } from '../../engine/breathe.js';
import { checkRunOptions, RUN_OPTIONS } from '../../engine/options.js';
import { OPTION_NAMES } from '../../geodesy/evaluation/options.js';
import { type GravityOptions, gravityAt } from '../../geodesy/index.js';
import { editHeights, type GeoJson } from './geojson.js';
import type { GpxRequest } from './gpx.js';
import { GPX_HEIGHTS, type GpxOptions } from './gpx-options.js';
import { GeoidInterpolator } from './interpolator.js';
import { checkGravityModel } from './model.js';

/** A model, whose geoid is summed at every point, or an interpolator of one. */
export type Geoid = GravityModel | GeoidInterpolator;

/** Geodetic latitudes and longitudes in degrees, and heights in metres. */
export interface HeightPoints<Value extends Coordinate = Coordinate> {
  readonly lat: Value;
  readonly lon: Value;
  readonly height: Value;
}

/** Gives a number for a point, an array for lists, and a copy with new heights for GeoJSON or the text of GPX. */
export interface HeightConversion {
  (geoid: Geoid, gpx: string, options?: GpxOptions): Promise<string>;
  <Root extends GeoJson>(geoid: Geoid, geoJson: Root, options?: GravityOptions): Promise<Root>;
  (geoid: Geoid, point: HeightPoints<number>, options?: GravityOptions): Promise<number>;
  (geoid: Geoid, points: HeightPoints, options?: GravityOptions): Promise<Float64Array>;
}

type Input = HeightPoints | GeoJson | string;

const SLICE = 2 ** 13;

/** From heights above the ellipsoid to heights above the geoid ("above sea level"), in metres. */
export const toOrthometric = ((geoid: Geoid, input: Input, options: GravityOptions = {}) =>
  convert(-1, geoid, input, options)) as HeightConversion;

/** From heights above the geoid to heights above the ellipsoid, in metres. */
export const toEllipsoidal = ((geoid: Geoid, input: Input, options: GravityOptions = {}) =>
  convert(1, geoid, input, options)) as HeightConversion;

async function convert(
  sign: number,
  geoid: Geoid,
  input: Input,
  options: GravityOptions,
): Promise<number | Float64Array | GeoJson | string> {
  const names = typeof input === 'string' ? [...OPTION_NAMES, 'gpxHeight'] : OPTION_NAMES;
  checkOptionNames(sign < 0 ? 'toOrthometric' : 'toEllipsoidal', options, names);
  if (!(geoid instanceof GeoidInterpolator)) checkGravityModel(geoid);
  checkRunOptions(options);
  if (typeof input === 'string') return shiftGpx(sign, geoid, input, options);
  checkObject('The points', input);
  if (Array.isArray(input)) throw invalidArgument('The points', 'lists in one object, { lat, lon, height }', input);
  if (isGeoJson(input)) return shiftGeoJson(sign, geoid, input, options);
  const heights = await shift(sign, geoid, input, options);
  return [input.lat, input.lon, input.height].every((value) => typeof value === 'number') ? heights[0] : heights;
}

/** A point may have a `type` of its own, and a feature a `lat`. */
function isGeoJson(input: HeightPoints | GeoJson): input is GeoJson {
  return 'type' in input && (!('lat' in input) || 'geometry' in input || 'coordinates' in input);
}

/** @internal A copy with `sign` times N added to its heights. */
export async function shiftGeoJson<Root extends GeoJson>(
  sign: number,
  geoid: Geoid,
  root: Root,
  options: GravityOptions,
): Promise<Root> {
  const { copy, positions, setHeights } = editHeights(root, sign < 0 ? 'orthometric' : 'ellipsoidal');
  const [lon, lat, height] = [0, 1, 2].map((axis) => positions.map((position) => position[axis]));
  setHeights(await shift(sign, geoid, { lat, lon, height }, options));
  return copy;
}

async function shiftGpx(sign: number, geoid: Geoid, text: string, given: GpxOptions): Promise<string> {
  const { gpxHeight, ...options } = given;
  if (gpxHeight !== undefined) checkChoice('gpxHeight', gpxHeight, GPX_HEIGHTS);
  if (!/^\s*</.test(text)) throw invalidArgument('Text', 'the content of a GPX file', text.slice(0, 40));
  const { convertGpx, rewriteGpx } = await import('./gpx.js');
  const to = sign < 0 ? 'orthometric' : 'ellipsoidal';
  const geoidAt: GpxRequest['geoidAt'] = (places) => geoidHeights(geoid, places, options);
  return rewriteGpx(text, to, await convertGpx(text, { to, gpxHeight, geoidAt, signal: options.signal }));
}

async function shift(
  sign: number,
  geoid: Geoid,
  { lat, lon, height }: HeightPoints,
  options: GravityOptions,
): Promise<Float64Array> {
  const count = countPoints({ lat, lon, height });
  const heights = readCoordinate('height', height, count);
  const places = { lat: readLatitudes('lat', lat, count), lon: readCoordinate('lon', lon, count) };
  const undulations = await geoidHeights(geoid, places, options);
  for (let point = 0; point < count; point++) heights[point] += sign * undulations[point];
  return heights;
}

/** @internal N at valid places. */
export async function geoidHeights(
  geoid: Geoid,
  { lat, lon }: { readonly lat: ArrayLike<number>; readonly lon: ArrayLike<number> },
  options: GravityOptions,
): Promise<Float64Array> {
  if (!(geoid instanceof GeoidInterpolator)) return gravityAt(geoid, 'geoid', { lat, lon }, options);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || RUN_OPTIONS.includes(name)) continue;
    throw invalidArgument(name, 'given to createGeoidInterpolator, and left out here', value);
  }
  const heights = new Float64Array(lat.length);
  await inSlices(heights.length, SLICE, options.signal, (first, end) => {
    options.onProgress?.(first / heights.length);
    for (let point = first; point < end; point++) heights[point] = geoid.heightAt({ lat: lat[point], lon: lon[point] });
  });
  options.onProgress?.(1);
  return heights;
}
