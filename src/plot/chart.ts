import { scaleLinear } from 'd3-scale';
import { checkChoice, checkObject, checkOptionNames, invalidArgument } from '../core/checks.js';
import { type DateLike, MILLISECONDS_PER_DAY, toDate } from '../core/dates.js';
import { TesseralError } from '../core/errors.js';
import { type Axis, drawAxes, type Point, type Trace } from './axes.js';
import { checkRange } from './colors.js';
import { checkText, type FigureOptions, figure, joinBlocks } from './figure.js';
import { withUnit } from './labels.js';
import { type LineOptions, legend, paletteColor, penOf } from './legend.js';
import { CHART_OPTIONS } from './option-names.js';

/** Values to draw. Those that are not finite, or not positive on a logarithmic axis, break the line. */
export interface ChartSeries extends LineOptions {
  /** Numbers, or dates on an axis of time. */
  readonly x: ArrayLike<DateLike>;
  readonly y: ArrayLike<number>;
  /** Drawn as y ± error: a band along a line, bars on dots. */
  readonly errors?: ArrayLike<number>;
  /** Words beside each value. */
  readonly texts?: ArrayLike<string>;
}

/** One axis of a chart. */
export interface AxisOptions {
  readonly label?: string;
  /** Follows the label, in brackets. */
  readonly unit?: string;
  /** Default `linear`. Only x can be `time`. */
  readonly scale?: Axis['scale'];
  /** Its ends, the lower first. Default: from the data. */
  readonly range?: readonly [DateLike, DateLike];
}

/** What `plotChart` shows. */
export interface ChartOptions extends FigureOptions {
  readonly x?: AxisOptions;
  readonly y?: AxisOptions;
}

const HEIGHT = 440;

/** Lines and dots between linear, logarithmic or time axes, with a legend, as an SVG document. */
export async function plotChart(series: readonly ChartSeries[], options: ChartOptions = {}): Promise<string> {
  checkOptionNames('plotChart', options, CHART_OPTIONS);
  checkList('series', series);
  const { x = {}, y = {} } = options;
  checkAxis('x', x, ['linear', 'log', 'time']);
  checkAxis('y', y, ['linear', 'log']);
  const traces = series.map((each, index): Trace => {
    const name = `series[${index}]`;
    const pen = penOf(name, each, { style: 'line', color: paletteColor(index, series.length), width: 1.6 });
    return { pen, points: pointsOf(name, each, x, y) };
  });
  const points = traces.flatMap((trace) => trace.points).filter((point) => Number.isFinite(point.y));
  if (points.length === 0) {
    const kind = x.scale === 'log' || y.scale === 'log' ? 'positive value for the logarithmic axis' : 'finite value';
    throw new TesseralError('not-finite', `The series have no ${kind}, so there is nothing to draw.`);
  }
  const hasDots = traces.some(({ pen }) => pen.style.endsWith('dots'));
  const across = axisOf(
    'x',
    x,
    points.map((point) => point.x),
    hasDots,
  );
  const visible = points.filter((point) => holds(across, point.x));
  const up = axisOf(
    'y',
    y,
    (visible.length ? visible : points).flatMap((point) => [point.y, point.low, point.high]),
    true,
  );
  return figure(options, {}, async (top) => {
    const axes = await drawAxes(
      across,
      up,
      traces.map((trace) => trimmed(trace, across, up)),
      top,
      HEIGHT,
    );
    return joinBlocks([
      axes,
      legend(
        traces.map(({ pen }) => pen),
        axes.bottom,
      ),
    ]);
  });
}

/** Accepts an array of one or more objects. */
export function checkList(name: string, list: unknown): void {
  if (!Array.isArray(list) || list.length === 0) throw invalidArgument(name, 'an array that is not empty', list);
  for (const [index, entry] of list.entries()) checkObject(`${name}[${index}]`, entry);
}

/** Accepts arrays, by name, that are as long as the first. Those that are `optional` may be left out. */
export function checkColumns(
  name: string,
  columns: Record<string, unknown>,
  optional: Record<string, unknown> = {},
): void {
  const given = [...Object.entries(columns), ...Object.entries(optional).filter(([, column]) => column !== undefined)];
  const [firstKey, first] = given[0] as [string, unknown[]];
  for (const [key, column] of given) {
    if (!Array.isArray(column) && !ArrayBuffer.isView(column))
      throw invalidArgument(`${name}.${key}`, 'an array', column);
    const { length } = column as unknown[];
    if (length !== first.length) {
      throw new TesseralError(
        'size-mismatch',
        `${name} has ${first.length} entries in ${firstKey}, but ${length} in ${key}.`,
      );
    }
  }
}

