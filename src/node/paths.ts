import { fileURLToPath } from 'node:url';
import { invalidArgument } from '../core/checks.js';

/** A path or a `file:` URL as a path. */
export function toPath(path: string | URL): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  throw invalidArgument('path', 'a path or a file: URL', path);
}
