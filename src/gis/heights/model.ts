import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { GravityModel } from '../../core/models/gravity-model.js';

/** There is no default geoid: heights from the wrong one, or from none, look as good as the right ones. */
export function checkGravityModel(model: unknown): asserts model is GravityModel {
  if (model instanceof GravityModel) return;
  throw new TesseralError(
    'invalid-argument',
    `Heights need the geoid of a gravity model, but got ${show(model)}. Load one, such as egm96.`,
  );
}
