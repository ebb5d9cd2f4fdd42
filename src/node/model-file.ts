import { checkObject } from '../core/checks.js';
import type { GravityModel } from '../core/gravity-model.js';
import { type ReadModelOptions, readGravityModel } from '../io/index.js';
import { nameFile } from './file-errors.js';
import { toPath } from './paths.js';
import { readChunks } from './read-file.js';

/** How to read a model from a file. */
export interface ModelFileOptions extends ReadModelOptions {
  /** Receives the share of the file that has been read. */
  readonly onProgress?: (fraction: number) => void;
}

/** Streams a file through `readGravityModel`. Errors name the file. */
export async function readGravityModelFile(path: string | URL, options: ModelFileOptions = {}): Promise<GravityModel> {
  const name = toPath(path);
  checkObject('The options', options);
  const { onProgress, ...readOptions } = options;
  try {
    return await readGravityModel(readChunks(name, onProgress), readOptions);
  } catch (error) {
    throw nameFile(name, error);
  }
}
