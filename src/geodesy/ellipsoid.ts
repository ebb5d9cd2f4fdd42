// The normal field follows Heiskanen and Moritz, Physical Geodesy (1967), sections 2-7 to 2-9. Their q and q′ lose
// half their digits for a small flattening and are 0/0 for a sphere, so they appear here divided by powers of E/u.
import { cosLatitude, sinLatitude } from '../core/angles.js';
import { checkFinite, checkInteger, checkLatitude, invalidArgument } from '../core/checks.js';
import { checkLevelEllipsoid, type LevelEllipsoid } from '../core/models/level-ellipsoid.js';

/** @internal The normal field at a point. */
export interface NormalField {
  /** U, gravitational plus centrifugal. */
  potential: number;
  /** The components of ∇U away from the axis and along it, and its length γ. */
  outward: number;
  polar: number;
  gravity: number;
}

/** @internal */
export function createNormalField(): NormalField {
  return { potential: Number.NaN, outward: Number.NaN, polar: Number.NaN, gravity: Number.NaN };
}

/**
 * A level ellipsoid with its normal gravity field. Latitudes are geodetic, in degrees; heights are ellipsoidal, in
 * metres. Below the surface the outer field is continued. A flattening of 0 gives a sphere.
 */
export class Ellipsoid implements LevelEllipsoid {
  readonly name: string;
  readonly semiMajorAxis: number;
  readonly flattening: number;
  readonly gm: number;
  readonly angularVelocity: number;
  /** Metres. */
  readonly semiMinorAxis: number;
  /** The square of the first eccentricity. */
  readonly eccentricitySquared: number;
  /** U₀, the normal gravity potential on the surface, in m²/s². */
  readonly surfacePotential: number;
  readonly #focusSquared: number;
  readonly #surfaceQ: number;

  constructor(constants: LevelEllipsoid) {
    const { name, semiMajorAxis, flattening, gm, angularVelocity } = checkLevelEllipsoid('ellipsoid', constants);
    this.name = name;
    this.semiMajorAxis = semiMajorAxis;
    this.flattening = flattening;
    this.gm = gm;
    this.angularVelocity = angularVelocity;
    this.semiMinorAxis = semiMajorAxis * (1 - flattening);
    this.eccentricitySquared = flattening * (2 - flattening);
    this.#focusSquared = semiMajorAxis ** 2 * this.eccentricitySquared;
    const ratioSquared = this.#focusSquared / this.semiMinorAxis ** 2;
    this.#surfaceQ = reducedQ(ratioSquared);
    this.surfacePotential =
      (gm / this.semiMinorAxis) * reducedArctangent(ratioSquared) + (angularVelocity * semiMajorAxis) ** 2 / 3;
    Object.freeze(this);
  }

