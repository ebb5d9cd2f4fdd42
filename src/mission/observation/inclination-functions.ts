// Along a great circle of inclination I with its node at longitude 0, and with q = 1 for even l − m and −i for odd,
//
//   P_lm(sin φ) exp(imλ) = q Σ F_lmk exp(iku),  k = −l, −l + 2, … l,
//
// and its slope towards the orbit's normal is i q Σ F*_lmk exp(iku), for the k in between. Turning the circle into
// the equator makes each a Wigner function d^l_mk(I) times the value or the slope of P_lk on the equator:
//
//   F_lmk  = ± d^l_mk(I) √((2 − δ_m0)(2l + 1) c_p c_(l−p)),               k = l − 2p,
//   F*_lmk = ± d^l_mk(I) √((2 − δ_m0)(2l + 1)(l² − k²) c_p c_(l−1−p)),    k = l − 1 − 2p,
//
// where c_p = (2p − 1)!!/(2p)!! and the sign is (−1)^⌊(l − m)/2⌋. Nothing is divided by sin I.

import { checkOptionNames, show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { checkDegree, checkOutputSize } from '../../core/limits.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { runTasks, type Task } from '../linalg/tasks.js';
import { checkInclination } from '../orbit/secular-rates.js';

const MILLISECONDS_PER_VALUE = 2e-5;

/** The kernel leaves about 2⁻³⁰⁰ where a function vanishes. Kept, that would pass for a very weak observation. */
const NEGLIGIBLE = 2 ** -250;

/** The 4π-normalised inclination functions of one inclination. Kaula's index is p = (l − k)/2. */
export class InclinationFunctions {
  readonly lmax: number;
  /** Degrees. */
  readonly inclination: number;
  /** @internal For each degree [order][l + k], where F and F* take turns. */
  readonly byDegree: readonly Float64Array[];

  /** @internal */
  constructor(inclination: number, byDegree: readonly Float64Array[]) {
    this.lmax = byDegree.length - 1;
    this.inclination = inclination;
    this.byDegree = byDegree;
  }

  /** F_lmk, which is zero where l − k is odd. */
  get(degree: number, order: number, k: number): number {
    return this.#at(degree, order, k, 0);
  }

  /** The cross-track function F*_lmk, which is zero where l − k is even. */
  crossTrack(degree: number, order: number, k: number): number {
    return this.#at(degree, order, k, 1);
  }

  #at(degree: number, order: number, k: number, parity: number): number {
    const exists = degree <= this.lmax && order >= 0 && Math.max(order, Math.abs(k)) <= degree;
    if (exists && [degree, order, k].every(Number.isInteger)) {
      return (degree + k) % 2 === parity ? this.byDegree[degree][order * (2 * degree + 1) + degree + k] : 0;
    }
    throw new TesseralError(
      'invalid-argument',
      `There is no inclination function of degree ${show(degree)}, order ${show(order)} and k = ${show(k)}: ` +
        `degrees run to ${this.lmax}, orders from 0 to the degree, and k from -degree to degree.`,
    );
  }
}

/** All F_lmk and F*_lmk up to `lmax`, for an inclination in degrees. They take 5.3·lmax³ bytes. */
export async function inclinationFunctions(
  inclination: number,
  options: RunOptions & { readonly lmax: number },
): Promise<InclinationFunctions> {
  checkOptionNames('inclinationFunctions', options, ['lmax', ...RUN_OPTIONS]);
  const lmax = options?.lmax;
  checkDegree('lmax', lmax);
  checkInclination(inclination);
  checkRunOptions(options);
  checkOutputSize(((lmax + 1) * (lmax + 2) * (4 * lmax + 3)) / 6, options.maxOutputBytes);
  const central = new Float64Array(lmax + 1).fill(1);
  for (let p = 1; p <= lmax; p++) central[p] = (central[p - 1] * (p - 0.5)) / p;
  const byDegree = new Array<Float64Array>(lmax + 1);
  const tasks: Task[] = [];
  for (let degree = lmax; degree >= 0; degree--) {
    const output = (degree + 1) * (2 * degree + 1);
    tasks.push({
      cost: output * MILLISECONDS_PER_VALUE,
      prepare: () => ({ name: 'wigner_rows', arguments: [degree, inclination, 0, degree + 1, { output }] }),
      finish([rows]) {
        byDegree[degree] = fromWigner(degree, rows, central);
      },
    });
  }
  await runTasks(tasks, options);
  return new InclinationFunctions(inclination, byDegree);
}

function fromWigner(degree: number, rows: Float64Array, central: Float64Array): Float64Array {
  const size = 2 * degree + 1;
  const onEquator = new Float64Array(size).map((_, index) => {
    const p = index >> 1;
    const isSlope = index % 2 === 1;
    const partner = isSlope ? index * (2 * degree - index) * central[degree - 1 - p] : central[degree - p];
    return Math.sqrt(size * central[p] * partner);
  });
  for (let order = 0; order <= degree; order++) {
    const factor = ((degree - order) & 2 ? -1 : 1) * (order === 0 ? 1 : Math.SQRT2);
    for (let index = 0, at = order * size; index < size; index++, at++) {
      rows[at] = Math.abs(rows[at]) < NEGLIGIBLE ? 0 : rows[at] * factor * onEquator[index];
    }
  }
  return rows;
}
