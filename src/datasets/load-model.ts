import { checkChoice, checkOptionNames } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import { TesseralError } from '../core/errors.js';
import { checkDegree } from '../core/limits.js';
import type { GravityModel } from '../core/models/gravity-model.js';
import type { MagneticModel } from '../core/models/magnetic-model.js';
import { checkRunOptions } from '../engine/options.js';
import { findPublished } from './catalogue.js';
import { EMBEDDED } from './embedded.js';
import { checkedName, isEmbeddedName, type ModelsByName, SHAPE_NAMES, type ShapeName } from './names.js';
import { LOAD_MODEL_OPTIONS, type LoadModelOptions } from './published-model.js';

/**
 * A gravity or magnetic model by its name, in any case. One that does not come with the package is downloaded,
 * verified and cached. Each call returns its own copy.
 */
export function loadModel<Name extends keyof ModelsByName>(
  name: Name,
  options?: LoadModelOptions,
): Promise<ModelsByName[Name]>;
export function loadModel(name: string, options?: LoadModelOptions): Promise<GravityModel | MagneticModel>;
export async function loadModel(given: string, options: LoadModelOptions = {}): Promise<unknown> {
  checkOptionNames('loadModel', options, LOAD_MODEL_OPTIONS);
  const name = checkedName(given);
  if (SHAPE_NAMES.includes(name)) throw new TesseralError('incompatible', `${name} is a shape. Use loadShape.`);
  return load(name, options);
}

/** As `loadModel`, for a body's radius or relief: a 4π-normalised series in metres. */
export function loadShape(name: ShapeName | (string & {}), options?: LoadModelOptions): Promise<Coefficients>;
export async function loadShape(given: string, options: LoadModelOptions = {}): Promise<unknown> {
  checkOptionNames('loadShape', options, LOAD_MODEL_OPTIONS);
  const name = checkedName(given);
  if (!SHAPE_NAMES.includes(name)) throw new TesseralError('incompatible', `${name} is not a shape. Use loadModel.`);
  return load(name, options);
}

async function load(name: string, options: LoadModelOptions): Promise<unknown> {
  checkRunOptions(options);
  if (options.lmax !== undefined) checkDegree('lmax', options.lmax);
  if (options.sigmas !== undefined) checkChoice('sigmas', options.sigmas, [true, false]);
  if (!isEmbeddedName(name)) {
    const [{ loadPublished }, published] = await Promise.all([import('./published-model.js'), findPublished(name)]);
    return loadPublished(published, options);
  }
  const model = await EMBEDDED[name].load(options);
  options.onProgress?.(1);
  return model;
}
