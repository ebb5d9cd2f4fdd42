// Localised spectra, after Wieczorek and Simons (2005, 2007).

import { combineFields } from '../../core/arithmetic/field-arithmetic.js';
import { checkInstance, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { readCoordinate } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { gaussGrid } from '../../core/grids/grids.js';
import { checkRunOptions, partOf, type RunOptions } from '../../engine/options.js';
import { analyze } from '../analysis.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';
import { synthesize } from '../synthesis.js';
import { crossSpectrum, type PowerKind, powerScaling, type SpectrumOptions } from './spectra.js';

/** The options of `multitaperSpectrum` and `multitaperCrossSpectrum`. */
export interface MultitaperOptions extends RunOptions, SpectrumOptions<PowerKind> {
  /** Windows with a mean square of 1, such as those of `capTapers`. */
  readonly tapers: readonly Coefficients[];
  /** One for each taper; only their ratios count. Default: equal. */
  readonly weights?: ArrayLike<number>;
}

/** By degree, up to the degree of the field less that of the tapers. */
export interface MultitaperEstimate {
  /** The weighted mean of the spectra of the tapered field. */
  readonly values: Float64Array;
  /** From the scatter of those spectra; NaN for a single taper. */
  readonly standardErrors: Float64Array;
}

/** The power spectrum of a field where the tapers are concentrated. */
export async function multitaperSpectrum(
  coefficients: Coefficients,
  options: MultitaperOptions,
): Promise<MultitaperEstimate> {
  checkTransformOptions('multitaperSpectrum', options, 'tapers', 'weights', OPTIONS.spectrum, OPTIONS.run);
  checkInstance('coefficients', coefficients, Coefficients);
  return estimate([coefficients], options);
}

/** The cross spectrum of two fields where the tapers are concentrated. */
export async function multitaperCrossSpectrum(
  a: Coefficients,
  b: Coefficients,
  options: MultitaperOptions,
): Promise<MultitaperEstimate> {
  checkTransformOptions('multitaperCrossSpectrum', options, 'tapers', 'weights', OPTIONS.spectrum, OPTIONS.run);
  checkInstance('a', a, Coefficients);
  checkInstance('b', b, Coefficients);
  return estimate([a, b], options);
}

async function estimate(series: readonly Coefficients[], options: MultitaperOptions): Promise<MultitaperEstimate> {
  checkRunOptions(options);
  const scaling = powerScaling(options);
  const { tapers } = options;
  const fieldDegree = Math.min(...series.map(({ lmax }) => lmax));
  const lmax = fieldDegree - bandwidthOf(tapers, fieldDegree);
  const weights = readWeights(options);
  const parts = 2 * tapers.length + 1;
  // Field × taper × harmonic has at most twice the field's degree, which this grid integrates exactly.
  const grid = gaussGrid(fieldDegree);
  const truncated = series.map((each) => (each.lmax > fieldDegree ? each.copy({ lmax: fieldDegree }) : each));
  const fields = await synthesize(truncated, grid, partOf(options, 0, parts));
  const spectra: Float64Array[] = [];
  for (const [index, taper] of tapers.entries()) {
    const window = await synthesize(taper, grid, partOf(options, 2 * index + 1, parts));
    const products = fields.map((field) => combineFields(field, '*', window));
    const [a, b = a] = await analyze(products, { ...partOf(options, 2 * index + 2, parts), lmax });
    spectra.push(crossSpectrum(a, b).map(scaling));
  }
  return weightedMean(spectra, weights);
}

function bandwidthOf(tapers: readonly Coefficients[], fieldDegree: number): number {
  if (!Array.isArray(tapers) || tapers.length === 0) {
    throw invalidArgument('tapers', 'a list of Coefficients, such as the tapers of capTapers', tapers);
  }
  let bandwidth = 0;
  for (const [index, taper] of tapers.entries()) {
    checkInstance(`tapers[${index}]`, taper, Coefficients);
    bandwidth = Math.max(bandwidth, taper.lmax);
  }
  if (bandwidth <= fieldDegree) return bandwidth;
  throw new TesseralError(
    'invalid-argument',
    `The tapers reach degree ${bandwidth}, above the field's ${fieldDegree}, which leaves no degree to estimate. ` +
      'Use tapers of a lower lmax.',
  );
}

/** Weights that add up to 1. */
function readWeights({ tapers, weights }: MultitaperOptions): Float64Array {
  if (weights !== undefined && weights?.length !== tapers.length) {
    throw new TesseralError('size-mismatch', `weights must hold one number for each of the ${tapers.length} tapers.`);
  }
  const given = readCoordinate('weights', weights ?? 1, tapers.length);
  const total = given.reduce((sum, weight) => sum + weight);
  if (total > 0 && given.every((weight) => weight >= 0)) return given.map((weight) => weight / total);
  throw new TesseralError('invalid-argument', 'weights must be 0 or more, and not all 0.');
}

/** For independent spectra, the variance of the mean is Σ w (S − mean)² · Σw²/(1 − Σw²). */
function weightedMean(spectra: readonly Float64Array[], weights: Float64Array): MultitaperEstimate {
  const average = (term: (taper: number) => number): number =>
    weights.reduce((sum, weight, taper) => sum + weight * term(taper), 0);
  const squares = average((taper) => weights[taper]);
  const values = spectra[0].map((_, degree) => average((taper) => spectra[taper][degree]));
  const standardErrors = values.map((mean, degree) =>
    Math.sqrt((average((taper) => (spectra[taper][degree] - mean) ** 2) * squares) / (1 - squares)),
  );
  return { values, standardErrors };
}
