// Many points at different radii. Degree l varies as exp((l + 1)u) with u = ln(R/r), which a short polynomial in u
// follows through a thin layer. So the series is interpolated from grids on a few spheres, at Chebyshev nodes in u.
import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import type { Coefficients } from '../../core/coefficients.js';
import type { Parallels } from '../../core/grids/parallels.js';
import { inSlices } from '../../engine/breathe.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import { FLAG_RADIAL } from '../../engine/series.js';
import { seriesOf } from '../routes/series.js';
import { spectrum } from '../spectra/spectra.js';
import { BEST_ACCURACY, cheapestWindow, directCost, transformThroughGrid } from './interpolation.js';
import { createWindow, type Window } from './window.js';

/** Up to this degree the sums stay direct. They cost little, and in a planet's field dwarf the rest. */
export const LAST_DIRECT_DEGREE = 32;

/** The interpolation's error follows the field on the innermost sphere. That may be so many times the points' field. */
const MOST_GROWTH = 16;

const MOST_SHELLS = 32;
const SAMPLED_POINTS = 32;
const SLICE = 2 ** 14;

/** Spheres, and the window that interpolates on each. */
export interface Shells {
  /** ln(R/r), from the innermost sphere outward. */
  readonly nodes: Float64Array;
  readonly window: Window;
}

/** The shells for the degrees above LAST_DIRECT_DEGREE, unless direct sums are faster or noticeably more accurate. */
export function chooseShells(
  sets: readonly Coefficients[],
  { cosine, radiusRatio }: Parallels,
  maxBytes?: number,
): Shells | undefined {
  const lmax = Math.max(...sets.map((set) => set.lmax));
  if (lmax <= 2 * LAST_DIRECT_DEGREE) return undefined;
  const series = seriesOf({ rule: 'sample', spin: 0 }, [sets.find((set) => set.lmax === lmax) as Coefficients]);
  const direct = directCost(
    { ...series, components: sets.length, flags: radiusRatio ? FLAG_RADIAL : 0 },
    cosine.length,
  );
  const shape = cheapestWindow(series, 1, cosine.length, BEST_ACCURACY, maxBytes);
  if (!shape || sets.length * shape.cost >= direct) return undefined;

  const ratios = radiusRatio ?? Float64Array.of(1);
  const nodes = chebyshevNodes(ratios, lmax);
  if (!nodes || nodes.length * sets.length * shape.cost >= direct) return undefined;
  if (!sets.every((set) => growsLittle(set, nodes[0], ratios))) return undefined;
  return { nodes, window: createWindow(lmax, shape.length, shape.width) };
}

/** With n nodes, exp(xt) on |t| ≤ 1 is off by at most 2(x/2)ⁿ/n! of its largest value. */
function chebyshevNodes(ratios: Float64Array, lmax: number): Float64Array | undefined {
  let [lowest, highest] = [ratios[0], ratios[0]];
  for (let point = 1; point < ratios.length; point++) {
    lowest = Math.min(lowest, ratios[point]);
    highest = Math.max(highest, ratios[point]);
  }
  const reach = Math.log(highest / lowest) / 2;
  const middle = Math.log(lowest) + reach;
  // Radii that differ by their rounding alone are one.
  if (reach <= 2 * Number.EPSILON) return Float64Array.of(middle);
  for (let count = 1, error = 2; count <= MOST_SHELLS; count++) {
    error *= ((lmax + 1) * reach) / (2 * count);
    if (error > BEST_ACCURACY / 10) continue;
    return new Float64Array(count).map((_, node) => middle + reach * Math.cos((Math.PI * (node + 0.5)) / count));
  }
  return undefined;
}

function growsLittle(set: Coefficients, innermost: number, ratios: Float64Array): boolean {
  const power = spectrum(set);
  const powerAt = (node: number, first: number): number =>
    power.reduce((sum, own, degree) => (degree < first ? sum : sum + own * Math.exp(2 * (degree + 1) * node)), 0);
  let atPoints = 0;
  for (let sample = 0; sample < SAMPLED_POINTS; sample++) {
    const point = Math.floor(((sample + 0.5) / SAMPLED_POINTS) * ratios.length);
    atPoints += powerAt(Math.log(ratios[point]), 0) / SAMPLED_POINTS;
  }
  return Number.isFinite(atPoints) && powerAt(innermost, LAST_DIRECT_DEGREE + 1) <= MOST_GROWTH ** 2 * atPoints;
}

/** Adds the degrees above LAST_DIRECT_DEGREE to `outputs`. */
export async function addThroughShells(
  { nodes, window }: Shells,
  sets: readonly Coefficients[],
  { cosine, sine, radiusRatio }: Parallels,
  longitudes: Float64Array,
  outputs: readonly Float64Array[],
  options: RunOptions,
): Promise<void> {
  const [latitudes, depths, values] = [0, 1, 2].map(() => new Float64Array(longitudes.length));
  const forEachSlice = (work: (first: number, end: number) => void): Promise<void> =>
    inSlices(longitudes.length, SLICE, options.signal, work);
  await forEachSlice((first, end) => {
    for (let point = first; point < end; point++) {
      latitudes[point] = Math.atan2(cosine[point], sine[point]) / RADIANS_PER_DEGREE;
      if (radiusRatio) depths[point] = Math.log(radiusRatio[point]);
    }
  });
  for (const [index, set] of sets.entries()) {
    // The small parts are added up first, so that they are rounded against the low degrees only once.
    const sums = new Float64Array(longitudes.length);
    for (const [shell, node] of nodes.entries()) {
      const degreeFactors = new Float64Array(set.lmax + 1).map((_, degree) =>
        degree > LAST_DIRECT_DEGREE ? Math.exp((degree + 1) * node) : 0,
      );
      const part = partOf(options, index * nodes.length + shell, sets.length * nodes.length);
      const operator = { rule: 'sample', spin: 0, degreeFactors } as const;
      await transformThroughGrid('synthesis', operator, window, [set], { latitudes, longitudes }, [values], part);
      const others = nodes.filter((other) => other !== node);
      const scale = others.reduce((product, other) => product / (node - other), 1);
      await forEachSlice((first, end) => {
        for (let point = first; point < end; point++) {
          let weight = scale;
          for (let other = 0; other < others.length; other++) weight *= depths[point] - others[other];
          sums[point] += weight * values[point];
        }
      });
    }
    for (let point = 0; point < sums.length; point++) outputs[index][point] += sums[point];
  }
}
