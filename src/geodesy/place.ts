import { cosLatitude, RADIANS_PER_DEGREE, sinLatitude } from '../core/angles.js';
import { TesseralError } from '../core/errors.js';
import type { EllipsoidShape } from '../core/grids/parallels.js';

const MAX_ITERATIONS = 50;

/**
 * A position in geodetic, geocentric and Cartesian form at once. It is mutable, so that a loop over points allocates
 * nothing. Methods that return a boolean give false for a position at or beyond the centre.
 */
export class Place {
  readonly shape: EllipsoidShape;
  fromAxis = Number.NaN;
  alongAxis = Number.NaN;
  radius = Number.NaN;
  sinGeocentric = Number.NaN;
  cosGeocentric = Number.NaN;
  sinGeodetic = Number.NaN;
  cosGeodetic = Number.NaN;
  height = Number.NaN;
  sinLongitude = Number.NaN;
  cosLongitude = Number.NaN;
  /** Changes with the latitude or the height, so that what depends on those alone can be kept along a row. */
  parallel = 0;

  constructor(shape: EllipsoidShape) {
    this.shape = shape;
  }

  setLongitude(degrees: number): void {
    const angle = (degrees % 360) * RADIANS_PER_DEGREE;
    this.sinLongitude = Math.sin(angle);
    this.cosLongitude = Math.cos(angle);
  }

  setGeodetic(latitude: number, height: number): boolean {
    this.sinGeodetic = sinLatitude(latitude);
    this.cosGeodetic = cosLatitude(latitude);
    return this.setHeight(height);
  }

  /** Moves along the normal of the ellipsoid. */
  setHeight(height: number): boolean {
    this.height = height;
    return this.#completeFromGeodetic();
  }

  #completeFromGeodetic(): boolean {
    const { height } = this;
    const squash = (1 - this.shape.flattening) ** 2;
    const primeVertical = this.shape.semiMajorAxis / Math.sqrt(this.cosGeodetic ** 2 + squash * this.sinGeodetic ** 2);
    const toEquatorialPlane = primeVertical * squash + height;
    this.fromAxis = (primeVertical + height) * this.cosGeodetic;
    this.alongAxis = toEquatorialPlane * this.sinGeodetic;
    this.#completeGeocentric();
    return toEquatorialPlane > 0;
  }

  setGeocentric(latitude: number, radius: number): boolean {
    return this.setInMeridian(radius * cosLatitude(latitude), radius * sinLatitude(latitude));
  }

  /** From the distances to the axis and to the plane of the equator. */
  setInMeridian(fromAxis: number, alongAxis: number): boolean {
    this.fromAxis = fromAxis;
    this.alongAxis = alongAxis;
    return this.#completeFromMeridian();
  }

  #completeGeocentric(): void {
    this.radius = Math.sqrt(this.fromAxis ** 2 + this.alongAxis ** 2);
    this.sinGeocentric = this.alongAxis / this.radius;
    this.cosGeocentric = this.fromAxis / this.radius;
    this.parallel = (this.parallel + 1) % 2 ** 30;
  }

  /** Bowring's (1976) iteration: the normal passes through the centre of curvature of the last foot point. */
  #completeFromMeridian(): boolean {
    this.#completeGeocentric();
    const { fromAxis, alongAxis } = this;
    const { semiMajorAxis, flattening } = this.shape;
    const ratio = 1 - flattening;
    const evolute = semiMajorAxis * flattening * (2 - flattening);
    // Within the evolute a point has several normals; starting at the pole leads to the nearest foot point.
    const isDeep = this.radius < (2 * evolute) / ratio;
    let cosine = isDeep ? 0 : this.cosGeocentric;
    let sine = isDeep ? (alongAxis < 0 ? -1 : 1) : this.sinGeocentric;
    for (let iteration = 0, change = 1; change > 1e-15 && iteration < MAX_ITERATIONS; iteration++) {
      const squared = cosine ** 2 + (ratio * sine) ** 2;
      const scale = evolute / (squared * Math.sqrt(squared));
      const outward = fromAxis - scale * cosine ** 2 * cosine;
      const upward = alongAxis + scale * (ratio * sine) ** 2 * sine;
      const length = Math.sqrt(outward ** 2 + upward ** 2);
      change = Math.abs(outward / length - cosine) + Math.abs(upward / length - sine);
      cosine = outward / length;
      sine = upward / length;
    }
    this.cosGeodetic = cosine;
    this.sinGeodetic = sine;
    this.height = fromAxis * cosine + alongAxis * sine - semiMajorAxis * Math.sqrt(cosine ** 2 + (ratio * sine) ** 2);
    return this.radius > 0;
  }
}

/** The error for a position that a `set` method refused. */
export function centerError(index: number): TesseralError {
  return new TesseralError(
    'invalid-argument',
    `The position at index ${index} reaches the centre of the body or beyond. Heights and distances are in metres.`,
  );
}
