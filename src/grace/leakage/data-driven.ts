// Vishwakarma et al. (2017). Any field obeys ⟨𝓕g⟩ = ⟨g⟩ + Lk(g) + Dv(g), with the leakage from outside and the
// deviation within the basin. The true field is unknown, so the method assumes that a second filtering changes both
// series as the first did.
import { multiply, subtract } from '../../core/arithmetic/arithmetic.js';
import type { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { average, centered, dot } from '../../core/numerics/vectors.js';
import { leastSquares } from '../fits/least-squares.js';
import { hilbertTransform } from './hilbert.js';
import { type Corrector, type Observation, project, restrictionTo } from './problem.js';

/** Ratios from here on come from zero crossings, and count as 1. */
const LARGEST_RATIO = 2;

export function dataDriven({ series, smoother, run }: Observation, withPhase: boolean): Corrector {
  const needed = withPhase ? 4 : 3;
  if (series.length < needed) {
    const cause = `The data-driven correction needs ${needed} epochs or more, but the series has ${series.length}.`;
    throw new TesseralError('ill-posed', cause);
  }
  const hilbert = withPhase ? hilbertTransform(Float64Array.from(series.dates, Number)) : undefined;
  const filteredOnceAndTwice = (kernel: Coefficients): [Float64Array, Float64Array] => {
    const once = smoother.applyAdjoint(kernel);
    return [project(series, once), project(series, smoother.applyAdjoint(once))];
  };
  return async ({ basin, sharp, smooth, filtered }) => {
    const within = await (await restrictionTo(basin, series.lmax, run))(smooth);
    const leakage = filteredOnceAndTwice(subtract(smooth, within));
    const deviation = filteredOnceAndTwice(subtract(within, multiply(sharp, smooth.values[0])));
    const { values: leaked, phase } = hilbert
      ? shiftBack(...leakage, hilbert)
      : { values: scaleBack(...leakage), phase: undefined };
    const deviated = scaleBack(...deviation);
    return { values: filtered.map((value, index) => value - leaked[index] - deviated[index]), phase };
  };
}

/** The once-filtered series times its slope on the twice-filtered one. */
function scaleBack(once: Float64Array, twice: Float64Array): Float64Array {
  const change = centered(twice);
  const slope = dot(change, once) / dot(change, change) || 0;
  return once.map((value) => slope * value);
}

/** The once-filtered series, delayed by its lag behind the twice-filtered one (Phillips et al. 2012) and scaled. */
export function shiftBack(
  once: Float64Array,
  twice: Float64Array,
  hilbert: (values: Float64Array) => Float64Array,
): { readonly values: Float64Array; readonly phase: number } {
  const { estimators } = leastSquares([
    { name: 'a constant', values: once.map(() => 1) },
    { name: 'the leakage', values: twice },
    { name: 'its Hilbert transform', values: hilbert(twice) },
  ]);
  const lag = Math.atan2(dot(estimators[2], once), dot(estimators[1], once));
  const [mean, quadrature] = [average(once), hilbert(once)];
  const delayed = (angle: number): Float64Array =>
    once.map((value, index) => mean + (value - mean) * Math.cos(angle) + quadrature[index] * Math.sin(angle));
  const ratios = delayed(-lag).map((value, index) => Math.abs(value / twice[index]));
  const scale = average(ratios.map((ratio) => (ratio < LARGEST_RATIO ? ratio : 1)));
  return { values: delayed(lag).map((value) => scale * value), phase: (lag * 180) / Math.PI };
}
