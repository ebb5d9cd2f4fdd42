export const RADIANS_PER_DEGREE = Math.PI / 180;

/** Sine of a latitude in degrees. */
export function sinLatitude(latitude: number): number {
  return Math.sin(latitude * RADIANS_PER_DEGREE);
}

/** Cosine of a latitude in degrees: zero at the poles, and accurate in all its digits near them. */
export function cosLatitude(latitude: number): number {
  return Math.sin((90 - Math.abs(latitude)) * RADIANS_PER_DEGREE);
}