function checkAxis(name: string, axis: AxisOptions, scales: readonly Axis['scale'][]): void {
  checkObject(name, axis);
  checkOptionNames(`The axis ${name}`, axis, ['label', 'unit', 'scale', 'range']);
  checkText(`${name}.label`, axis.label);
  checkText(`${name}.unit`, axis.unit);
  checkChoice(`${name}.scale`, axis.scale ?? 'linear', scales);
}

/** The number that stands for a value on an axis; NaN if it has no place there. */
function placeOf(name: string, value: unknown, { scale }: AxisOptions): number {
  if (value === null || Number.isNaN(value)) return Number.NaN;
  if (scale === 'time') return toDate(value as DateLike, name).getTime();
  if (typeof value !== 'number') throw invalidArgument(name, 'a number', value);
  return Number.isFinite(value) && (scale !== 'log' || value > 0) ? value : Number.NaN;
}

function pointsOf(name: string, { x, y, errors, texts }: ChartSeries, across: AxisOptions, up: AxisOptions): Point[] {
  checkColumns(name, { x, y }, { errors, texts });
  return Array.from(x, (given, index) => {
    const position = placeOf(`${name}.x[${index}]`, given, across);
    const value = Number.isNaN(position) ? position : placeOf(`${name}.y[${index}]`, y[index], up);
    const error = errors ? placeOf(`${name}.errors[${index}]`, errors[index], {}) : Number.NaN;
    if (error < 0) throw invalidArgument(`${name}.errors[${index}]`, 'zero or more', error);
    return { x: position, y: value, low: value - error, high: value + error, text: texts?.[index] };
  });
}

/** Values outside the frame lose their words, and an error that reaches below zero runs off a logarithmic axis. */
function trimmed({ pen, points }: Trace, across: Axis, up: Axis): Trace {
  const floor = up.scale === 'log' ? up.domain[0] / 10 : Number.NEGATIVE_INFINITY;
  const trim = (point: Point): Point => ({
    ...point,
    low: Math.max(point.low, floor),
    text: holds(across, point.x) && holds(up, point.y) ? point.text : undefined,
  });
  return { pen, points: points.map(trim) };
}

function holds({ domain: [low, high] }: Axis, value: number): boolean {
  const slack = 1e-12 * Math.abs(value);
  return value >= low - slack && value <= high + slack;
}

function axisOf(name: string, options: AxisOptions, values: readonly number[], isPadded: boolean): Axis {
  const { label = '', unit, scale = 'linear', range } = options;
  const axis = {
    label: withUnit(label, unit),
    scale,
    isWhole: name === 'x' && values.every((value) => Number.isInteger(value) || Number.isNaN(value)),
  };
  if (range === undefined) return { ...axis, domain: automaticDomain(scale, values, isPadded) };
  checkObject(`${name}.range`, range);
  if (scale === 'log' && !(Number(range[0]) > 0))
    throw invalidArgument(`${name}.range[0]`, 'above zero on a logarithmic axis', range[0]);
  const domain = [
    placeOf(`${name}.range[0]`, range[0], options),
    placeOf(`${name}.range[1]`, range[1], options),
  ] as const;
  checkRange(`${name}.range`, domain);
  return { ...axis, domain };
}

function automaticDomain(scale: Axis['scale'], values: readonly number[], isPadded: boolean): [number, number] {
  const places = (scale === 'log' ? values.map(Math.log10) : values).filter(Number.isFinite);
  const low = places.reduce((a, b) => Math.min(a, b));
  const high = places.reduce((a, b) => Math.max(a, b));
  const isConstant = high - low <= 1e-13 * Math.abs(high);
  const room = { time: MILLISECONDS_PER_DAY, log: 1, linear: 0.1 * Math.abs(high) || 1 }[scale];
  const margin = isConstant ? room : isPadded ? 0.03 * (high - low) : 0;
  if (scale === 'log') return [10 ** (low - margin), 10 ** (high + margin)];
  if (scale === 'time' || isPadded) return [low - margin, high + margin];
  return scaleLinear([low - margin, high + margin], [0, 1])
    .nice(50)
    .domain() as [number, number];
}
