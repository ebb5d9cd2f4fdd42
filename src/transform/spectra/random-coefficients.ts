import { scaleDegrees } from '../../core/arithmetic/coefficient-arithmetic.js';
import { checkChoice, checkInteger, checkObject, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { type AnyCoefficients, ComplexCoefficients, complexIndex } from '../../core/complex-coefficients.js';
import { type Convention, resolveConvention } from '../../core/conventions.js';
import { readCoordinate } from '../../core/coordinates.js';
import { pairIndex } from '../../core/layout.js';
import { checkDegree } from '../../core/limits.js';
import { normalSource } from '../../core/numerics/random.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';
import { spectrum } from './spectra.js';

/** The options of `randomCoefficients`. The convention is that of the result. */
export interface RandomOptions extends Partial<Convention> {
  /** A whole number. One seed gives the same low degrees at any `lmax`, and the same field in any convention. */
  readonly seed: number;
  /** Whether the field is complex. Default false. */
  readonly complex?: boolean;
  /** Scales each degree to have exactly its power, rather than on average. Default false. */
  readonly exactPower?: boolean;
}

/** An isotropic Gaussian field whose expected `spectrum` is `power`, given for each degree from 0. */
export function randomCoefficients(
  power: ArrayLike<number>,
  options: RandomOptions & { readonly complex: true },
): ComplexCoefficients;
export function randomCoefficients(
  power: ArrayLike<number>,
  options: RandomOptions & { readonly complex?: false },
): Coefficients;
export function randomCoefficients(power: ArrayLike<number>, options: RandomOptions): AnyCoefficients;
export function randomCoefficients(power: ArrayLike<number>, options: RandomOptions): AnyCoefficients {
  checkTransformOptions('randomCoefficients', options, 'seed', 'complex', 'exactPower', OPTIONS.convention);
  const wanted = readPower(power);
  checkObject('The options, with a seed,', options);
  const { seed, complex = false, exactPower = false } = options;
  checkInteger('seed', seed, 0);
  checkChoice('complex', complex, [true, false]);
  checkChoice('exactPower', exactPower, [true, false]);
  const convention = resolveConvention(options);
  const noise = whiteNoise(wanted.length - 1, complex, normalSource(seed));
  const present = exactPower ? spectrum(noise) : wanted.map((_, degree) => (complex ? 2 : 1) * (2 * degree + 1));
  scaleDegrees(
    noise,
    '*',
    wanted.map((value, degree) => Math.sqrt(value / present[degree])),
  );
  return noise.convert(convention);
}

function readPower(power: ArrayLike<number>): Float64Array {
  if (typeof power !== 'object' || !power?.length) {
    throw invalidArgument('power', 'a list with a number for each degree from 0', power);
  }
  checkDegree('The last degree of power', power.length - 1);
  const values = readCoordinate('power', power, power.length);
  const negative = values.findIndex((value) => value < 0);
  if (negative >= 0) throw invalidArgument(`power[${negative}]`, '0 or more', values[negative]);
  return values;
}

/** Every stored number standard normal, drawn degree by degree. */
function whiteNoise(lmax: number, complex: boolean, draw: () => number): AnyCoefficients {
  const noise = (complex ? ComplexCoefficients : Coefficients).zeros(lmax);
  for (let degree = 0; degree <= lmax; degree++) {
    for (let order = complex ? -degree : 0; order <= degree; order++) {
      const index = complex ? complexIndex(lmax, degree, order) : pairIndex(lmax, degree, order);
      noise.values[index] = draw();
      if (complex || order > 0) noise.values[index + 1] = draw();
    }
  }
  return noise;
}
