// The ways to describe a rotation, reduced to one.
import { cosLatitude, RADIANS_PER_DEGREE, sinLatitude } from '../../core/angles.js';
import { checkChoice, checkFinite, checkLatitude, checkObject, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';

/** Three turns in degrees, counter-clockwise: `alpha` about z, `beta` about the new y, `gamma` about the new z. */
export interface EulerAngles {
  readonly alpha: number;
  readonly beta: number;
  readonly gamma: number;
  /** `zxz` takes `beta` about the new x. Default `zyz`. */
  readonly sequence?: 'zyz' | 'zxz';
}

/** One turn in degrees, counter-clockwise as seen from the tip of the axis. */
export interface AxisAngle {
  /** A vector [x, y, z] of any length, or the point on the sphere that it aims at. */
  readonly axis: ArrayLike<number> | { readonly lat: number; readonly lon: number };
  readonly angle: number;
}

/** A rotation. x aims at latitude 0 and longitude 0, y at 90° east, and z at the north pole. */
export type Rotation = (EulerAngles | AxisAngle) & {
  /** Whether the body turns within a fixed frame. Default false: the frame turns, and the body stays. */
  readonly body?: boolean;
};

/** The Euler angles by which the body turns against the frame. */
export function bodyAngles(rotation: Rotation): Required<EulerAngles> {
  const { body = false } = rotation;
  checkChoice('body', body, [true, false]);
  const { alpha, beta, gamma, sequence, axis, angle } = rotation as Partial<EulerAngles & AxisAngle>;
  const isEuler = (alpha ?? beta ?? gamma ?? sequence) !== undefined;
  if (isEuler === ((axis ?? angle) !== undefined)) {
    throw new TesseralError(
      'invalid-argument',
      `A rotation is either { alpha, beta, gamma } or { axis, angle }, but this one has ${isEuler ? 'parts of both' : 'neither'}.`,
    );
  }
  const angles = isEuler ? readEulerAngles(rotation as EulerAngles) : fromAxis(rotation as AxisAngle);
  return body ? angles : invert(angles);
}

/** The rotation that undoes this one. */
export function invert({ alpha, beta, gamma, sequence }: Required<EulerAngles>): Required<EulerAngles> {
  return { alpha: -gamma, beta: -beta, gamma: -alpha, sequence };
}

function readEulerAngles({ alpha, beta, gamma, sequence = 'zyz' }: EulerAngles): Required<EulerAngles> {
  checkFinite('alpha', alpha);
  checkFinite('beta', beta);
  checkFinite('gamma', gamma);
  checkChoice('sequence', sequence, ['zyz', 'zxz']);
  return { alpha, beta, gamma, sequence };
}

/**
 * The quaternion of z–x–z angles is cos(β/2) (cos σ + k sin σ) + sin(β/2) (i cos δ + j sin δ), where σ ± δ are α
 * and γ. So δ is the longitude of the axis, and no step loses digits when β is near 0 or 180°.
 */
function fromAxis({ axis, angle }: AxisAngle): Required<EulerAngles> {
  const { horizontal, vertical, longitude } = readAxis(axis);
  checkFinite('angle', angle);
  if (horizontal === 0) return { alpha: vertical * angle, beta: 0, gamma: 0, sequence: 'zxz' };
  const half = ((angle % 360) / 2) * RADIANS_PER_DEGREE;
  const [cosine, sine] = [Math.cos(half), Math.sin(half)];
  const mean = Math.atan2(vertical * sine, cosine) / RADIANS_PER_DEGREE;
  const beta = (2 * Math.atan2(horizontal * sine, Math.hypot(vertical * sine, cosine))) / RADIANS_PER_DEGREE;
  return { alpha: mean + longitude, beta, gamma: mean - longitude, sequence: 'zxz' };
}

function readAxis(axis: AxisAngle['axis']): Record<'horizontal' | 'vertical' | 'longitude', number> {
  checkObject('axis, [x, y, z] or { lat, lon },', axis);
  if ('lat' in axis) {
    checkLatitude('axis.lat', axis.lat);
    checkFinite('axis.lon', axis.lon);
    return { horizontal: cosLatitude(axis.lat), vertical: sinLatitude(axis.lat), longitude: axis.lon % 360 };
  }
  if (axis.length !== 3) throw invalidArgument('axis', 'three numbers [x, y, z] or a point { lat, lon }', axis);
  const parts = Array.from(axis);
  for (const [index, part] of parts.entries()) checkFinite(`axis[${index}]`, part);
  const largest = Math.max(...parts.map(Math.abs));
  if (largest === 0) throw invalidArgument('The length of axis', 'above zero', 0);
  const [x, y, z] = parts.map((part) => part / largest);
  const length = Math.hypot(x, y, z);
  return {
    horizontal: Math.hypot(x, y) / length,
    vertical: z / length,
    longitude: Math.atan2(y, x) / RADIANS_PER_DEGREE,
  };
}
