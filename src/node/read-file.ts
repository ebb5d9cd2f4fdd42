import { type FileHandle, open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { LocalFile } from '../engine/local-file.js';
import { explainSystemError, nameFile } from './file-errors.js';
import { toPath } from './paths.js';

export async function localFile(given: string | URL): Promise<LocalFile> {
  const path = toPath(given);
  // Why a file cannot be read is told when it is opened.
  const size = (await stat(path).catch(() => undefined))?.size;
  return { bytes: readChunks(path), name: basename(path), size, explain: (error) => nameFile(path, error) };
}

/** The bytes of a file, a chunk at a time. `onProgress` gets the share read so far, if the file has a size. */
export async function* readChunks(path: string, onProgress?: (fraction: number) => void): AsyncGenerator<Uint8Array> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const { size } = await file.stat();
    let position = 0;
    for await (const chunk of file.createReadStream({ autoClose: false, highWaterMark: 2 ** 17 })) {
      position += chunk.length;
      if (size > 0) onProgress?.(Math.min(1, position / size));
      yield chunk;
    }
  } catch (error) {
    throw explainSystemError('read', path, error);
  } finally {
    await file?.close();
  }
}
