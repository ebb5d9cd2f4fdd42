import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { explainSystemError, fileError } from '../file-errors.js';
import { readChunks } from '../read-file.js';

/** The SHA-256 of a file, in hexadecimal. */
export async function digestOf(path: string): Promise<string> {
  const status = await stat(path).catch((error) => {
    throw explainSystemError('read', path, error);
  });
  // A pipe or a device might never end.
  if (!status.isFile()) throw fileError('read', path, 'it is not a regular file');
  const hash = createHash('sha256');
  for await (const chunk of readChunks(path)) hash.update(chunk);
  return hash.digest('hex');
}
