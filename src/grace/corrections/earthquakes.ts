// The seismic signal (Tang et al. 2020): in each cell of an event's box the series is cut at the events, and each piece
// after the first has a step and a relaxation of its own, c + p(1 − exp(−(t − t_e)/τ)).

import { subtract } from '../../core/arithmetic/arithmetic.js';
import {
  checkChoice,
  checkFinite,
  checkLatitude,
  checkObject,
  checkOptionNames,
  checkPositive,
  invalidArgument,
} from '../../core/checks.js';
import { toYear } from '../../core/dates.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import type { Grid } from '../../core/grid.js';
import { gaussGrid } from '../../core/grids/grids.js';
import type { Region } from '../../core/grids/regular-grid.js';
import { addScaled, dot } from '../../core/numerics/vectors.js';
import { inSlices } from '../../engine/breathe.js';
import { checkRunOptions, partOf, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import type { Earthquake } from '../../io/grace/earthquakes.js';
import { analyze } from '../../transform/analysis.js';
import { synthesize } from '../../transform/synthesis.js';
import { seasonalDesign } from '../fits/design.js';
import type { Regressor } from '../fits/least-squares.js';
import { CoefficientSeries, checkAnomalies } from '../series/series.js';

/** The options of `removeEarthquakes`. */
export interface EarthquakeOptions extends RunOptions {
  /** Fits a trend alongside, so that it stays in the series. Default true. */
  readonly trend?: boolean;
  /** The same for the annual and semi-annual cycles. Default true. */
  readonly seasons?: boolean;
}

interface Event {
  readonly name: string;
  readonly year: number;
  readonly relaxation: number;
  readonly region: Region;
}

/** A relaxation that changes by less than this over the epochs of its piece is just a step. */
const LEAST_RELAXATION = 0.02;
const CELLS_PER_SLICE = 1024;

/**
 * Removes the steps and relaxations of earthquakes within their regions; the level before the first event stays.
 * Coefficients are treated in the quantity that they hold, so convert them to water height first.
 */
export function removeEarthquakes(
  series: FieldSeries,
  earthquakes: readonly Earthquake[],
  options?: EarthquakeOptions,
): Promise<FieldSeries>;
export function removeEarthquakes(
  series: CoefficientSeries,
  earthquakes: readonly Earthquake[],
  options?: EarthquakeOptions,
): Promise<CoefficientSeries>;
export async function removeEarthquakes(
  series: FieldSeries | CoefficientSeries,
  earthquakes: readonly Earthquake[],
  options: EarthquakeOptions = {},
): Promise<FieldSeries | CoefficientSeries> {
  checkOptionNames('removeEarthquakes', options, ['trend', 'seasons', ...RUN_OPTIONS]);
  checkRunOptions(options);
  if (!Array.isArray(earthquakes)) throw invalidArgument('earthquakes', 'a list', earthquakes);
  const events = earthquakes.map(readEvent).sort((a, b) => a.year - b.year);
  if (series instanceof FieldSeries) {
    const signals = await seismicSignals(series.fields, series.dates, events, options);
    for (const [epoch, { values }] of series.fields.entries()) {
      signals[epoch] = signals[epoch].map((signal, cell) => values[cell] - signal);
    }
    options.onProgress?.(1);
    const fields = series.fields.map(({ grid, metadata }, epoch) => new Field(grid, signals[epoch], metadata));
    return new FieldSeries(fields, series.dates, { spans: series.spans });
  }
  if (!(series instanceof CoefficientSeries))
    throw invalidArgument('series', 'a FieldSeries or a CoefficientSeries', series);
  checkAnomalies(series, 'The earthquake correction');
  const { lmax } = series;
  const grid = gaussGrid(Math.max(lmax, 179));
  const sets = series.epochs.map(({ coefficients }) => coefficients);
  const fields = await synthesize(sets, grid, partOf(options, 0, 2));
  const signals = await seismicSignals(fields, series.dates, events, options);
  const seismic = await analyze(
    signals.map((values) => new Field(grid, values)),
    { ...partOf(options, 1, 2), lmax },
  );
  const names = [...new Set(events.map(({ name }) => name))].join(', ');
  return series.with(
    `removed the earthquakes ${names}`,
    sets.map((set, epoch) => subtract(set, seismic[epoch])),
  );
}

function readEvent(earthquake: Earthquake, index: number): Event {
  checkObject(`earthquakes[${index}]`, earthquake);
  const { name = `earthquake ${index + 1}`, date, relaxation, region } = earthquake;
  checkPositive(`The relaxation of ${name}`, relaxation);
  checkObject(`The region of ${name}`, region);
  for (const edge of ['west', 'east'] as const) checkFinite(`The ${edge} of ${name}`, region[edge]);
  for (const edge of ['south', 'north'] as const) checkLatitude(`The ${edge} of ${name}`, region[edge]);
  if (region.north <= region.south) throw invalidArgument(`The north of ${name}`, 'above its south', region.north);
  return { name, year: toYear(date, `The date of ${name}`), relaxation, region };
}

/** The fitted signal at each epoch: zero outside the regions, and in cells that miss a value. */
async function seismicSignals(
  fields: readonly Field[],
  dates: readonly Date[],
  events: readonly Event[],
  { trend = true, seasons = true, signal }: EarthquakeOptions,
): Promise<Float64Array[]> {
  checkChoice('seasons', seasons, [true, false]);
  const { grid } = fields[0];
  const years = Float64Array.from(dates, (date) => toYear(date));
  const signals = fields.map(() => new Float64Array(grid.size));
  const [samples, fitted] = [years.slice(), years.slice()];
  for (const { felt, cells } of cellsByEvents(grid, events)) {
    const pieces = piecesOf(felt, years);
    if (pieces.length === 0) continue;
    const design = seasonalDesign(dates, { trend, periods: seasons ? [1, 0.5] : [] }, pieces);
    const estimators = design.estimators.slice(-pieces.length);
    await inSlices(cells.length, CELLS_PER_SLICE, signal, (first, end) => {
      for (const cell of cells.slice(first, end)) {
        for (const [epoch, { values }] of fields.entries()) samples[epoch] = values[cell];
        fitted.fill(0);
        for (const [term, { values }] of pieces.entries()) addScaled(fitted, dot(estimators[term], samples), values);
        for (const [epoch, values] of signals.entries()) values[cell] = fitted[epoch] || 0;
      }
    });
  }
  return signals;
}

/** The nodes strictly inside any region, grouped by the events that reach them. */
function cellsByEvents(grid: Grid, events: readonly Event[]): Iterable<{ felt: Event[]; cells: number[] }> {
  const { lat, lon } = grid.nodes();
  const eastOf = (west: number, longitude: number): number => (((longitude - west) % 360) + 360) % 360;
  const groups = new Map<string, { felt: Event[]; cells: number[] }>();
  for (let cell = 0; cell < lat.length; cell++) {
    const felt = events.filter(({ region: { west, east, south, north } }) => {
      if (lat[cell] <= south || lat[cell] >= north) return false;
      const offset = eastOf(west, lon[cell]);
      return offset > 0 && offset < (eastOf(west, east) || 360);
    });
    if (felt.length === 0) continue;
    const key = felt.map((event) => events.indexOf(event)).join();
    if (!groups.has(key)) groups.set(key, { felt, cells: [] });
    groups.get(key)?.cells.push(cell);
  }
  return groups.values();
}

/** The terms that the epochs can see. An event before the first epoch has no step, and one after the last nothing. */
function piecesOf(events: readonly Event[], years: Float64Array): Regressor[] {
  return events.flatMap(({ name, year, relaxation }, index) => {
    const isWithin = (time: number): boolean => time >= year && time < (events[index + 1]?.year ?? Infinity);
    const relaxed = (time: number): number => -Math.expm1((year - time) / relaxation);
    const seen = years.filter(isWithin).map(relaxed).sort();
    const isFirst = years.every((time) => time >= year);
    const terms: Regressor[] = [];
    if (seen.length > 0 && !isFirst) {
      terms.push({ name: `the step of ${name}`, values: years.map((time) => Number(isWithin(time))) });
    }
    if (seen.length > 2 && seen[seen.length - 1] - seen[0] > LEAST_RELAXATION) {
      const level = isFirst ? seen[0] : 0;
      terms.push({
        name: `the relaxation of ${name}`,
        values: years.map((time) => (isWithin(time) ? relaxed(time) - level : 0)),
      });
    }
    return terms;
  });
}
