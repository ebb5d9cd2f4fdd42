// The three ways to give a position, which their field names tell apart.

import { RADIANS_PER_DEGREE } from '../core/angles.js';
import {
  checkFinite,
  checkLatitude,
  checkObject,
  checkOptionNames,
  checkPositive,
  invalidArgument,
} from '../core/checks.js';
import type { Ecef, Geocentric, Geodetic, Position } from '../core/coordinates.js';
import { TesseralError } from '../core/errors.js';
import { checkEllipsoidShape, type EllipsoidShape } from '../core/grids/parallels.js';
import { WGS84 } from './ellipsoid.js';
import { centerError, Place } from './place.js';

/** The fields of all three. */
export type AnyFields<Value> = Partial<Geodetic<Value> & Geocentric<Value> & Ecef<Value>>;

/** The options of a conversion of coordinates. */
export interface PositionOptions {
  /** Default WGS84. */
  readonly ellipsoid?: EllipsoidShape;
}

/** Which of the three a position is. A mixture is refused. */
export function kindOf(position: Position<unknown>): 'geodetic' | 'geocentric' | 'ecef' {
  checkObject('The position', position);
  const { lat, geocentricLat, height, radius, x, y, z } = position as AnyFields<unknown>;
  const isGeodetic = lat !== undefined || height !== undefined;
  const isGeocentric = geocentricLat !== undefined || radius !== undefined;
  const isCartesian = x !== undefined || y !== undefined || z !== undefined;
  if (Number(isGeodetic) + Number(isGeocentric) + Number(isCartesian) !== 1) {
    throw new TesseralError(
      'invalid-argument',
      'Give a position as one of { lat, lon, height }, { geocentricLat, lon, radius } and { x, y, z }.',
    );
  }
  return isGeodetic ? 'geodetic' : isGeocentric ? 'geocentric' : 'ecef';
}

const OTHER_HEIGHTS = ['alt', 'altitude', 'elevation', 'h', 'heights'];

/** A height under another name must not pass for the default of 0. */
export function checkHeightName(position: Position<unknown>): void {
  if ((position as AnyFields<unknown>).height !== undefined) return;
  for (let index = 0; index < OTHER_HEIGHTS.length; index++) {
    if (!(OTHER_HEIGHTS[index] in position)) continue;
    throw new TesseralError(
      'invalid-argument',
      `The position has "${OTHER_HEIGHTS[index]}" but no height. Give height, in metres above the ellipsoid.`,
    );
  }
}

/**
 * Validates a position, and moves `place` there. V8 allocates a number that it passes to a function which it has not
 * inlined, so each kind has a short function, and the checks that name a fault run only when there is one.
 */
export function moveTo(place: Place, position: Position): void {
  const kind = kindOf(position);
  if (kind === 'ecef') moveToEcef(place, position as Ecef);
  else if (kind === 'geocentric') moveToGeocentric(place, position as Geocentric);
  else moveToGeodetic(place, position as Geodetic);
}

function moveToEcef(place: Place, { x, y, z }: Ecef): void {
  if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z))) checkAllFinite({ x, y, z });
  const fromAxis = Math.sqrt(x * x + y * y);
  place.cosLongitude = fromAxis > 0 ? x / fromAxis : 1;
  place.sinLongitude = fromAxis > 0 ? y / fromAxis : 0;
  if (!place.setInMeridian(fromAxis, z)) throw centerError(0);
}

function moveToGeocentric(place: Place, { geocentricLat, lon, radius }: Geocentric): void {
  if (!(isLatitude(geocentricLat) && Number.isFinite(lon) && Number.isFinite(radius) && radius > 0)) {
    checkLatitude('geocentricLat', geocentricLat);
    checkFinite('lon', lon);
    checkPositive('radius', radius);
  }
  place.setLongitude(lon);
  place.setGeocentric(geocentricLat, radius);
}

function moveToGeodetic(place: Place, position: Geodetic): void {
  const { lat, lon, height = 0 } = position;
  if (!(isLatitude(lat) && Number.isFinite(lon) && Number.isFinite(height))) {
    checkLatitude('lat', lat);
    checkAllFinite({ lon, height });
  }
  checkHeightName(position);
  place.setLongitude(lon);
  if (!place.setGeodetic(lat, height)) throw invalidArgument('height', 'short of the centre of the body', height);
}

function isLatitude(value: number): boolean {
  return Number.isFinite(value) && Math.abs(value) <= 90;
}

function checkAllFinite(values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) checkFinite(name, value);
}

function placeOf(position: Position, options: PositionOptions): Place {
  checkObject('The options', options);
  // A body can serve as the options.
  if (options.ellipsoid === undefined) checkOptionNames('A conversion of positions', options, ['ellipsoid']);
  const { ellipsoid = WGS84 } = options;
  checkEllipsoidShape('ellipsoid', ellipsoid);
  const place = new Place(ellipsoid);
  moveTo(place, position);
  return place;
}

const angle = (sine: number, cosine: number): number => Math.atan2(sine, cosine) / RADIANS_PER_DEGREE;

function longitudeOf(position: Position, place: Place): number {
  return (position as AnyFields<number>).lon ?? angle(place.sinLongitude, place.cosLongitude);
}

/** A position of any kind as geodetic coordinates. A longitude that was given stays as it is. */
export function toGeodetic(position: Position, options: PositionOptions = {}): Required<Geodetic> {
  const place = placeOf(position, options);
  return { lat: angle(place.sinGeodetic, place.cosGeodetic), lon: longitudeOf(position, place), height: place.height };
}

/** A position of any kind as geocentric coordinates. */
export function toGeocentric(position: Position, options: PositionOptions = {}): Geocentric {
  const place = placeOf(position, options);
  return {
    geocentricLat: angle(place.alongAxis, place.fromAxis),
    lon: longitudeOf(position, place),
    radius: place.radius,
  };
}

/** A position of any kind as body-fixed Cartesian coordinates. */
export function toEcef(position: Position, options: PositionOptions = {}): Ecef {
  const { fromAxis, alongAxis, cosLongitude, sinLongitude } = placeOf(position, options);
  return { x: fromAxis * cosLongitude, y: fromAxis * sinLongitude, z: alongAxis };
}
