// Where threads cannot share memory, workers keep copies of the models they have been sent.
import { inSlices } from './breathe.js';

/** A model as workers know it. */
export interface StoredModel {
  readonly id: number;
  /** A private copy, which nobody changes. */
  readonly values: Float64Array;
  users: number;
}

/** Numbers that are copied or compared between two turns of the event loop. */
export const COPY_SLICE = 2 ** 18;

const MAX_MODELS = 16;
const MAX_BYTES = 2 ** 28;

/** Copies `source` without blocking the thread. */
export async function copyInSlices(
  source: Float64Array,
  target: Float64Array,
  signal?: AbortSignal,
): Promise<Float64Array> {
  await inSlices(source.length, COPY_SLICE, signal, (first, end) => target.set(source.subarray(first, end), first));
  return target;
}

async function areEqual(left: Float64Array, right: Float64Array, signal?: AbortSignal): Promise<boolean> {
  if (left.length !== right.length) return false;
  let index = 0;
  await inSlices(left.length, COPY_SLICE, signal, (_, end) => {
    while (index < end && left[index] === right[index]) index++;
  });
  return index === left.length;
}

/**
 * The most recently used models. They are recognised by content: a caller may have changed an array since the last
 * call, and the same derived series is often made anew for each call.
 */
export class ModelStore {
  readonly #models = new Set<StoredModel>();
  readonly #onEvict: (model: StoredModel) => void;
  #nextId = 0;

  constructor(onEvict: (model: StoredModel) => void) {
    this.#onEvict = onEvict;
  }

  /** The stored model with these values. It stays until it is released. */
  async acquire(values: Float64Array, signal?: AbortSignal): Promise<StoredModel> {
    const compared = new Set<StoredModel>();
    let copy: Float64Array | undefined;
    // An overlapping call may store the same values during any pause, so the list is read again after each.
    for (;;) {
      const model = [...this.#models].reverse().find((stored) => !compared.has(stored));
      if (model) {
        compared.add(model);
        if ((await areEqual(model.values, values, signal)) && this.#models.delete(model)) return this.#use(model);
      } else if (copy) {
        return this.#use({ id: this.#nextId++, values: copy, users: 0 });
      } else {
        copy = await copyInSlices(values, new Float64Array(values.length), signal);
      }
    }
  }

  release(released: StoredModel): void {
    released.users--;
    let bytes = 0;
    for (const model of this.#models) bytes += model.values.byteLength;
    for (const model of this.#models) {
      if (this.#models.size === 1 || (this.#models.size <= MAX_MODELS && bytes <= MAX_BYTES)) return;
      if (model.users > 0) continue;
      this.#models.delete(model);
      bytes -= model.values.byteLength;
      this.#onEvict(model);
    }
  }

  clear(): void {
    this.#models.clear();
  }

  #use(model: StoredModel): StoredModel {
    model.users++;
    this.#models.add(model);
    return model;
  }
}
