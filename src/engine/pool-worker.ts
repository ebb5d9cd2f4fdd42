import { type Remote, transfer, wrap } from 'comlink';
import { adoptWorker } from '#platform';
import { isShared, type RealArray } from '../core/buffers.js';
import { messageOf, TesseralError } from '../core/errors.js';
import { COPY_SLICE, type StoredModel } from './models.js';
import type { Reply, Service } from './service.js';
import { arraysOf, type Task } from './tasks.js';
import type { Thread, WorkerLike } from './thread.js';

/** A set of coefficients that a task reads: shared memory, or a copy that the worker keeps. */
export type Model = Float64Array | StoredModel;

/** One worker. Comlink waits for ever on a worker that is gone; here every call settles. */
export class PoolWorker {
  heapBytes = 0;
  hasStarted = false;
  /** Why the worker is out of use, once it is. */
  failure?: TesseralError;
  readonly #thread: Thread;
  readonly #service: Remote<Service>;
  readonly #pending = new Set<(error: TesseralError) => void>();
  readonly #seen = new WeakSet<ArrayBufferLike>();
  readonly #uploads = new Map<number, Promise<void>>();

  constructor(worker: WorkerLike) {
    this.#thread = adoptWorker(worker, (cause) => this.#fail(cause));
    this.#service = wrap<Service>(this.#thread.endpoint);
  }

  /** The handshake: resolves when the worker's kernels run. */
  async start(module: WebAssembly.Module, maxHeapBytes: number, timeout: number): Promise<void> {
    const timer = setTimeout(() => this.#fail(`it did not answer within ${timeout / 1000} s`), timeout);
    try {
      await this.#call(() => this.#service.start(module, maxHeapBytes));
      this.hasStarted = true;
    } finally {
      clearTimeout(timer);
    }
  }

  /** The task's arrays that are not shared move to the worker. */
  async run(task: Task, models: readonly Model[] = []): Promise<Float64Array[]> {
    for (const model of models) {
      if (!('id' in model)) continue;
      if (!this.#uploads.has(model.id)) this.#uploads.set(model.id, this.#upload(model));
      await this.#uploads.get(model.id);
    }
    const references = models.map((model) => ('id' in model ? model.id : model));
    const arrays = arraysOf(task);
    const moved = arrays.filter((values) => !isShared(values)).map(({ buffer }) => buffer as ArrayBuffer);
    const newSharedBytes = this.#noteShared([...arrays, ...references.filter((model) => typeof model === 'object')]);
    const reply = await this.#call<Reply>(() => this.#service.run(transfer(task, moved), references, newSharedBytes));
    if ('code' in reply) throw new TesseralError(reply.code, reply.message);
    this.heapBytes = reply.heapBytes;
    return reply.outputs;
  }

  forget({ id }: StoredModel): void {
    // A failure here has already been recorded, and no call waits for the answer.
    if (this.#uploads.delete(id)) this.#call(() => this.#service.forget(id)).catch(() => {});
  }

  /** Ends the worker, and then rejects its calls with `reason`. */
  async stop(reason: TesseralError): Promise<void> {
    if (this.failure) return;
    this.failure = reason;
    await this.#thread.terminate();
    for (const reject of this.#pending) reject(reason);
    this.#pending.clear();
  }

  #noteShared(arrays: readonly RealArray[]): number {
    let bytes = 0;
    for (const values of arrays) {
      if (!isShared(values) || this.#seen.has(values.buffer)) continue;
      this.#seen.add(values.buffer);
      bytes += values.buffer.byteLength;
    }
    return bytes;
  }

  async #upload({ id, values }: StoredModel): Promise<void> {
    for (let offset = 0; offset < values.length; offset += COPY_SLICE) {
      const part = values.slice(offset, offset + COPY_SLICE);
      await this.#call(() => this.#service.keep(id, values.length, offset, transfer(part, [part.buffer])));
    }
  }

  #call<Result>(send: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.#pending.add(reject);
      this.#thread.setBusy(true);
      // An error that the service did not foresee, such as a trap, leaves the worker in an unknown state.
      (async () => {
        const result = await send();
        this.#pending.delete(reject);
        if (!this.failure) this.#thread.setBusy(this.#pending.size > 0);
        resolve(result);
      })().catch((cause) => this.#fail(cause));
    });
  }

  #fail(cause: unknown): void {
    void this.stop(workerFailure(cause, this.hasStarted));
  }
}

export function workerFailure(cause: unknown, hasStarted: boolean): TesseralError {
  const reason = messageOf(cause).replace(/\.$/, '');
  const isMemory = /out of memory|memory limit|allocation failed/i.test(reason);
  const message = hasStarted
    ? `A worker ${isMemory ? 'ran out of memory' : 'crashed'}: ${reason}. The next call gets a new one.`
    : `A worker did not start: ${reason}. Supply one through createWorker, or set workers to 0.`;
  return new TesseralError(isMemory ? 'out-of-memory' : 'worker-failed', message, { cause });
}
