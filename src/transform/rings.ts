import type { Grid } from '../core/grid.js';
import type { Parallels } from '../core/parallels.js';
import { ABSENT, PAIR, PAIR_LENGTH, sortFromEquator } from '../engine/ring-pairs.js';

/** The rows of a grid as the kernels want them: mirror images paired, from the equator to the poles. */
export function pairRings(grid: Grid, { cosine, sine, radiusRatio }: Parallels, weights?: Float64Array): Float64Array {
  const { columns, period = 0 } = grid;
  const pairs = new Float64Array(grid.rows * PAIR_LENGTH);
  let start = -PAIR_LENGTH;
  for (const row of sortFromEquator(cosine, sine)) {
    const side = cosine[row] < 0 ? PAIR.south : PAIR.north;
    const ratio = radiusRatio?.[row] ?? 1;
    const weight = weights ? weights[row] / period : 0;
    const completesPair =
      start >= 0 &&
      pairs[start + side] === ABSENT &&
      pairs[start + PAIR.cosine] === Math.abs(cosine[row]) &&
      pairs[start + PAIR.sine] === sine[row] &&
      pairs[start + PAIR.radiusRatio] === ratio &&
      pairs[start + PAIR.weight] === weight;
    if (!completesPair) {
      start += PAIR_LENGTH;
      pairs[start + PAIR.cosine] = Math.abs(cosine[row]);
      pairs[start + PAIR.sine] = sine[row];
      pairs[start + PAIR.radiusRatio] = ratio;
      pairs[start + PAIR.weight] = weight;
      pairs[start + PAIR.columns] = columns;
      // No FFT is that long; such a ring takes the chirp transform in any case.
      pairs[start + PAIR.period] = period < 2 ** 30 ? period : 0;
      pairs[start + PAIR.origin] = grid.geometry.west;
      pairs[start + PAIR.step] = grid.geometry.longitudeStep;
      pairs[start + PAIR.north] = pairs[start + PAIR.south] = ABSENT;
    }
    pairs[start + side] = row * columns;
  }
  return pairs.slice(0, start + PAIR_LENGTH);
}
