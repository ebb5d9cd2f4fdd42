// What a worker offers, the same over Web Workers and worker_threads.
import { transfer } from 'comlink';
import { createBallast } from '../core/buffers.js';
import { type ErrorCode, TesseralError } from '../core/errors.js';
import { Kernels } from './kernels.js';
import { runTask, type Task } from './tasks.js';

/** Comlink would drop an error's code, so a failure that Tesseral foresaw travels as data. */
export type Reply =
  | { readonly outputs: Float64Array[]; readonly heapBytes: number }
  | { readonly code: ErrorCode; readonly message: string };

export interface Service {
  start(module: WebAssembly.Module, maxHeapBytes: number): Promise<void>;
  /** Stores a part of the model `id`, which has `length` numbers in all. */
  keep(id: number, length: number, offset: number, part: Float64Array): void;
  forget(id: number): void;
  /** A model is shared memory, or the id of a stored one. `newSharedBytes` is what this worker has not seen yet. */
  run(task: Task, references: readonly (Float64Array | number)[], newSharedBytes: number): Reply;
}

/** V8 collects in full once outside memory has grown by this much. Smaller ballast dies young, and so never adds up. */
const COLLECT_BYTES = 2 ** 26;

export function createService(): Service {
  const models = new Map<number, Float64Array>();
  const ballast: ArrayBuffer[] = [];
  let uncollectedBytes = 0;
  let kernels: Kernels;
  return {
    async start(module, maxHeapBytes) {
      kernels = await Kernels.create(module, maxHeapBytes);
    },
    keep(id, length, offset, part) {
      const model = models.get(id) ?? new Float64Array(length);
      model.set(part, offset);
      models.set(id, model);
    },
    forget(id) {
      models.delete(id);
    },
    run(task, references, newSharedBytes) {
      // Shared memory is freed only once every thread has collected its views of it.
      uncollectedBytes += newSharedBytes;
      if (uncollectedBytes >= COLLECT_BYTES) {
        ballast[0] = createBallast(2 * COLLECT_BYTES);
        uncollectedBytes = 0;
      }
      const coefficients = references.map((reference) => {
        const model = typeof reference === 'number' ? models.get(reference) : reference;
        if (!model) throw new Error(`model ${reference} was not sent`);
        return model;
      });
      try {
        const outputs = runTask(kernels, task, coefficients);
        const buffers = outputs.map((output) => output.buffer as ArrayBuffer);
        return transfer({ outputs, heapBytes: kernels.heapBytes }, buffers);
      } catch (error) {
        if (error instanceof TesseralError) return { code: error.code, message: error.message };
        throw error;
      }
    },
  };
}
