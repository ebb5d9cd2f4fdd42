import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { invalidArgument } from '../core/checks.js';
import { explainSystemError } from './file-errors.js';

/** A path or a `file:` URL as a path. */
export function toPath(path: string | URL): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  throw invalidArgument('path', 'a path or a file: URL', path);
}

/** Follows the links in the part of an absolute path that exists. */
export function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    const isAbsent = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
    if (!isAbsent || path === dirname(path)) throw explainSystemError('read', path, error);
    return join(followLinks(dirname(path)), basename(path));
  }
}
