// The real transforms behind one interface, so that complex and vector transforms are written once for grids, points
// and single orders, and for their adjoints.

import { scaleDegrees } from '../../core/arithmetic/coefficient-arithmetic.js';
import type { RealArray } from '../../core/buffers.js';
import { checkInstance, checkObject, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import type { Complex } from '../../core/complex-coefficients.js';
import { ComplexField } from '../../core/complex-field.js';
import { countPoints, readCoordinate, readLatitudes } from '../../core/coordinates.js';
import { Field } from '../../core/field.js';
import { Grid } from '../../core/grid.js';
import { sphericalParallels } from '../../core/grids/parallels.js';
import { checkDegree } from '../../core/limits.js';
import type { GridJob } from '../../engine/jobs.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { analysisDegree } from '../analysis.js';
import { type EvaluationOptions, evaluateSets, projectPoints, type SphericalPoints } from '../points/points.js';
import { checkField, nestedSide, reorder, writeSets, writeValues } from './grid-transform.js';
import type { Rule } from './rings.js';
import { type Operator, operatorOf, type TermOptions } from './series.js';

/** A way between real sets and real arrays. `Member` is such an array as callers see it. */
export interface Route<Member, Given = Member> {
  readonly rule: Rule;
  /** The length of an array. */
  readonly size: number;
  /** The degree of the sets that an analysis writes. */
  degree(): number;
  /** The cosine of the latitude of each element of an array. */
  cosines(): Float64Array;
  wrap(values: RealArray, lmax: number): Member;
  /** Default: a plain object. */
  wrapComplex?(real: Member, imaginary: Member): Complex<Member>;
  unwrap(name: string, member: Given): RealArray;
  /** A synthesis overwrites the values, and an analysis the sets. The sets share their degree and convention. */
  run(
    kind: GridJob['kind'],
    harmonics: Pick<Operator, 'spin' | 'degreeFactors'>,
    sets: readonly Coefficients[],
    values: readonly RealArray[],
    options: RunOptions,
  ): Promise<void>;
}

/** The options of `evaluate` that hold on a sphere. */
export type SphereEvaluationOptions = Omit<EvaluationOptions, 'referenceRadius'>;

function givenDegree({ lmax }: TermOptions): number {
  checkDegree('lmax', lmax);
  return lmax;
}

/** The grid of a field of either kind. */
export function gridOf(name: string, field: unknown): Grid {
  if (field instanceof Field || field instanceof ComplexField) return field.grid;
  throw invalidArgument(name, 'a Field or a ComplexField object', field);
}

export function gridRoute(grid: Grid, rule: Rule, options: RunOptions & TermOptions): Route<Field<RealArray>> {
  checkInstance('grid', grid, Grid);
  checkRunOptions(options);
  const operator = { ...operatorOf(rule, 0, options), grid };
  return {
    rule,
    size: grid.size,
    degree: () => (rule === 'sample' ? givenDegree(options) : analysisDegree(grid, options)),
    cosines: () => cosinesAtNodes(grid),
    wrap: (values, lmax) =>
      new Field(grid, values, rule === 'sample' ? { lmax: Math.min(lmax, options.lmax ?? lmax) } : {}),
    wrapComplex: (real, imaginary) => new ComplexField(real, imaginary),
    unwrap(name, field) {
      checkInstance(name, field, Field);
      checkField(field, grid);
      return field.values;
    },
    run(kind, harmonics, sets, values, runOptions) {
      const lmax = rule === 'sample' ? operator.lmax : analysisDegree(grid, { ...operator, lmax: sets[0].lmax });
      const write = kind === 'synthesis' ? writeValues : writeSets;
      return write({ ...operator, ...harmonics, lmax }, sets, values, runOptions);
    },
  };
}

function cosinesAtNodes(grid: Grid): Float64Array {
  const cosines = new Float64Array(grid.size);
  grid.parallels.sine.forEach((sine, row) => {
    const { offset, columns } = grid.ring(row);
    cosines.fill(sine, offset, offset + columns);
  });
  const nside = nestedSide(grid);
  if (nside) reorder(nside, cosines, cosines.slice(), false);
  return cosines;
}

export function pointRoute(
  points: SphericalPoints,
  options: SphereEvaluationOptions,
): Route<Float64Array, ArrayLike<number>> {
  checkObject('points', points);
  checkRunOptions(options);
  const { lat, lon, radius } = points;
  if (radius !== undefined) throw invalidArgument('points.radius', 'left out of a transform on the sphere', radius);
  const size = countPoints({ lat, lon });
  const { lmax, mmax, mres, accuracy } = options;
  return {
    rule: 'sample',
    size,
    degree: () => givenDegree(options),
    cosines: () => sphericalParallels(readLatitudes('lat', lat, size)).sine,
    wrap: (values) => values as Float64Array,
    unwrap: (name, values) =>
      readCoordinate(name, values, countPoints({ 'The list of points': { length: size }, [name]: values })),
    async run(kind, { spin, degreeFactors }, sets, values, { signal, onProgress, engine, maxOutputBytes }) {
      const common = { lmax, mmax, mres, accuracy, signal, onProgress, engine, maxOutputBytes };
      const weigh = (set: Coefficients): Coefficients => {
        if (!degreeFactors) return set;
        const weighed = new Coefficients(set.lmax, set.values, set).copy();
        scaleDegrees(weighed, '*', degreeFactors);
        return weighed;
      };
      if (kind === 'synthesis') {
        const results = await evaluateSets(sets.map(weigh), points, spin, common);
        for (const [index, result] of results.entries()) values[index].set(result);
      } else {
        const { lmax: degree, normalization, condonShortley } = sets[0];
        const projection = { ...common, lmax: degree, normalization, condonShortley };
        const results = await projectPoints(values, points, spin, projection);
        for (const [index, result] of results.entries()) sets[index].values.set(weigh(result).values);
      }
    },
  };
}
