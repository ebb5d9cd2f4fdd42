// V = Q r̂ + ∇S − r̂ × ∇T, with radial, spheroidal and toroidal series as in SHTns, along any route.
import { allocateValues, type RealArray } from '../../core/buffers.js';
import { checkChoice, checkObject, checkPositive, invalidArgument, show } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import type { AnyCoefficients, Complex } from '../../core/complex-coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { inSlices } from '../../engine/breathe.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import type { CoefficientOptions } from './grid-transform.js';
import type { FieldOptions } from './outputs.js';
import { type Transform, toCoefficients, toValues } from './parts.js';
import type { Route } from './route.js';

/** A vector field in the local frame. At a pole, north and east are their limits along the given meridian. */
export interface Vector<Component> {
  readonly east: Component;
  readonly north: Component;
  /** Absent from a horizontal field. */
  readonly up?: Component;
}

/** The series S, T and Q of V = ∇S − r̂ × ∇T + Q r̂. Degree 0 of S and T has no effect. */
export interface VectorCoefficients<Kind extends AnyCoefficients = Coefficients> {
  readonly spheroidal: Kind;
  readonly toroidal: Kind;
  /** Absent from a horizontal field. */
  readonly radial?: Kind;
}

/** What the transforms of vector fields add to those of scalars. */
export interface VectorOptions {
  /** The radius of the sphere on which ∇ acts. Default 1. */
  readonly radius?: number;
  /** Whether `east` and `north` are multiplied by the cosine of the latitude. Default false. */
  readonly robertForm?: boolean;
}

type AnyRoute = Pick<Route<unknown>, 'rule' | 'run' | 'cosines'>;

const SLICE = 2 ** 17;

/** A misspelt name must not pass for a part that is zero. */
export function checkNames(what: string, given: unknown, names: readonly string[]): void {
  checkObject(what, given);
  const expected = `an object of the form { ${names.join(', ')} }`;
  if (!Object.entries(given).some(([name, value]) => names.includes(name) && value !== undefined)) {
    throw invalidArgument(what, expected, given);
  }
  const stranger = Object.keys(given).find((name) => !names.includes(name));
  if (stranger === undefined) return;
  throw new TesseralError('invalid-argument', `${what} must be ${expected}, which has no ${show(stranger)}.`);
}

export function checkComponents(vector: unknown): void {
  checkNames('The vector field', vector, ['east', 'north', 'up']);
}

/** What the Robert form multiplies values by: cos φ in a synthesis and its adjoint, 1/cos φ in an analysis and its. */
function robertFactors(route: AnyRoute): Float64Array {
  const cosines = route.cosines();
  if (route.rule === 'sample') return cosines;
  if (cosines.includes(0)) {
    throw new TesseralError(
      'grid-unsuitable',
      'The Robert form is zero at the poles, so a grid with a row there cannot be analysed in it. ' +
        'Use gaussGrid or fejerGrid, or the plain components.',
    );
  }
  return cosines.map((cosine) => 1 / cosine);
}

async function weigh(source: RealArray, factors: Float64Array, target: RealArray, signal?: AbortSignal): Promise<void> {
  await inSlices(source.length, SLICE, signal, (first, end) => {
    for (let index = first; index < end; index++) target[index] = source[index] * factors[index];
  });
}

// Spin 1 takes (G, C) to the south and east components of (∇G + r̂ × ∇C)/√(l(l+1)). Turned by a right angle, that takes
// −√(l(l+1)) (T, S) to the east and north components of V, so the kernels read and write the caller's arrays.
function vectorTransform(route: AnyRoute, options: VectorOptions & RunOptions): Transform {
  const { radius = 1, robertForm = false, signal } = options;
  checkPositive('radius', radius);
  checkChoice('robertForm', robertForm, [true, false]);
  return async (kind, [spheroidal, toroidal, radial], [east, north, up]) => {
    const degreeFactors = Float64Array.from({ length: spheroidal[0].lmax + 1 }, (_, degree) => {
      const factor = -Math.sqrt(degree * (degree + 1)) / radius;
      return route.rule === 'sample' || degree === 0 ? factor : 1 / factor;
    });
    const sets = toroidal.flatMap((set, part) => [set, spheroidal[part]]);
    const values = east.flatMap((array, part) => [array, north[part]]);
    const factors = robertForm && robertFactors(route);
    if (factors && kind === 'analysis') {
      for (const [index, given] of values.entries()) {
        values[index] = allocateValues(given.length);
        await weigh(given, factors, values[index], signal);
      }
    }
    await route.run(kind, { spin: 1, degreeFactors }, sets, values, partOf(options, 0, radial ? 2 : 1));
    if (factors && kind === 'synthesis') for (const array of values) await weigh(array, factors, array, signal);
    if (radial) await route.run(kind, { spin: 0 }, radial, up, partOf(options, 1, 2));
  };
}

/** From the series to the components. */
export async function toVector<Member, Given>(
  route: Route<Member, Given>,
  coefficients: Partial<VectorCoefficients<AnyCoefficients>>,
  options: VectorOptions & RunOptions & FieldOptions,
): Promise<Vector<Member | Complex<Member>>> {
  checkNames('The coefficients', coefficients, ['spheroidal', 'toroidal', 'radial']);
  const { spheroidal, toroidal, radial } = coefficients;
  const named = radial === undefined ? { spheroidal, toroidal } : { spheroidal, toroidal, radial };
  const [east, north, up] = await toValues(route, named, vectorTransform(route, options), options);
  return up ? { east, north, up } : { east, north };
}

/** From the components to the series. */
export async function fromVector<Member, Given>(
  route: Route<Member, Given>,
  vector: Vector<Given | Complex<Given>>,
  options: VectorOptions & CoefficientOptions,
): Promise<VectorCoefficients<AnyCoefficients>> {
  checkComponents(vector);
  const { east, north, up } = vector;
  const named = { east, north, ...(up !== undefined && { up }) };
  const [spheroidal, toroidal, radial] = await toCoefficients(route, named, vectorTransform(route, options), options);
  return radial ? { spheroidal, toroidal, radial } : { spheroidal, toroidal };
}
