import { TesseralError } from './errors.js';
import { formatBytes } from './limits.js';

/** Values of either precision. */
export type RealArray = Float64Array | Float32Array;

/** Whether threads can share memory here: in Node, and on cross-origin isolated pages. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === 'function' && globalThis.crossOriginIsolated !== false;
}

/** Whether workers can read and write `values` in place. */
export function isShared(values: RealArray): boolean {
  return canShareMemory() && values.buffer instanceof SharedArrayBuffer;
}

/**
 * V8 does not count shared memory when it decides to collect garbage, so a loop could pile up gigabytes of dead
 * results. An ordinary buffer of the same size is counted, and takes no pages as long as nobody touches it.
 */
export function createBallast(bytes: number): ArrayBuffer {
  return new ArrayBuffer(Math.min(bytes, 2 ** 27));
}

const ballasts = new WeakMap<SharedArrayBuffer, ArrayBuffer>();

/** `count` zeros, in shared memory where the platform has it. */
export function allocateValues(count: number): Float64Array {
  return new Float64Array(allocateBytes(count * Float64Array.BYTES_PER_ELEMENT));
}

export function allocateBytes(bytes: number): ArrayBufferLike {
  try {
    if (!canShareMemory()) return new ArrayBuffer(bytes);
    const buffer = new SharedArrayBuffer(bytes);
    if (bytes >= 2 ** 16) ballasts.set(buffer, createBallast(bytes));
    return buffer;
  } catch (cause) {
    throw new TesseralError(
      'out-of-memory',
      `This platform cannot allocate ${formatBytes(bytes)} in one piece. Lower the degree or the size of the grid.`,
      { cause },
    );
  }
}
