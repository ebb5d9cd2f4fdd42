import { scaleLinear } from 'd3-scale';
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { TesseralError } from '../core/errors.js';

/** A colour as red, green and blue, each 0 to 255. */
export type Colour = readonly [number, number, number];

/** Equal steps of value from `low` to `high`, each with a colour. Values beyond take the nearer end's. */
export interface ColourScale {
  readonly low: number;
  readonly high: number;
  readonly colours: readonly Colour[];
  /** The extremes of the data. */
  readonly minimum: number;
  readonly maximum: number;
}

/** Odd, so that one step is centred on zero; and with "no data" the steps fill a PNG palette. */
const STEPS = 255;
const SAMPLE_SIZE = 50021;
const TAIL = 0.005;

/**
 * The scale for `values` times `factor`: blue–white–red about zero where both signs occur, and viridis elsewhere.
 * Without a `range` it spans the data, unless the outer 1% would take more than half of it, as trenches and
 * volcanoes do in gravity anomalies.
 */
export function colourScale(values: Float64Array, factor: number, range?: readonly [number, number]): ColourScale {
  const [minimum, maximum] = extremes(values).map((value) => value * factor);
  const [low, high] = range ?? automaticRange(minimum, maximum, bulk(values, factor));
  const colours = Array.from({ length: STEPS }, (_, step) => {
    const share = (step + 0.5) / STEPS;
    if (!(low < 0 && high > 0)) return parseColour(interpolateViridis(share));
    return parseColour(interpolateRdBu(0.5 - (0.5 * (low + share * (high - low))) / Math.max(-low, high)));
  });
  return { low, high, colours, minimum, maximum };
}

/** The index of a value's colour. */
export function colourIndex({ low, high }: ColourScale, value: number): number {
  return Math.max(0, Math.min(STEPS - 1, Math.floor(((value - low) / (high - low)) * STEPS)));
}

function extremes(values: Float64Array): [number, number] {
  let minimum = Number.POSITIVE_INFINITY;
  let maximum = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!Number.isFinite(value)) continue;
    if (value < minimum) minimum = value;
    if (value > maximum) maximum = value;
  }
  if (minimum > maximum)
    throw new TesseralError('not-finite', 'The field has no finite value, so there is nothing to draw.');
  return [minimum, maximum];
}

/** The range of all but the tails. The sample advances by the golden ratio, so that it favours no column. */
function bulk(values: Float64Array, factor: number): [number, number] {
  const pick = (_: unknown, index: number): number => values[Math.floor(((index * 0.6180339887) % 1) * values.length)];
  const sample = Float64Array.from({ length: SAMPLE_SIZE }, pick).filter(Number.isFinite).sort();
  const skipped = Math.floor(TAIL * sample.length);
  return [sample[skipped] * factor, sample[sample.length - 1 - skipped] * factor];
}

function automaticRange(minimum: number, maximum: number, [first, last]: [number, number]): [number, number] {
  let [low, high] = last > first && maximum - minimum > 2 * (last - first) ? [first, last] : [minimum, maximum];
  const magnitude = Math.max(-low, high);
  if (low < 0 && high > 0) {
    [low, high] = [-magnitude, magnitude];
  } else if (high - low <= 1e-12 * magnitude) {
    const margin = 0.01 * magnitude || 1;
    [low, high] = [low - margin, high + margin];
  }
  return scaleLinear().domain([low, high]).nice(20).domain() as [number, number];
}

/** d3 gives `#rrggbb` or `rgb(r, g, b)`, depending on the scheme. */
function parseColour(css: string): Colour {
  const [pattern, radix] = css.startsWith('#') ? [/\w\w/g, 16] : [/\d+/g, 10];
  const [red, green, blue] = Array.from(css.matchAll(pattern), ([digits]) => Number.parseInt(digits, radix));
  return [red, green, blue];
}
