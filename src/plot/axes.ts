// Axes, and series within them, drawn by Observable Plot. It is large, and so loads on demand.
import type { Markish } from '@observablehq/plot';
import { scaleLinear, scaleUtc } from 'd3-scale';
import { SVG_DOCUMENT, type SvgNode } from './document.js';
import { type Block, FIGURE_WIDTH, textWidth } from './figure.js';
import { tickFormat } from './labels.js';
import { dashes, dotRadius, type Pen } from './legend.js';
import { type Box, clipped, element, INK, powerOfTen, text } from './svg.js';

/** An axis whose ends are settled. Times are milliseconds since 1970. */
export interface Axis {
  readonly label: string;
  readonly scale: 'linear' | 'log' | 'time';
  /** From the left or the bottom. */
  readonly domain: readonly [number, number];
  /** Whether only whole numbers have a meaning. */
  readonly isWhole?: boolean;
}

/** One value of a series. A `y` of NaN breaks its line. */
export interface Point {
  readonly x: number;
  readonly y: number;
  readonly low: number;
  readonly high: number;
  readonly text?: string;
}

/** A series, checked and ready to draw. */
export interface Trace {
  readonly pen: Pen;
  readonly points: readonly Point[];
}

/** What stands between two axes: traces on a grid, or an image. */
export type Content = readonly Trace[] | ((box: Box) => string);

interface Ticks {
  readonly values: number[];
  readonly format?: (value: number) => string;
  readonly minor: number[];
}

const SERIES = 'series';
const RIGHT_MARGIN = 40;

/** A frame of the given height from `top` down, with its ticks and labels. */
export async function drawAxes(x: Axis, y: Axis, content: Content, top: number, height: number): Promise<Block> {
  const { axisX, axisY, frame, gridX, gridY, plot } = await import('@observablehq/plot');
  const [across, up] = [ticksOf(x, 9), ticksOf(y, 7)];
  const left = Math.round(54 + Math.max(20, ...up.values.map((value) => textWidth(up.format?.(value) ?? '', 14))));
  const box = { x: left, y: top + 4, width: FIGURE_WIDTH - RIGHT_MARGIN - left, height };
  const bottom = box.y + height;
  const isImage = typeof content === 'function';
  const faint = { stroke: INK, strokeOpacity: 0.12 };
  const chart = plot({
    document: SVG_DOCUMENT as unknown as Document,
    width: FIGURE_WIDTH,
    height: bottom,
    marginLeft: left,
    marginRight: RIGHT_MARGIN,
    marginTop: box.y,
    marginBottom: 0,
    x: scaleOptions(x),
    y: scaleOptions(y),
    marks: [
      isImage ? null : [gridX(across.values, faint), gridY(up.values, faint), await Promise.all(content.map(marksOf))],
      frame(),
      axisX(tickData(x, across), { tickFormat: across.format, tickSize: 5, tickPadding: 5, label: null }),
      axisY(tickData(y, up), { tickFormat: up.format, tickSize: 5, tickPadding: 4, label: null }),
      axisX(across.minor, { text: null, tickSize: 3, label: null }),
      axisY(up.minor, { text: null, tickSize: 3, label: null }),
    ],
  }) as unknown as SvgNode;
  const marks = chart.children
    .filter(({ tagName }) => tagName !== 'style')
    .map((mark) => (mark.getAttribute('class') === SERIES ? clipped(box, String(mark)) : String(mark)));
  const hasTwoLines = x.scale === 'time' && marks.some((mark) => /x-axis tick label.*<tspan/.test(mark));
  const tickBottom = bottom + (hasTwoLines ? 40 : 26);
  const markup = [
    isImage ? content(box) : '',
    element('g', { color: INK }, marks.join('')),
    text(x.label, box.x + box.width / 2, tickBottom + 18, { 'font-size': 15 }),
    text(y.label, 0, 0, { 'font-size': 15, transform: `translate(28,${box.y + height / 2}) rotate(-90)` }),
  ];
  return { markup: markup.join(''), bottom: tickBottom + (x.label ? 26 : 0) };
}

