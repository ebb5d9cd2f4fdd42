import type { RealArray } from '../core/buffers.js';
import { checkInstance, checkObject } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import { TesseralError } from '../core/errors.js';
import type { Field } from '../core/field.js';
import { Grid } from '../core/grid.js';
import { checkDegree } from '../core/limits.js';
import { type Engine, resolveEngine } from '../engine/engine.js';
import type { GridJob } from '../engine/jobs.js';
import { ResidentJob } from '../engine/resident.js';
import type { Rings } from '../engine/ring-pairs.js';
import { stepsOf } from '../engine/steps.js';
import { runAtOnce } from '../engine/workspace.js';
import { analysisDegree } from './analysis.js';
import { explain } from './routes/execute.js';
import { checkField, checkRange, jobsOf, nestedSide, reorder } from './routes/grid-transform.js';
import { checkTransformOptions, OPTIONS } from './routes/option-names.js';
import { checkApart } from './routes/outputs.js';
import { type RingOptions, ringsOf } from './routes/rings.js';
import {
  type ArithmeticOptions,
  arithmeticOf,
  checkCoefficients,
  finishWriting,
  type Operator,
  operatorOf,
  type TermOptions,
} from './routes/series.js';
import { describeSurface, placeOn, type SurfaceOptions } from './routes/surface.js';

/** The options of `createPlan`. */
export interface PlanOptions extends TermOptions, SurfaceOptions, ArithmeticOptions {
  /** The highest degree that the plan will be given. */
  readonly lmax: number;
  readonly engine?: Engine;
}

/** A small job, and the kind of coefficients that it was laid out for. */
interface Resident extends Pick<Coefficients, 'lmax' | 'normalization' | 'condonShortley'> {
  readonly job: ResidentJob;
}

/**
 * Transforms on one grid for hot loops: synchronous, in the calling thread, into the caller's objects. Up to degree 255
 * on a Gauss grid, repeated calls allocate nothing.
 */
export class Plan {
  readonly grid: Grid;
  readonly lmax: number;
  readonly #engine: Engine;
  readonly #operator: Operator;
  readonly #place: RingOptions;
  /** The grid remembers its rings on the sphere; these are those on an ellipsoid. */
  #radial?: { readonly lmax: number; readonly rings: Rings };
  #inRingOrder?: Float64Array;
  readonly #residents: Partial<Record<GridJob['kind'], Resident>> = {};

  /** @internal */
  constructor(grid: Grid, options: PlanOptions, engine: Engine) {
    this.grid = grid;
    this.lmax = options.lmax;
    this.#engine = engine;
    this.#place = placeOn(grid, options);
    this.#operator = {
      ...operatorOf('sample', 0, options),
      ...arithmeticOf(options),
      isRadial: options.ellipsoid !== undefined,
    };
  }

  /** Overwrites the values of `field`, and returns it. */
  synthesize<Values extends RealArray>(coefficients: Coefficients, field: Field<Values>): Field<Values> {
    this.#check(coefficients, field);
    const nside = nestedSide(this.grid);
    if (nside) this.#inRingOrder ??= new Float64Array(this.grid.size);
    this.#run('synthesis', coefficients, this.#inRingOrder ?? field.values);
    if (nside && this.#inRingOrder) reorder(nside, field.values, this.#inRingOrder, false);
    checkRange(field.values);
    return field;
  }

  /** Overwrites `coefficients`, in their own convention and to their own degree, and returns them. */
  analyze(field: Field<RealArray>, coefficients: Coefficients): Coefficients {
    this.#check(coefficients, field);
    if (this.#operator.isRadial) {
      throw new TesseralError(
        'grid-unsuitable',
        'Analysis works on the sphere. Make a plan without an ellipsoid for it.',
      );
    }
    this.#run('analysis', coefficients, field.values);
    finishWriting(coefficients, 'integrate');
    return coefficients;
  }

  #check(coefficients: Coefficients, field: Field<RealArray>): void {
    checkCoefficients(coefficients);
    checkField(field, this.grid);
    checkApart(coefficients.values, field.values);
    if (coefficients.lmax > this.lmax) {
      throw new TesseralError(
        'size-mismatch',
        `The coefficients reach degree ${coefficients.lmax}, but the plan was made for ${this.lmax}. ` +
          `Make a larger plan, or cut them with copy({ lmax: ${this.lmax} }).`,
      );
    }
  }

  #run(kind: GridJob['kind'], coefficients: Coefficients, values: RealArray): void {
    const kernels = this.#engine.liveKernels();
    const { lmax, normalization, condonShortley } = coefficients;
    const last = this.#residents[kind];
    let job: GridJob | undefined;
    try {
      if (last?.lmax === lmax && last.normalization === normalization && last.condonShortley === condonShortley) {
        last.job.run(kernels, coefficients.values, values);
        return;
      }
      job = this.#jobOf(kind, coefficients, values);
      runAtOnce(stepsOf(kernels, job));
    } catch (error) {
      throw explain(error, [job ?? this.#jobOf(kind, coefficients, values)]);
    }
    // Unnormalised coefficients reach the kernels through a copy.
    if (normalization !== 'unnormalized' && ResidentJob.suits(job, kernels.maxHeapBytes)) {
      this.#residents[kind] = { lmax, normalization, condonShortley, job: new ResidentJob(job) };
    }
  }

  #jobOf(kind: GridJob['kind'], coefficients: Coefficients, values: RealArray): GridJob {
    let operator = this.#operator;
    if (kind === 'analysis') {
      operator = { ...operator, rule: 'integrate', lmax: coefficients.lmax, isFloat32: false };
      analysisDegree(this.grid, operator);
    }
    const [job] = jobsOf(kind, operator, [coefficients], [values], (series) => {
      if (!operator.isRadial) return ringsOf(this.grid, operator.rule, series);
      const { lmax } = series;
      if (this.#radial?.lmax !== lmax)
        this.#radial = { lmax, rings: ringsOf(this.grid, operator.rule, series, this.#place) };
      return this.#radial.rings;
    });
    return job;
  }
}

/** Prepares repeated transforms on `grid`. A plan holds no WebAssembly memory and needs no disposal. */
export async function createPlan(grid: Grid, options: PlanOptions): Promise<Plan> {
  checkTransformOptions('createPlan', options, 'lmax', 'mmax', 'mres', OPTIONS.surface, 'arithmetic', 'engine');
  checkInstance('grid', grid, Grid);
  checkObject('The options', options);
  checkDegree('lmax', options.lmax);
  describeSurface(options);
  return new Plan(grid, options, await resolveEngine(options.engine));
}
