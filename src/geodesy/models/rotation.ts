import { checkStatic } from '../../core/arithmetic/model-arithmetic.js';
import { checkInstance } from '../../core/checks.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { MagneticModel } from '../../core/models/magnetic-model.js';
import { checkRunOptions, partOf, type RunOptions } from '../../engine/options.js';
import type { Rotation } from '../../transform/rotation/euler-angles.js';
import { rotate } from '../../transform/rotation/rotation.js';
import { checkTransformOptions, OPTIONS } from '../../transform/routes/option-names.js';

/** A model in a turned frame, by the rules of `rotate`. Sigmas and a geoid recipe are dropped. */
export function rotateModel(model: GravityModel, options: Rotation & RunOptions): Promise<GravityModel>;
export function rotateModel(model: MagneticModel, options: Rotation & RunOptions): Promise<MagneticModel>;
export async function rotateModel(
  model: GravityModel | MagneticModel,
  options: Rotation & RunOptions,
): Promise<GravityModel | MagneticModel> {
  checkTransformOptions('rotateModel', options, OPTIONS.rotation);
  if (model instanceof MagneticModel) return rotateMagnetic(model, options);
  checkInstance('model', model, GravityModel);
  checkStatic(model);
  return new GravityModel({
    ...model,
    coefficients: await rotate(model.coefficients, options),
    geoidRecipe: undefined,
  });
}

async function rotateMagnetic(model: MagneticModel, options: Rotation & RunOptions): Promise<MagneticModel> {
  checkRunOptions(options);
  if (model.coefficients)
    return new MagneticModel({ ...model, coefficients: await rotate(model.coefficients, options) });
  const count = model.pieces.flatMap(({ terms }) => terms).length;
  const pieces = [];
  let done = 0;
  for (const { epoch, terms } of model.pieces) {
    const turned = [];
    for (const term of terms) turned.push(await rotate(term, { ...options, ...partOf(options, done++, count) }));
    pieces.push({ epoch, terms: turned });
  }
  return new MagneticModel({ ...model, pieces });
}
