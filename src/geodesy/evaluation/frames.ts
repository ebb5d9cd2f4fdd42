// The axes of vectors and tensors. At a pole they are the limit along the meridian of the position.
import type { Place } from '../place.js';

/** The names of the axes of each frame. */
export const FRAMES = {
  enu: ['east', 'north', 'up'],
  ned: ['north', 'east', 'down'],
  spherical: ['radial', 'theta', 'phi'],
  ecef: ['x', 'y', 'z'],
} as const;

/**
 * `enu` and `ned` stand on the normal of the ellipsoid. `spherical` points outward from the centre, south and east.
 * `ecef` is fixed to the body.
 */
export type Frame = keyof typeof FRAMES;

type AxisPair<First extends string, Second extends string> = `${First}${Capitalize<Second>}`;

/** The six components of a symmetric tensor, such as `eastNorth`. */
export type TensorComponent<Axes extends readonly string[]> =
  AxisPair<Axes[0], Axes[number]> | AxisPair<Axes[1], Axes[1] | Axes[2]> | AxisPair<Axes[2], Axes[2]>;

/** Their names, row by row of the upper triangle. */
export function tensorComponents(frame: Frame): string[] {
  const axes: readonly string[] = FRAMES[frame];
  return axes.flatMap((first, row) =>
    axes.slice(row).map((second) => first + second[0].toUpperCase() + second.slice(1)),
  );
}

/** Turns the body-fixed vector at `offset` of `values` into a frame, in place. */
export function turnVector(place: Place, frame: Frame, values: Float64Array, offset = 0, stride = 1): void {
  if (frame === 'ecef') return;
  const x = values[offset];
  const y = values[offset + stride];
  const z = values[offset + 2 * stride];
  const sine = frame === 'spherical' ? place.sinGeocentric : place.sinGeodetic;
  const cosine = frame === 'spherical' ? place.cosGeocentric : place.cosGeodetic;
  const outward = place.cosLongitude * x + place.sinLongitude * y;
  const east = place.cosLongitude * y - place.sinLongitude * x;
  const north = cosine * z - sine * outward;
  const up = cosine * outward + sine * z;
  values[offset] = frame === 'enu' ? east : frame === 'ned' ? north : up;
  values[offset + stride] = frame === 'enu' ? north : frame === 'ned' ? east : -north;
  values[offset + 2 * stride] = frame === 'enu' ? up : frame === 'ned' ? -up : east;
}

/** Fills `matrix`, 3 × 3, with the tensor in a frame, from the five sums of a Hessian. */
export function turnTensor(place: Place, frame: Frame, sums: Float64Array, matrix: Float64Array): void {
  matrix[0] = sums[0];
  matrix[1] = matrix[3] = sums[1];
  matrix[2] = matrix[6] = sums[2];
  matrix[4] = -sums[0] - sums[4];
  matrix[5] = matrix[7] = sums[3];
  matrix[8] = sums[4];
  for (let row = 0; row < 3; row++) turnVector(place, frame, matrix, 3 * row);
  for (let column = 0; column < 3; column++) turnVector(place, frame, matrix, column, 3);
}
