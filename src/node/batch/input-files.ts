// The files that a job names.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { LOVE_TABLE_NAMES } from '../../datasets/index.js';
import { MODEL_NAMES } from '../../datasets/names.js';
import { explainSystemError } from '../file-errors.js';
import type { InputKey } from './task.js';

/** Whether a value is the name of something in the package or its catalogue. As with flags, a name wins over a file. */
export function isKnownName(key: InputKey, value: string): boolean {
  return key === 'love' ? LOVE_TABLE_NAMES.some((name) => name === value) : MODEL_NAMES.includes(value.toLowerCase());
}

/** The absolute path of a file that exists. `keyPath` is what an error calls the value. */
export function findFile(keyPath: string, value: string, folder: string): string {
  if (/^https?:\/\//i.test(value)) {
    const message = `${keyPath} is a URL, whose content could change unnoticed. Download it, and give the file.`;
    throw new TesseralError('invalid-file', message);
  }
  const path = resolve(folder, value);
  if (isFile(path)) return path;
  throw new TesseralError(
    'invalid-file',
    `${keyPath} is ${show(value)}, which is neither a name that Tesseral knows nor a file. Paths start at ${folder}.`,
  );
}

/** The paths that a value stands for, if its last part has a `*`. They are in the same sequence on every machine. */
export function expandPattern(keyPath: string, value: string, folder: string): string[] {
  if (!basename(value).includes('*')) return [value];
  const parent = resolve(folder, dirname(value));
  const parts = basename(value).split('*');
  let names: string[];
  try {
    names = readdirSync(parent);
  } catch (error) {
    throw explainSystemError('read', parent, error);
  }
  const paths = names.filter((name) => !name.startsWith('.') && matches(name, parts)).map((name) => join(parent, name));
  const files = paths.filter(isFile).sort();
  if (files.length > 0) return files;
  throw new TesseralError('invalid-file', `${keyPath} is ${show(value)}, which matches no file in ${parent}.`);
}

/** Whether `name` is `parts` with anything between them. */
function matches(name: string, [first, ...rest]: readonly string[]): boolean {
  let position = first.length;
  for (const part of rest.slice(0, -1)) {
    position = name.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  return name.startsWith(first) && name.slice(position).endsWith(rest[rest.length - 1]);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EACCES') throw explainSystemError('read', path, error);
    return false;
  }
}