  /** The 4π-normalised coefficient C_l0 of the normal gravitational potential, −J_l/√(2l+1), for `gm` and the semimajor axis. */
  zonalCoefficient(degree: number): number {
    checkInteger('degree', degree, 0);
    if (degree === 0) return 1;
    if (degree % 2 === 1) return 0;
    const { eccentricitySquared } = this;
    const spin = ((this.angularVelocity * this.semiMajorAxis) ** 2 * this.semiMinorAxis) / this.gm;
    const j2 = eccentricitySquared / 3 - (2 * spin * (1 - eccentricitySquared)) / (45 * this.#surfaceQ);
    const half = degree / 2;
    const factor = (3 * (-eccentricitySquared) ** (half - 1)) / ((degree + 1) * (degree + 3));
    return (-factor * ((1 - half) * eccentricitySquared + 5 * half * j2)) / Math.sqrt(2 * degree + 1);
  }

  /** The distance of a point from the axis of rotation, in metres. */
  distanceFromAxis(latitude: number, height = 0): number {
    checkLatitude('latitude', latitude);
    checkFinite('height', height);
    return (this.#primeVertical(latitude) + height) * cosLatitude(latitude);
  }

  /** ω²p²/2 at the distance p from the axis, in m²/s². */
  centrifugalPotential(latitude: number, height = 0): number {
    return (this.angularVelocity * this.distanceFromAxis(latitude, height)) ** 2 / 2;
  }

  /** The normal gravity potential U, gravitational plus centrifugal, in m²/s². Closed form at any height. */
  normalPotential(latitude: number, height = 0): number {
    return this.#normalFieldAt(latitude, height).potential;
  }

  /** Normal gravity γ = |∇U|, in m/s². Closed form at any height, with both of its components. */
  normalGravity(latitude: number, height = 0): number {
    return this.#normalFieldAt(latitude, height).gravity;
  }

  /** @internal Fills `field` for a point of a meridian plane, by way of its ellipsoidal-harmonic coordinates u and β. */
  normalField(point: { readonly fromAxis: number; readonly alongAxis: number }, field: NormalField): NormalField {
    const { fromAxis, alongAxis } = point;
    const focusSquared = this.#focusSquared;
    const excess = (fromAxis ** 2 + alongAxis ** 2 - focusSquared) / 2;
    const minorSquared = excess + Math.sqrt(excess ** 2 + focusSquared * alongAxis ** 2);
    if (!(minorSquared > 0)) {
      throw invalidArgument('The distance from the centre', 'beyond the focal disc of the ellipsoid', fromAxis);
    }
    const minor = Math.sqrt(minorSquared);
    const major = Math.sqrt(minorSquared + focusSquared);
    const sinBeta = alongAxis / minor;
    const cosBeta = fromAxis / major;
    const ratioSquared = focusSquared / minorSquared;
    const omegaSquared = this.angularVelocity ** 2;
    const spin = (omegaSquared * this.semiMajorAxis ** 2 * this.semiMinorAxis ** 3) / (minorSquared * this.#surfaceQ);
    // ω²a² q(u)/q(b)
    const bulge = (spin * reducedQ(ratioSquared)) / minor;
    const rotational = (bulge * (sinBeta ** 2 - 1 / 3) + omegaSquared * fromAxis ** 2) / 2;
    field.potential = (this.gm / minor) * reducedArctangent(ratioSquared) + rotational;

    const inward =
      (this.gm + spin * reducedQPrime(ratioSquared) * (sinBeta ** 2 / 2 - 1 / 6)) / major ** 2 -
      omegaSquared * minor * cosBeta ** 2;
    const toEquator = (omegaSquared * major - bulge / major) * sinBeta * cosBeta;
    const tilt = (minor * cosBeta) / major;
    const metric = tilt ** 2 + sinBeta ** 2;
    field.outward = (toEquator * sinBeta - inward * tilt) / metric;
    field.polar = -(inward * sinBeta + toEquator * tilt) / metric;
    field.gravity = Math.sqrt((inward ** 2 + toEquator ** 2) / metric);
    return field;
  }

  #primeVertical(latitude: number): number {
    return this.semiMajorAxis / Math.sqrt(1 - this.eccentricitySquared * sinLatitude(latitude) ** 2);
  }

  #normalFieldAt(latitude: number, height: number): NormalField {
    const fromAxis = this.distanceFromAxis(latitude, height);
    const toEquatorialPlane = this.#primeVertical(latitude) * (1 - this.eccentricitySquared) + height;
    if (toEquatorialPlane <= 0) throw invalidArgument('height', 'short of the centre of the ellipsoid', height);
    return this.normalField({ fromAxis, alongAxis: toEquatorialPlane * sinLatitude(latitude) }, createNormalField());
  }
}

/** arctan(x)/x, from x². */
function reducedArctangent(squared: number): number {
  const x = Math.sqrt(squared);
  return x === 0 ? 1 : Math.atan(x) / x;
}

/** (arctan(x)/x − 1 + x²/3)/x⁴ = 1/5 − x²/7 + x⁴/9 − …, from x². */
function arctangentRemainder(squared: number): number {
  if (squared > 0.5) return (reducedArctangent(squared) - 1 + squared / 3) / squared ** 2;
  let sum = 0;
  for (let power = 1, divisor = 5; Math.abs(power) > 1e-17; power *= -squared, divisor += 2) sum += power / divisor;
  return sum;
}

/** q/x³, where q = ((1 + 3/x²) arctan x − 3/x)/2. */
function reducedQ(squared: number): number {
  return ((3 + squared) * arctangentRemainder(squared) - 1 / 3) / 2;
}

/** q′/x², where q′ = 3 (1 + 1/x²)(1 − arctan(x)/x) − 1. */
function reducedQPrime(squared: number): number {
  return 1 - 3 * (1 + squared) * arctangentRemainder(squared);
}

/** World Geodetic System 1984, from its four defining constants (NIMA TR8350.2, third edition). */
export const WGS84: Ellipsoid = /* @__PURE__ */ new Ellipsoid({
  name: 'WGS84',
  semiMajorAxis: 6378137,
  flattening: 1 / 298.257223563,
  gm: 3.986004418e14,
  angularVelocity: 7.292115e-5,
});

/** Geodetic Reference System 1980 (Moritz 1980). Its flattening is the one that gives the defining J₂ = 0.00108263. */
export const GRS80: Ellipsoid = /* @__PURE__ */ new Ellipsoid({
  name: 'GRS80',
  semiMajorAxis: 6378137,
  flattening: 1 / 298.2572221008827,
  gm: 3.986005e14,
  angularVelocity: 7.292115e-5,
});
