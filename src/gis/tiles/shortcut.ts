// Tiles from one surface series in place of the model, wherever that gives the same values.
import { Field } from '../../core/field.js';
import type { Metadata } from '../../core/metadata.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import { synthesize } from '../../transform/synthesis.js';
import { fitSurfaceSeries, type Sampler, surfaceDegree } from '../surface-series.js';

/** Relative to the largest value. Quantities that are a small difference of large sums round to half of it. */
const TOLERANCES = { float64: 1e-10, float32: 1e-4 };

/** Above this degree, making the series would take as long as a screen full of tiles, and 100 MB. */
const HIGHEST_DEGREE = 1200;

/** So low a degree costs a tile nothing, and holds products, roots and quotients of short series. */
const FREE_DEGREE = 240;

/** A faster sampler of the same values, if there is one. `metadata` is what `sample` gives its fields. */
export async function findShortcut(
  sample: Sampler,
  metadata: Metadata,
  options: RunOptions,
  arithmetic: keyof typeof TOLERANCES,
): Promise<Sampler | undefined> {
  const { lmax = 0, ellipsoid } = metadata;
  const linear = surfaceDegree(lmax, ellipsoid?.flattening ?? 0);
  if (linear > HIGHEST_DEGREE) return undefined;
  const degrees = 2 * linear < FREE_DEGREE ? [linear, FREE_DEGREE] : [linear];
  for (const [attempt, degree] of degrees.entries()) {
    const part = partOf(options, attempt, degrees.length);
    const { coefficients, residual, largest } = await fitSurfaceSeries(sample, degree, part);
    if (residual > TOLERANCES[arithmetic] * largest) continue;
    return async (grid, run) =>
      new Field(grid, (await synthesize(coefficients, grid, { ...run, arithmetic })).values, metadata);
  }
  return undefined;
}
