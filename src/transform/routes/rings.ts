// A grid as the kernels want it: mirror images paired, from the equator to the poles, with the weights of a rule.
import { type Grid, periodOf } from '../../core/grid.js';
import type { EllipsoidShape, Parallels } from '../../core/grids/parallels.js';
import { withoutFactors } from '../../core/numerics/factors.js';
import { ABSENT, PAIR, PAIR_LENGTH, type Rings, sortFromEquator } from '../../engine/ring-pairs.js';
import { hasFamilies, type Series } from '../../engine/series.js';

/** `sample`: synthesis and its adjoint. `integrate`: analysis and its adjoint. */
export type Rule = 'sample' | 'integrate';

/** A height above an ellipsoid, in metres, at which the latitudes of a grid are geodetic. */
export interface Surface {
  readonly ellipsoid: EllipsoidShape;
  readonly height: number;
  readonly referenceRadius: number;
}

export interface RingOptions {
  /** Where the rows lie, if not on the grid's own parallels. */
  readonly parallels?: Parallels;
  /** Where those parallels come from, if it is such a surface. */
  readonly surface?: Surface;
  /** A factor for each frequency 0 … lmax, in colatitude and in longitude. Needs equally spaced, global rows. */
  readonly filter?: Float64Array;
}

/** Measured costs, in degrees of the plain Legendre stage on one ring. Some kernels have no families of orders. */
const COST = { pointOfFft: 80, pointOfChirp: 350, degreeWithoutFamily: 2.3 };

/** Degree l is e^(l·f) times as large at a pole as at the equator, and resampling spreads its rounding over all rows. */
const MOST_GROWTH = 8;

const UNIT_SPHERE: Surface = { ellipsoid: { semiMajorAxis: 1, flattening: 0 }, height: 0, referenceRadius: 1 };

/** The last pairs of each rule on each grid: hot loops ask for the same ones again. */
const recentPairs = new WeakMap<Grid, Map<Rule, { readonly mres: number; readonly pairs: Float64Array }>>();

export function ringsOf(grid: Grid, rule: Rule, series: Series, options: RingOptions = {}): Rings {
  const { parallels, surface = parallels ? undefined : UNIT_SPHERE, filter } = options;
  const { circle } = grid;
  const degree = surface ? meridianDegree(series.lmax, surface) : Infinity;
  const integrates = rule === 'integrate' && integratesInterpolant(grid);
  // Resampling holds the amplitudes of all rings at once, which must stay below the size of the field.
  const savesTime =
    circle !== undefined &&
    2 * series.orderCount <= grid.columns + 1 &&
    isWorthResampling(series, circle.length, degree);
  if (!circle || !surface || !(integrates || savesTime || filter)) {
    const { orderStep } = series;
    return { pairs: parallels ? pairRings(grid, parallels, rule, orderStep) : ownPairs(grid, rule, orderStep) };
  }
  const { semiMajorAxis, flattening } = surface.ellipsoid;
  const shape = [
    flattening * (2 - flattening),
    surface.height / semiMajorAxis,
    surface.referenceRadius / semiMajorAxis,
  ];
  return {
    pairs: ownPairs(grid, rule, series.orderStep),
    meridian: Float64Array.of(
      circle.length,
      circle.shift,
      Number(integrates),
      degree,
      ...shape,
      Number(!!filter),
      ...(filter ?? []),
    ),
  };
}

/** Whether the rings that it saves outweigh its FFTs. The number of sets has no say, since it must not change rounding. */
function isWorthResampling(series: Series, length: number, degree: number): boolean {
  const saved = (length / 2 - degree) * series.lmax * (hasFamilies(series) ? 1 : COST.degreeWithoutFamily);
  const perPoint = withoutFactors(length, [2, 3, 5, 7]) <= 13 ? COST.pointOfFft : COST.pointOfChirp;
  return saved > perPoint * length + COST.pointOfFft * 2 * degree;
}

/**
 * The highest frequency along a meridian that is above rounding, or Infinity where resampling is not to be trusted.
 * An ellipsoid modulates degree l at frequency 2, by less than A = l·f, so side band n is below (eA/n)ⁿ.
 */
function meridianDegree(lmax: number, { ellipsoid: { semiMajorAxis, flattening }, height }: Surface): number {
  const modulation = lmax * flattening;
  if (modulation === 0) return lmax;
  if (modulation > MOST_GROWTH || height < -semiMajorAxis / 100) return Infinity;
  let bands = 1;
  while (((Math.E * modulation) / bands) ** bands > 1e-17) bands++;
  return lmax + 2 * bands;
}

function ownPairs(grid: Grid, rule: Rule, mres: number): Float64Array {
  const recent = recentPairs.get(grid) ?? new Map();
  if (recent.get(rule)?.mres !== mres) recent.set(rule, { mres, pairs: pairRings(grid, grid.parallels, rule, mres) });
  recentPairs.set(grid, recent);
  return recent.get(rule).pairs;
}

function integratesInterpolant(grid: Grid): boolean {
  return grid.geometry.kind === 'regular' && grid.circle !== undefined;
}

/** The share of the sphere of each row, or of the meridian circle where the kernels supply the sine. */
function sharesOf(grid: Grid): Float64Array | undefined {
  const { circle } = grid;
  if (!circle || !integratesInterpolant(grid)) return grid.weights;
  return grid.parallels.sine.map((sine) => (sine === 0 ? 1 : 2) / circle.length);
}

/**
 * How many columns an analysis reads: a whole circle, or else whole repeats of a field whose orders are multiples
 * of mres. Zero if the ring has neither.
 */
export function countedColumns(columns: number, step: number, mres: number): number {
  const period = periodOf(step);
  if (period !== undefined && period <= columns) return period;
  const repeat = periodOf(step * mres);
  return repeat === undefined ? 0 : columns - (columns % repeat);
}

/** With mres the Fourier stage counts orders in multiples of it, on longitudes that are mres times as large. */
function pairRings(grid: Grid, { cosine, sine, radiusRatio }: Parallels, rule: Rule, mres: number): Float64Array {
  const shares = rule === 'integrate' ? sharesOf(grid) : undefined;
  const pairs = new Float64Array(grid.rows * PAIR_LENGTH);
  const ring = new Float64Array(PAIR_LENGTH).fill(ABSENT);
  let start = -PAIR_LENGTH;
  for (const row of sortFromEquator(cosine, sine)) {
    const { offset, columns, west, step } = grid.ring(row);
    const counted = shares ? countedColumns(columns, step, mres) : columns;
    const period = periodOf(step * mres) ?? 0;
    ring[PAIR.cosine] = Math.abs(cosine[row]);
    ring[PAIR.sine] = sine[row];
    ring[PAIR.radiusRatio] = radiusRatio?.[row] ?? 1;
    ring[PAIR.weight] = shares ? shares[row] / counted : 1;
    ring[PAIR.columns] = columns;
    ring[PAIR.counted] = counted;
    // No FFT is that long; such a ring takes the chirp transform in any case.
    ring[PAIR.period] = period < 2 ** 29 ? period : 0;
    ring[PAIR.origin] = (west % 360) * mres;
    ring[PAIR.step] = step * mres;
    const side = cosine[row] < 0 ? PAIR.south : PAIR.north;
    const completesPair =
      pairs[start + side] === ABSENT &&
      ring.every((value, field) => field >= PAIR.north || value === pairs[start + field]);
    if (!completesPair) {
      start += PAIR_LENGTH;
      pairs.set(ring, start);
    }
    pairs[start + side] = offset;
  }
  return pairs.slice(0, start + PAIR_LENGTH);
}
