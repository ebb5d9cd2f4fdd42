import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFile,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { checkOptionNames, invalidArgument } from '../core/checks.js';
import { explainSystemError, fileError } from './file-errors.js';
import { toPath } from './paths.js';

type Piece = string | Uint8Array;

/** What a file holds, whole or in pieces. Text is written as UTF-8. */
export type FileContent = Piece | Iterable<Piece> | AsyncIterable<Piece>;

/** Bytes that replace earlier ones, for a header that is known only at the end. */
interface Patch {
  readonly position: number;
  readonly bytes: Uint8Array;
}

/** A file to write. */
export interface PlannedFile {
  readonly path: string;
  readonly content: FileContent | AsyncIterable<Piece | Patch>;
}

/** Where a file will end up, once links are followed, and the permissions of the file that it replaces. */
interface Destination {
  readonly target: string;
  readonly mode?: number;
}

const SLICE_BYTES = 2 ** 24;

/**
 * Writes under a temporary name and renames, so that `path` holds either what it held before or all of `content`.
 * After a failure, or once `signal` is aborted, no temporary file is left.
 */
export async function writeFileAtomically(
  path: string | URL,
  content: FileContent,
  options: { readonly signal?: AbortSignal } = {},
): Promise<void> {
  checkOptionNames('writeFileAtomically', options, ['signal']);
  await writeFilesAtomically([{ path: toPath(path), content }], options.signal);
}

/** As `writeFileAtomically`, for files that belong together: none is renamed until all are complete. */
export async function writeFilesAtomically(files: readonly PlannedFile[], signal?: AbortSignal): Promise<void> {
  const drafts: { path: string; temporary: string; target: string }[] = [];
  // Drafts are created, removed and renamed synchronously, so that a signal handler may abort and exit at once.
  const discard = (): void => {
    for (const { temporary } of drafts) rmSync(temporary, { force: true });
  };
  let current = '';
  signal?.addEventListener('abort', discard);
  try {
    for (const { path, content } of files) {
      signal?.throwIfAborted();
      current = path;
      const { target, mode } = checkDestination(path);
      const temporary = join(dirname(target), `.tesseral-${randomBytes(8).toString('hex')}.tmp`);
      const descriptor = openSync(temporary, 'wx', mode);
      drafts.push({ path, temporary, target });
      try {
        if (mode !== undefined) fchmodSync(descriptor, mode);
        await fill(descriptor, content, signal);
      } finally {
        closeSync(descriptor);
      }
    }
    signal?.throwIfAborted();
    for (const { path, temporary, target } of drafts) {
      current = path;
      renameSync(temporary, target);
    }
  } catch (error) {
    discard();
    throw explainSystemError('write', current, error);
  } finally {
    signal?.removeEventListener('abort', discard);
  }
}

/** Refuses a path that cannot be written. Cheap enough to call before a long computation. */
export function checkDestination(path: string): Destination {
  try {
    const folder = dirname(path);
    if (!statSync(folder, { throwIfNoEntry: false }))
      throw fileError('write', path, `the folder ${folder} does not exist`);
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      throw fileError('write', path, existing.isDirectory() ? 'it is a folder' : 'it is not a regular file');
    }
    const target = existing ? realpathSync(path) : path;
    if (existing) accessSync(target, constants.W_OK);
    accessSync(dirname(target), constants.W_OK);
    return { target, mode: existing && existing.mode & 0o777 };
  } catch (error) {
    throw explainSystemError('write', path, error);
  }
}

async function fill(descriptor: number, content: PlannedFile['content'], signal?: AbortSignal): Promise<void> {
  const isInPieces =
    typeof content === 'object' &&
    content !== null &&
    !ArrayBuffer.isView(content) &&
    (Symbol.iterator in content || Symbol.asyncIterator in content);
  for await (const piece of isInPieces ? content : [content]) {
    if (isPatch(piece)) {
      writeSync(descriptor, piece.bytes, 0, piece.bytes.length, piece.position);
      continue;
    }
    if (typeof piece !== 'string' && !ArrayBuffer.isView(piece))
      throw invalidArgument('content', 'text or bytes', piece);
    const bytes =
      typeof piece === 'string' ? Buffer.from(piece) : new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
    for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
      signal?.throwIfAborted();
      await promisify(writeFile)(descriptor, bytes.subarray(start, start + SLICE_BYTES));
    }
  }
  await promisify(fsync)(descriptor);
}

function isPatch(piece: unknown): piece is Patch {
  return typeof (piece as Patch | null)?.position === 'number' && (piece as Patch).bytes instanceof Uint8Array;
}
