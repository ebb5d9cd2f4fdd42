// From snapshots of a spline to its polynomial pieces (de Boor 1978, A Practical Guide to Splines).

import { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { type MagneticPiece, SCHMIDT } from '../../core/models/magnetic-model.js';
import { addScaled } from '../../core/numerics/vectors.js';

/** Factors of x⁰, x¹, … */
type Polynomial = number[];

/** B-splines are at most 1, so a smaller pivot means that the epochs say next to nothing about one of them. */
const SMALLEST_PIVOT = 1e-9;

/**
 * The spline of `order` (2 is linear) with a knot at every `step`-th epoch, the last included. It is fitted by least
 * squares, as the snapshots are rounded, and so its derivatives are continuous as the producer's were.
 */
export function splinePieces(
  epochs: readonly number[],
  snapshots: readonly Coefficients[],
  order: number,
  step: number,
): MagneticPiece[] {
  if (order === 1) return epochs.map((epoch, index) => ({ epoch, terms: [snapshots[index]] }));
  const knots = epochs.filter((_, index) => index % step === 0);
  const bases = knots.slice(0, -1).map((_, piece) => basisPolynomials(knots, piece, order));
  if (bases.length === 0) return [];
  const fit = new BandedFit(bases.length + order - 1, order, snapshots[0].values.length);
  for (const [index, epoch] of epochs.entries()) {
    const piece = Math.min(Math.floor(index / step), bases.length - 1);
    const elapsed = epoch - knots[piece];
    const weights = bases[piece].map((basis) => basis.reduceRight((sum, factor) => sum * elapsed + factor, 0));
    fit.addRow(piece, weights, snapshots[index].values.slice());
  }
  const controls = fit.solve();
  return bases.map((basis, piece) => {
    const terms = basis.map((_, power) => {
      const term = Coefficients.zeros(snapshots[0].lmax, SCHMIDT);
      for (const [index, polynomial] of basis.entries())
        addScaled(term.values, polynomial[power], controls[piece + index]);
      return term;
    });
    return { epoch: knots[piece], terms };
  });
}

/** The `order` B-splines that are not zero on a piece, in x = t − knots[piece], by the Cox–de Boor recurrence. */
function basisPolynomials(knots: readonly number[], piece: number, order: number): Polynomial[] {
  // The knots at both ends are repeated.
  const knot = (offset: number): number =>
    knots[Math.min(Math.max(piece + offset, 0), knots.length - 1)] - knots[piece];
  let basis: Polynomial[] = [[1]];
  for (let degree = 1; degree < order; degree++) {
    const raised = Array.from({ length: degree + 1 }, (): Polynomial => new Array(degree + 1).fill(0));
    for (const [index, polynomial] of basis.entries()) {
      const [left, right] = [knot(index + 1 - degree), knot(index + 1)];
      for (const [power, factor] of polynomial.entries()) {
        raised[index][power] += (factor * right) / (right - left);
        raised[index][power + 1] -= factor / (right - left);
        raised[index + 1][power] -= (factor * left) / (right - left);
        raised[index + 1][power + 1] += factor / (right - left);
      }
    }
    basis = raised;
  }
  return basis;
}

/** Least squares for a banded matrix and many right-hand sides, by Givens rotations. Rows come from left to right. */
class BandedFit {
  /** The triangular factor, each row from its diagonal on. */
  readonly #bands: Float64Array[];
  readonly #sides: Float64Array[];

  constructor(unknowns: number, width: number, sideCount: number) {
    this.#bands = Array.from({ length: unknowns }, () => new Float64Array(width));
    this.#sides = Array.from({ length: unknowns }, () => new Float64Array(sideCount));
  }

  /** `weights` start at column `first`. Overwrites `sides`. */
  addRow(first: number, weights: readonly number[], sides: Float64Array): void {
    const row = Float64Array.from(weights);
    for (let offset = 0; offset < row.length; offset++) {
      if (row[offset] === 0) continue;
      const band = this.#bands[first + offset];
      const length = Math.hypot(band[0], row[offset]);
      const [cosine, sine] = [band[0] / length, row[offset] / length];
      rotate(band, row.subarray(offset), cosine, sine);
      rotate(this.#sides[first + offset], sides, cosine, sine);
    }
  }

  solve(): Float64Array[] {
    const solution = this.#sides;
    for (let row = solution.length - 1; row >= 0; row--) {
      const band = this.#bands[row];
      if (!(band[0] > SMALLEST_PIVOT)) {
        throw new TesseralError('invalid-file', 'The epochs of the file are too uneven to determine its spline.');
      }
      for (let offset = 1; offset < band.length && row + offset < solution.length; offset++) {
        addScaled(solution[row], -band[offset], solution[row + offset]);
      }
      solution[row] = solution[row].map((value) => value / band[0]);
    }
    return solution;
  }
}

function rotate(upper: Float64Array, lower: Float64Array, cosine: number, sine: number): void {
  for (let index = 0; index < lower.length; index++) {
    const above = upper[index];
    upper[index] = cosine * above + sine * lower[index];
    lower[index] = cosine * lower[index] - sine * above;
  }
}
