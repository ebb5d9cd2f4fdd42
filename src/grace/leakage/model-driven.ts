// Corrections that take the leakage, or the damping, from a hydrological model M.
import { multiply } from '../../core/arithmetic/arithmetic.js';
import { checkChoice, checkInstance } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import { addScaled, centered, dot, meanProduct } from '../../core/numerics/vectors.js';
import { synthesize, synthesizeAdjoint } from '../../transform/synthesis.js';
import { type Cover, cellShares, coverOf } from '../basins/cells.js';
import { coverMean } from '../basins/means.js';
import { seasonalDesign } from '../fits/design.js';
import { integrateCells } from '../series/grids.js';
import { kilogramsPerUnit, SERIES_QUANTITIES } from '../series/quantities.js';
import { matchSpans, missingSpans, monthsOf } from '../series/spans.js';
import { type Corrector, type Observation, project, type Target } from './problem.js';

/** What the factor of each cell restores: the whole series by least squares, its trend, or its annual amplitude. */
export type GridScalingBasis = 'least-squares' | 'trend' | 'annual';

/** The model at the epochs of the observation. */
export interface MatchedModel {
  readonly fields: readonly Field[];
  /** Takes their values to the observation's unit. */
  readonly factor: number;
  /** Their coefficients, in that unit. */
  readonly sets: readonly Coefficients[];
  readonly areas: Float64Array;
}

export async function matchModel(
  { series, run }: Observation,
  model: FieldSeries,
  waterDensity: number | undefined,
): Promise<MatchedModel> {
  checkInstance('leakage.model', model, FieldSeries);
  const { quantity } = series;
  const factor =
    kilogramsPerUnit(model.metadata, waterDensity) /
    kilogramsPerUnit({ quantity, unit: SERIES_QUANTITIES[quantity].unit }, waterDensity);
  const months = monthsOf(model);
  // A solution that straddles two months takes the one that holds its middle.
  const byMiddle = matchSpans(
    series.dates.map((date) => ({ start: date, end: date })),
    months,
  );
  const matches = matchSpans(series.spans, months).map((match, index) => (match < 0 ? byMiddle[index] : match));
  const missing = series.spans.filter((_, index) => matches[index] < 0);
  if (missing.length > 0) throw missingSpans('The leakage model', missing, 'Add those months, or leave them out.');
  const fields = matches.map((match) => model.fields[match]);
  return {
    fields,
    factor,
    sets: await integrateCells(fields, factor, series.lmax, run),
    areas: cellShares(model.grid),
  };
}

function coverIn({ fields, areas }: MatchedModel, { basin }: Target): Cover {
  return coverOf(basin, fields[0].grid, areas);
}

/** ⟨M⟩ about its mean over time, or with other weights in the cover, the like integral. */
function sharpMeans({ fields, factor }: MatchedModel, cover: Cover): Float64Array {
  return centered(Float64Array.from(fields, ({ values }) => factor * coverMean(cover, values, 'zero')));
}

/** ⟨𝓕M⟩ about its mean over time. */
function smoothMeans({ sets }: MatchedModel, { smooth }: Target): Float64Array {
  return centered(Float64Array.from(sets, (set) => meanProduct(smooth, set)));
}

/** Klees et al. (2007): ⟨f⟩ − Lk(M) + ⟨M − 𝓕[BM]⟩, which is ⟨f⟩ + ⟨M⟩ − ⟨𝓕M⟩. */
export function additive(model: MatchedModel): Corrector {
  return async (target) => {
    const [sharp, smooth] = [sharpMeans(model, coverIn(model, target)), smoothMeans(model, target)];
    return { values: target.filtered.map((value, index) => value + sharp[index] - smooth[index]) };
  };
}

/** Longuevergne et al. (2010): (⟨f⟩ − Lk(M)) / ⟨𝓕B⟩. */
export function multiplicative({ run }: Observation, model: MatchedModel): Corrector {
  return async (target) => {
    const { basin, sharp, smooth, filtered } = target;
    const { cells, shares } = coverIn(model, target);
    const kernel = (await synthesize(smooth, model.fields[0].grid, run)).values;
    const weights = shares.map((share, index) => share * kernel[cells[index]]);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    // Lk(M) is what the smooth kernel sees of M, less what it sees within the basin.
    const [seen, within] = [smoothMeans(model, target), sharpMeans(model, { cells, shares: weights })];
    const scale = 1 / (basin.share * meanProduct(sharp, smooth));
    return { values: filtered.map((value, index) => scale * (value - seen[index] + total * within[index])), scale };
  };
}

