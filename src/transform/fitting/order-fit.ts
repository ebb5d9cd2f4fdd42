// Least squares order by order: on whole rings with one weight each, the orders do not mix.
import type { RealArray } from '../../core/buffers.js';
import type { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import type { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { orderOffset } from '../../core/layout.js';
import type { CallJob } from '../../engine/calls.js';
import type { RunOptions } from '../../engine/options.js';
import { fourierAmplitudes } from '../order.js';
import { execute } from '../routes/execute.js';
import { northToSouth, scaleRows } from './row-weights.js';

export interface OrderFit {
  readonly orders: readonly number[];
  /** One for each row, 1 in all. */
  readonly weights: Float64Array;
  /** How many columns make a circle. */
  readonly period: number;
  readonly maxCondition: number;
}

/** The highest degree for which no order has more unknowns than rows. Order 1 vanishes at the poles. */
export function fittableDegree({ latitudes }: Grid, weights: Float64Array): number {
  const distinct = [...new Set(latitudes.filter((_, row) => weights[row] > 0))];
  return Math.min(distinct.length - 1, distinct.filter((latitude) => Math.abs(latitude) < 90).length);
}

/** The FitRing list of native/functions/functions.h, folded at the equator if rows and weights are symmetric. */
function equationsOf(grid: Grid, weights: Float64Array): { rings: Float64Array; count: number; isFolded: boolean } {
  const { cosine, sine } = grid.parallels;
  const rows = northToSouth(grid).filter((row) => weights[row] > 0);
  const mirrors = [...rows].reverse();
  const isFolded = rows.every((row, index) => {
    const mirror = mirrors[index];
    return cosine[row] === -cosine[mirror] && sine[row] === sine[mirror] && weights[row] === weights[mirror];
  });
  const count = isFolded ? Math.ceil(rows.length / 2) : rows.length;
  const rings = rows.slice(0, count).flatMap((row, index) => {
    const mirror = isFolded ? mirrors[index] : row;
    return [cosine[row], sine[row], Math.sqrt(weights[row] * (mirror === row ? 1 : 2)), row, mirror];
  });
  return { rings: Float64Array.from(rings), count, isFolded };
}

/** Writes the 4π-normalised fit of each field to its result. All fields share one factorisation. */
export async function fitOrders(
  fields: readonly Field<RealArray>[],
  results: readonly Coefficients[],
  { orders, weights, period, maxCondition }: OrderFit,
  options: RunOptions,
): Promise<void> {
  const { grid } = fields[0];
  const { lmax } = results[0];
  const { rings, count, isFolded } = equationsOf(grid, weights);
  const sums: Float64Array[] = [];
  for (const field of fields) {
    const isAllUsed = period === grid.columns && !weights.includes(0);
    const used = isAllUsed ? field : await scaleRows(field, weights.map(Math.sign), options.signal);
    sums.push(await fourierAmplitudes(used, orders[orders.length - 1], { ...options, onProgress: undefined }));
  }
  for (const { values } of results) values.fill(0);
  const rowPairs = 2 * grid.rows;
  const lengthOf = (order: number): number => 2 * (lmax + 1 - order);
  const job: CallJob = {
    kind: 'calls',
    costs: orders.map((order) => {
      const unknowns = lmax + 1 - order;
      return count * unknowns * (1e-5 + 2e-7 * (unknowns / (isFolded ? 2 : 1) + 4 * fields.length));
    }),
    prepare(index) {
      const order = orders[index];
      const scale = (order === 0 || 2 * order === period ? 1 : 2) / period;
      const amplitudes = new Float64Array(fields.length * rowPairs);
      for (const [field, all] of sums.entries()) {
        for (let at = 0; at < rowPairs; at++) amplitudes[field * rowPairs + at] = scale * all[order * rowPairs + at];
      }
      return {
        name: 'functions_fit_order',
        arguments: [
          ...[{ input: rings }, count, Number(isFolded), lmax, order],
          ...[{ input: amplitudes }, grid.rows, fields.length],
          ...[{ output: fields.length * lengthOf(order) }, { output: 1 }],
        ],
      };
    },
    finish(index, [solutions, [condition]]) {
      const order = orders[index];
      if (!(condition <= maxCondition && Number.isFinite(condition))) {
        const growth = Number.isFinite(condition) ? `${condition.toExponential(1)} times` : 'without bound';
        throw new TesseralError(
          'ill-posed',
          `The rows of ${grid} do not determine order ${order} up to degree ${lmax}: errors in the data would grow ` +
            `${growth}. Lower lmax, use fit with damping, or raise maxCondition from ${maxCondition}.`,
        );
      }
      const length = lengthOf(order);
      if (order === 0) for (let sine = 1; sine < solutions.length; sine += 2) solutions[sine] = 0;
      for (const [field, { values }] of results.entries()) {
        values.set(solutions.subarray(field * length, (field + 1) * length), orderOffset(lmax, order));
      }
    },
  };
  await execute([job], options);
}
