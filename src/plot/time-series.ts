import { checkOptionNames, checkPositive, pickOptions } from '../core/checks.js';
import { type DateLike, MILLISECONDS_PER_DAY, toDate } from '../core/dates.js';
import { type ChartSeries, checkColumns, checkList, plotChart } from './chart.js';
import type { FigureOptions } from './figure.js';
import type { LineOptions } from './legend.js';
import { FIGURE_OPTIONS } from './option-names.js';

/** Values at moments, in any sequence. NaN breaks the line. */
export interface TimeSeries extends LineOptions {
  readonly dates: ArrayLike<DateLike>;
  readonly values: ArrayLike<number>;
  /** Drawn as a band of value ± error. */
  readonly errors?: ArrayLike<number>;
}

/** What `plotTimeSeries` shows. */
export interface TimeSeriesOptions extends FigureOptions {
  /** The name of the values, such as `Water height`. */
  readonly label?: string;
  readonly unit?: string;
  /** The ends of the axis of values. Default: from the data. */
  readonly range?: readonly [number, number];
  /** The longest step that a line bridges, in days. Default: 1.75 times the median step of each series. */
  readonly maxGapDays?: number;
}

/** One missing month doubles a step, while the middles of GRACE's months shift by less than this. */
const GAP_RATIO = 1.75;

/** Beyond this many values, dots would merge. */
const MAX_DOTS = 300;

/** Series in time, with gaps left open and bands of error, as an SVG document. */
export async function plotTimeSeries(series: readonly TimeSeries[], options: TimeSeriesOptions = {}): Promise<string> {
  checkOptionNames('plotTimeSeries', options, ['label', 'unit', 'range', 'maxGapDays', ...FIGURE_OPTIONS]);
  checkList('series', series);
  const { label = 'Value', unit, range, maxGapDays } = options;
  if (maxGapDays !== undefined && maxGapDays !== Number.POSITIVE_INFINITY) checkPositive('maxGapDays', maxGapDays);
  const lines = series.map((each, index) => withGaps(`series[${index}]`, each, maxGapDays));
  return plotChart(lines, { ...pickOptions(options, FIGURE_OPTIONS), x: { scale: 'time' }, y: { label, unit, range } });
}

function withGaps(name: string, { dates, values, errors, ...line }: TimeSeries, maxGapDays?: number): ChartSeries {
  checkColumns(name, { dates, values }, { errors });
  const rows = Array.from(dates, (time, index) => ({
    date: toDate(time, `${name}.dates[${index}]`),
    value: values[index],
    error: errors?.[index] ?? Number.NaN,
  })).sort((a, b) => Number(a.date) - Number(b.date));
  const steps = rows.map(({ date }, index) => (index ? Number(date) - Number(rows[index - 1].date) : 0));
  const sorted = Float64Array.from(steps.filter(Boolean)).sort();
  const longest =
    maxGapDays === undefined ? GAP_RATIO * sorted[(sorted.length - 1) >> 1] : maxGapDays * MILLISECONDS_PER_DAY;
  const broken = rows.flatMap((row, index) => (steps[index] > longest ? [{ ...row, value: Number.NaN }, row] : [row]));
  return {
    ...line,
    style: line.style ?? (rows.length <= MAX_DOTS ? 'line-dots' : 'line'),
    width: line.width ?? 1.3,
    x: broken.map(({ date }) => date),
    y: broken.map(({ value }) => value),
    errors: broken.map(({ error }) => error),
  };
}
