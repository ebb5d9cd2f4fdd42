import {
  checkChoice,
  checkInstance,
  checkInteger,
  checkObject,
  checkOptionNames,
  invalidArgument,
} from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION } from '../../core/conventions.js';
import type { DateLike } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { addScaled } from '../../core/numerics/vectors.js';
import { Filter } from '../filters/filter.js';
import { checkSameTides, rescale } from './from-models.js';
import { CoefficientSeries, checkStokes, type Epoch, isWholeField } from './series.js';
import { describeSpan, matchSpans, middleOf, missingSpans } from './spans.js';

/** What to do with an epoch that another product does not cover: refuse, leave it out, or leave it as it is. */
export type MissingPolicy = 'fail' | 'drop' | 'keep';

/** The options of `addToSeries` and `subtractFromSeries`. */
export interface SeriesSumOptions {
  /** The lowest degree that changes. Default 0. */
  readonly lmin?: number;
  /** The highest. Default: all that both have. */
  readonly lmax?: number;
  /** Default `fail`. */
  readonly missing?: MissingPolicy;
}

/** Another series, matched by span; a model, taken at the middle of each epoch; or coefficients of the same quantity. */
export type SeriesTerm = CoefficientSeries | GravityModel | Coefficients;

/** The series plus a term, such as GAD for the ocean's bottom pressure. Other GM and radii are rescaled. */
export function addToSeries(
  series: CoefficientSeries,
  term: SeriesTerm,
  options: SeriesSumOptions = {},
): CoefficientSeries {
  checkOptionNames('addToSeries', options, ['lmin', 'lmax', 'missing']);
  return combine(series, 1, term, options);
}

/** The series minus a term, such as a background model. Other GM and radii are rescaled. */
export function subtractFromSeries(
  series: CoefficientSeries,
  term: SeriesTerm,
  options: SeriesSumOptions = {},
): CoefficientSeries {
  checkOptionNames('subtractFromSeries', options, ['lmin', 'lmax', 'missing']);
  return combine(series, -1, term, options);
}

/** The series minus the plain mean of its epochs, or of those whose middle lies from `from` to before `to`. */
export function removeMean(
  series: CoefficientSeries,
  baseline: { readonly from?: DateLike; readonly to?: DateLike } = {},
): CoefficientSeries {
  checkOptionNames('removeMean', baseline, ['from', 'to']);
  checkInstance('series', series, CoefficientSeries);
  checkObject('The baseline', baseline);
  const part = series.select({ from: baseline.from, to: baseline.to });
  const mean = meanOf(part);
  const span = describeSpan({ start: part.epochs[0].span.start, end: part.epochs[part.length - 1].span.end });
  return series.map(`removed the mean of ${part.length} epochs, ${span}`, ({ coefficients }) => {
    const result = coefficients.copy();
    addScaled(result.values, -1, mean.values);
    return result;
  });
}

/** The plain mean of the epochs. */
export function meanOf({ epochs, lmax }: CoefficientSeries): Coefficients {
  // Summing departures from the first epoch keeps the digits that the static field would take.
  const first = epochs[0].coefficients.values;
  const mean = Coefficients.zeros(lmax);
  const sum = mean.values;
  for (const { coefficients } of epochs) {
    const { values } = coefficients;
    for (let index = 0; index < sum.length; index++) sum[index] += values[index] - first[index];
  }
  for (let index = 0; index < sum.length; index++) sum[index] = first[index] + sum[index] / epochs.length;
  return mean;
}

/** Every epoch through a filter. One that mixes degrees takes Stokes coefficients only. */
export function filterSeries(series: CoefficientSeries, filter: Filter): CoefficientSeries {
  checkInstance('series', series, CoefficientSeries);
  checkInstance('filter', filter, Filter);
  if (filter.mixesDegrees) checkStokes(series, `The filter ${filter.name}`);
  return series.with(
    `filtered: ${filter.name}`,
    series.epochs.map(({ coefficients }) => filter.apply(coefficients)),
    { filter: series.filter ? `${series.filter}, then ${filter.name}` : filter.name },
  );
}

