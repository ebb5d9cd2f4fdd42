// The folders that a submitter and its workers share. Each machine may mount them anywhere, so paths travel from them.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { TesseralError } from '../../core/errors.js';
import { explainSystemError, fileError } from '../file-errors.js';
import { followLinks } from '../paths.js';

/** A path from the root with that number, counted from 0, with `/` between its parts. */
export interface RootedPath {
  readonly root: number;
  readonly path: string;
}

export class Roots {
  readonly #given: readonly string[];
  /** With links followed. */
  readonly #real: readonly string[];

  constructor(folders: readonly string[]) {
    this.#given = folders.map((folder) => resolve(folder));
    this.#real = folders.map((folder) => {
      try {
        if (!statSync(folder).isDirectory()) throw fileError('read', folder, 'it is not a folder');
        return realpathSync(folder);
      } catch (error) {
        throw explainSystemError('read', folder, error);
      }
    });
  }

  toString(): string {
    return this.#given.join(', ');
  }

  /** An absolute path of this machine, for another. */
  toRooted(path: string): RootedPath {
    const found = within(this.#given, path) ?? within(this.#real, join(followLinks(dirname(path)), basename(path)));
    if (found) return found;
    throw new TesseralError(
      'invalid-argument',
      `${path} is outside ${this}, so workers cannot reach it. Give --root for each folder that they share.`,
    );
  }

  /** The path on this machine. */
  toLocal({ root, path }: RootedPath): string {
    if (root >= this.#given.length) {
      const message = `The task needs --root number ${root + 1}, but this worker has ${this.#given.length}.`;
      throw new TesseralError('file-system', message);
    }
    const local = resolve(this.#given[root], path);
    this.guard(local);
    return local;
  }

  /** Refuses a path that leads out of the roots, by `..` or by a link. It need not exist. */
  readonly guard = (path: string): void => {
    if (within(this.#real, followLinks(path))) return;
    throw new TesseralError('invalid-argument', `${path} leads outside this worker's folders (${this}).`);
  };
}

function within(folders: readonly string[], absolute: string): RootedPath | undefined {
  for (const [root, folder] of folders.entries()) {
    const path = relative(folder, absolute);
    const parts = path.split(sep);
    if (parts[0] !== '..' && !isAbsolute(path)) return { root, path: parts.join('/') };
  }
  return undefined;
}
