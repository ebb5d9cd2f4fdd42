import { type FileHandle, open } from 'node:fs/promises';
import { explainSystemError } from './file-errors.js';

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
