import { checkObject } from '../core/checks.js';
import { type CoefficientOptions, checkCoefficientOptions } from './coefficients/coefficient-set.js';
import { type CoefficientsContent, type GravityContent, readCoefficientContent } from './coefficients/content.js';
import { type NamedSource, type Source, withContent } from './source.js';

/** What a file holds. */
export type Content = GravityContent | CoefficientsContent;

/** The options of `read`. */
export interface ReadOptions extends CoefficientOptions {}

/** Reads a file of any format that Tesseral knows, plain, gzipped or zipped. The content tells which it is. */
export async function read(source: Source | NamedSource, options: ReadOptions = {}): Promise<Content> {
  checkObject('The options', options);
  checkCoefficientOptions(options);
  return withContent(source, options, (content, fileName) => readCoefficientContent(content, options, fileName));
}