/** Applies the policy to the epochs that `matches` marks with −1. Returns the epochs that stay, with their matches. */
export function applyPolicy(
  { epochs }: CoefficientSeries,
  matches: readonly number[],
  source: string,
  policy: MissingPolicy = 'fail',
): { readonly kept: { epoch: Epoch; match: number }[]; readonly note: string } {
  checkChoice('missing', policy, ['fail', 'drop', 'keep']);
  const all = epochs.map((epoch, index) => ({ epoch, match: matches[index] }));
  const spans = all.filter(({ match }) => match < 0).map(({ epoch }) => epoch.span);
  if (spans.length === 0) return { kept: all, note: '' };
  if (spans.length === all.length) throw missingSpans(source, spans, 'It covers none of the series.');
  if (policy === 'fail') throw missingSpans(source, spans, 'Use a newer file, or set missing to drop or keep.');
  const list = spans.map(describeSpan).join(', ');
  if (policy === 'keep') return { kept: all, note: `. Not covered, and kept as they were: ${list}` };
  return { kept: all.filter(({ match }) => match >= 0), note: `. Not covered, and dropped: ${list}` };
}

function combine(
  series: CoefficientSeries,
  sign: 1 | -1,
  term: SeriesTerm,
  options: SeriesSumOptions,
): CoefficientSeries {
  checkInstance('series', series, CoefficientSeries);
  checkObject('The options', options);
  const { name, matches, at } = openTerm(series, term);
  const { lmin = 0, lmax = Math.min(series.lmax, term.lmax) } = options;
  checkInteger('lmin', lmin, 0);
  checkInteger('lmax', lmax, lmin);
  const highest = Math.min(lmax, series.lmax, term.lmax);
  const { kept, note } = applyPolicy(series, matches, name, options.missing);
  const epochs = kept.map(({ epoch, match }) => {
    if (match < 0) return epoch;
    const other = at(match);
    if (!(term instanceof Coefficients) && series.quantity === 'stokes') {
      const pair = [
        { ...epoch, tideSystem: series.tideSystem },
        { name, coefficients: other, tideSystem: term.tideSystem },
      ];
      if (pair.every(({ coefficients }) => isWholeField(coefficients))) {
        if (sign > 0) throw twoWholeFields(epoch.name, name);
        checkSameTides(...pair);
      }
    }
    return { ...epoch, coefficients: addDegrees(epoch.coefficients, sign, other, lmin, highest) };
  });
  const step = `${sign > 0 ? 'added' : 'subtracted'} ${name}, degrees ${lmin} to ${highest}${note}`;
  return new CoefficientSeries(epochs, { ...series, history: [...series.history, step] });
}

function twoWholeFields(first: string, second: string): TesseralError {
  const cause = `Both ${first} and ${second} are whole gravity fields, whose sum would be two Earths.`;
  return new TesseralError('incompatible', `${cause} Add a change of the field, such as GAC or GAD.`);
}

/** The term as coefficients of the series' degree and reference, by the index that matches each epoch. */
function openTerm(
  series: CoefficientSeries,
  term: SeriesTerm,
): { name: string; matches: number[]; at: (match: number) => Coefficients } {
  const { lmax, epochs, quantity } = series;
  if (term instanceof CoefficientSeries) {
    if (term.quantity !== quantity) {
      throw new TesseralError(
        'incompatible',
        `One series holds ${quantity} and the other ${term.quantity}. Convert one.`,
      );
    }
    const at = (match: number): Coefficients => {
      const { coefficients } = term.epochs[match];
      return quantity === 'stokes' ? rescale(coefficients, term, series, lmax) : coefficients.copy({ lmax });
    };
    return { name: `the series of ${term.epochs[0].name}`, matches: matchSpans(series.spans, term.spans), at };
  }
  const matches = [...epochs.keys()];
  if (term instanceof GravityModel) {
    checkStokes(series, `A sum with ${term.name}`);
    const at = (index: number): Coefficients =>
      rescale(term.at(middleOf(epochs[index].span)).coefficients, term, series, lmax);
    return { name: term.name, matches, at };
  }
  if (!(term instanceof Coefficients)) {
    throw invalidArgument('term', 'a CoefficientSeries, a GravityModel or Coefficients', term);
  }
  const constant = term.convert(STANDARD_CONVENTION).copy({ lmax });
  return { name: 'a constant field', matches, at: () => constant };
}

/** a + factor · b in the degrees from `lmin` to `lmax`, for sets of one size. Standard deviations stay those of a. */
export function addDegrees(a: Coefficients, factor: number, b: Coefficients, lmin: number, lmax: number): Coefficients {
  const result = a.copy();
  for (let order = 0; order <= lmax; order++) {
    const end = pairIndex(a.lmax, lmax + 1, order);
    for (let index = pairIndex(a.lmax, Math.max(lmin, order), order); index < end; index++) {
      result.values[index] += factor * b.values[index];
    }
  }
  return result;
}
