import type { GravityModel } from '../core/gravity-model.js';
import type { CoefficientOptions } from './coefficients/coefficient-set.js';
import { requireGravityModel } from './coefficients/content.js';
import { readCoefficientSource } from './read-coefficients.js';
import type { Source } from './source.js';

/** As `read`, for a file that must be a gravity model. One that lacks GM or the radius takes them from the options. */
export async function readGravityModel(source: Source, options: CoefficientOptions = {}): Promise<GravityModel> {
  return requireGravityModel(await readCoefficientSource(source, options));
}
