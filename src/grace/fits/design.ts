// The terms of a fit through time: an offset, a trend, and a cosine and a sine for each period.

import { checkChoice, checkObject, checkPositive, invalidArgument } from '../../core/checks.js';
import { type DateLike, MILLISECONDS_PER_DAY, toDate, toYear } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { average } from '../../core/numerics/vectors.js';
import { type LinearFit, leastSquares, type Regressor } from './least-squares.js';

/** The periods, in days, at which GRACE sees errors of the ocean tides (Ray and Luthcke 2006). */
export const TIDAL_ALIASES = { S2: 161, P1: 171.2, S1: 322.1, K2: 1362.7, K1: 2725.4 } as const;

/** The name of a tide. */
export type TidalAlias = keyof typeof TIDAL_ALIASES;

/** A period in years, or the alias of a tide. */
export type Period = number | TidalAlias;

/** What to fit. */
export interface SeasonalOptions {
  /** Default: annual and semi-annual, `[1, 0.5]`. */
  readonly periods?: readonly Period[];
  /** Default true. */
  readonly trend?: boolean;
  /** Where the offset holds. Default: the mean of the dates. */
  readonly epoch?: DateLike;
  /** The standard deviation of each epoch, as relative weights. Default: all alike. */
  readonly sigmas?: ArrayLike<number>;
}

export interface Design extends LinearFit {
  readonly periods: readonly Period[];
  /** The decimal year at which the offset holds. */
  readonly epoch: number;
  /** The index of the first period's cosine. Its sine follows, and then the other periods. */
  readonly firstCycle: number;
}

/** Phases count from the start of this year. */
const PHASE_ORIGIN = 2000;

/** `extra` regressors come last. */
export function seasonalDesign(
  dates: ArrayLike<DateLike>,
  options: SeasonalOptions,
  extra: readonly Regressor[] = [],
): Design {
  checkObject('The options', options);
  const { periods = [1, 0.5], trend = true, sigmas } = options;
  if (!Array.isArray(periods)) throw invalidArgument('periods', 'a list of years or of tides', periods);
  checkChoice('trend', trend, [true, false]);
  if (sigmas !== undefined) {
    if (sigmas?.length !== dates.length) {
      throw new TesseralError('size-mismatch', `There are ${dates.length} dates, but ${sigmas?.length} sigmas.`);
    }
    for (let index = 0; index < sigmas.length; index++) checkPositive(`sigmas[${index}]`, sigmas[index]);
  }
  const years = Float64Array.from(dates, (date, index) => toYear(date, `dates[${index}]`));
  const epoch = options.epoch === undefined ? average(years) : toYear(options.epoch, 'epoch');
  const secular: Regressor[] = [{ name: 'the offset', values: years.map(() => 1) }];
  if (trend) secular.push({ name: 'the trend', values: years.map((year) => year - epoch) });
  const cycles = periods.flatMap((period: Period) => {
    const angles = cyclesOf(period, years).map((count) => 2 * Math.PI * (count % 1));
    const name = typeof period === 'number' ? `the period of ${period} years` : `the alias of ${period}`;
    return [Math.cos, Math.sin].map((wave) => ({ name, values: angles.map(wave), amplitude: 1 }));
  });
  return { ...leastSquares([...secular, ...cycles, ...extra], sigmas), periods, epoch, firstCycle: secular.length };
}

/** Seasons follow the calendar's years, and tides the days. */
function cyclesOf(period: Period, years: Float64Array): Float64Array {
  if (typeof period === 'number') {
    checkPositive('Each period', period);
    return years.map((year) => (year - PHASE_ORIGIN) / period);
  }
  checkChoice('Each period that is not a number', period as string, Object.keys(TIDAL_ALIASES));
  const length = TIDAL_ALIASES[period] * MILLISECONDS_PER_DAY;
  return years.map((year) => (toDate(year).getTime() - Date.UTC(PHASE_ORIGIN, 0)) / length);
}
