import { checkFinite, invalidArgument } from '../checks.js';
import { Coefficients } from '../coefficients.js';
import {
  type AnyCoefficients,
  asComplex,
  type Complex,
  ComplexCoefficients,
  checkAnyCoefficients,
} from '../complex-coefficients.js';
import { STANDARD_CONVENTION, sameConvention } from '../conventions.js';
import { TesseralError } from '../errors.js';
import { coefficientCount } from '../layout.js';

/** What coefficients can be multiplied by: a real number, a complex one, or a real one for each degree. */
export type Factor = number | Complex | ArrayLike<number>;

/** a + sign · b. */
export function sumCoefficients(a: unknown, sign: 1 | -1, given: unknown): AnyCoefficients {
  checkAnyCoefficients('a', a);
  const b = typeof given === 'number' ? constantField(given) : given;
  checkAnyCoefficients('b', b);
  const lmax = Math.max(a.lmax, b.lmax);
  if (a instanceof ComplexCoefficients || b instanceof ComplexCoefficients) {
    const sum = asComplex(a).copy({ lmax });
    accumulate(sum.values, sign, asComplex(b).convert(a).copy({ lmax }).values);
    return sum;
  }
  const sum = a.copy({ lmax });
  const term = b.convert(a).copy({ lmax });
  accumulate(sum.values, sign, term.values);
  if (!term.sigmas) return sum;
  const sigmas = term.sigmas.values;
  sum.sigmas?.values.forEach((sigma, index) => {
    sigmas[index] = Math.hypot(sigma, sigmas[index]);
  });
  return new Coefficients(lmax, sum.values, sum, sigmas);
}

/** The sets in the convention of the first and to the highest degree, with zeros for each that is missing. */
export function alike<Kind extends AnyCoefficients>(sets: readonly (Kind | undefined)[]): Kind[] {
  const present = sets.filter((set) => set !== undefined);
  const [first] = present;
  const lmax = Math.max(...present.map((set) => set.lmax));
  return sets.map((set) => {
    if (!set) return (first instanceof Coefficients ? Coefficients : ComplexCoefficients).zeros(lmax, first);
    const padded = set.lmax === lmax ? set : set.copy({ lmax });
    return sameConvention(set, first) ? padded : padded.convert(first);
  }) as Kind[];
}

function constantField(value: number): Coefficients {
  checkFinite('b', value);
  return new Coefficients(0, Float64Array.of(value, 0), STANDARD_CONVENTION);
}

function accumulate(sum: Float64Array, sign: number, term: Float64Array): void {
  for (let index = 0; index < sum.length; index++) sum[index] += sign * term[index];
}

/** a × b, or a / b. */
export function scaleCoefficients(a: unknown, operator: '*' | '/', b: unknown): AnyCoefficients {
  checkAnyCoefficients('a', a);
  if (typeof b === 'object' && b !== null && 'real' in b) return scaleByComplex(asComplex(a), operator, b as Complex);
  const factors = readFactors(b, a.lmax);
  if (operator === '/' && factors.includes(0))
    throw zeroDivisor(typeof b === 'number' ? 'b' : `b[${factors.indexOf(0)}]`);
  const result = a.copy();
  scaleDegrees(result, operator, factors);
  if (result instanceof Coefficients && result.sigmas) scaleDegrees(result.sigmas, operator, factors.map(Math.abs));
  return result;
}

/** Multiplies or divides each degree by its factor, in place. Standard deviations are left alone. */
export function scaleDegrees({ lmax, values }: AnyCoefficients, operator: '*' | '/', factors: Float64Array): void {
  for (let start = 0; start < values.length; start += coefficientCount(lmax)) {
    for (let order = 0, index = start; order <= lmax; order++) {
      for (let degree = order; degree <= lmax; degree++) {
        const factor = factors[degree];
        for (const end = index + 2; index < end; index++) {
          values[index] = operator === '*' ? values[index] * factor : values[index] / factor;
        }
      }
    }
  }
}

function readFactors(given: unknown, lmax: number): Float64Array {
  if (typeof given === 'number') {
    checkFinite('b', given);
    return new Float64Array(lmax + 1).fill(given);
  }
  if (given instanceof Coefficients || given instanceof ComplexCoefficients) {
    throw new TesseralError(
      'invalid-argument',
      'Two sets of coefficients have no product term by term. Synthesize both, multiply the fields, and analyze.',
    );
  }
  const list = given as ArrayLike<number>;
  if (typeof given !== 'object' || !Number.isInteger(list?.length)) {
    throw invalidArgument('b', 'a number, or a list with a number for each degree', given);
  }
  if (list.length <= lmax) {
    throw new TesseralError('size-mismatch', `b holds ${list.length} factors, but degrees 0 to ${lmax} need one each.`);
  }
  return Float64Array.from({ length: lmax + 1 }, (_, degree) => {
    checkFinite(`b[${degree}]`, list[degree]);
    return list[degree];
  });
}

function scaleByComplex(a: ComplexCoefficients, operator: '*' | '/', b: Complex): ComplexCoefficients {
  checkFinite('b.real', b.real);
  checkFinite('b.imaginary', b.imaginary);
  const modulus = Math.hypot(b.real, b.imaginary);
  if (operator === '/' && modulus === 0) throw zeroDivisor('b');
  const real = operator === '*' ? b.real : b.real / modulus / modulus;
  const imaginary = operator === '*' ? b.imaginary : -b.imaginary / modulus / modulus;
  const result = ComplexCoefficients.zeros(a.lmax, a);
  for (let index = 0; index < a.values.length; index += 2) {
    result.values[index] = real * a.values[index] - imaginary * a.values[index + 1];
    result.values[index + 1] = real * a.values[index + 1] + imaginary * a.values[index];
  }
  return result;
}

/** The error for a division by zero. */
export function zeroDivisor(name: string): TesseralError {
  return invalidArgument(name, 'a divisor other than zero', 0);
}
