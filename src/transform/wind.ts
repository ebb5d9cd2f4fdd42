// Horizontal flow V = r̂ × ∇ψ + ∇χ, with vorticity ζ = ∇²ψ and divergence δ = ∇²χ.

import { alike, scaleDegrees } from '../core/arithmetic/coefficient-arithmetic.js';
import { inverseLaplacian, laplacian } from '../core/arithmetic/operators.js';
import type { RealArray } from '../core/buffers.js';
import { checkInstance, checkObject, checkPositive, invalidArgument } from '../core/checks.js';
import { Coefficients } from '../core/coefficients.js';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import type { RunOptions } from '../engine/options.js';
import type { AnalysisOptions } from './analysis.js';
import { beyondInput, checkTransformOptions, OPTIONS } from './routes/option-names.js';
import type { FieldOptions, ValuesFor } from './routes/outputs.js';
import type { TermOptions } from './routes/series.js';
import { checkNames, type Vector, type VectorOptions } from './routes/vector-transform.js';
import { spectrum } from './spectra/spectra.js';
import { analyzeVector, synthesizeVector } from './vector.js';

/** The components u and v. */
export type Wind<Values extends RealArray = Float64Array> = Omit<Vector<Field<Values>>, 'up'>;

/** For a wind in m/s and a radius in metres, the first two are in 1/s and the others in m²/s. All have mean zero. */
export interface WindCoefficients {
  /** Relative vorticity, positive counter-clockwise as seen from above. */
  readonly vorticity: Coefficients;
  readonly divergence: Coefficients;
  readonly streamFunction: Coefficients;
  readonly velocityPotential: Coefficients;
}

/** The options of the transforms of a wind. */
export interface WindOptions extends VectorOptions {
  /** The radius of the sphere; pyspharm and windspharm take 6371200 m. */
  readonly radius: number;
}

/** Kinetic energy per mass, by degree. The sum of `total` is the mean of (u² + v²)/2 over the sphere. */
export interface KineticEnergySpectrum {
  readonly rotational: Float64Array;
  readonly divergent: Float64Array;
  readonly total: Float64Array;
}

type Flow = Partial<Pick<WindCoefficients, 'vorticity' | 'divergence'>>;

const POTENTIALS = { vorticity: 'streamFunction', divergence: 'velocityPotential' } as const;

function radiusOf(options: WindOptions): number {
  if (options === undefined) throw invalidArgument('The options', 'such as { radius: 6371200 }', options);
  checkObject('The options', options);
  checkPositive('radius', options.radius);
  return options.radius;
}

/** ψ and χ, in one degree and one convention. */
function potentialsOf(flow: Partial<WindCoefficients>, options: WindOptions): Coefficients[] {
  const radius = radiusOf(options);
  checkNames('The coefficients', flow, [...Object.keys(POTENTIALS), ...Object.values(POTENTIALS)]);
  return alike(
    (['vorticity', 'divergence'] as const).map((name) => {
      const set = flow[name];
      if (set === undefined && flow[POTENTIALS[name]] !== undefined) {
        throw new TesseralError(
          'invalid-argument',
          `${POTENTIALS[name]} is not read. Give { ${name}: laplacian(${POTENTIALS[name]}, { radius }) }.`,
        );
      }
      if (set !== undefined) checkInstance(name, set, Coefficients);
      return set && inverseLaplacian(set, { radius });
    }),
  );
}

/** In place. The toroidal series is −ψ. */
function negate(set: Coefficients): Coefficients {
  scaleDegrees(set, '*', new Float64Array(set.lmax + 1).fill(-1));
  return set;
}

/** Vorticity, divergence, stream function and velocity potential of a wind, exact on the same terms as `analyze`. */
export async function analyzeWind(
  wind: Wind<RealArray>,
  options: WindOptions & Omit<AnalysisOptions, 'output'>,
): Promise<WindCoefficients> {
  checkTransformOptions(
    'analyzeWind',
    options ?? {},
    OPTIONS.vector,
    'lmax',
    'mmax',
    'mres',
    OPTIONS.convention,
    OPTIONS.run,
  );
  const radius = radiusOf(options);
  checkNames('The wind', wind, ['east', 'north']);
  checkInstance('east', wind.east, Field);
  const { spheroidal, toroidal } = await analyzeVector(wind, options);
  return {
    vorticity: laplacian(negate(toroidal), { radius }),
    divergence: laplacian(spheroidal, { radius }),
    streamFunction: toroidal,
    velocityPotential: spheroidal,
  };
}

/** The wind that has this vorticity and this divergence. Leave one out for the other's part of the wind. */
export async function synthesizeWind<const Options extends WindOptions & RunOptions & FieldOptions & TermOptions>(
  flow: Flow,
  grid: Grid,
  options: Options,
): Promise<Wind<ValuesFor<Options>>> {
  checkTransformOptions('synthesizeWind', beyondInput(options, flow), OPTIONS.vector, OPTIONS.synthesis);
  const [streamFunction, spheroidal] = potentialsOf(flow, options);
  return synthesizeVector({ spheroidal, toroidal: negate(streamFunction) }, grid, options);
}

/** E_l = radius² (power of ζ + power of δ) / 2l(l+1): in m²/s² for SI input. */
export function kineticEnergySpectrum(flow: Flow, options: Pick<WindOptions, 'radius'>): KineticEnergySpectrum {
  checkTransformOptions('kineticEnergySpectrum', options, 'radius');
  const [rotational, divergent] = potentialsOf(flow, options).map((set) =>
    spectrum(set).map((power, degree) => (power * degree * (degree + 1)) / (2 * options.radius ** 2)),
  );
  return { rotational, divergent, total: rotational.map((energy, degree) => energy + divergent[degree]) };
}
