import { getSystemErrorMap } from 'node:util';
import { TesseralError } from '../core/errors.js';

/** The error for a file that cannot be read or written. `reason` is a clause such as "it is a folder". */
export function fileError(action: 'read' | 'write', path: string, reason: string, cause?: unknown): TesseralError {
  return new TesseralError('file-system', `Cannot ${action} ${path}: ${reason}.`, { cause });
}

/** An error of the operating system as a TesseralError that names the path. Any other error is returned as it is. */
export function explainSystemError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const { errno, code } = (error ?? {}) as NodeJS.ErrnoException;
  if (typeof errno !== 'number') return error;
  const reason = code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno)?.[1] ?? String(code));
  return fileError(action, path, reason, error);
}

/** An error about a file's content, with the file's name in front. Any other error is returned as it is. */
export function nameFile(name: string, error: unknown): unknown {
  if (!(error instanceof TesseralError)) return error;
  // A reader may have wrapped the failure of its source.
  if (error.cause instanceof TesseralError && error.cause.code === 'file-system') return error.cause;
  if (error.code === 'file-system') return error;
  return new TesseralError(error.code, `${name}: ${error.message}`, { cause: error });
}
