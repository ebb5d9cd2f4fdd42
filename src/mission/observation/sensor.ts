// An observation, checked, with its spectral lines and their noise.
import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import { checkChoice, checkObject, checkOptionNames, checkPositive, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { circularOrbit } from '../orbit/ground-track.js';
import { type RepeatOrbit, type RepeatOrbitParameters, signedDays } from '../orbit/repeat-orbit.js';
import { checkKeys, type Density, densityOf, type Noise } from './noise.js';
import { AXES, type ByAxis, type Observable, RESPONSES, type Response } from './observables.js';

/** One quantity, measured without gaps along a circular repeat orbit. */
export interface Observation {
  readonly observable: Observable;
  /** For a range, that of the point midway between the pair. */
  readonly orbit: RepeatOrbitParameters;
  /** For a range: the distance between the pair, in metres. */
  readonly separation?: number;
  /** Of the instrument, in the observable's unit per √Hz. */
  readonly noise?: Noise;
  /** In m/s²/√Hz, for all axes or for each. Default: none. */
  readonly accelerometer?: Noise | ByAxis<Noise>;
}

/** Positions from GPS or the like: the three displacements, with independent errors. */
export interface GpsObservation extends Pick<Observation, 'orbit' | 'accelerometer'> {
  readonly observable: 'gps';
  /** In m/√Hz, for all axes or for each. `whiteNoise` gives it from a standard deviation. */
  readonly noise?: Noise | ByAxis<Noise>;
}

/** @internal The lines of one order, by k + lmax. A dropped line has the transfer 0. */
export interface Lines {
  /** k Nr − m Nd: the signed cycles in a repeat. */
  readonly harmonics: Float64Array;
  readonly constant: Float64Array;
  readonly perDegree: Float64Array;
  /** exp(i(k u₀ + m Λ₀)) q, times i where the transfer has it. */
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

const OBSERVABLES = Object.keys(RESPONSES) as Observable[];
const GPS_OBSERVABLES: ByAxis<Observable> = { radial: 'radial', alongTrack: 'along-track', crossTrack: 'cross-track' };

/** @internal */
export class Sensor {
  readonly orbit: RepeatOrbit;
  /** 1 if k and the degree differ in parity, else 0. */
  readonly offset: number;
  readonly #name: string;
  readonly #response: Response;
  readonly #halfAngle: number;
  readonly #noise: Density;
  readonly #accelerometer?: ByAxis<Density>;

  /** `name` is what errors call the observation. */
  constructor(name: string, observation: Observation) {
    checkObject(name, observation);
    checkOptionNames(name, observation, ['observable', 'orbit', 'separation', 'noise', 'accelerometer']);
    const { observable, separation, noise = 0, accelerometer } = observation;
    checkChoice(`${name}.observable`, observable, OBSERVABLES);
    checkObject(`${name}.orbit`, observation.orbit);
    this.orbit = naming(`${name}.orbit`, () => circularOrbit(observation.orbit));
    this.#name = name;
    this.#response = RESPONSES[observable];
    this.offset = Number(this.#response.isCrossTrack ?? false);
    this.#halfAngle = halfAngleOf(`${name}.separation`, observable, separation, this.orbit);
    this.#noise = densityOf(`${name}.noise`, noise);
    if (accelerometer === undefined) return;
    if (!this.#response.gains) throw invalidArgument(`${name}.accelerometer`, 'absent for a potential', accelerometer);
    this.#accelerometer = densitiesOf(`${name}.accelerometer`, accelerometer);
  }

  /** The span of data unless told: Nr Keplerian periods, in seconds, which is the repeat to first order in J₂. */
  get defaultDuration(): number {
    const { revolutions, semiMajorAxis, body } = this.orbit;
    return 2 * Math.PI * revolutions * Math.sqrt(semiMajorAxis ** 3 / body.gm);
  }

  /** scale·(R/r)^l. */
  attenuation(degree: number): number {
    const { semiMajorAxis: radius, body } = this.orbit;
    return (this.#response.isDisplacement ? radius : body.gm / radius) * (body.radius / radius) ** degree;
  }

  /** Whether the lines with these cycles in a repeat are left out for their resonance. */
  drops(harmonic: number): boolean {
    return this.#response.isDisplacement && (harmonic === 0 || Math.abs(harmonic) === this.orbit.revolutions);
  }

  /** The lines of an order, of both parities of k. */
  linesOf(order: number, lmax: number): Lines {
    const { revolutions, argumentOfLatitude, nodeLongitude } = this.orbit;
    const [harmonics, constant, perDegree, real, imaginary] = [1, 2, 3, 4, 5].map(() => new Float64Array(2 * lmax + 1));
    for (let k = -lmax, index = 0; k <= lmax; k++, index++) {
      const harmonic = k * revolutions - order * signedDays(this.orbit);
      harmonics[index] = harmonic;
      if (this.drops(harmonic)) continue;
      const transfer = this.#response.transfer(k, harmonic / revolutions, this.#halfAngle);
      constant[index] = transfer.constant;
      perDegree[index] = transfer.perDegree;
      const angle = ((k * argumentOfLatitude + order * nodeLongitude) % 360) * RADIANS_PER_DEGREE;
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
      // The factors i and q = −i turn by quarters, which is done exactly.
      const quarters = Number(this.#response.isImaginary ?? false) - ((k + this.offset - order) & 1);
      real[index] = quarters === 0 ? cosine : -quarters * sine;
      imaginary[index] = quarters === 0 ? sine : quarters * cosine;
    }
    return { harmonics, constant, perDegree, real, imaginary };
  }

  /** Of the cosine amplitude at a harmonic, and of the sine amplitude, in `duration` seconds of data. */
  variance(harmonic: number, duration: number): number {
    const { revolutions, repeatPeriod, nodalPeriod } = this.orbit;
    const frequency = harmonic / repeatPeriod;
    let power = this.#noise(frequency) ** 2;
    if (this.#accelerometer) {
      const gains = this.#response.gains?.(harmonic / revolutions) ?? {};
      const scale = (nodalPeriod / (2 * Math.PI)) ** 2;
      for (const axis of AXES) {
        const gain = gains[axis];
        if (gain !== undefined) power += (scale * gain * this.#accelerometer[axis](frequency)) ** 2;
      }
    }
    // The mean has half the variance of an amplitude.
    if (power > 0) return power / (harmonic === 0 ? 2 * duration : duration);
    throw new TesseralError(
      'invalid-argument',
      `${this.#name} has no noise at ${frequency.toPrecision(4)} Hz, which would give it infinite weight. ` +
        'Give it a noise above zero.',
    );
  }
}

/** @internal One sensor, or the three of GPS. */
export function sensorsOf(name: string, observation: Observation | GpsObservation): Sensor[] {
  checkObject(name, observation);
  checkChoice(`${name}.observable`, observation.observable, [...OBSERVABLES, 'gps']);
  if (observation.observable !== 'gps') return [new Sensor(name, observation)];
  const noise = densitiesOf(`${name}.noise`, observation.noise ?? 0);
  return AXES.map(
    (axis) => new Sensor(name, { ...observation, observable: GPS_OBSERVABLES[axis], noise: noise[axis] }),
  );
}

/** @internal Says in an error which part of a mission it is about. */
export function naming<Result>(name: string, run: () => Result): Result {
  try {
    return run();
  } catch (cause) {
    throw cause instanceof TesseralError
      ? new TesseralError(cause.code, `${name}: ${cause.message}`, { cause })
      : cause;
  }
}

function densitiesOf(name: string, noise: Noise | ByAxis<Noise>): ByAxis<Density> {
  const isByAxis = typeof noise === 'object' && noise !== null && AXES.some((axis) => axis in noise);
  if (isByAxis) checkKeys(name, noise, AXES);
  const [radial, alongTrack, crossTrack] = AXES.map((axis) =>
    isByAxis ? densityOf(`${name}.${axis}`, (noise as ByAxis<Noise>)[axis]) : densityOf(name, noise as Noise),
  );
  return { radial, alongTrack, crossTrack };
}

function halfAngleOf(name: string, observable: Observable, separation: number | undefined, orbit: RepeatOrbit): number {
  if (observable !== 'range') {
    if (separation !== undefined) throw invalidArgument(name, 'absent unless the observable is "range"', separation);
    return 0;
  }
  checkPositive(name, separation);
  const diameter = 2 * orbit.semiMajorAxis;
  if (separation >= diameter) throw invalidArgument(name, `below the orbit's diameter, ${diameter} m`, separation);
  return Math.asin(separation / diameter);
}
