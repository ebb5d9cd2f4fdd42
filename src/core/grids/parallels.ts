import { cosLatitude, sinLatitude } from '../angles.js';
import { checkFinite, checkObject, checkPositive, invalidArgument } from '../checks.js';
import { TesseralError } from '../errors.js';

/** Circles of latitude, as the kernels see the rows of a grid or the members of a list of points. */
export interface Parallels {
  /** cos θ of the geocentric colatitude θ. */
  readonly cosine: Float64Array;
  /** sin θ. It is kept beside the cosine, which cannot give it accurately near a pole. */
  readonly sine: Float64Array;
  /** R/r. If present, degree l is weighted by (R/r)^(l+1), as in a potential outside its sources. */
  readonly radiusRatio?: Float64Array;
}

/** The shape of an ellipsoid of revolution. A flattening of 0 is a sphere. */
export interface EllipsoidShape {
  /** Metres. */
  readonly semiMajorAxis: number;
  readonly flattening: number;
}

export function checkEllipsoidShape(label: string, shape: EllipsoidShape): void {
  checkObject(label, shape);
  const { semiMajorAxis, flattening } = shape;
  checkPositive(`${label}.semiMajorAxis`, semiMajorAxis);
  checkFinite(`${label}.flattening`, flattening);
  if (flattening < 0 || flattening >= 1) {
    throw invalidArgument(`${label}.flattening`, 'at least 0 and below 1 (not its inverse)', flattening);
  }
}

/** Parallels of the unit sphere at latitudes in degrees. */
export function sphericalParallels(latitudes: Float64Array): Parallels {
  return { cosine: latitudes.map(sinLatitude), sine: latitudes.map(cosLatitude) };
}

/**
 * The geocentric parallels through geodetic latitudes (degrees) at one height (metres), for a series of
 * reference radius R.
 */
export function ellipsoidalParallels(
  latitudes: Float64Array,
  height: number,
  { semiMajorAxis, flattening }: EllipsoidShape,
  referenceRadius: number,
): Required<Parallels> {
  const eccentricitySquared = flattening * (2 - flattening);
  const cosine = new Float64Array(latitudes.length);
  const sine = new Float64Array(latitudes.length);
  const radiusRatio = new Float64Array(latitudes.length);
  for (let index = 0; index < latitudes.length; index++) {
    const up = sinLatitude(latitudes[index]);
    const primeVertical = semiMajorAxis / Math.sqrt(1 - eccentricitySquared * up * up);
    const toEquatorialPlane = primeVertical * (1 - eccentricitySquared) + height;
    if (!(toEquatorialPlane > 0)) {
      throw new TesseralError(
        'invalid-argument',
        `The height ${height} m reaches the centre of the ellipsoid or beyond. Heights are in metres.`,
      );
    }
    const fromAxis = (primeVertical + height) * cosLatitude(latitudes[index]);
    const alongAxis = toEquatorialPlane * up;
    const radius = Math.hypot(fromAxis, alongAxis);
    cosine[index] = alongAxis / radius;
    sine[index] = fromAxis / radius;
    radiusRatio[index] = referenceRadius / radius;
  }
  return { cosine, sine, radiusRatio };
}
