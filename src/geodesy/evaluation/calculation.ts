import type { Place } from '../place.js';
import type { Definition } from '../quantities/quantity.js';
import { countSums, type Need } from './sources.js';

/** The formulas of several quantities, over one array of all that they read and one of all that they write. */
export class Calculation {
  readonly needs: readonly Need[];
  readonly sums: Float64Array;
  readonly results: Float64Array;
  readonly #steps: readonly { formula: Definition['formula']; sums: Float64Array; results: Float64Array }[];

  constructor(definitions: readonly Definition[]) {
    this.needs = definitions.flatMap(({ needs }) => needs);
    this.sums = new Float64Array(countSums(this.needs));
    this.results = new Float64Array(definitions.reduce((count, definition) => count + widthOf(definition), 0));
    let [read, written] = [0, 0];
    this.#steps = definitions.map((definition) => {
      const sums = this.sums.subarray(read, read + countSums(definition.needs));
      const results = this.results.subarray(written, written + widthOf(definition));
      read += sums.length;
      written += results.length;
      return { formula: definition.formula, sums, results };
    });
  }

  /** Turns `sums` into `results`. Formulas may overwrite their sums. */
  apply(place: Place): void {
    const steps = this.#steps;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      step.formula(place, step.sums, step.results);
    }
  }
}

/** How many numbers a quantity has at each site. */
export function widthOf({ components }: Definition): number {
  return components?.length ?? 1;
}
