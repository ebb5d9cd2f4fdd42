import { checkObject } from '../core/checks.js';
import type { Coefficients } from '../core/coefficients.js';
import { type CoefficientOptions, checkCoefficientOptions } from './coefficients/coefficient-set.js';
import { type CoefficientsContent, type GravityContent, readCoefficientContent } from './coefficients/content.js';
import { type NamedSource, type Source, withContent } from './source.js';

/** As `read`, for the coefficients alone of a gravity model, a shape or a plain table. */
export async function readCoefficients(source: Source, options: CoefficientOptions = {}): Promise<Coefficients> {
  const content = await readCoefficientSource(source, options);
  return content.kind === 'gravity-model' ? content.model.coefficients : content.coefficients;
}

/** The part of `read` that needs no reader of grids or magnetic models, and so keeps those out of a bundle. */
export async function readCoefficientSource(
  source: Source | NamedSource,
  options: CoefficientOptions,
): Promise<GravityContent | CoefficientsContent> {
  checkObject('The options', options);
  checkCoefficientOptions(options);
  return withContent(source, options, (content, fileName) => readCoefficientContent(content, options, fileName));
}
