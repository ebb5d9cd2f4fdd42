// A small transform that is repeated. All its data fit the heap at once, so it is a fixed list of calls and copies
// that leaves no garbage.
import type { RealArray } from '../core/buffers.js';
import { amplitudeCount, type GridJob, SMALL_AMPLITUDE_COUNT } from './jobs.js';
import { checkStatus, type Kernels } from './kernels.js';
import { ABSENT, CELL_LENGTH, countGroups, countPairs, forEachRing, GROUP_SIZE, PAIR_LENGTH } from './ring-pairs.js';
import { allOrders, FLAG_RADIAL } from './series.js';
import { BLOCK_LENGTH, describeBlock } from './workspace.js';

const LARGEST_FIELD = 2 ** 18;
const BYTES = Float64Array.BYTES_PER_ELEMENT;

type Part = 'block' | 'pairs' | 'meridian' | 'factors' | 'coefficients' | 'values' | 'rows' | 'amplitudes' | 'end';

/** One job without its data. Between its runs it holds nothing of the heap. */
export class ResidentJob {
  readonly #isSynthesis: boolean;
  readonly #hasMeridian: boolean;
  readonly #pairCount: number;
  readonly #orderCount: number;
  readonly #outputLength: number;
  /** Where each part begins in the job's memory, in numbers. */
  readonly #at: Readonly<Record<Part, number>>;
  /** The parts before the coefficients, which never change. */
  readonly #constants: Float64Array;
  /** Both rings of each pair, with their offsets in the field and in the packed rows. */
  readonly #rings: { readonly offset: number; readonly packed: number; readonly columns: number }[] = [];
  /** The job's memory in the last run. The allocator nearly always gives the same place again. */
  #memory = new Float64Array();
  #output = new Float64Array();

  /** Whether a job is small and plain enough. It then gives the bits that its steps would. */
  static suits({ series, rings, values }: GridJob, maxHeapBytes: number): boolean {
    const isWhole = series.orderCount === series.storedLmax + 1 && series.components === 1;
    const isSmall = amplitudeCount(series, rings) <= SMALL_AMPLITUDE_COUNT && values[0].length <= LARGEST_FIELD;
    return isWhole && isSmall && !(series.flags & FLAG_RADIAL) && maxHeapBytes >= 8 * BYTES * LARGEST_FIELD;
  }

  constructor({ kind, series, rings, coefficients, values }: GridJob) {
    const { pairs, meridian = [] } = rings;
    let used = 0;
    const next = (length: number): number => {
      const start = used;
      used += 8 * Math.ceil(length / 8);
      return start;
    };
    const at = {
      block: next(BLOCK_LENGTH),
      pairs: next(pairs.length),
      meridian: next(meridian.length),
      factors: next(series.lmax + 1),
      coefficients: next(coefficients[0].length),
      values: next(values[0].length),
      rows: next(forEachRing(pairs, (offset, packed, columns) => this.#rings.push({ offset, packed, columns }))),
      amplitudes: next(amplitudeCount(series, rings)),
      end: used,
    };
    this.#at = at;
    this.#isSynthesis = kind === 'synthesis';
    this.#hasMeridian = meridian.length > 0;
    this.#pairCount = countPairs(pairs);
    this.#orderCount = series.orderCount;
    this.#outputLength = (this.#isSynthesis ? values : coefficients)[0].length;
    this.#constants = new Float64Array(at.coefficients);
    const room = { groups: countGroups(pairs), orders: series.orderCount };
    new Int32Array(this.#constants.buffer).set(describeBlock(series, allOrders(series), room));
    this.#constants.set(pairs, at.pairs);
    this.#constants.set(meridian, at.meridian);
    this.#constants.set(series.degreeFactors, at.factors);
  }

  /** The arrays must have the lengths of the job's. */
  run(kernels: Kernels, coefficients: Float64Array, values: RealArray): void {
    const at = this.#at;
    const start = kernels.allocateBytes(BYTES * at.end);
    try {
      this.#view(kernels, start).set(this.#constants);
      if (this.#isSynthesis) {
        this.#memory.set(coefficients, at.coefficients);
        this.#runLegendre(kernels, start);
        this.#runFourier(kernels, start);
        this.#moveRings(this.#view(kernels, start));
        values.set(this.#output);
      } else {
        this.#memory.set(values, at.values);
        this.#moveRings(this.#memory);
        this.#runFourier(kernels, start);
        this.#runLegendre(kernels, start);
        this.#view(kernels, start);
        coefficients.set(this.#output);
      }
    } finally {
      kernels.exports.release(start);
    }
  }

  /** Renews the views if the heap has grown or the job has moved. */
  #view({ exports: { memory } }: Kernels, start: number): Float64Array {
    if (this.#memory.length === 0 || this.#memory.byteOffset !== start) {
      const first = this.#isSynthesis ? this.#at.values : this.#at.coefficients;
      this.#memory = new Float64Array(memory.buffer, start, this.#at.end);
      this.#output = this.#memory.subarray(first, first + this.#outputLength);
    }
    return this.#memory;
  }

  #moveRings(memory: Float64Array): void {
    const { values, rows } = this.#at;
    for (let index = 0; index < this.#rings.length; index++) {
      const { offset, packed, columns } = this.#rings[index];
      const inField = values + offset;
      const inRows = rows + packed;
      if (offset === ABSENT) memory.fill(0, inRows, inRows + columns);
      else if (this.#isSynthesis) memory.copyWithin(inField, inRows, inRows + columns);
      else memory.copyWithin(inRows, inField, inField + columns);
    }
  }

  #runLegendre({ exports }: Kernels, start: number): void {
    const at = this.#at;
    const direct = this.#isSynthesis ? exports.legendre_synthesize : exports.legendre_analyze;
    const resampled = this.#isSynthesis ? exports.meridian_synthesize : exports.meridian_analyze;
    const status = (this.#hasMeridian ? resampled : direct)(
      start + BYTES * at.block,
      start + BYTES * at.pairs,
      this.#pairCount,
      start + BYTES * at.factors,
      start + BYTES * at.coefficients,
      start + BYTES * at.amplitudes,
      start + BYTES * at.meridian,
    );
    checkStatus(status);
  }

  #runFourier({ exports }: Kernels, start: number): void {
    const at = this.#at;
    const stage = this.#isSynthesis ? exports.fourier_synthesize : exports.fourier_analyze;
    for (let pair = 0, cells = at.amplitudes; pair < this.#pairCount; pair += GROUP_SIZE) {
      const status = stage(
        start + BYTES * (at.pairs + pair * PAIR_LENGTH),
        Math.min(GROUP_SIZE, this.#pairCount - pair),
        this.#orderCount - 1,
        start + BYTES * cells,
        start + BYTES * (at.rows + this.#rings[2 * pair].packed),
      );
      checkStatus(status);
      cells += this.#orderCount * CELL_LENGTH;
    }
  }
}
