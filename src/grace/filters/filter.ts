import { checkInstance } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION, sameConvention } from '../../core/conventions.js';

/** Changes the values of 4π-normalised coefficients in place, by a matrix or by its transpose. */
export type Transformation = (values: Float64Array, isTransposed: boolean) => void;

/** One step of a filter: its transformation for coefficients up to a degree. */
export type Stage = (lmax: number) => Transformation;

/** A linear map on coefficients. It keeps orders apart, and cosine terms apart from sine terms. */
export class Filter {
  /** For example `Gaussian 300 km`. */
  readonly name: string;
  /** False if it only weights each coefficient. Otherwise it is meant for Stokes coefficients. */
  readonly mixesDegrees: boolean;
  /** @internal */
  readonly stages: readonly Stage[];
  #prepared?: { readonly lmax: number; readonly steps: readonly Transformation[] };

  /** @internal */
  constructor(name: string, stages: readonly Stage[], mixesDegrees: boolean) {
    this.name = name;
    this.stages = stages;
    this.mixesDegrees = mixesDegrees;
  }

  /** The filtered coefficients, in the same convention and without standard deviations. */
  apply(coefficients: Coefficients): Coefficients {
    return this.#run(coefficients, false);
  }

  /** The adjoint: the integral of `apply(f)` times g equals that of f times `applyAdjoint(g)`. */
  applyAdjoint(coefficients: Coefficients): Coefficients {
    return this.#run(coefficients, true);
  }

  #run(given: Coefficients, isTransposed: boolean): Coefficients {
    checkInstance('coefficients', given, Coefficients);
    const { lmax } = given;
    if (this.#prepared?.lmax !== lmax) this.#prepared = { lmax, steps: this.stages.map((stage) => stage(lmax)) };
    const { steps } = this.#prepared;
    const isStandard = sameConvention(given, STANDARD_CONVENTION);
    const bare = new Coefficients(lmax, given.values, given);
    const result = isStandard ? bare.copy() : bare.convert(STANDARD_CONVENTION);
    for (const step of isTransposed ? steps.toReversed() : steps) step(result.values, isTransposed);
    return isStandard ? result : result.convert(given);
  }
}

/** The filters one after the other, such as a decorrelation and then a Gaussian. With none, nothing changes. */
export function chainFilters(...filters: readonly Filter[]): Filter {
  for (const filter of filters) checkInstance('Each filter', filter, Filter);
  return new Filter(
    filters.map(({ name }) => name).join(', then ') || 'none',
    filters.flatMap(({ stages }) => stages),
    filters.some(({ mixesDegrees }) => mixesDegrees),
  );
}
