import { decodeBase64 } from '../core/base64.js';
import { checkObject, invalidArgument, show } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import type { GravityModel } from '../core/gravity-model.js';
import { type ReadModelOptions, readGravityModel } from '../io/read-gravity-model.js';

const EMBEDDED: ReadonlyMap<string, () => Promise<{ default: string }>> = new Map([
  ['egm96', () => import('../../data/egm96.tsh?base64')],
  ['egm2008-360', () => import('../../data/egm2008-360.tsh?base64')],
]);

/** The names that `loadModel` knows. */
export const modelNames: readonly string[] = Object.freeze([...EMBEDDED.keys()]);

/** A model that comes with the package, by name in any case. Its data load on demand; each call returns its own copy. */
export async function loadModel(
  name: string,
  options: Pick<ReadModelOptions, 'lmax' | 'signal'> = {},
): Promise<GravityModel> {
  if (typeof name !== 'string') throw invalidArgument('The name of the model', 'a string', name);
  checkObject('The options', options);
  const load = EMBEDDED.get(name.toLowerCase());
  if (!load) {
    throw new TesseralError(
      'unknown-model',
      `No embedded model is called ${show(name)}. Choose ${modelNames.join(' or ')}, or read a model file.`,
    );
  }
  return readGravityModel(decodeBase64((await load()).default), options);
}
