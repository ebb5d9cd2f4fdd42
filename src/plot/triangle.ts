import { checkInstance, checkInteger, checkOptionNames, invalidArgument } from '../core/checks.js';
import { Coefficients } from '../core/coefficients.js';
import { TesseralError } from '../core/errors.js';
import { pairIndex } from '../core/layout.js';
import { drawAxes } from './axes.js';
import { colorBar } from './color-bar.js';
import { type ColorOptions, checkColorOptions, colorScale } from './colors.js';
import { checkText, type FigureOptions, figure, joinBlocks, PIXEL_DENSITY } from './figure.js';
import { coloredImage, type Raster } from './image.js';
import { TRIANGLE_OPTIONS } from './option-names.js';
import { type Box, text } from './svg.js';

/** What `plotTriangle` shows. A `range` is one of magnitudes, such as `[1e-12, 1e-6]`. */
export interface TriangleOptions extends FigureOptions, ColorOptions {
  /** The name of the values, below the colour bar. */
  readonly label?: string;
  /** The last degree to show. Default: all. */
  readonly lmax?: number;
}

const HEIGHT = 420;

/** The share of the coefficients that the default range may leave beyond each end, such as C₀₀ and C₂₀. */
const TAIL = 0.002;

/**
 * The magnitude of each coefficient by degree and order, sine terms to the left, as an SVG document. For the errors,
 * give `coefficients.sigmas`.
 */
export async function plotTriangle(coefficients: Coefficients, options: TriangleOptions = {}): Promise<string> {
  checkOptionNames('plotTriangle', options, TRIANGLE_OPTIONS);
  checkInstance('coefficients', coefficients, Coefficients);
  checkColorOptions(options);
  const { label = 'Magnitude of the coefficient', range, colorMap = 'viridis' } = options;
  checkText('label', label);
  checkInteger('lmax', options.lmax ?? 0, 0);
  if (range && range[0] <= 0) throw invalidArgument('range[0]', 'above zero', range[0]);
  const lmax = Math.min(coefficients.lmax, options.lmax ?? coefficients.lmax);
  const shown = lmax < coefficients.lmax ? coefficients.copy({ lmax }) : coefficients;
  const exponents = exponentsOf(shown);
  const [low, high] = range ? range.map(Math.log10) : automaticRange(exponents);
  const scale = colorScale(exponents, 1, [low, high], colorMap);
  const edge = lmax + 0.5;
  const order = {
    label: 'Order (negative for sine terms)',
    scale: 'linear',
    domain: [-edge, edge],
    isWhole: true,
  } as const;
  const degree = { label: 'Degree', scale: 'linear', domain: [edge, -0.5], isWhole: true } as const;
  const content = (box: Box): string =>
    coloredImage(rasterOf(shown, box), scale, box) +
    text('Sine terms', box.x + 14, box.y + 26, { 'text-anchor': 'start' }) +
    text('Cosine terms', box.x + box.width - 14, box.y + 26, { 'text-anchor': 'end' });
  return figure(options, {}, async (top) => {
    const axes = await drawAxes(order, degree, content, top, HEIGHT);
    return joinBlocks([axes, colorBar(scale, label, axes.bottom + 12, undefined, true)]);
  });
}

/** The common logarithms of the magnitudes that have one, in rising sequence. */
function exponentsOf({ values, lmax }: Coefficients): Float64Array {
  const isSineOfOrderZero = (index: number): boolean => index % 2 === 1 && index < 2 * (lmax + 1);
  const exponents = values
    .map((value, index) => (isSineOfOrderZero(index) ? Number.NaN : Math.log10(Math.abs(value))))
    .filter(Number.isFinite);
  if (exponents.length === 0)
    throw new TesseralError('not-finite', 'All coefficients are zero, so there is nothing to draw.');
  return exponents.sort();
}

/** Whole powers of ten. Chance brings some coefficients close to zero, so more are left out below. */
function automaticRange(sorted: Float64Array): [number, number] {
  const high = Math.ceil(sorted[Math.floor((1 - TAIL) * (sorted.length - 1))]);
  return [Math.min(high - 1, Math.floor(sorted[Math.floor(25 * TAIL * sorted.length)])), high];
}

/** A pixel that covers several coefficients shows their root mean square. Zeros stay blank. */
function rasterOf({ values, lmax }: Coefficients, box: Box): Raster {
  const [width, height] = [box.width * PIXEL_DENSITY, box.height * PIXEL_DENSITY];
  const cells = (pixel: number, pixels: number, count: number): [number, number] => {
    const first = Math.floor((pixel * count) / pixels + (count < pixels ? (0.5 * count) / pixels : 0));
    return [first, Math.max(first + 1, Math.floor(((pixel + 1) * count) / pixels))];
  };
  const columns = Array.from({ length: width }, (_, x) => cells(x, width, 2 * lmax + 1));
  const exponents = new Float64Array(width * height);
  for (let y = 0; y < height; y++) {
    const [firstDegree, endDegree] = cells(y, height, lmax + 1);
    for (let x = 0; x < width; x++) {
      let sum = 0;
      let count = 0;
      for (let degree = firstDegree; degree < endDegree; degree++) {
        const end = Math.min(degree + 1, columns[x][1] - lmax);
        for (let order = Math.max(-degree, columns[x][0] - lmax); order < end; order++, count++) {
          sum += values[pairIndex(lmax, degree, Math.abs(order)) + (order < 0 ? 1 : 0)] ** 2;
        }
      }
      exponents[y * width + x] = sum > 0 ? Math.log10(sum / count) / 2 : Number.NaN;
    }
  }
  return { width, height, values: exponents };
}
