// Binary formats point to and fro within a file, so they are read and written in one piece.
import { messageOf, TesseralError } from '../core/errors.js';
import { DEFAULT_MAX_OUTPUT_BYTES, formatBytes } from '../core/limits.js';
import type { ByteReader } from './byte-reader.js';

/** All that is left of `content`, in a buffer of its own. */
export async function readWhole(
  content: ByteReader,
  maxBytes = DEFAULT_MAX_OUTPUT_BYTES,
): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of content.pieces()) {
    length += piece.length;
    checkFileSize(length, maxBytes);
    pieces.push(piece.slice());
  }
  return joinPieces(pieces);
}

export function checkFileSize(length: number, maxBytes = DEFAULT_MAX_OUTPUT_BYTES): void {
  if (length <= maxBytes) return;
  const message = `The file unpacks to more than the limit of ${formatBytes(maxBytes)}. Cut it, or raise maxOutputBytes.`;
  throw new TesseralError('limit-exceeded', message);
}

export function joinPieces(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = allocateFile(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

export function allocateFile(size: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(size);
  } catch (cause) {
    const message = `This platform cannot hold a file of ${formatBytes(size)} in one piece. Use several smaller files.`;
    throw new TesseralError('out-of-memory', message, { cause });
  }
}

/** Refuses a size at which the offsets of `format` end. */
export function checkFormatSize(format: string, size: number): void {
  if (size < 2 ** 32) return;
  throw new TesseralError(
    'limit-exceeded',
    `${format} would take ${formatBytes(size)}, and the format ends at 4 GiB. Write the grid in several regions.`,
  );
}

/** What a library threw about a file, as a TesseralError. */
export function damagedFile(format: string, cause: unknown): TesseralError {
  if (cause instanceof TesseralError) return cause;
  const detail = messageOf(cause).trim().split('\n').at(-1)?.trim().slice(0, 200);
  return new TesseralError('invalid-file', `The ${format} file is cut off or damaged (${detail}).`, { cause });
}

/** Runs a library on a file's bytes. */
export function inLibrary<Result>(format: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw damagedFile(format, cause);
  }
}
