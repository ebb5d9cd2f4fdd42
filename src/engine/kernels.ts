import { messageOf, TesseralError } from '../core/errors.js';
import { formatBytes } from '../core/limits.js';

type Pointer = number;
type Status = number;

type LegendreStage = (
  block: Pointer,
  pairs: Pointer,
  pairCount: number,
  degreeFactors: Pointer,
  coefficients: Pointer,
  amplitudes: Pointer,
  meridian: Pointer,
) => Status;

type FourierStage = (pairs: Pointer, pairCount: number, highest: number, amplitudes: Pointer, rows: Pointer) => Status;

/** The exports of the binary; native/tesseral.h describes them. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  _initialize(): void;
  allocate(bytes: number): Pointer;
  release(pointer: Pointer): void;
  readonly legendre_synthesize: LegendreStage;
  readonly legendre_analyze: LegendreStage;
  readonly meridian_synthesize: LegendreStage;
  readonly meridian_analyze: LegendreStage;
  readonly fourier_synthesize: FourierStage;
  readonly fourier_analyze: FourierStage;
  points_add_orders(block: Pointer, points: Pointer, pointCount: number, amplitudes: Pointer, values: Pointer): void;
  single_prepare(table: Pointer, lmax: number, count: number, component: number, coefficients: Pointer): void;
  single_evaluate(table: Pointer, lmax: number, count: number, position: Pointer, values: Pointer): void;
}

const STATUS_OUT_OF_MEMORY = 1;
export const STATUS_NOT_FINITE = 2;

/** Turns a kernel's status into an error. */
export function checkStatus(status: Status): void {
  if (status === STATUS_OUT_OF_MEMORY) {
    throw new TesseralError(
      'out-of-memory',
      'The kernels ran out of memory. Lower the degree or the number of columns.',
    );
  }
  if (status === STATUS_NOT_FINITE)
    throw new TesseralError('not-finite', 'The transform met a value that is not finite.');
}

/** An array in the heap. It keeps no view, because growth of the heap would detach that. */
export class HeapArray {
  readonly #memory: WebAssembly.Memory;
  readonly pointer: Pointer;
  readonly length: number;

  constructor(memory: WebAssembly.Memory, pointer: Pointer, length: number) {
    this.#memory = memory;
    this.pointer = pointer;
    this.length = length;
  }

  /** Valid until the next call of a kernel. */
  view(start = 0, end: number = this.length): Float64Array {
    return new Float64Array(this.#memory.buffer, this.at(start), end - start);
  }

  at(index: number): Pointer {
    return this.pointer + index * Float64Array.BYTES_PER_ELEMENT;
  }
}

/** One instance of the binary, private to its thread. */
export class Kernels {
  readonly exports: KernelExports;
  readonly maxHeapBytes: number;
  readonly #module: WebAssembly.Module;

  private constructor(module: WebAssembly.Module, exports: KernelExports, maxHeapBytes: number) {
    this.#module = module;
    this.exports = exports;
    this.maxHeapBytes = maxHeapBytes;
  }

  static async create(module: WebAssembly.Module, maxHeapBytes: number): Promise<Kernels> {
    try {
      const { exports } = await WebAssembly.instantiate(module, { env: { emscripten_notify_memory_growth: () => {} } });
      if (!('legendre_synthesize' in exports)) throw new Error("the binary is not one of Tesseral's");
      const kernels = new Kernels(module, exports as unknown as KernelExports, maxHeapBytes);
      kernels.exports._initialize();
      return kernels;
    } catch (cause) {
      throw new TesseralError('engine-unavailable', `The WebAssembly kernels did not start: ${messageOf(cause)}.`, {
        cause,
      });
    }
  }

  /** Another instance, whose heap is collected with it as garbage. */
  sibling(): Promise<Kernels> {
    return Kernels.create(this.#module, this.maxHeapBytes);
  }

  get heapBytes(): number {
    return this.exports.memory.buffer.byteLength;
  }

  /** Free it with the export `release`. */
  allocateBytes(bytes: number): Pointer {
    const pointer = bytes <= this.maxHeapBytes ? this.exports.allocate(bytes) >>> 0 : 0;
    if (pointer !== 0) return pointer;
    const cause =
      bytes > this.maxHeapBytes ? `maxHeapBytes is ${formatBytes(this.maxHeapBytes)}` : 'there is none left';
    throw new TesseralError(
      'out-of-memory',
      `The kernels need ${formatBytes(bytes)} of memory, but ${cause}. Lower the degree or the number of columns.`,
    );
  }

  /** Allocates arrays of the given lengths in one piece. Pass the first to `release` to free them all. */
  allocate<const Lengths extends readonly number[]>(...lengths: Lengths): { [Index in keyof Lengths]: HeapArray } {
    const toCacheLines = (length: number): number => Math.ceil(length / 8) * 64;
    let pointer = this.allocateBytes(lengths.reduce((sum, length) => sum + toCacheLines(length), 0));
    return lengths.map((length) => {
      const array = new HeapArray(this.exports.memory, pointer, length);
      pointer += toCacheLines(length);
      return array;
    }) as { [Index in keyof Lengths]: HeapArray };
  }

  release(first: HeapArray): void {
    this.exports.release(first.pointer);
  }
}
