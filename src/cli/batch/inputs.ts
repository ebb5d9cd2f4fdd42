// Keeps what the tasks of a job have read, so that each model is loaded once.
import { TesseralError } from '../../core/errors.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { digestOf } from '../../node/batch/digest.js';
import { INPUT_KEYS, type Task } from '../../node/batch/task.js';
import type { Loader } from '../computation.js';

interface Kept {
  readonly source: string;
  readonly value: unknown;
}

/** Magnetic models and Love numbers are small beside a gravity model. */
const SMALL_BYTES = 2 ** 20;

function sizeOf({ value }: Kept): number {
  return value instanceof GravityModel ? value.coefficients.values.byteLength : SMALL_BYTES;
}

export class InputCache {
  readonly #spareBytes: number;
  readonly #onLoad?: (source: string) => void;
  /** In the sequence of their last use. */
  readonly #kept = new Map<string, Kept>();

  /** Up to `spareBytes` are kept of inputs that the present task does not use. */
  constructor(spareBytes: number, onLoad?: (source: string) => void) {
    this.#spareBytes = spareBytes;
    this.#onLoad = onLoad;
  }

  /** Gives the inputs of a task, whose model is `model`, and refuses a file that is not as the task states. */
  loaderFor({ settings, inputs, sha256 }: Task, model: string): Loader {
    this.#makeRoom([model, ...INPUT_KEYS.map((key) => inputs[key] ?? settings[key])]);
    return async (source, options, open) => {
      const input = INPUT_KEYS.find((key) => inputs[key] === source);
      const expected = input && sha256[input];
      const key = JSON.stringify([source, expected, { ...options, signal: undefined }]);
      let kept = this.#kept.get(key);
      if (!kept) {
        kept = { source, value: await open(source, options) };
        // Afterwards, so that a change during the reading shows too.
        if (input && (await digestOf(source)) !== expected) {
          throw new TesseralError('file-system', `${source} is not as it was when the job began. Run the job again.`);
        }
        this.#onLoad?.(source);
      }
      this.#kept.delete(key);
      this.#kept.set(key, kept);
      return kept.value as Awaited<ReturnType<typeof open>>;
    };
  }

  #makeRoom(needed: readonly unknown[]): void {
    let bytes = 0;
    for (const [key, kept] of [...this.#kept].reverse()) {
      if (needed.includes(kept.source)) continue;
      bytes += sizeOf(kept);
      if (bytes > this.#spareBytes) this.#kept.delete(key);
    }
  }
}
