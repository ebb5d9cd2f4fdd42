// What a model's field does to an observable: y(t) = Σ Re[Z_km exp(i(k u̇ + m Λ̇)t)], where
// Z_km = exp(i(k u₀ + m Λ₀)) Σ_l H_lmk q_lm (C_lm − i S_lm) is the lumped coefficient.

import {
  checkInstance,
  checkInteger,
  checkOptionNames,
  checkPositive,
  invalidArgument,
  pickOptions,
} from '../../core/checks.js';
import { pairIndex } from '../../core/layout.js';
import { checkDegree } from '../../core/limits.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { normalSource } from '../../core/numerics/random.js';
import { createBreather } from '../../engine/breathe.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { checkSameBody } from '../orbit/body.js';
import { inclinationFunctions } from './inclination-functions.js';
import { type Observation, Sensor } from './sensor.js';

/** The degrees of a model that enter an observation. */
export interface SignalOptions extends RunOptions {
  /** Default 2. */
  readonly lmin?: number;
  /** Default: the model's. */
  readonly lmax?: number;
}

const SIGNAL_OPTIONS = ['lmin', 'lmax', ...RUN_OPTIONS];

/** The options of `simulateObservations`. */
export interface SimulationOptions extends SignalOptions {
  /** With a seed, the observation's noise is drawn and added, and what it does not measure is left out. */
  readonly seed?: number;
  /** The span of the data, in seconds, which sets the size of that noise. Default: one repeat. */
  readonly duration?: number;
}

/** The signal y(t) = Σ cosine·cos 2πft + sine·sin 2πft, in the observable's unit. */
export interface LineSpectrum {
  /** The cycles in a repeat, |k Nr − m Nd|. */
  readonly harmonics: Float64Array;
  /** Hz. */
  readonly frequencies: Float64Array;
  readonly cosine: Float64Array;
  readonly sine: Float64Array;
}

/** One line for each order m and each k, by order and then by k. Lines may share a frequency. */
export interface LumpedCoefficients extends LineSpectrum {
  readonly orders: Int32Array;
  readonly k: Int32Array;
}

/** What would be observed, by rising frequency: the lumped coefficients, with the lines of one frequency added up. */
export async function simulateObservations(
  model: GravityModel,
  observation: Observation,
  options: SimulationOptions = {},
): Promise<LineSpectrum> {
  checkOptionNames('simulateObservations', options, ['seed', 'duration', ...SIGNAL_OPTIONS]);
  checkRunOptions(options);
  const sensor = new Sensor('observation', observation);
  const { seed, duration = sensor.defaultDuration } = options;
  if (seed !== undefined) checkInteger('seed', seed, 0);
  checkPositive('duration', duration);
  const lines = await lumpedCoefficients(model, observation, pickOptions(options, SIGNAL_OPTIONS));
  const isMeasured = (harmonic: number): boolean =>
    seed === undefined || sensor.variance(harmonic, duration) < Infinity;
  const harmonics = Float64Array.from(new Set(lines.harmonics)).sort().filter(isMeasured);
  const draw = normalSource(seed ?? 0);
  const noiseAt = (harmonic: number): number =>
    seed === undefined ? 0 : draw() * Math.sqrt(sensor.variance(harmonic, duration));
  const cosine = harmonics.map(noiseAt);
  const sine = harmonics.map((harmonic) => (harmonic === 0 ? 0 : noiseAt(harmonic)));
  const places = new Map(Array.from(harmonics, (harmonic, place) => [harmonic, place]));
  lines.harmonics.forEach((harmonic, line) => {
    const place = places.get(harmonic);
    if (place === undefined) return;
    cosine[place] += lines.cosine[line];
    sine[place] += lines.sine[line];
  });
  return { harmonics, frequencies: harmonics.map((harmonic) => harmonic / sensor.orbit.repeatPeriod), cosine, sine };
}

/** The lumped coefficients of a model. Displacements lack the resonant lines, at 0 and 1 cycle per revolution. */
export async function lumpedCoefficients(
  model: GravityModel,
  observation: Observation,
  options: SignalOptions = {},
): Promise<LumpedCoefficients> {
  checkOptionNames('lumpedCoefficients', options, SIGNAL_OPTIONS);
  checkInstance('model', model, GravityModel);
  checkRunOptions(options);
  const sensor = new Sensor('observation', observation);
  const { lmin = 2, lmax = model.lmax } = options;
  checkDegree('lmin', lmin);
  checkDegree('lmax', lmax);
  if (lmax > model.lmax) throw invalidArgument('lmax', `at most the model's, ${model.lmax}`, lmax);
  if (lmin > lmax) throw invalidArgument('lmin', `at most lmax, ${lmax}`, lmin);
  const { body, inclination, repeatPeriod } = sensor.orbit;
  checkSameBody(model, body, 'the orbit');
  const { byDegree } = await inclinationFunctions(inclination, { ...pickOptions(options, RUN_OPTIONS), lmax });
  const { values } = model.coefficients;
  const breathe = createBreather(options.signal);
  const list = { orders: [] as number[], k: [] as number[], harmonics: [] as number[] };
  const amplitudes = { cosine: [] as number[], sine: [] as number[] };

  for (let order = 0; order <= lmax; order++) {
    await breathe();
    const { harmonics, constant, perDegree, real, imaginary } = sensor.linesOf(order, lmax);
    const [ofC, ofS] = [new Float64Array(harmonics.length), new Float64Array(harmonics.length)];
    for (let degree = Math.max(lmin, order); degree <= lmax; degree++) {
      const scale = (sensor.attenuation(degree) * (model.radius / body.radius) ** degree * model.gm) / body.gm;
      const pair = pairIndex(model.lmax, degree, order);
      const [c, s] = [scale * values[pair], order === 0 ? 0 : scale * values[pair + 1]];
      const functions = byDegree[degree].subarray(order * (2 * degree + 1));
      for (let index = sensor.offset; index <= 2 * degree; index += 2) {
        const line = lmax - degree + index;
        const transfer = (constant[line] + perDegree[line] * (degree + 1)) * functions[index];
        ofC[line] += transfer * c;
        ofS[line] += transfer * s;
      }
    }
    harmonics.forEach((harmonic, line) => {
      if (sensor.drops(harmonic) || Math.abs(line - lmax) > lmax - sensor.offset) return;
      list.orders.push(order);
      list.k.push(line - lmax);
      list.harmonics.push(Math.abs(harmonic));
      amplitudes.cosine.push(real[line] * ofC[line] + imaginary[line] * ofS[line]);
      amplitudes.sine.push(Math.sign(harmonic) * (real[line] * ofS[line] - imaginary[line] * ofC[line]));
    });
  }
  return {
    orders: Int32Array.from(list.orders),
    k: Int32Array.from(list.k),
    harmonics: Float64Array.from(list.harmonics),
    frequencies: Float64Array.from(list.harmonics, (harmonic) => harmonic / repeatPeriod),
    cosine: Float64Array.from(amplitudes.cosine),
    sine: Float64Array.from(amplitudes.sine),
  };
}
