import { randomBytes } from 'node:crypto';
import { closeSync, createReadStream, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { explainSystemError } from './file-errors.js';

/**
 * Passes `pieces` on only after the last has been made, so that a failure midway passes on nothing. What exceeds
 * `memoryLimit` bytes waits in a file that has no name, and so cannot be left behind.
 */
export async function* spool(pieces: AsyncIterable<string>, memoryLimit = 2 ** 24): AsyncGenerator<Uint8Array> {
  const path = join(tmpdir(), `tesseral-${randomBytes(8).toString('hex')}.tmp`);
  let descriptor: number | undefined;
  // Held as bytes: a string that was built cell by cell takes many times its length.
  const held: Buffer[] = [];
  let size = 0;
  try {
    for await (const piece of pieces) {
      const bytes = Buffer.from(piece);
      held.push(bytes);
      size += bytes.length;
      if (size <= memoryLimit) continue;
      try {
        if (descriptor === undefined) {
          descriptor = openSync(path, 'wx+', 0o600);
          unlinkSync(path);
        }
        for (const waiting of held.splice(0)) writeFileSync(descriptor, waiting);
      } catch (error) {
        throw explainSystemError('write', path, error);
      }
    }
    if (descriptor !== undefined) {
      const stream = createReadStream(path, { fd: descriptor, start: 0 });
      descriptor = undefined; // The stream closes it.
      yield* stream;
    }
    yield* held;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
