// The part of `read` that needs no reader of grids or magnetic models, and so keeps those out of a bundle.
import { checkObject } from '../../core/checks.js';
import type { GravityModel } from '../../core/models/gravity-model.js';
import type { ByteReader } from '../byte-reader.js';
import { type Source, withContent } from '../source.js';
import { checkCoefficientOptions, type ReadCoefficientOptions } from './coefficient-set.js';
import {
  type CoefficientsContent,
  type GravityContent,
  readCoefficientContent,
  requireGravityModel,
} from './content.js';

/** The `model` that `read` gives for the kind `gravity-model`. A file that lacks GM or the radius needs them as options. */
export async function readGravityModel(source: Source, options: ReadCoefficientOptions = {}): Promise<GravityModel> {
  checkOptions(options);
  const readModel = async (content: ByteReader, fileName?: string): Promise<GravityModel> =>
    requireGravityModel(await readCoefficientContent(content, options, fileName));
  return withContent(source, options, readModel);
}

/** A gravity model or bare coefficients, whichever the file holds. */
export async function readCoefficientSource(
  source: Source,
  options: ReadCoefficientOptions,
): Promise<GravityContent | CoefficientsContent> {
  checkOptions(options);
  return withContent(source, options, (content, fileName) => readCoefficientContent(content, options, fileName));
}

function checkOptions(options: ReadCoefficientOptions): void {
  checkObject('The options', options);
  checkCoefficientOptions(options);
}
