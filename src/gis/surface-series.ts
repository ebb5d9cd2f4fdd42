// A smooth quantity at a fixed height is itself all but band-limited in geodetic latitude and longitude. Analysed
// once, it is one plain series, however many series, radii and formulas its definition takes.
import type { Coefficients } from '../core/coefficients.js';
import type { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import { gaussGrid } from '../core/grids/grids.js';
import { inSlices } from '../engine/breathe.js';
import { partOf, type RunOptions } from '../engine/options.js';
import { analyze } from '../transform/analysis.js';
import { synthesize } from '../transform/synthesis.js';

/** Computes one quantity on any grid. */
export type Sampler = (grid: Grid, options: RunOptions) => Promise<Field>;

/** A series in geodetic coordinates, and how well it stands for its quantity. */
export interface SurfaceSeries {
  readonly coefficients: Coefficients;
  /** The largest difference from the quantity at the nodes from which it was made. */
  readonly residual: number;
  /** The largest magnitude of the quantity there. */
  readonly largest: number;
}

/** The grid resolves more than is analysed, so that what the series lacks shows in the residual at any order. */
const SPARE_DEGREES = 8;
const SLICE = 2 ** 17;

/**
 * The degree that holds a series of degree `lmax` on an ellipsoid. Geodetic latitude and the radius modulate degree l
 * in phase and amplitude by l·f, at frequency 2; the side bands fall off as Bessel functions of that.
 */
export function surfaceDegree(lmax: number, flattening: number): number {
  return Math.ceil(lmax * (1 + 6 * flattening)) + 16;
}

/** The series of the given degree. A Gauss grid has twice as many nodes as it has terms, so the residual tests it. */
export async function fitSurfaceSeries(sample: Sampler, lmax: number, options: RunOptions): Promise<SurfaceSeries> {
  const degree = lmax + SPARE_DEGREES;
  const grid = gaussGrid(degree, { columns: 64 * Math.ceil((degree + 1) / 32) });
  const field = await sample(grid, partOf(options, 0, 2));
  const coefficients = await analyze(field, { ...partOf(options, 2, 4), lmax });
  const { values } = await synthesize(coefficients, grid, partOf(options, 3, 4));
  let residual = 0;
  let largest = 0;
  await inSlices(grid.size, SLICE, options.signal, (first, end) => {
    const [difference, magnitude] = compare(field.values.subarray(first, end), values.subarray(first, end));
    residual = Math.max(residual, difference);
    largest = Math.max(largest, magnitude);
  });
  return { coefficients, residual, largest };
}

function compare(exact: Float64Array, fitted: Float64Array): [number, number] {
  let difference = 0;
  let magnitude = 0;
  for (let node = 0; node < exact.length; node++) {
    difference = Math.max(difference, Math.abs(exact[node] - fitted[node]));
    magnitude = Math.max(magnitude, Math.abs(exact[node]));
  }
  return [difference, magnitude];
}
