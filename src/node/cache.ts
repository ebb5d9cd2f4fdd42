import { createHash } from 'node:crypto';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { FileCache } from '../engine/file-cache.js';
import { writeFileAtomically } from './atomic-write.js';
import { explainSystemError } from './file-errors.js';
import { readChunks } from './read-file.js';

const DRAFT = /^\.tesseral-[0-9a-f]+\.tmp$/;
/** A draft that has not grown for a day was left by a process that was killed. */
const ABANDONED_MILLISECONDS = 24 * 3600 * 1000;

function defaultFolder(): string {
  const { TESSERAL_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (TESSERAL_CACHE) return join(TESSERAL_CACHE, 'models');
  const usual = process.platform === 'darwin' ? join(homedir(), 'Library', 'Caches') : join(homedir(), '.cache');
  return join(XDG_CACHE_HOME || (process.platform === 'win32' && LOCALAPPDATA) || usual, 'tesseral', 'models');
}

/**
 * Downloads as plain files under their published names, so that the folder can be filled by hand or served as a
 * mirror. Processes need no lock: each writes a draft of its own, and all rename the same bytes into place.
 */
export function folderCache(given?: string): FileCache {
  const folder = resolve(given ?? defaultFolder());
  const locate = (name: string): string => join(folder, name);
  const failing = (action: 'read' | 'write', path: string) => (error: unknown) => {
    throw explainSystemError(action, path, error);
  };
  return {
    mirror: process.env.TESSERAL_MIRROR || undefined,
    locate,
    sizeOf: (name) =>
      stat(locate(name)).then(
        ({ size }) => size,
        (error) => (['ENOENT', 'ENOTDIR'].includes(error.code) ? undefined : failing('read', locate(name))(error)),
      ),
    read: async (name) => readChunks(locate(name)),
    async store(name, pieces, signal) {
      await mkdir(folder, { recursive: true }).catch(failing('write', folder));
      // Another process may be clearing up too, and a draft that stays does no harm.
      await removeAbandonedDrafts(folder).catch(() => {});
      await writeFileAtomically(locate(name), pieces, { signal });
    },
    remove: (name) => rm(locate(name), { force: true }).catch(failing('write', locate(name))),
    createHash: () => createHash('sha256'),
  };
}

async function removeAbandonedDrafts(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if (DRAFT.test(name) && Date.now() - (await stat(path)).mtimeMs > ABANDONED_MILLISECONDS) await rm(path);
  }
}
