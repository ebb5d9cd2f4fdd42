import { FRAMES, type Frame, tensorComponents } from '../evaluation/frames.js';
import { DEFAULT_FRAMES } from '../evaluation/options.js';
import type { Problem } from '../evaluation/problem.js';
import { ACCELERATIONS } from './acceleration.js';
import { GEOID } from './geoid.js';
import { LOADS } from './loads.js';
import { MAGNETIC } from './magnetic.js';
import { POTENTIALS } from './potential.js';
import type { Entry, Quantity } from './quantity.js';
import { TENSORS } from './tensor.js';

const GRAVITY = { geoid: GEOID, ...POTENTIALS, ...ACCELERATIONS, ...TENSORS, ...LOADS };

/** The names of the quantities of a gravity model. */
export type GravityQuantityName = keyof typeof GRAVITY;

/** The names of the quantities of a magnetic model. */
export type MagneticQuantityName = keyof typeof MAGNETIC;

/** The name of any quantity. */
export type QuantityName = GravityQuantityName | MagneticQuantityName;

/** `vector`, `tensor`, the names of a quantity's parts, or undefined for a scalar. */
export type PartsOf<Name> = Name extends QuantityName
  ? (typeof GRAVITY & typeof MAGNETIC)[Name] extends { readonly parts: infer Parts }
    ? Parts
    : undefined
  : undefined;

/** Completes an entry. */
export function quantityOf<Kind extends Problem['field']>(
  name: string,
  modelKind: Kind,
  entry: Entry<Extract<Problem, { field: Kind }>>,
): Quantity<Kind> {
  const { parts, dependsOnHeight = true, define, ...words } = entry;
  const componentsIn = (frame: Frame): readonly string[] | undefined =>
    parts === 'vector' ? FRAMES[frame] : parts === 'tensor' ? tensorComponents(frame) : parts;
  return {
    name,
    ...words,
    modelKind,
    dependsOnHeight,
    components: componentsIn(DEFAULT_FRAMES[modelKind]),
    define: (problem) => ({
      method: entry.description,
      components: componentsIn(problem.frame),
      ...define(problem as Extract<Problem, { field: Kind }>),
    }),
  };
}

/** Every quantity, by name. */
export const QUANTITIES = Object.fromEntries([
  ...Object.entries(GRAVITY).map(([name, entry]) => [name, quantityOf(name, 'gravity', entry)]),
  ...Object.entries(MAGNETIC).map(([name, entry]) => [name, quantityOf(name, 'magnetic', entry)]),
]) as Readonly<Record<GravityQuantityName, Quantity<'gravity'>> & Record<MagneticQuantityName, Quantity<'magnetic'>>>;
