import { invalidArgument, show } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import type { GravityModel } from '../core/models/gravity-model.js';
import type { MagneticModel } from '../core/models/magnetic-model.js';
import { EMBEDDED, type EmbeddedName } from './embedded.js';
import { PUBLISHED_NAMES } from './published-names.js';

type Published = typeof PUBLISHED_NAMES;

/** For each name, what `loadModel` gives. */
export type ModelsByName = { [Name in EmbeddedName]: Awaited<ReturnType<(typeof EMBEDDED)[Name]['load']>> } & Record<
  Published['gravity'][number],
  GravityModel
> &
  Record<Published['magnetic'][number], MagneticModel>;

/** A name that `loadShape` knows. */
export type ShapeName = Published['shape'][number];

/** The names that `loadModel` knows, the embedded ones first. */
export const MODEL_NAMES: readonly string[] = [
  ...Object.keys(EMBEDDED),
  ...PUBLISHED_NAMES.gravity,
  ...PUBLISHED_NAMES.magnetic,
];

/** The names that `loadShape` knows. */
export const SHAPE_NAMES: readonly string[] = PUBLISHED_NAMES.shape;

const SUGGESTIONS = 5;

export function isEmbeddedName(name: string): name is EmbeddedName {
  return Object.hasOwn(EMBEDDED, name);
}

/** The name of a model or a shape, in lower case. An unknown one is refused, with those that resemble it. */
export function checkedName(given: string): string {
  if (typeof given !== 'string') throw invalidArgument('The name of the model', 'a string', given);
  const names = [...MODEL_NAMES, ...SHAPE_NAMES];
  if (names.includes(given.toLowerCase())) return given.toLowerCase();
  if (/[./\\]/.test(given)) {
    const way = 'For a file or a URL, use read of tesseral/io.';
    throw new TesseralError('unknown-model', `No model is called ${show(given)}. ${way}`);
  }
  const bare = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');
  const similar = names.filter((name) => bare(given) && bare(name).includes(bare(given))).slice(0, SUGGESTIONS);
  const hint =
    similar.length > 0 ? `Did you mean ${similar.join(' or ')}?` : `Embedded are ${Object.keys(EMBEDDED).join(', ')}.`;
  throw new TesseralError(
    'unknown-model',
    `No model is called ${show(given)}. ${hint} listModels() and "tesseral models" show all.`,
  );
}
