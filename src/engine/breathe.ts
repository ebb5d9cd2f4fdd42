import { nextTask } from '#platform';

/** How long the calling thread computes before the event loop gets a turn, in milliseconds. */
const SLICE = 8;

// Shared by all calls, since a chain of short ones blocks a page just as a long one does.
let lastTurn = 0;

/** A function to await between steps of work. It lets the event loop run when that is due, and throws on abort. */
export function createBreather(signal?: AbortSignal): () => Promise<void> {
  return async () => {
    if (performance.now() - lastTurn > SLICE) {
      await nextTask();
      lastTurn = performance.now();
    }
    signal?.throwIfAborted();
  };
}

/** Runs `work` over 0 … count in slices of `size`, breathing between them. */
export async function inSlices(
  count: number,
  size: number,
  signal: AbortSignal | undefined,
  work: (first: number, end: number) => void,
): Promise<void> {
  const breathe = createBreather(signal);
  for (let first = 0; first < count; first += size) {
    await breathe();
    work(first, Math.min(count, first + size));
  }
}

/** Settles as `promise` does, or rejects as soon as the signal aborts. */
export function unlessAborted<Result>(promise: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
