// Many points at different radii. Degree l varies as exp((l + 1)u) with u = ln(R/r), which a short polynomial in u
// follows through a thin layer. So the series is interpolated from grids on a few spheres, at Chebyshev nodes in u.
// Its mean growth is divided out first. Else the rounding of the inner spheres would drown the values at outer points.
import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import type { Coefficients } from '../../core/coefficients.js';
import type { Parallels } from '../../core/grids/parallels.js';
import { chebyshevNodes, lagrangeBasis } from '../../core/numerics/polynomial.js';
import { inSlices } from '../../engine/breathe.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import { FLAG_RADIAL } from '../../engine/series.js';
import { seriesOf } from '../routes/series.js';
import { spectrum } from '../spectra/spectra.js';
import { BEST_ACCURACY, cheapestWindow, directCost, transformThroughGrid } from './interpolation.js';
import { createWindow, type Window } from './window.js';

/** Up to this degree the sums stay direct. They cost little, and in a planet's field dwarf the rest. */
export const LAST_DIRECT_DEGREE = 32;

/** Errors follow the largest field in the layer, less its mean growth. That may be so many times the smallest. */
const MOST_SAG = 16;

/** A power below this may have lost digits to underflow. */
const LEAST_POWER = 1e-280;

const MOST_SHELLS = 32;
const SLICE = 2 ** 14;

/** The radii at which u is within `reach` of ln(`center`). */
interface Layer {
  readonly center: number;
  readonly reach: number;
}

/** The spheres of one set. */
interface Stack {
  /** Their u, from the centre of the layer. */
  readonly nodes: Float64Array;
  /** The root mean square of the set grows as exp(slope·u) from one end of the layer to the other. */
  readonly slope: number;
}

/** Spheres for each set, and the window that interpolates on them. */
export interface Shells {
  readonly center: number;
  readonly stacks: readonly Stack[];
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

  const layer = layerOf(radiusRatio ?? Float64Array.of(1));
  const stacks: Stack[] = [];
  let cost = 0;
  for (const set of sets) {
    const stack = stackOf(set, layer);
    if (!stack) return undefined;
    cost += stack.nodes.length * shape.cost;
    if (cost >= direct) return undefined;
    stacks.push(stack);
  }
  return { center: layer.center, stacks, window: createWindow(lmax, shape.length, shape.width) };
}

function layerOf(ratios: Float64Array): Layer {
  let [lowest, highest] = [ratios[0], ratios[0]];
  for (let point = 1; point < ratios.length; point++) {
    lowest = Math.min(lowest, ratios[point]);
    highest = Math.max(highest, ratios[point]);
  }
  const reach = Math.log(highest / lowest) / 2;
  // Radii that differ by their rounding alone are one.
  return { center: lowest * Math.exp(reach), reach: reach <= 2 * Number.EPSILON ? 0 : reach };
}

const total = (terms: Float64Array): number => terms.reduce((sum, term) => sum + term, 0);
const countNonzero = ({ values }: Coefficients): number =>
  values.reduce((count, value) => count + Number(value !== 0), 0);

/** The fewest spheres that keep the error at every radius a small share of the field at that radius. */
function stackOf(set: Coefficients, { center, reach }: Layer): Stack | undefined {
  const power = spectrum(set).fill(0, 0, LAST_DIRECT_DEGREE + 1);
  const powerAt = (depth: number, slope: number): Float64Array =>
    power.map((own, degree) => own * center ** (2 * degree + 2) * Math.exp(2 * (degree + 1 - slope) * depth));
  const [inner, outer] = [reach, -reach].map((depth) => total(powerAt(depth, 0)));
  if (inner === 0 && countNonzero(set) === countNonzero(set.copy({ lmax: LAST_DIRECT_DEGREE })))
    return { nodes: new Float64Array(), slope: 0 };
  if (!(outer > LEAST_POWER && inner < 1 / LEAST_POWER)) return undefined;
  const slope = reach && (Math.log(inner) - Math.log(outer)) / (4 * reach);

  // With n nodes, exp(xt) on |t| ≤ 1 is off by at most 2(x/2)ⁿ/n! of its largest value. These are the squares.
  const atOuterEnd = powerAt(-reach, slope);
  const errors = powerAt(reach, slope).map((own, degree) => 4 * Math.max(own, atOuterEnd[degree]));
  const largest = total(atOuterEnd);
  for (let count = 1; count <= MOST_SHELLS; count++) {
    for (let degree = 0; degree < errors.length; degree++)
      errors[degree] *= (((degree + 1 - slope) * reach) / (2 * count)) ** 2;
    if (!(total(errors) / largest <= (BEST_ACCURACY / 10) ** 2)) continue;
    const nodes = chebyshevNodes(count, -reach, reach);
    return nodes.every((node) => MOST_SAG ** 2 * total(powerAt(node, slope)) >= largest) ? { nodes, slope } : undefined;
  }
  return undefined;
}

/** Adds the degrees above LAST_DIRECT_DEGREE to `outputs`. */
export async function addThroughShells(
  { center, stacks, window }: Shells,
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
      if (radiusRatio) depths[point] = Math.log(radiusRatio[point] / center);
    }
  });
  for (const [index, set] of sets.entries()) {
    const { nodes, slope } = stacks[index];
    const run = partOf(options, index, sets.length);
    // The small parts are added up first, so that they are rounded against the low degrees only once.
    const sums = new Float64Array(longitudes.length);
    for (const [shell, node] of nodes.entries()) {
      const degreeFactors = new Float64Array(set.lmax + 1).map((_, degree) =>
        degree > LAST_DIRECT_DEGREE ? center ** (degree + 1) * Math.exp((degree + 1 - slope) * node) : 0,
      );
      const part = partOf(run, shell, nodes.length);
      const operator = { rule: 'sample', spin: 0, degreeFactors } as const;
      await transformThroughGrid('synthesis', operator, window, [set], { latitudes, longitudes }, [values], part);
      const weightAt = lagrangeBasis(nodes, shell);
      await forEachSlice((first, end) => {
        for (let point = first; point < end; point++) sums[point] += weightAt(depths[point]) * values[point];
      });
    }
    await forEachSlice((first, end) => {
      for (let point = first; point < end; point++)
        outputs[index][point] += Math.exp(slope * depths[point]) * sums[point];
    });
    if (nodes.length === 0) run.onProgress?.(1);
  }
}
