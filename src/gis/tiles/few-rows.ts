// A tile that spans only a few of the model's shortest waves is, along each column, a polynomial of low degree. Sums
// on its Chebyshev parallels then give all rows, whatever the quantity.
import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import { Field } from '../../core/field.js';
import { latitudeGrid } from '../../core/grids/grids.js';
import { inSlices } from '../../engine/breathe.js';
import type { Sampler } from '../surface-series.js';

/** Relative to the largest value of the rows that are checked. It leaves room for the rounding of the sums. */
const TOLERANCE = 5e-10;

/** With more parallels than this, interpolating costs what it saves. */
const MOST_NODES = 128;

const ROWS_PER_SLICE = 16;

/** `sample` for tiles, from fewer rows where three further ones show that those are enough. */
export function withFewRows(sample: Sampler, lmax: number): Sampler {
  return async (grid, run) => {
    const { rows, columns, latitudes, geometry } = grid;
    const nodes = chebyshevLatitudes(latitudes[0], latitudes[rows - 1], lmax);
    if (nodes.length > Math.min(MOST_NODES, rows / 2)) return sample(grid, run);

    const checked = [0, Math.floor(0.4 * rows), rows - 1];
    const { west, longitudeStep } = geometry;
    const chosen = [...nodes, ...checked.map((row) => latitudes[row])];
    const sums = await sample(latitudeGrid({ latitudes: chosen, columns, west, longitudeStep }), run);
    const values = new Float64Array(grid.size);
    const rowOf = (row: number): Float64Array => values.subarray(row * columns, (row + 1) * columns);
    await inSlices(rows, ROWS_PER_SLICE, run.signal, (first, end) => {
      for (let row = first; row < end; row++) combineRows(weightsAt(nodes, latitudes[row]), sums.values, rowOf(row));
    });

    // A jump or a kink anywhere in a column spoils all of it, and so shows in these rows.
    const exact = sums.values.subarray(nodes.length * columns);
    const limit = TOLERANCE * exact.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    const isExact = checked.every((row, index) =>
      rowOf(row).every((value, column) => Math.abs(value - exact[index * columns + column]) <= limit),
    );
    return isExact ? new Field(grid, values, sums.metadata) : sample(grid, run);
  };
}

/**
 * A wave that turns by x from the middle to an edge has the Chebyshev coefficients J_n(x), which fall below 1e-11 about
 * 8 ∛x terms beyond n = x. Products of the series have waves up to twice its degree.
 */
function chebyshevLatitudes(north: number, south: number, lmax: number): Float64Array {
  const reach = (north - south) / 2;
  const turn = 2 * (lmax + 2) * reach * RADIANS_PER_DEGREE;
  const length = Math.ceil(turn + 8 * Math.cbrt(turn)) + 4;
  return Float64Array.from({ length }, (_, node) => north - reach * (1 - Math.cos((Math.PI * (node + 0.5)) / length)));
}

/** Lagrange's weights, in barycentric form. */
function weightsAt(nodes: Float64Array, latitude: number): Float64Array {
  if (nodes.includes(latitude)) return nodes.map((node) => Number(node === latitude));
  const terms = nodes.map(
    (node, index) => ((index % 2 ? -1 : 1) * Math.sin((Math.PI * (index + 0.5)) / nodes.length)) / (latitude - node),
  );
  const total = terms.reduce((sum, term) => sum + term);
  return terms.map((term) => term / total);
}

function combineRows(weights: Float64Array, rows: Float64Array, target: Float64Array): void {
  const columns = target.length;
  for (let node = 0; node < weights.length; node++) {
    const weight = weights[node];
    const start = node * columns;
    for (let column = 0; column < columns; column++) target[column] += weight * rows[start + column];
  }
}
