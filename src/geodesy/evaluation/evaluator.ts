import { checkOptionNames } from '../../core/checks.js';
import type { Position } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import type { Metadata } from '../../core/metadata.js';
import type { RunOptions } from '../../engine/options.js';
import { POSITION, prepareSinglePoint, type SinglePoint } from '../../transform/points/single-point.js';
import { Place } from '../place.js';
import { kindOf, moveTo } from '../positions.js';
import { Calculation } from './calculation.js';
import { noLevelSurface, TOLERANCE } from './equipotential.js';
import { type Model, OPTION_NAMES, WITH_THE_POINTS } from './options.js';
import { type Problem, problemOf } from './problem.js';
import { passesOf, type QuantityLike, type Request, requestOf, warnOfDepth } from './request.js';
import type { AnyOptions } from './solve.js';
import { buildSeries } from './sources.js';

const MAX_ITERATIONS = 20;

/** Quantities that are computed at the same place. */
class Pass {
  readonly calculation: Calculation;
  readonly #groups: readonly { readonly point: SinglePoint; readonly radius?: number }[];
  /** For each sum of the calculation, a view of the one number that holds it. */
  readonly #cells: readonly Float64Array[];

  private constructor(
    calculation: Calculation,
    groups: { point: SinglePoint; radius?: number }[],
    indices: readonly number[],
  ) {
    const cells = groups.flatMap(({ point: { values } }) => Array.from(values, (_, at) => values.subarray(at, at + 1)));
    this.calculation = calculation;
    this.#groups = groups;
    this.#cells = indices.map((index) => cells[index]);
  }

  static async create(requests: readonly Request[], run: RunOptions): Promise<Pass> {
    const calculation = new Calculation(requests);
    const series = await buildSeries(calculation.needs, run.signal);
    const groups = [];
    for (const { sets, radius } of series.groups) groups.push({ point: await prepareSinglePoint(sets, run), radius });
    return new Pass(calculation, groups, series.indices);
  }

  run(place: Place): void {
    for (let index = 0; index < this.#groups.length; index++) {
      const { point, radius } = this.#groups[index];
      const { position } = point;
      position[POSITION.cosine] = place.sinGeocentric;
      position[POSITION.sine] = place.cosGeocentric;
      position[POSITION.radiusRatio] = radius === undefined ? 1 : radius / place.radius;
      position[POSITION.cosLongitude] = place.cosLongitude;
      position[POSITION.sinLongitude] = place.sinLongitude;
      point.sum();
    }
    const { sums } = this.calculation;
    for (let index = 0; index < sums.length; index++) {
      sums[index] = this.#cells[index][0];
      if (!Number.isFinite(sums[index])) throw overflow();
    }
    this.calculation.apply(place);
  }
}

function overflow(): TesseralError {
  return new TesseralError('not-finite', 'The series overflows this far below the surface. Distances are in metres.');
}

function datedPosition(): TesseralError {
  return new TesseralError(
    'invalid-argument',
    'An evaluator holds the model at one date. Give it to createEvaluator, or use gravityAt or magneticAt.',
  );
}

interface Stage {
  readonly pass: Pass;
  readonly request: Request;
  /** Where its results go. */
  readonly targets: readonly number[];
}

/** Quantities at one position at a time: synchronous, and without new objects. Make one with `createEvaluator`. */
export class Evaluator {
  /** What each value is: the components of the first quantity, then those of the next. */
  readonly metadata: readonly Metadata[];
  readonly #values: Float64Array;
  readonly #problem: Problem;
  readonly #stages: readonly Stage[];
  readonly #place: Place;
  #lowestHeight: number;

  /** @internal The stage that depends on the height comes first, as the others move the place. */
  constructor(problem: Problem, metadata: readonly Metadata[], stages: readonly Stage[]) {
    this.metadata = metadata;
    this.#values = new Float64Array(metadata.length);
    this.#problem = problem;
    this.#stages = stages;
    this.#place = new Place(problem.shape);
    this.#lowestHeight = problem.lowestHeight;
  }

  /** The values at a position, in SI units. The array is the evaluator's own, and the next call overwrites it. */
  at(position: Position): Float64Array {
    const place = this.#place;
    moveTo(place, position);
    if ((position as { readonly date?: unknown }).date !== undefined) throw datedPosition();
    if (!this.#problem.knownEllipsoid && kindOf(position) === 'geodetic') this.#problem.requireEllipsoid();
    for (let index = 0; index < this.#stages.length; index++) {
      const { pass, request, targets } = this.#stages[index];
      if (!request.dependsOnHeight) place.setHeight(0);
      else if (place.height < this.#lowestHeight) this.#warnOnce();
      pass.run(place);
      if (request.isLevelSurface) this.#settle(pass);
      const { results } = pass.calculation;
      for (let result = 0; result < targets.length; result++) this.#values[targets[result]] = results[result];
    }
    return this.#values;
  }

  #warnOnce(): void {
    this.#lowestHeight = Number.NEGATIVE_INFINITY;
    warnOfDepth(this.#problem, this.#place.height);
  }

  /** The secant method, from Bruns' estimate. Leaves the height of the surface as the result of the pass. */
  #settle(pass: Pass): void {
    const place = this.#place;
    const { results } = pass.calculation;
    let step = results[0];
    for (let iteration = 0; Math.abs(step) > TOLERANCE; iteration++) {
      const before = results[0];
      if (iteration === MAX_ITERATIONS || !place.setHeight(place.height + step)) throw noLevelSurface(this.#problem);
      pass.run(place);
      step *= results[0] / (before - results[0]);
    }
    results[0] = place.height + step;
  }
}

/**
 * Prepares quantities of a gravity or a magnetic model for single positions, as an orbit propagator or the read-out
 * under a cursor needs them. It holds its own copy of the model, and needs no disposal.
 */
export async function createEvaluator(
  model: Model,
  quantities: QuantityLike | readonly QuantityLike[],
  options: AnyOptions = {},
): Promise<Evaluator> {
  checkOptionNames('createEvaluator', options, OPTION_NAMES, WITH_THE_POINTS);
  const problem = problemOf(model, options);
  const requests = [quantities].flat().map((quantity) => requestOf(problem, quantity));
  const metadata = requests.flatMap((request) => request.metadata);
  const stages: Stage[] = [];
  for (const own of passesOf(requests)) {
    const targets = own.flatMap((request) => request.metadata.map((entry) => metadata.indexOf(entry)));
    stages.push({ pass: await Pass.create(own, options), request: own[0], targets });
  }
  options.onProgress?.(1);
  return new Evaluator(problem, metadata, stages);
}
