// What all gravity cases share.
import { GravityModel, randomCoefficients, WGS84 } from '../../../dist/node/index.js';

export const RADIANS = Math.PI / 180;

/** As the peers' `constants`. */
export const CONSTANTS = Float64Array.of(WGS84.gm, WGS84.semiMajorAxis, WGS84.flattening, WGS84.angularVelocity);

const LAST_NORMAL_ZONAL = 10;

/** The normal field of WGS 84, and a disturbance that follows Kaula's rule. */
export function modelOf(lmax) {
  const powerAt = (degree) => (degree < 2 ? 0 : (1e-10 * (2 * degree + 1)) / degree ** 4);
  const power = Array.from({ length: lmax + 1 }, (_, degree) => powerAt(degree));
  const coefficients = randomCoefficients(power, { seed: 1 });
  coefficients.set(0, 0, 1);
  for (let degree = 2; degree <= Math.min(lmax, LAST_NORMAL_ZONAL); degree += 2) {
    coefficients.set(degree, 0, coefficients.get(degree, 0) + WGS84.zonalCoefficient(degree));
  }
  return new GravityModel({ name: 'Kaula', gm: WGS84.gm, radius: WGS84.semiMajorAxis, coefficients });
}

/** `tolerance` is the one up to degree 360. Near a pole, the effect of rounding a node's cosine grows as lmax². */
export const toleranceAt = (lmax, tolerance) => tolerance * Math.max(1, (lmax / 360) ** 2);

export function concatenate(parts) {
  const whole = new Float64Array(parts.length * parts[0].length);
  for (const [index, part] of parts.entries()) whole.set(part, index * part.length);
  return whole;
}