/** Landerer and Swenson (2012): κ⟨f⟩, with κ the slope of ⟨M⟩ on ⟨𝓕M⟩. */
export function scaling(model: MatchedModel): Corrector {
  return async (target) => {
    const [sharp, smooth] = [sharpMeans(model, coverIn(model, target)), smoothMeans(model, target)];
    const scale = dot(sharp, smooth) / dot(smooth, smooth);
    if (!Number.isFinite(scale) || scale === 0) throw noSignal(target);
    return { values: target.filtered.map((value) => scale * value), scale };
  };
}

/** The same with one κ for each cell of the model. */
export async function gridScaling(
  observation: Observation,
  model: MatchedModel,
  basis: GridScalingBasis,
): Promise<Corrector> {
  const { series, smoother, run } = observation;
  const factors = await cellFactors(observation, model, basis);
  return async (target) => {
    const { cells, shares } = coverIn(model, target);
    const weights = Field.zeros(factors.grid);
    let area = 0;
    for (const [index, cell] of cells.entries()) {
      if (Number.isNaN(factors.values[cell])) continue;
      weights.values[cell] = shares[index] * factors.values[cell];
      area += shares[index];
    }
    if (area === 0) throw noSignal(target);
    const kernel = multiply(await synthesizeAdjoint(weights, { ...run, lmax: series.lmax }), 1 / area);
    return { values: project(series, smoother.applyAdjoint(kernel)) };
  };
}

/** κ of each cell; NaN where the model has no value. */
export async function cellFactors(
  { series, smoother, run }: Observation,
  { fields, factor, sets }: MatchedModel,
  basis: GridScalingBasis,
): Promise<Field> {
  checkChoice('basis', basis, ['least-squares', 'trend', 'annual']);
  const { grid } = fields[0];
  const smoothed = async (coefficients: Coefficients): Promise<Float64Array> =>
    (await synthesize(smoother.apply(coefficients), grid, run)).values;
  /** A weighted sum over time of the model, and of the filtered model. */
  const combine = async (weights: Float64Array): Promise<[Float64Array, Float64Array]> => {
    const [values, sum] = [new Float64Array(grid.size), multiply(sets[0], 0)];
    for (const [index, weight] of weights.entries()) {
      addScaled(values, factor * weight, fields[index].values);
      addScaled(sum.values, weight, sets[index].values);
    }
    return [values, await smoothed(sum)];
  };
  const ratio = (above: Float64Array, below: Float64Array): Field =>
    new Field(
      grid,
      above.map((value, cell) => (below[cell] === 0 ? Number.NaN : value / below[cell])),
      { quantity: 'scale factor' },
    );
  if (basis !== 'least-squares') {
    const { estimators } = seasonalDesign(series.dates, {});
    if (basis === 'trend') return ratio(...(await combine(estimators[1])));
    const [cosines, sines] = [await combine(estimators[2]), await combine(estimators[3])];
    const [sharp, smooth] = cosines.map((values, part) =>
      values.map((value, cell) => Math.hypot(value, sines[part][cell])),
    );
    return ratio(sharp, smooth);
  }
  const [sharpMean, smoothMean] = await combine(new Float64Array(sets.length).fill(1 / sets.length));
  const [products, squares] = [new Float64Array(grid.size), new Float64Array(grid.size)];
  for (const [index, { values }] of fields.entries()) {
    const smooth = await smoothed(sets[index]);
    for (let cell = 0; cell < smooth.length; cell++) {
      const change = smooth[cell] - smoothMean[cell];
      products[cell] += change * (factor * values[cell] - sharpMean[cell]);
      squares[cell] += change * change;
    }
  }
  return ratio(products, squares);
}

function noSignal({ basin }: Target): TesseralError {
  const cause = `The leakage model does not vary in the basin ${JSON.stringify(basin.name)}, so it gives no scale.`;
  return new TesseralError('ill-posed', cause);
}
