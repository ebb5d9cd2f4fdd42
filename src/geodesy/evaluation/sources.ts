// From what formulas need to the series that the kernels sum.
import { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import { MAX_DEGREE } from '../../core/limits.js';
import { createBreather } from '../../engine/breathe.js';
import { type Axis, differentiate } from './derivative.js';

/** The function Σ f_l (R/r)^(l+1) c Y, described but not yet built. */
export interface Source {
  /** Without the Condon–Shortley phase. `factors` takes them to the 4π normalisation. */
  readonly coefficients: Coefficients;
  /** f_l, from degree 0 to the last that counts. */
  readonly factors: Float64Array;
  readonly radius: number;
  /** What to take from each C_l0 first. */
  readonly zonals?: Float64Array;
  /** Takes every point to lie at r = R. */
  readonly isSurface?: boolean;
}

/** The sums that each derivative puts before a formula, by the axes along which they are differentiated. */
const DERIVATIVES = {
  value: [''],
  gradient: ['x', 'y', 'z'],
  // By Laplace's equation the sixth is −xx − zz.
  hessian: ['xx', 'xy', 'xz', 'zy', 'zz'],
} as const;

/** A source, and which of its derivatives a formula reads. */
export type Need = readonly [Source, keyof typeof DERIVATIVES];

/** Series of one degree and radius, which can share recurrences. */
export interface SeriesGroup {
  readonly sets: Coefficients[];
  /** Absent for series on the surface. */
  readonly radius?: number;
}

/** The distinct series of some needs. Sum number i of the needs is series `indices[i]`, counted through the groups. */
export interface BuiltSeries {
  readonly groups: readonly SeriesGroup[];
  readonly indices: readonly number[];
}

/** The source with a further factor for each degree. */
export function weighted(source: Source, factor: (degree: number) => number): Source {
  return { ...source, factors: source.factors.map((own, degree) => own && own * factor(degree)) };
}

/** How many sums a formula with these needs reads. */
export function countSums(needs: readonly Need[]): number {
  return needs.reduce((count, [, derivative]) => count + DERIVATIVES[derivative].length, 0);
}

/** Builds each series once, however many needs name it. */
export async function buildSeries(needs: readonly Need[], signal?: AbortSignal): Promise<BuiltSeries> {
  const wanted = needs.flatMap(([source, derivative]) => DERIVATIVES[derivative].map((axes) => ({ source, axes })));
  const radiusOf = ({ isSurface, radius }: Source): number | undefined => (isSurface ? undefined : radius);
  const groups: SeriesGroup[] = [];
  const chosen = new Map<(typeof wanted)[number], Coefficients>();
  for (const radius of new Set(wanted.map(({ source }) => radiusOf(source)))) {
    const own = wanted.filter(({ source }) => radiusOf(source) === radius);
    const lmax = Math.max(...own.map(({ source, axes }) => degreeOf(source, axes.length)));
    const built = new Map<Source, Map<string, Coefficients>>();
    const build = async (source: Source, axes: string): Promise<Coefficients> => {
      const known = built.get(source) ?? new Map<string, Coefficients>();
      const series =
        known.get(axes) ??
        (axes
          ? await differentiate(await build(source, axes.slice(0, -1)), source.radius, axes.at(-1) as Axis, signal)
          : await seriesOf(source, lmax, signal));
      built.set(source, (built.get(source) ?? known).set(axes, series));
      return series;
    };
    for (const sum of own) chosen.set(sum, await build(sum.source, sum.axes));
    groups.push({ radius, sets: [...new Set(own.map((sum) => chosen.get(sum) as Coefficients))] });
  }
  const all = groups.flatMap(({ sets }) => sets);
  return { groups, indices: wanted.map((sum) => all.indexOf(chosen.get(sum) as Coefficients)) };
}

function degreeOf({ factors }: Source, derivatives: number): number {
  const degree = factors.length - 1 + derivatives;
  if (degree <= MAX_DEGREE) return degree;
  throw new TesseralError(
    'limit-exceeded',
    `Each derivative adds a degree, and ${degree} is above the highest that is supported. ` +
      `Set lmax to ${MAX_DEGREE - derivatives} or less.`,
  );
}

/** The coefficients of a source, padded to `lmax`. */
export async function seriesOf(source: Source, lmax: number, signal?: AbortSignal): Promise<Coefficients> {
  const { coefficients, factors, zonals } = source;
  const series = Coefficients.zeros(lmax);
  const breathe = createBreather(signal);
  for (let order = 0; order < factors.length; order++) {
    if (order % 32 === 0) await breathe();
    const column = coefficients.values.subarray(pairIndex(coefficients.lmax, order, order));
    scaleColumn(column, factors.subarray(order), series.values.subarray(pairIndex(lmax, order, order)));
  }
  for (let degree = 0; degree < factors.length; degree++) {
    series.values[2 * degree] = factors[degree] * (coefficients.values[2 * degree] - (zonals?.[degree] ?? 0));
    series.values[2 * degree + 1] = 0;
  }
  return series;
}

function scaleColumn(pairs: Float64Array, factors: Float64Array, target: Float64Array): void {
  for (let index = 0; index < factors.length; index++) {
    target[2 * index] = factors[index] * pairs[2 * index];
    target[2 * index + 1] = factors[index] * pairs[2 * index + 1];
  }
}
