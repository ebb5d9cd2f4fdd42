import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { GravityModel } from '../core/gravity-model.js';
import type { CoefficientOptions } from '../io/coefficients/coefficient-set.js';
import { requireGravityModel } from '../io/coefficients/content.js';
import type { Content } from '../io/content.js';
import { type ReadOptions, read } from '../io/read.js';
import { readCoefficientSource } from '../io/read-coefficients.js';
import { NamedSource } from '../io/source.js';
import { nameFile } from './file-errors.js';
import { toPath } from './paths.js';
import { readChunks } from './read-file.js';

/** Streams a file through `read`. Errors name the file. */
export function readFile<Kind extends Content['kind']>(
  path: string | URL,
  options: ReadOptions<Kind> = {},
): Promise<Extract<Content, { kind: Kind }>> {
  return withFile(path, (source) => read(source, options));
}

/** Streams a file through `readGravityModel`. Errors name the file. */
export function readGravityModelFile(path: string | URL, options: CoefficientOptions = {}): Promise<GravityModel> {
  return withFile(path, async (source) => requireGravityModel(await readCoefficientSource(source, options)));
}

async function withFile<Result>(path: string | URL, use: (source: NamedSource) => Promise<Result>): Promise<Result> {
  const name = toPath(path);
  // Why a file cannot be read is told when it is opened.
  const size = (await stat(name).catch(() => undefined))?.size;
  try {
    return await use(new NamedSource(readChunks(name), basename(name), size));
  } catch (error) {
    throw nameFile(name, error);
  }
}
