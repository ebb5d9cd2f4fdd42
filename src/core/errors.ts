/** Why a call failed. Programs branch on the code; the message is for people. */
export type ErrorCode =
  | 'invalid-argument'
  | 'size-mismatch'
  | 'not-finite'
  | 'limit-exceeded'
  | 'not-representable'
  | 'grid-unsuitable'
  | 'ill-posed'
  | 'incompatible'
  | 'out-of-span'
  | 'invalid-file'
  | 'unsupported-format'
  | 'file-system'
  | 'download-failed'
  | 'unknown-model'
  | 'out-of-memory'
  | 'engine-unavailable'
  | 'worker-failed';

/** The one error that Tesseral throws. Its message names the value, the cause and the way out. */
export class TesseralError extends Error {
  override readonly name = 'TesseralError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { readonly cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
