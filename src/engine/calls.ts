// Work that falls into independent calls of one kernel, such as a rotation degree by degree.
import { checkStatus, type Kernels } from './kernels.js';

/** A number, or an array that the kernel gets a pointer to: a copy of `input`, or `output` zeros that it fills. */
export type Argument = number | { readonly input: Float64Array } | { readonly output: number };

/** A call of an export that returns a Status. It should take 1 to 25 ms, and its arrays a few megabytes. */
export interface KernelCall {
  readonly name: string;
  readonly arguments: readonly Argument[];
}

export interface CallJob {
  readonly kind: 'calls';
  /** The rough milliseconds of each call, best with the longest first. */
  readonly costs: readonly number[];
  /** Builds a call, just before it runs. Inputs are not changed, and need not be shared memory. */
  prepare(index: number): KernelCall;
  /** Takes its outputs. With workers, calls finish in any order, which must not change the result. */
  finish(index: number, outputs: Float64Array[]): void;
}

type Kernel = (...values: number[]) => number;

/** @internal */
export function runCall(kernels: Kernels, call: KernelCall): Float64Array[] {
  const lengthOf = (given: Argument): number =>
    typeof given === 'number' ? 0 : 'input' in given ? given.input.length : given.output;
  const arrays = kernels.allocate(...call.arguments.map(lengthOf));
  try {
    const values = call.arguments.map((given, index) => {
      if (typeof given === 'number') return given;
      if ('input' in given) arrays[index].view().set(given.input);
      else arrays[index].view().fill(0);
      return arrays[index].pointer;
    });
    checkStatus((kernels.exports as unknown as Record<string, Kernel>)[call.name](...values));
    return call.arguments.flatMap((given, index) =>
      typeof given === 'object' && 'output' in given ? [arrays[index].view().slice()] : [],
    );
  } finally {
    kernels.release(arrays[0]);
  }
}
