// Real or complex data as the real parts that a route takes: one part of a real member, two of a complex one.

import { alike } from '../../core/arithmetic/coefficient-arithmetic.js';
import type { RealArray } from '../../core/buffers.js';
import { invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import {
  type AnyCoefficients,
  asComplex,
  type Complex,
  ComplexCoefficients,
  checkAnyCoefficients,
  toComplex,
  toReal,
} from '../../core/complex-coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { coefficientCount, orderOffset } from '../../core/layout.js';
import { createBreather } from '../../engine/breathe.js';
import type { GridJob } from '../../engine/jobs.js';
import type { RunOptions } from '../../engine/options.js';
import { describeBadCoefficient, describeBadValue } from './execute.js';
import { type CoefficientOptions, obtainSets } from './grid-transform.js';
import { type FieldOptions, obtainReals, obtainValues } from './outputs.js';
import type { Route } from './route.js';

/** A transform between the parts of some members, as [member][part]. It may change only what `kind` writes. */
export type Transform = (
  kind: GridJob['kind'],
  sets: readonly Coefficients[][],
  values: readonly RealArray[][],
) => Promise<void>;

/** Whether a member is `{ real, imaginary }`. */
export function isComplex<Part>(member: Part | Complex<Part>): member is Complex<Part> {
  return typeof member === 'object' && member !== null && 'real' in member;
}

function inGroups<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: items.length / size }, (_, group) => items.slice(group * size, (group + 1) * size));
}

// `toReal` and `toComplex` are each other's transposes, but for a factor of 2 on unnormalised orders above 0.
function completeTranspose({ lmax, values, normalization }: Coefficients, factor: number): void {
  if (normalization !== 'unnormalized') return;
  for (let index = orderOffset(lmax, 1); index < values.length; index++) values[index] *= factor;
}

/** The kernels know neither the names of the members nor complex coefficients. */
async function naming<Input>(
  inputs: Readonly<Record<string, Input | undefined>>,
  describe: (input: Input) => string | undefined,
  work: Promise<void>,
): Promise<void> {
  try {
    await work;
  } catch (error) {
    if (!(error instanceof TesseralError) || error.code !== 'not-finite') throw error;
    for (const [name, input] of Object.entries(inputs)) {
      const fault = input && describe(input);
      if (fault) throw new TesseralError('not-finite', `In ${name}: ${fault}`);
    }
    throw error;
  }
}

/** From named sets to a member of values for each. A set that is missing is zero; if one is complex, all are. */
export async function toValues<Member, Given>(
  route: Route<Member, Given>,
  named: Readonly<Record<string, AnyCoefficients | undefined>>,
  transform: Transform,
  options: RunOptions & FieldOptions,
): Promise<(Member | Complex<Member>)[]> {
  for (const [name, set] of Object.entries(named)) if (set !== undefined) checkAnyCoefficients(name, set);
  const given = Object.values(named);
  const partCount = given.some((set) => set instanceof ComplexCoefficients) ? 2 : 1;
  const inputs = given.flatMap((set) => (set ? [set.values] : []));
  const values = inGroups(obtainReals(given.length * partCount, route.size, inputs, options), partCount);
  const breathe = createBreather(options.signal);
  const sets: Coefficients[][] = [];
  for (const set of alike(partCount === 1 ? given : given.map((each) => each && asComplex(each)))) {
    await breathe();
    const parts = set instanceof Coefficients ? [set] : Object.values(toReal(set));
    if (partCount === 2 && route.rule === 'integrate') for (const part of parts) completeTranspose(part, 1 / 2);
    sets.push(parts);
  }
  await naming(named, describeBadCoefficient, transform('synthesis', sets, values));
  return values.map((parts) => {
    const [real, imaginary] = parts.map((part) => route.wrap(part, sets[0][0].lmax));
    return imaginary ? (route.wrapComplex?.(real, imaginary) ?? { real, imaginary }) : real;
  });
}

/** From named members of values, all real or all complex, to a set for each. */
export async function toCoefficients<Member, Given>(
  route: Route<Member, Given>,
  named: Readonly<Record<string, Given | Complex<Given>>>,
  transform: Transform,
  options: CoefficientOptions,
): Promise<AnyCoefficients[]> {
  const partCount = Object.values(named).some(isComplex) ? 2 : 1;
  const arrays: Record<string, RealArray> = {};
  for (const [name, member] of Object.entries(named)) {
    if (isComplex(member)) {
      for (const part of ['real', 'imaginary'] as const)
        arrays[`${name}.${part}`] = route.unwrap(`${name}.${part}`, member[part]);
    } else if (partCount === 2) throw invalidArgument(name, 'complex, as another component is', member);
    else arrays[name] = route.unwrap(name, member);
  }
  const inputs = Object.values(arrays);
  const lmax = route.degree();
  const { output } = options;
  const length = partCount * coefficientCount(lmax);
  const targets = output === undefined ? undefined : obtainValues(inputs.length / partCount, length, inputs, options);
  const sets = inGroups(
    obtainSets(lmax, inputs, partCount === 1 ? options : { ...options, output: undefined }),
    partCount,
  );
  await naming(arrays, describeGap, transform('analysis', sets, inGroups(inputs, partCount)));
  if (partCount === 1) return sets.flat();
  const breathe = createBreather(options.signal);
  const results: ComplexCoefficients[] = [];
  for (const [index, parts] of sets.entries()) {
    await breathe();
    if (route.rule === 'sample') for (const part of parts) completeTranspose(part, 2);
    const joined = toComplex(parts[0], parts[1]);
    targets?.[index].set(joined.values);
    results.push(targets ? new ComplexCoefficients(lmax, targets[index], joined) : joined);
  }
  return results;
}

function describeGap(values: RealArray): string | undefined {
  const index = values.findIndex((value) => !Number.isFinite(value));
  return index < 0 ? undefined : describeBadValue(values, index);
}
