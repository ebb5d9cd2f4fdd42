import { scaleLinear } from 'd3-scale';
import {
  interpolateBrBG,
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolatePuOr,
  interpolateRdBu,
  interpolateSpectral,
  interpolateViridis,
} from 'd3-scale-chromatic';
import { checkFinite, checkObject, checkOptionNames, invalidArgument } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { COLOR_OPTIONS } from './option-names.js';

const SEQUENTIAL = {
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  magma: interpolateMagma,
  inferno: interpolateInferno,
  plasma: interpolatePlasma,
  grays: (share: number) => interpolateGreys(1 - share),
};

const DIVERGING = {
  'blue-red': (share: number) => interpolateRdBu(1 - share),
  'brown-green': interpolateBrBG,
  'purple-orange': interpolatePuOr,
  spectral: (share: number) => interpolateSpectral(1 - share),
};

const INTERPOLATORS: Record<ColorMapName, (share: number) => string> = { ...SEQUENTIAL, ...DIVERGING };
const REVERSED = '-reversed';

// Spelt out, so that the declarations do not name d3.
type ColorMapName =
  | 'viridis'
  | 'cividis'
  | 'magma'
  | 'inferno'
  | 'plasma'
  | 'grays'
  | 'blue-red'
  | 'brown-green'
  | 'purple-orange'
  | 'spectral';

/** A colour map, from low values to high. The last four of `COLOR_MAPS` diverge: their middle lies at zero. */
export type ColorMap = ColorMapName | `${ColorMapName}-reversed`;

/** The names of the colour maps. Each may be followed by `-reversed`. */
export const COLOR_MAPS = Object.keys(INTERPOLATORS) as readonly ColorMapName[];

/** How values become colours. */
export interface ColorOptions {
  /** The values at the ends of the colour bar, in the unit shown. Default: from the data. */
  readonly range?: readonly [number, number];
  /** Default: `blue-red` if the range holds both signs, else `viridis`. */
  readonly colorMap?: ColorMap;
}

/** A colour as red, green and blue, each 0 to 255. */
export type Color = readonly [number, number, number];

/** Equal steps of value from `low` to `high`, each with a colour. Values beyond take the nearer end's. */
export interface ColorScale {
  readonly low: number;
  readonly high: number;
  readonly colors: readonly Color[];
  /** The extremes of the data. */
  readonly minimum: number;
  readonly maximum: number;
}

/** Odd, so that one step is centred on zero; and with "no data" the steps fill a PNG palette. */
const STEPS = 255;
const SAMPLE_SIZE = 50021;
const TAIL = 0.005;

/**
 * The scale for `values` times `factor`. Without a `range` it spans the data, unless the outer 1% would take more than
 * half of it, as trenches and volcanoes do in gravity anomalies.
 */
export function colorScale(
  values: Float64Array | Float32Array,
  factor: number,
  range?: readonly [number, number],
  map?: ColorMap,
): ColorScale {
  checkColorOptions({ range, colorMap: map });
  const [minimum, maximum] = extremes(values).map((value) => value * factor);
  const isSymmetric = map === undefined || baseName(map) in DIVERGING;
  const [low, high] = range ?? automaticRange(minimum, maximum, bulk(values, factor), isSymmetric);
  return { low, high, colors: colorSteps({ range: [low, high], colorMap: map }), minimum, maximum };
}

/** The colours of 255 equal steps through `range`. A diverging map has its middle at zero, if the range holds that. */
export function colorSteps(options: ColorOptions = {}): Color[] {
  checkOptionNames('colorSteps', options, COLOR_OPTIONS);
  checkColorOptions(options);
  const [low, high] = options.range ?? [0, 1];
  const hasBothSigns = low < 0 && high > 0;
  const map = options.colorMap ?? (hasBothSigns ? 'blue-red' : 'viridis');
  const name = baseName(map);
  return Array.from({ length: STEPS }, (_, step) => {
    let share = (step + 0.5) / STEPS;
    if (hasBothSigns && name in DIVERGING) share = 0.5 + (0.5 * (low + share * (high - low))) / Math.max(-low, high);
    return parseColor(INTERPOLATORS[name](name === map ? share : 1 - share));
  });
}

/** Refuses an unknown colour map and a range that does not rise. */
export function checkColorOptions(options: ColorOptions): void {
  checkObject('The options', options);
  const { range, colorMap } = options;
  if (colorMap !== undefined && !(typeof colorMap === 'string' && COLOR_MAPS.includes(baseName(colorMap)))) {
    throw invalidArgument('colorMap', `one of ${COLOR_MAPS.join(', ')}, with or without "${REVERSED}"`, colorMap);
  }
  if (range !== undefined) checkRange('range', range);
}

/** Accepts `[low, high]`. */
export function checkRange(name: string, range: readonly [number, number]): void {
  checkObject(name, range);
  checkFinite(`${name}[0]`, range[0]);
  checkFinite(`${name}[1]`, range[1]);
  if (range[1] <= range[0]) throw invalidArgument(`${name}[1]`, `above ${name}[0], ${range[0]}`, range[1]);
}

function baseName(map: ColorMap): ColorMapName {
  return (map.endsWith(REVERSED) ? map.slice(0, -REVERSED.length) : map) as ColorMapName;
}

/** The index of a value's colour. */
export function colorIndex({ low, high }: Pick<ColorScale, 'low' | 'high'>, value: number): number {
  return Math.max(0, Math.min(STEPS - 1, Math.floor(((value - low) / (high - low)) * STEPS)));
}

function extremes(values: Float64Array | Float32Array): [number, number] {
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
function bulk(values: Float64Array | Float32Array, factor: number): [number, number] {
  const pick = (_: unknown, index: number): number => values[Math.floor(((index * 0.6180339887) % 1) * values.length)];
  const sample = (values.length > SAMPLE_SIZE ? new Float64Array(SAMPLE_SIZE).map(pick) : new Float64Array(values))
    .filter(Number.isFinite)
    .sort();
  const skipped = Math.floor(TAIL * sample.length);
  return [sample[skipped] * factor, sample[sample.length - 1 - skipped] * factor];
}

function automaticRange(
  minimum: number,
  maximum: number,
  [first, last]: [number, number],
  isSymmetric: boolean,
): [number, number] {
  let [low, high] = last > first && maximum - minimum > 2 * (last - first) ? [first, last] : [minimum, maximum];
  const magnitude = Math.max(-low, high);
  if (isSymmetric && low < 0 && high > 0) {
    [low, high] = [-magnitude, magnitude];
  } else if (high - low <= 1e-12 * magnitude) {
    const margin = 0.01 * magnitude || 1;
    [low, high] = [low - margin, high + margin];
  }
  return scaleLinear().domain([low, high]).nice(20).domain() as [number, number];
}

/** d3 gives `#rrggbb` or `rgb(r, g, b)`, depending on the scheme. */
function parseColor(css: string): Color {
  const [pattern, radix] = css.startsWith('#') ? [/\w\w/g, 16] : [/\d+/g, 10];
  const [red, green, blue] = Array.from(css.matchAll(pattern), ([digits]) => Number.parseInt(digits, radix));
  return [red, green, blue];
}
