import { invalidArgument, show } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import type { GravityModel } from '../core/gravity-model.js';
import { checkDegree } from '../core/limits.js';
import type { MagneticModel } from '../core/magnetic-model.js';
import { checkRunOptions } from '../engine/options.js';
import { EMBEDDED, type EmbeddedName } from './embedded.js';

export { type LoadLoveOptions, type LoveTableName, loadLoveNumbers, loveTableNames } from './love-tables.js';

/** The names that `loadModel` knows. */
export const modelNames: readonly string[] = Object.freeze(Object.keys(EMBEDDED));

/** The options of `loadModel`. */
export interface LoadModelOptions {
  /** Keeps the degrees up to this one. */
  readonly lmax?: number;
  readonly signal?: AbortSignal;
}

/** A model that comes with the package, by name in any case. Its data load on demand; each call returns its own copy. */
export function loadModel(name: 'igrf14' | 'wmm2025' | 'wmmhr2025', options?: LoadModelOptions): Promise<MagneticModel>;
export function loadModel(name: string, options?: LoadModelOptions): Promise<GravityModel>;
export async function loadModel(name: string, options: LoadModelOptions = {}): Promise<GravityModel | MagneticModel> {
  if (typeof name !== 'string') throw invalidArgument('The name of the model', 'a string', name);
  checkRunOptions(options);
  if (options.lmax !== undefined) checkDegree('lmax', options.lmax);
  if (!modelNames.includes(name.toLowerCase())) {
    throw new TesseralError(
      'unknown-model',
      `No embedded model is called ${show(name)}. Choose ${modelNames.join(' or ')}, or read a model file.`,
    );
  }
  return EMBEDDED[name.toLowerCase() as EmbeddedName](options);
}
