// Keeps recent tiles, computes each once however many callers wait for it, and drops work that nobody waits for.
import type { Field } from '../../core/field.js';
import { createBreather, unlessAborted } from '../../engine/breathe.js';

interface Request {
  readonly result: Promise<Field>;
  readonly controller: AbortController;
  waiters: number;
}

/**
 * A tile uses all workers, and a second one keeps them busy while the first is handed over. More would only delay
 * both, and spend work on tiles that have left the view before they are done.
 */
const CONCURRENCY = 2;

export class TileCache {
  readonly #maxBytes: number;
  /** In the sequence of their last use. */
  readonly #finished = new Map<string, Field>();
  readonly #requests = new Map<string, Request>();
  readonly #queue: (() => void)[] = [];
  #running = 0;
  #bytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** The tile of that key, which callers must not change. */
  async obtain(key: string, compute: (signal: AbortSignal) => Promise<Field>, signal?: AbortSignal): Promise<Field> {
    signal?.throwIfAborted();
    const known = this.#finished.get(key);
    if (known) {
      this.#finished.delete(key);
      this.#finished.set(key, known);
      return known;
    }
    const request = this.#requests.get(key) ?? this.#request(key, compute);
    request.waiters++;
    try {
      return await unlessAborted(request.result, signal);
    } finally {
      if (--request.waiters === 0) {
        this.#requests.delete(key);
        request.controller.abort();
      }
    }
  }

  #request(key: string, compute: (signal: AbortSignal) => Promise<Field>): Request {
    const controller = new AbortController();
    const result = this.#inTurn(async () => {
      await createBreather(controller.signal)();
      const field = await compute(controller.signal);
      this.#keep(key, field);
      return field;
    });
    const request = { result, controller, waiters: 0 };
    this.#requests.set(key, request);
    return request;
  }

  async #inTurn(work: () => Promise<Field>): Promise<Field> {
    if (this.#running < CONCURRENCY) this.#running++;
    else await new Promise<void>((start) => this.#queue.push(start));
    try {
      return await work();
    } finally {
      const next = this.#queue.shift();
      if (next) next();
      else this.#running--;
    }
  }

  #keep(key: string, field: Field): void {
    // A request that was dropped can still finish, beside a later one for the same tile.
    if (this.#finished.has(key)) return;
    this.#finished.set(key, field);
    this.#bytes += field.values.byteLength;
    for (const [oldest, { values }] of this.#finished) {
      if (this.#bytes <= this.#maxBytes) return;
      this.#finished.delete(oldest);
      this.#bytes -= values.byteLength;
    }
  }
}
