import { existsSync } from 'node:fs';
import { Option } from 'commander';
import { TesseralError } from '../core/errors.js';
import type { GravityModel } from '../core/gravity-model.js';
import { loadModel, modelNames } from '../datasets/index.js';
import type { ReadModelOptions } from '../io/index.js';
import { readGravityModelFile } from '../node/model-file.js';
import { showProgress } from './terminal.js';

/** The help text of the model argument. */
export const MODEL_HELP = `a model file (ICGEM .gfc, gzipped or not), or one of: ${modelNames.join(', ')}`;

/** `--allow-gaps`, for every command that reads a model. */
export function allowGapsOption(): Option {
  return new Option('--allow-gaps', 'take coefficients that the model file leaves out as zero');
}

/** Whether `source` names an embedded model, not a file. A model's name wins over a file's; `./egm96` is the file. */
export function isEmbedded(source: string): boolean {
  if (modelNames.includes(source.toLowerCase())) return true;
  if (existsSync(source)) return false;
  throw new TesseralError(
    'unknown-model',
    `"${source}" is neither a file nor an embedded model (${modelNames.join(', ')}).`,
  );
}

/** The model that the command line names. */
export function openModel(source: string, options: ReadModelOptions): Promise<GravityModel> {
  if (isEmbedded(source)) return loadModel(source, options);
  return readGravityModelFile(source, {
    ...options,
    onProgress: (fraction) => showProgress('reading the model', fraction),
  });
}
