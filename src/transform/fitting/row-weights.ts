// The weights that the analysis methods of Sneeuw (1994) give to the rows of a grid. Each set adds up to 1.
import { allocateValues, type RealArray } from '../../core/buffers.js';
import { invalidArgument } from '../../core/checks.js';
import { readCoordinate } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { gaussRule } from '../../core/grids/quadrature.js';
import { inSlices } from '../../engine/breathe.js';

/** Interpolatory weights whose absolute values add up to more than this would mostly sum up noise. */
const MAX_AMPLIFICATION = 1e6;

const RADIX = 2 ** 400;

export function northToSouth({ latitudes }: Grid): number[] {
  return [...latitudes.keys()].sort((a, b) => latitudes[b] - latitudes[a]);
}

/** A copy with a factor on each row. Rows with the factor 0, and columns that repeat a meridian, are not read. */
export async function scaleRows(
  { grid, values }: Field<RealArray>,
  factors: Float64Array,
  signal?: AbortSignal,
): Promise<Field> {
  const { rows, columns, period = columns } = grid;
  const scaled = allocateValues(grid.size);
  await inSlices(rows, Math.ceil(2 ** 18 / columns), signal, (first, end) => {
    for (let row = first; row < end; row++) {
      const factor = factors[row];
      if (factor === 0) continue;
      for (let index = row * columns; index < row * columns + period; index++) scaled[index] = factor * values[index];
    }
  });
  return new Field(grid, scaled);
}

/** The caller's weights, one for each row. */
export function readWeights(grid: Grid, given: ArrayLike<number>): Float64Array {
  if (typeof given !== 'object' || given === null) throw invalidArgument('weights', 'an array of numbers', given);
  if (given.length !== grid.rows) {
    throw new TesseralError(
      'size-mismatch',
      `weights holds ${given.length} numbers, but ${grid} needs one for each of its ${grid.rows} rows.`,
    );
  }
  const weights = readCoordinate('weights', given, grid.rows);
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0) throw invalidArgument(`weights[${negative}]`, 'zero or more', weights[negative]);
  return normalized(weights);
}

export function sineWeights(grid: Grid): Float64Array {
  return normalized(grid.parallels.sine);
}

function normalized(weights: Float64Array): Float64Array {
  const largest = weights.reduce((a, b) => Math.max(a, b));
  if (largest === 0) throw new TesseralError('grid-unsuitable', 'Every row has the weight 0, so there are no data.');
  const sum = weights.reduce((total, weight) => total + weight / largest, 0);
  return weights.map((weight) => weight / largest / sum);
}

/** Weights sin θ stand for areas only if the rows are spaced evenly, or as nearly so as Gauss rows. */
export function areaWeights(grid: Grid): Float64Array {
  const sorted = northToSouth(grid).map((row) => grid.latitudes[row]);
  const [north, south] = [sorted[0], sorted[grid.rows - 1]];
  const step = grid.rows > 1 ? (north - south) / (grid.rows - 1) : 90;
  const isEven = sorted.every((latitude, index) => Math.abs(north - index * step - latitude) < 0.05 * step);
  if (!isEven || Math.max(90 - north, 90 + south) > 1.05 * step) {
    throw new TesseralError(
      'grid-unsuitable',
      `Approximate quadrature needs evenly spaced rows from pole to pole, which ${grid} lacks. Use least squares.`,
    );
  }
  return sineWeights(grid);
}

export function gaussWeights(grid: Grid): Float64Array {
  const rule = gaussRule(grid.rows);
  const weights = new Float64Array(grid.rows);
  for (const [node, row] of northToSouth(grid).entries()) {
    if (Math.abs(grid.latitudes[row] - rule.latitudes[node]) > 1e-9) {
      throw new TesseralError(
        'grid-unsuitable',
        `The second Neumann method needs Gauss rows, but row ${row} of ${grid} lies at ${grid.latitudes[row]}°, ` +
          `not ${rule.latitudes[node]}°. Use gaussGrid, the first Neumann method or least squares.`,
      );
    }
    weights[row] = rule.weights[node];
  }
  return weights;
}

/**
 * The solution of Σ w_i P_l(x_i) = δ_l0 for all l below the number of rows, in O(rows²): w_i is the mean of the
 * Lagrange polynomial Π(x) / ((x − x_i) Π′(x_i)), with Π(x) = ∏ (x − x_j), which a Gauss rule finds exactly.
 */
export async function interpolatoryWeights(grid: Grid, signal?: AbortSignal): Promise<Float64Array> {
  const { rows } = grid;
  const { cosine, sine } = grid.parallels;
  const rule = gaussRule(Math.ceil(rows / 2));
  const differences = new Float64Array(rows);

  /** Fills `differences` with x − x_j, and returns the product of those that are not zero as m × RADIX^shifts. */
  function multiplyOut(x: number, s: number): { mantissa: number; shifts: number; zeros: number } {
    let [mantissa, shifts, zeros] = [1, 0, 0];
    for (let row = 0; row < rows; row++) {
      // Near a pole the sines have the digits that the cosines lack.
      const isPolar = x * cosine[row] > 0.5;
      differences[row] = isPolar ? ((sine[row] - s) * (sine[row] + s)) / (x + cosine[row]) : x - cosine[row];
      if (differences[row] === 0) zeros++;
      else mantissa *= differences[row];
      const shift = Number(Math.abs(mantissa) > RADIX) - Number(Math.abs(mantissa) < 1 / RADIX);
      if (shift !== 0) [mantissa, shifts] = [mantissa / RADIX ** shift, shifts + shift];
    }
    return { mantissa, shifts, zeros };
  }

  // For well-spread rows Π is about 2^−rows, a factor that cancels.
  const unshifted = ({ mantissa, shifts }: { mantissa: number; shifts: number }): number =>
    mantissa * RADIX ** (shifts + Math.round(rows / Math.log2(RADIX)));
  const slice = Math.ceil(2 ** 17 / rows);
  const slopes = new Float64Array(rows);
  await inSlices(rows, slice, signal, (first, end) => {
    for (let row = first; row < end; row++) {
      const product = multiplyOut(cosine[row], sine[row]);
      slopes[row] = product.zeros > 1 ? 0 : unshifted(product);
    }
  });
  const weights = new Float64Array(rows);
  await inSlices(rule.weights.length, slice, signal, (first, end) => {
    for (let node = first; node < end; node++) {
      const product = multiplyOut(rule.parallels.cosine[node], rule.parallels.sine[node]);
      const share = rule.weights[node] * unshifted(product);
      if (product.zeros > 0) weights[differences.indexOf(0)] += rule.weights[node];
      else for (let row = 0; row < rows; row++) weights[row] += share / (differences[row] * slopes[row]);
    }
  });
  const amplification = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  if (amplification <= MAX_AMPLIFICATION && !slopes.includes(0)) return weights;
  throw new TesseralError(
    'ill-posed',
    `The rows of ${grid} repeat or are spread too unevenly for the first Neumann method: its weights would magnify ` +
      `errors more than ${MAX_AMPLIFICATION} times. Use least squares.`,
  );
}
