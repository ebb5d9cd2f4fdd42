// The variable-scale Gaussian convolution of Yang, Liu and Forootan (2024). Its kernel is
//   K = b exp[−2b(sin θ sin θ′ sin²(Δλ/2) + sin²(Δθ/2)/σ²)] / (2πσ(1 − e^(−2b))),
// with b for the radius at the output's latitude. Between two rows it is a product in each order m.

import { cosLatitude, RADIANS_PER_DEGREE } from '../../core/angles.js';
import { allocateValues } from '../../core/buffers.js';
import { checkChoice, checkOptionNames, checkPositive, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import type { Grid } from '../../core/grid.js';
import { checkOutputSize } from '../../core/limits.js';
import { createBreather } from '../../engine/breathe.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { checkField } from '../../transform/routes/grid-transform.js';
import { fourierTransform } from '../fourier.js';
import { concentration, type SphereOptions } from './smoothing.js';

/** The options of `smoothVgc`. Radii are in metres. */
export interface VgcOptions extends RunOptions, SphereOptions {
  /** Default 200 000. */
  readonly polarRadius?: number;
  /** Default 500 000. */
  readonly equatorialRadius?: number;
  /** σ², up to 1. Below 1 the kernel is narrower from north to south. Default 0.49. */
  readonly anisotropy?: number;
  /** The radius follows cos φ to this power, 1 or 2. Default 1. */
  readonly power?: 1 | 2;
}

/** What the row `source` adds to an output row, for the orders from 0 on. */
interface Contribution {
  readonly source: number;
  readonly gains: Float64Array;
}

/** The kernel is cut where it has fallen by exp(−this). */
const CUT = 30;

/** Rows must be no further apart than the kernel's standard deviation over this; the sum is then right to 0.2 %. */
const LEAST_WIDTH = 0.6;

/** Smooths global grids with a kernel that widens towards the equator, where GRACE's stripes are strongest. */
export function smoothVgc(field: Field, options?: VgcOptions): Promise<Field>;
export function smoothVgc(series: FieldSeries, options?: VgcOptions): Promise<FieldSeries>;
export async function smoothVgc(given: Field | FieldSeries, options: VgcOptions = {}): Promise<Field | FieldSeries> {
  checkOptionNames('smoothVgc', options, [
    'polarRadius',
    'equatorialRadius',
    'anisotropy',
    'power',
    'sphereRadius',
    ...RUN_OPTIONS,
  ]);
  const fields = given instanceof FieldSeries ? given.fields : [given];
  for (const field of fields) checkField(field, given?.grid);
  checkRunOptions(options);
  const { grid } = given;
  const { rows, columns } = grid;
  const kernelOf = kernelOn(grid, options);
  checkOutputSize(fields.length * grid.size, options.maxOutputBytes);
  const breathe = createBreather(options.signal);
  const transform = fourierTransform(columns);
  // The kernel is real and even, so two fields pass as the real and imaginary parts of one.
  const spectra: Float64Array[] = [];
  for (let first = 0; first < fields.length; first += 2) {
    const pairs = interleave(fields.slice(first, first + 2));
    for (let row = 0; row < rows; row++) {
      await breathe();
      transform(pairs.subarray(2 * row * columns, 2 * (row + 1) * columns), -1);
    }
    spectra.push(pairs);
  }
  const results = fields.map(({ metadata }) => new Field(grid, allocateValues(grid.size), metadata));
  const sum = new Float64Array(2 * columns);
  for (let row = 0; row < rows; row++) {
    const kernel = kernelOf(row);
    for (const [pair, spectrum] of spectra.entries()) {
      await breathe();
      convolve(kernel, spectrum, sum.fill(0));
      transform(sum, 1);
      for (const [part, { values }] of results.slice(2 * pair, 2 * pair + 2).entries()) {
        for (let column = 0; column < columns; column++) values[row * columns + column] = sum[2 * column + part];
      }
    }
    options.onProgress?.((row + 1) / rows);
  }
  return given instanceof FieldSeries ? new FieldSeries(results, given.dates, { spans: given.spans }) : results[0];
}

function interleave(fields: readonly Field[]): Float64Array {
  const pairs = new Float64Array(2 * fields[0].values.length);
  for (const [part, { values }] of fields.entries()) {
    for (let node = 0; node < values.length; node++) {
      if (!Number.isFinite(values[node])) {
        throw new TesseralError('not-finite', `VGC needs a value at every node, but node ${node} is ${values[node]}.`);
      }
      pairs[2 * node + part] = values[node];
    }
  }
  return pairs;
}

function convolve(kernel: readonly Contribution[], spectra: Float64Array, sum: Float64Array): void {
  const { length } = sum;
  for (const { source, gains } of kernel) {
    const start = source * length;
    for (let order = 0; order < gains.length; order++) {
      const gain = gains[order];
      sum[2 * order] += gain * spectra[start + 2 * order];
      sum[2 * order + 1] += gain * spectra[start + 2 * order + 1];
      const negative = length - 2 * order;
      if (order === 0 || negative === 2 * order) continue;
      sum[negative] += gain * spectra[start + negative];
      sum[negative + 1] += gain * spectra[start + negative + 1];
    }
  }
}

function kernelOn(grid: Grid, options: VgcOptions): (row: number) => Contribution[] {
  const { polarRadius = 200e3, equatorialRadius = 500e3, anisotropy = 0.49, power = 1 } = options;
  checkPositive('polarRadius', polarRadius);
  checkPositive('equatorialRadius', equatorialRadius);
  checkPositive('anisotropy', anisotropy);
  if (anisotropy > 1) throw invalidArgument('anisotropy', 'at most 1', anisotropy);
  checkChoice('power', power, [1, 2]);
  const sharpest = Math.max(
    concentration('polarRadius', polarRadius, options),
    concentration('equatorialRadius', equatorialRadius, options),
  );
  const { weights, latitudes, columns } = grid;
  if (!weights || !grid.isRectangular || grid.period !== columns) {
    throw new TesseralError('grid-unsuitable', `VGC needs a rectangular grid of the whole sphere, not ${grid}.`);
  }
  const widestStep = Math.sqrt(anisotropy / sharpest) / RADIANS_PER_DEGREE / LEAST_WIDTH;
  if (180 / grid.rows > widestStep) {
    const cause = `This VGC kernel needs rows at most ${widestStep.toPrecision(2)}° apart, which ${grid} lacks.`;
    throw new TesseralError('grid-unsuitable', cause);
  }
  return (row) => {
    const sine = cosLatitude(latitudes[row]);
    const b = concentration('radius', polarRadius + (equatorialRadius - polarRadius) * sine ** power, options);
    const scale = (2 * b) / (Math.sqrt(anisotropy) * -Math.expm1(-2 * b) * columns);
    return Array.from(latitudes).flatMap((latitude, source) => {
      const exponent = (2 * b * Math.sin(((latitude - latitudes[row]) * RADIANS_PER_DEGREE) / 2) ** 2) / anisotropy;
      if (exponent > CUT) return [];
      const factor = scale * weights[source] * Math.exp(-exponent);
      const gains = scaledBessel(b * sine * cosLatitude(latitude)).subarray(0, (columns >> 1) + 1);
      return [{ source, gains: gains.map((gain) => factor * gain) }];
    });
  };
}

/** e^(−x) I_m(x), the Fourier series of exp(−x(1 − cos λ)), as far as it matters. By ratios, from the top down. */
function scaledBessel(x: number): Float64Array {
  const terms = new Float64Array(Math.ceil(Math.sqrt(2 * CUT * x)) + 12);
  for (let order = terms.length - 1, ratio = 0; order > 0; order--) {
    ratio = x / (2 * order + x * ratio);
    terms[order] = ratio;
  }
  terms[0] = 1;
  let total = 1;
  for (let order = 1; order < terms.length; order++) {
    terms[order] *= terms[order - 1];
    total += 2 * terms[order];
  }
  return terms.map((term) => term / total);
}
