// Equally spaced rows.

/** Steps such as 1/12 or 0.1 are not exact in binary; angles this close, in degrees, are the same angle. */
export const ANGLE_TOLERANCE = 1e-11;

interface LatitudeRange {
  readonly north: number;
  readonly south: number;
  readonly step: number;
}

/** Rows that, continued over the poles, lie at the colatitudes (j + shift)·360°/length. */
export interface MeridianCircle {
  readonly length: number;
  readonly shift: 0 | 0.5;
}

/** The circle of rows that end at each pole or half a step before it. */
export function meridianCircle(
  { north, south, step }: LatitudeRange,
  mayLackSouthPole: boolean,
): MeridianCircle | undefined {
  const gapOf = (distance: number): number | undefined =>
    [0, 0.5, 1].find((steps) => Math.abs(distance - steps * step) < ANGLE_TOLERANCE);
  const shift = gapOf(90 - north);
  const southernGap = gapOf(90 + south);
  if ((shift !== 0 && shift !== 0.5) || southernGap === undefined) return undefined;
  return southernGap === 1 && !mayLackSouthPole ? undefined : { length: Math.round(360 / step), shift };
}

/**
 * From north to south. Rows that lie on multiples of a quarter step are computed from that multiple: a row and its
 * mirror image then have exactly opposite latitudes, and can share one recurrence, and a pole is exactly a pole.
 */
export function spacedLatitudes({ north, south, step }: LatitudeRange, rows: number): Float64Array {
  const quarters = Math.round((4 * north) / step);
  const stepsInCircle = Math.round(360 / step);
  const isAligned = Math.abs(north - (quarters * step) / 4) < ANGLE_TOLERANCE;
  const dividesCircle = Math.abs(stepsInCircle * step - 360) < ANGLE_TOLERANCE;
  return Float64Array.from({ length: rows }, (_, row) => {
    if (!isAligned) return Math.max(south, north - row * step);
    const multiple = quarters - 4 * row;
    const latitude = dividesCircle ? (multiple * 90) / stepsInCircle : (multiple * step) / 4;
    return Math.max(-90, Math.min(90, latitude));
  });
}
