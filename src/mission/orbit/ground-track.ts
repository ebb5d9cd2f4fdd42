import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import { checkInteger, checkOptionNames } from '../../core/checks.js';
import { type Coordinate, countPoints, readCoordinate } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { checkOutputSize } from '../../core/limits.js';
import { type RepeatOrbit, type RepeatOrbitParameters, repeatOrbit, signedDays } from './repeat-orbit.js';
import { tiltOf } from './secular-rates.js';

/** The times at which `groundTrack` samples an orbit. */
export interface GroundTrackOptions {
  /** Seconds from time 0. Default: one whole repeat, whose last point is its first. */
  readonly times?: Coordinate;
  /** Without `times`. Default 180. */
  readonly samplesPerRevolution?: number;
}

/** The points below a satellite. */
export interface GroundTrack {
  /** Seconds. */
  readonly times: Float64Array;
  /** Geocentric, in degrees. */
  readonly lat: Float64Array;
  /** From −180° to 180°. */
  readonly lon: Float64Array;
}

/** The ground track of a circular repeat orbit. */
export function groundTrack(parameters: RepeatOrbitParameters, options: GroundTrackOptions = {}): GroundTrack {
  checkOptionNames('groundTrack', options, ['times', 'samplesPerRevolution']);
  const orbit = circularOrbit(parameters);
  const times = timesOf(orbit, options);
  const { cosine, sine } = tiltOf(orbit.inclination);
  const lat = new Float64Array(times.length);
  const lon = new Float64Array(times.length);
  for (let index = 0; index < times.length; index++) {
    const repeats = times[index] / orbit.repeatPeriod;
    const angle = (orbit.argumentOfLatitude + 360 * ((orbit.revolutions * repeats) % 1)) * RADIANS_PER_DEGREE;
    const [x, inPlane] = [Math.cos(angle), Math.sin(angle)];
    const y = cosine * inPlane;
    const east = orbit.nodeLongitude - 360 * signedDays(orbit) * repeats + Math.atan2(y, x) / RADIANS_PER_DEGREE;
    lat[index] = Math.atan2(sine * inPlane, Math.sqrt(x * x + y * y)) / RADIANS_PER_DEGREE;
    lon[index] = east - 360 * Math.round(east / 360);
  }
  return { times, lat, lon };
}

/** @internal As `repeatOrbit`, for the theory that holds on circles only. */
export function circularOrbit(parameters: RepeatOrbitParameters): RepeatOrbit {
  const orbit = repeatOrbit(parameters);
  if (orbit.eccentricity === 0) return orbit;
  throw new TesseralError(
    'invalid-argument',
    `Ground tracks and observations need a circular orbit, but its eccentricity is ${orbit.eccentricity}. Leave that out.`,
  );
}

function timesOf(orbit: RepeatOrbit, { times, samplesPerRevolution = 180 }: GroundTrackOptions): Float64Array {
  if (times !== undefined) return readCoordinate('times', times, countPoints({ times }));
  checkInteger('samplesPerRevolution', samplesPerRevolution, 1);
  const steps = orbit.revolutions * samplesPerRevolution;
  checkOutputSize(3 * (steps + 1));
  return new Float64Array(steps + 1).map((_, step) => (orbit.repeatPeriod * step) / steps);
}