function scaleOptions({ scale, domain }: Axis) {
  return { type: scale === 'time' ? 'utc' : scale, domain, label: null } as const;
}

function tickData({ scale }: Axis, { values }: Ticks): (number | Date)[] {
  return scale === 'time' ? values.map((value) => new Date(value)) : values;
}

function ticksOf({ scale, domain, isWhole }: Axis, count: number): Ticks {
  if (scale === 'time') return { values: scaleUtc(domain, [0, 1]).ticks(count).map(Number), minor: [] };
  if (scale === 'log' && domain[1] / domain[0] >= 5) return logTicks(domain, count);
  const span = Math.abs(domain[1] - domain[0]);
  const values = scaleLinear(domain, [0, 1]).ticks(isWhole ? Math.max(1, Math.min(count, Math.floor(span))) : count);
  return { values, format: tickFormat(values, span), minor: [] };
}

/** Powers of ten, with 2 and 5 times them if there are few. */
function logTicks([low, high]: Axis['domain'], count: number): Ticks {
  const decades = Math.log10(high / low);
  const isInside = (value: number): boolean => value >= low * (1 - 1e-12) && value <= high * (1 + 1e-12);
  const first = Math.floor(Math.log10(low));
  const exponents = Array.from({ length: Math.ceil(decades) + 2 }, (_, index) => first + index);
  const ticks = (mantissas: number[], stride: number): number[] =>
    exponents
      .filter((exponent) => exponent % stride === 0)
      .flatMap((exponent) => mantissas.map((mantissa) => Number(`${mantissa}e${exponent}`)))
      .filter(isInside);
  const isPlain = low >= 1e-3 && high <= 1e5;
  const format = (value: number): string =>
    isPlain ? String(value) : formatPower(...value.toExponential().split('e').map(Number));
  return {
    values: decades < 2.6 ? ticks([1, 2, 5], 1) : ticks([1], Math.ceil(decades / (count + 3))),
    format,
    minor: decades <= count + 3 ? ticks([1, 2, 3, 4, 5, 6, 7, 8, 9], 1) : ticks([1], 1),
  };
}

function formatPower(...[mantissa, exponent]: number[]): string {
  return `${mantissa === 1 ? '' : `${mantissa}×`}${powerOfTen(exponent)}`;
}

/** Errors are a band along a line, and bars on values that stand alone, which also get a dot so as to be seen. */
async function marksOf({ pen, points }: Trace): Promise<Markish[]> {
  const { areaY, dot, line, ruleX, text: textMark } = await import('@observablehq/plot');
  const { color, width, style } = pen;
  const common = { x: 'x', className: SERIES };
  const isThere = (index: number): boolean => Number.isFinite(points[index]?.y);
  const present = points.filter((_, index) => isThere(index));
  const alone =
    style === 'dots'
      ? present
      : points.filter((_, index) => isThere(index) && !isThere(index - 1) && !isThere(index + 1));
  const hasErrors = present.some(({ low }) => Number.isFinite(low));
  const isJoined = style !== 'dots';
  const radius = dotRadius({ ...pen, style: 'dots' });
  return [
    hasErrors && isJoined ? areaY(points, { ...common, y1: 'low', y2: 'high', fill: color, fillOpacity: 0.22 }) : null,
    hasErrors ? ruleX(alone, { ...common, y1: 'low', y2: 'high', stroke: color }) : null,
    isJoined
      ? line(points, { ...common, y: 'y', stroke: color, strokeWidth: width, strokeDasharray: dashes(pen) })
      : null,
    dot(dotRadius(pen) ? present : alone, { ...common, y: 'y', fill: color, r: radius }),
    textMark(
      present.filter((point) => point.text),
      { x: 'x', y: 'y', text: 'text', fontSize: 10, textAnchor: 'start', dx: radius + 2 },
    ),
  ];
}
