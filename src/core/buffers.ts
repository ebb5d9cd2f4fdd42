import { TesseralError } from './errors.js';
import { formatBytes } from './limits.js';

/** Whether threads can share memory here: in Node, and on cross-origin isolated pages. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === 'function' && globalThis.crossOriginIsolated !== false;
}

/** Whether workers can read and write `values` in place. */
export function isShared(values: Float64Array): boolean {
  return canShareMemory() && values.buffer instanceof SharedArrayBuffer;
}

/** `count` zeros, in shared memory where the platform has it. */
export function allocateValues(count: number): Float64Array {
  const bytes = count * Float64Array.BYTES_PER_ELEMENT;
  try {
    return new Float64Array(canShareMemory() ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
  } catch (cause) {
    throw new TesseralError(
      'out-of-memory',
      `This platform cannot allocate ${formatBytes(bytes)} in one piece. Lower the degree or the size of the grid.`,
      { cause },
    );
  }
}
