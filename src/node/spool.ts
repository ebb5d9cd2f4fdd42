import { randomBytes } from 'node:crypto';
import { closeSync, createReadStream, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { explainSystemError } from './file-errors.js';

/**
 * Passes `pieces` on only after the last has been made, so that a failure midway passes on nothing. What exceeds
 * `memoryLimit` characters waits in a file that has no name, and so cannot be left behind.
 */
export async function* spool(
  pieces: AsyncIterable<string>,
  memoryLimit = 2 ** 24,
): AsyncGenerator<string | Uint8Array> {
  const path = join(tmpdir(), `tesseral-${randomBytes(8).toString('hex')}.tmp`);
  let descriptor: number | undefined;
  let held = '';
  try {
    for await (const piece of pieces) {
      held += piece;
      if (held.length <= memoryLimit) continue;
      try {
        if (descriptor === undefined) {
          descriptor = openSync(path, 'wx+', 0o600);
          unlinkSync(path);
        }
        writeFileSync(descriptor, held);
      } catch (error) {
        throw explainSystemError('write', path, error);
      }
      held = '';
    }
    if (descriptor !== undefined) {
      const stream = createReadStream(path, { fd: descriptor, start: 0 });
      descriptor = undefined; // The stream closes it.
      yield* stream;
    }
    yield held;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
