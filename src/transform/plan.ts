import { checkInstance, checkObject } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import { TesseralError } from '../core/errors.js';
import type { Field } from '../core/field.js';
import { Grid } from '../core/grid.js';
import { checkDegree } from '../core/limits.js';
import { type Engine, resolveEngine } from '../engine/engine.js';
import type { Job } from '../engine/jobs.js';
import { checkAnalyzable, checkField, finishAnalysis } from './analysis.js';
import { checkApart, explain } from './execute.js';
import { pairRings } from './rings.js';
import { checkCoefficients, seriesToRead, seriesToWrite } from './series.js';
import { describeSurface, parallelsOf, type SurfaceOptions } from './synthesis.js';

export interface PlanOptions extends SurfaceOptions {
  /** The highest degree that the plan will be given. */
  readonly lmax: number;
  readonly engine?: Engine;
}

/** Transforms on one grid for hot loops: synchronous, in the calling thread, into the caller's objects. */
export class Plan {
  readonly grid: Grid;
  readonly lmax: number;
  readonly #engine: Engine;
  readonly #isRadial: boolean;
  readonly #synthesisPairs: Float64Array;
  #analysisPairs?: Float64Array;

  /** @internal */
  constructor(grid: Grid, options: PlanOptions, engine: Engine) {
    this.grid = grid;
    this.lmax = options.lmax;
    this.#engine = engine;
    this.#isRadial = options.ellipsoid !== undefined;
    this.#synthesisPairs = pairRings(grid, parallelsOf(grid, options));
  }

  /** Overwrites the values of `field`, and returns it. */
  synthesize(coefficients: Coefficients, field: Field): Field {
    this.#check(coefficients, field);
    const input = seriesToRead(coefficients, this.#isRadial);
    this.#run({ kind: 'synthesis', ...input, pairs: this.#synthesisPairs, values: field.values });
    return field;
  }

  /** Overwrites `coefficients`, in their own convention and to their own degree, and returns them. */
  analyze(field: Field, coefficients: Coefficients): Coefficients {
    this.#check(coefficients, field);
    if (this.#isRadial) {
      throw new TesseralError(
        'grid-unsuitable',
        'Analysis works on the sphere. Make a plan without an ellipsoid for it.',
      );
    }
    const { grid } = this;
    checkAnalyzable(grid, coefficients.lmax);
    this.#analysisPairs ??= pairRings(grid, grid.parallels, grid.weights);
    const series = seriesToWrite(coefficients.lmax, coefficients);
    this.#run({
      kind: 'analysis',
      series,
      coefficients: coefficients.values,
      pairs: this.#analysisPairs,
      values: field.values,
    });
    return finishAnalysis(coefficients);
  }

  #check(coefficients: Coefficients, field: Field): void {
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

  #run(job: Job): void {
    try {
      this.#engine.runNow(job);
    } catch (error) {
      throw explain(error, [job]);
    }
  }
}

/** Prepares repeated transforms on `grid`. A plan holds no WebAssembly memory and needs no disposal. */
export async function createPlan(grid: Grid, options: PlanOptions): Promise<Plan> {
  checkInstance('grid', grid, Grid);
  checkObject('The options', options);
  checkDegree('lmax', options.lmax);
  describeSurface(options);
  return new Plan(grid, options, await resolveEngine(options.engine));
}
