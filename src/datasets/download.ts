import { messageOf, TesseralError } from '../core/errors.js';
import { formatBytes } from '../core/limits.js';

/** Twice the largest file in the catalogue. It stops a server that never does. */
const MAX_BYTES = 2 ** 31;
/** How often a connection may break after it has brought new bytes. */
const MAX_RESUMPTIONS = 5;

/** How far a download is. */
export interface DownloadProgress {
  readonly fileName: string;
  /** In bytes. */
  readonly received: number;
  /** In bytes, if the server tells. */
  readonly total?: number;
}

/** The error for a file that did not arrive as published. `reason` is a clause. */
export function downloadError(url: URL, reason: string, cause?: unknown): TesseralError {
  // A mirror's password or query must stay out of logs.
  const shown = `${url.protocol}//${url.host}${url.pathname}`;
  return new TesseralError('download-failed', `Cannot download ${shown}: ${reason.replaceAll(url.href, shown)}.`, {
    cause,
  });
}

/** The bytes at `url`. A connection that breaks is taken up where it ended; the caller's checksum vouches for that. */
export async function* download(
  url: URL,
  onBytes: (received: number, total?: number) => void,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  if (!/^https?:$/.test(url.protocol)) throw downloadError(url, 'only http and https can be fetched');
  const explain = (stage: string, cause: unknown): unknown =>
    signal?.aborted
      ? signal.reason
      : downloadError(url, `${stage} (${messageOf((cause as Error)?.cause ?? cause)})`, cause);
  let received = 0;
  let total: number | undefined;
  for (let resumptions = 0; ; resumptions++) {
    const before = received;
    const headers = received > 0 ? { Range: `bytes=${received}-` } : undefined;
    // The browser's own cache would hold a second copy, and could hand back a bad one.
    const response = await fetch(url, { signal, headers, cache: 'no-store' }).catch((cause) => {
      throw explain('there is no connection', cause);
    });
    const reader = response.body?.getReader();
    try {
      if (!response.ok || !reader) throw downloadError(url, `the server answered with status ${response.status}`);
      // A server that knows no ranges starts again.
      let position = response.status === 206 ? received : 0;
      if (received === 0) total = statedLength(response);
      for (;;) {
        const piece = await reader.read().catch((cause: unknown) => ({ cause }));
        if ('cause' in piece) {
          if (!signal?.aborted && received > before && resumptions < MAX_RESUMPTIONS) break;
          throw explain(`the connection broke after ${formatBytes(received)}`, piece.cause);
        }
        if (piece.done) return;
        const fresh = piece.value.subarray(Math.max(0, received - position));
        position += piece.value.length;
        received += fresh.length;
        if (Math.max(received, total ?? 0) > MAX_BYTES)
          throw downloadError(url, `it is above ${formatBytes(MAX_BYTES)}`);
        // A page cannot see that another origin compressed its answer.
        if (total !== undefined && received > total) total = undefined;
        onBytes(received, total);
        yield fresh;
      }
    } finally {
      reader?.cancel().catch(() => {});
    }
  }
}

function statedLength({ headers }: Response): number | undefined {
  return headers.has('content-encoding') ? undefined : Number(headers.get('content-length')) || undefined;
}
