import { allocateValues } from '../../core/buffers.js';
import { coefficientCount, pairIndex } from '../../core/layout.js';

/** Takes finite pairs (C, S) in any sequence, and gives them in the layout of `Coefficients`. */
export interface PairStore {
  set(degree: number, order: number, cosine: number, sine: number): void;
  finish(lmax: number): Float64Array;
}

/** Needs half the memory if the highest degree is known beforehand. */
export function createPairStore(lmax?: number): PairStore {
  return lmax === undefined ? new GrowingStore() : new SizedStore(lmax);
}

const BAND_DEGREES = 16;

/**
 * Most files run by degree, so that each row would land on another page of memory. A band of degrees is therefore
 * gathered in a buffer that fits the cache, with NaN where no row has come.
 */
class SizedStore implements PairStore {
  readonly #lmax: number;
  readonly #values: Float64Array;
  readonly #band: Float64Array;
  #firstDegree = 0;
  /** The orders that have a row in the band. */
  readonly #orders: number[] = [];
  readonly #isListed: Uint8Array;

  constructor(lmax: number) {
    this.#lmax = lmax;
    this.#values = allocateValues(coefficientCount(lmax));
    this.#band = new Float64Array(2 * BAND_DEGREES * (lmax + 1)).fill(Number.NaN);
    this.#isListed = new Uint8Array(lmax + 1);
  }

  set(degree: number, order: number, cosine: number, sine: number): void {
    const place = degree % BAND_DEGREES;
    if (degree - place !== this.#firstDegree) this.#flush();
    this.#firstDegree = degree - place;
    if (this.#isListed[order] === 0) this.#orders.push(order);
    this.#isListed[order] = 1;
    const slot = 2 * (order * BAND_DEGREES + place);
    this.#band[slot] = cosine;
    this.#band[slot + 1] = order > 0 ? sine : 0;
  }

  finish(): Float64Array {
    this.#flush();
    return this.#values;
  }

  #flush(): void {
    const [band, values] = [this.#band, this.#values];
    for (const order of this.#orders) {
      const first = 2 * BAND_DEGREES * order;
      const shift = pairIndex(this.#lmax, this.#firstDegree, order) - first;
      for (let slot = first; slot < first + 2 * BAND_DEGREES; slot++) {
        if (!Number.isNaN(band[slot])) values[slot + shift] = band[slot];
        band[slot] = Number.NaN;
      }
      this.#isListed[order] = 0;
    }
    this.#orders.length = 0;
  }
}

class GrowingStore implements PairStore {
  readonly #degrees: Float64Array[] = [];

  set(degree: number, order: number, cosine: number, sine: number): void {
    this.#degrees[degree] ??= new Float64Array(2 * degree + 2);
    this.#degrees[degree][2 * order] = cosine;
    this.#degrees[degree][2 * order + 1] = sine;
  }

  finish(lmax: number): Float64Array {
    const store = new SizedStore(lmax);
    this.#degrees.forEach((pairs, degree) => {
      for (let order = 0; order <= degree; order++) store.set(degree, order, pairs[2 * order], pairs[2 * order + 1]);
    });
    return store.finish();
  }
}
