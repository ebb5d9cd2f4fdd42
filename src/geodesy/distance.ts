import { cosLatitude, RADIANS_PER_DEGREE, sinLatitude } from '../core/angles.js';
import { checkFinite, checkLatitude, checkObject } from '../core/checks.js';
import type { Geodetic, Position } from '../core/coordinates.js';
import { WGS84 } from './ellipsoid.js';
import { type PositionOptions, toGeodetic } from './positions.js';

/** The angle between two directions of a sphere, in degrees. Accurate from neighbours to antipodes. */
export function sphericalDistance(from: Pick<Geodetic, 'lat' | 'lon'>, to: Pick<Geodetic, 'lat' | 'lon'>): number {
  for (const [name, point] of Object.entries({ from, to })) {
    checkObject(name, point);
    checkLatitude(`${name}.lat`, point.lat);
    checkFinite(`${name}.lon`, point.lon);
  }
  const halfTurn = (((to.lon - from.lon) % 360) * RADIANS_PER_DEGREE) / 2;
  const across = Math.sqrt(cosLatitude(from.lat) * cosLatitude(to.lat));
  // Half the chords to the point and to its antipode.
  const near = Math.hypot(sinLatitude((to.lat - from.lat) / 2), across * Math.sin(halfTurn));
  const far = Math.hypot(sinLatitude((to.lat + from.lat) / 2), across * Math.cos(halfTurn));
  return (2 * Math.atan2(near, far)) / RADIANS_PER_DEGREE;
}

/** The length in metres of the shortest path on the ellipsoid between the points below two positions (Karney 2013). */
export async function geodesicDistance(from: Position, to: Position, options: PositionOptions = {}): Promise<number> {
  const [start, end] = [from, to].map((position) => toGeodetic(position, options));
  const { semiMajorAxis, flattening } = options.ellipsoid ?? WGS84;
  const { Geodesic } = (await import('geographiclib-geodesic')).default;
  const geodesic = new Geodesic.Geodesic(semiMajorAxis, flattening);
  return geodesic.Inverse(start.lat, start.lon, end.lat, end.lon, Geodesic.DISTANCE).s12 as number;
}
