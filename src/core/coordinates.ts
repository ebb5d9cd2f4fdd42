import { checkFinite, checkLatitude, invalidArgument } from './checks.js';
import { TesseralError } from './errors.js';

/** One coordinate of a list of points: a number for each, or one number for all. */
export type Coordinate = number | ArrayLike<number>;

/** Geodetic latitude and longitude in degrees, and the height above the ellipsoid in metres (default 0). */
export interface Geodetic<Value = number> {
  readonly lat: Value;
  readonly lon: Value;
  readonly height?: Value;
}

/** Geocentric latitude and longitude in degrees, and the distance from the centre in metres. */
export interface Geocentric<Value = number> {
  readonly geocentricLat: Value;
  readonly lon: Value;
  readonly radius: Value;
}

/** Metres in the body-fixed frame: x to longitude 0, y to 90° east, z to the north pole. */
export interface Ecef<Value = number> {
  readonly x: Value;
  readonly y: Value;
  readonly z: Value;
}

/** A position of any of the three kinds. */
export type Position<Value = number> = Geodetic<Value> | Geocentric<Value> | Ecef<Value>;

/** How many points the named coordinates describe. Lists must agree in length. */
export function countPoints(coordinates: Readonly<Record<string, Coordinate>>): number {
  let first: { name: string; length: number } | undefined;
  for (const [name, coordinate] of Object.entries(coordinates)) {
    if (typeof coordinate === 'number') continue;
    if (typeof coordinate !== 'object' || !Number.isInteger(coordinate?.length)) {
      throw invalidArgument(name, 'a number or an array of numbers', coordinate);
    }
    first ??= { name, length: coordinate.length };
    if (coordinate.length !== first.length) {
      throw new TesseralError(
        'size-mismatch',
        `${first.name} holds ${first.length} numbers and ${name} holds ${coordinate.length}; they must pair up.`,
      );
    }
  }
  return first?.length ?? 1;
}

/** A coordinate as `count` finite numbers of our own. An error names the index at fault. */
export function readCoordinate(name: string, coordinate: Coordinate, count: number): Float64Array {
  const values = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    const value = typeof coordinate === 'number' ? coordinate : coordinate[index];
    if (!Number.isFinite(value)) checkFinite(`${name}[${index}]`, value);
    values[index] = value;
  }
  return values;
}

/** As `readCoordinate`, for latitudes in degrees. */
export function readLatitudes(name: string, coordinate: Coordinate, count: number): Float64Array {
  const values = readCoordinate(name, coordinate, count);
  const beyondPole = values.findIndex((value) => Math.abs(value) > 90);
  if (beyondPole >= 0) checkLatitude(`${name}[${beyondPole}]`, values[beyondPole]);
  return values;
}
