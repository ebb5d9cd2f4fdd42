// From the names of quantities to their definitions for one problem, and to the metadata of their results.
import { checkChoice } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { type Metadata, withoutGaps } from '../../core/metadata.js';
import type { Definition, Quantity } from '../quantities/quantity.js';
import { QUANTITIES, type QuantityName } from '../quantities/table.js';
import type { Problem } from './problem.js';

/** A quantity of the table by its name, or one that `defineKernel` made. */
export type QuantityLike = QuantityName | Quantity;

/** A quantity, ready to be computed. */
export interface Request extends Definition {
  readonly dependsOnHeight: boolean;
  /** For each of its values. */
  readonly metadata: readonly Metadata[];
}

/** The quantity of that name. */
export function lookUp(given: QuantityLike): Quantity {
  if (typeof (given as Quantity | undefined)?.define === 'function') return given as Quantity;
  checkChoice<QuantityName>('quantity', given, Object.keys(QUANTITIES) as QuantityName[]);
  return QUANTITIES[given];
}

/** Defines a quantity for a problem of its own kind. */
export function requestOf(problem: Problem, given: QuantityLike): Request {
  const quantity = lookUp(given);
  const { name, unit, modelKind: field, dependsOnHeight } = quantity;
  if (field !== problem.field) {
    throw new TesseralError(
      'incompatible',
      `${name} is a quantity of a ${field} field, but ${problem.model.name} is a ${problem.field} model. Choose a ` +
        `${field} model, or a quantity such as ${problem.field === 'gravity' ? 'geoid' : 'declination'}.`,
    );
  }
  const definition = quantity.define(problem);
  const { components = [undefined], method, zeroDegreeTerm, lmax = problem.lmax } = definition;
  const shared = { ...problem.metadata, lmax, zeroDegreeTerm, method };
  const metadata = components.map((component) => withoutGaps({ quantity: name, component, unit, ...shared }));
  return { ...definition, dependsOnHeight, metadata };
}

/** Those that can be computed together: at the position, then on the ellipsoid, then each level surface alone. */
export function passesOf(requests: readonly Request[]): Request[][] {
  const aloft = requests.filter(({ dependsOnHeight }) => dependsOnHeight);
  const below = requests.filter(({ dependsOnHeight, isLevelSurface }) => !dependsOnHeight && !isLevelSurface);
  const surfaces = requests.filter(({ isLevelSurface }) => isLevelSurface).map((request) => [request]);
  return [aloft, below, ...surfaces].filter((pass) => pass.length > 0);
}

/** Tells the caller that a position at `height` is too deep for the series, and returns the words. */
export function warnOfDepth({ model, options }: Problem, height: number): string {
  const { onWarning = console.warn } = options;
  const warning =
    `A position lies ${Number((-height / 1000).toPrecision(4))} km below the reference surface, among the sources of ` +
    `the field. The series of ${model.name} need not converge there. Heights and radii are in metres.`;
  onWarning(warning);
  return warning;
}
