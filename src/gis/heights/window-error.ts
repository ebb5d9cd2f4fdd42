// The weights of a window, and how far an interpolation with them can be off.
import type { Coefficients } from '../../core/coefficients.js';
import type { Window } from '../../transform/points/window.js';

/** Places between two nodes at which the error is taken. It varies as a few waves do, so a tenth more covers the rest. */
const OFFSETS = 32;
const OFFSET_MARGIN = 1.1;

/** Writes the weights of the nodes around a fractional index, and returns the index of the first. */
export function fillWeights({ width, terms, polynomials }: Window, position: number, weights: Float64Array): number {
  const floor = Math.floor(position);
  const offset = 2 * (position - floor) - 1;
  const square = offset * offset;
  for (let node = 0, index = 0; node < width >> 1; node++) {
    let even = 0;
    let odd = 0;
    for (let term = 0; term < terms; term++, index += 2) {
      even = even * square + polynomials[index];
      odd = odd * square + polynomials[index + 1];
    }
    weights[node] = even + odd * offset;
    weights[width - 1 - node] = even - odd * offset;
  }
  // As a 32-bit integer, which spares its users' arithmetic the floating-point remainder.
  return (floor - width / 2 + 1) | 0;
}

/**
 * For each degree of a 4π-normalised series, a bound on the sum of the amplitudes of its waves exp(ikθ + imλ). Those
 * of P_lm are √(2(2l+1)) times products of two rows of Wigner's d(π/2), which by Cauchy–Schwarz add up to 1 at most.
 */
export function amplitudeBounds({ lmax, values }: Coefficients): Float64Array {
  const sums = new Float64Array(lmax + 1);
  for (let order = 0, index = 0; order <= lmax; order++) {
    for (let degree = order; degree <= lmax; degree++, index += 2) {
      sums[degree] += Math.sqrt(values[index] ** 2 + values[index + 1] ** 2);
    }
  }
  return sums.map((sum, degree) => Math.sqrt(2 * (2 * degree + 1)) * sum);
}

/** The error if every wave erred by the most that it can, with the same sign. Degree l has no frequency above l. */
export function interpolationBound(window: Window, amplitudes: Float64Array): number {
  const errors = waveErrors(window);
  let worst = 0;
  return amplitudes.reduce((bound, amplitude, degree) => {
    worst = Math.max(worst, OFFSET_MARGIN * errors[degree]);
    return bound + amplitude * worst * (2 + worst);
  }, 0);
}

/** The largest error in one direction for a wave of amplitude 1, at each frequency. */
function waveErrors(window: Window): Float64Array {
  const { length, width, filter } = window;
  const errors = new Float64Array(filter.length);
  const weights = new Float64Array(width);
  // The window is symmetric, so half of the interval will do.
  for (let step = 0; step <= OFFSETS / 2; step++) {
    const position = step / OFFSETS;
    const first = fillWeights(window, position, weights);
    for (let frequency = 0; frequency < filter.length; frequency++) {
      let real = 0;
      let imaginary = 0;
      for (let node = 0; node < width; node++) {
        const phase = (2 * Math.PI * frequency * (first + node - position)) / length;
        real += weights[node] * Math.cos(phase);
        imaginary += weights[node] * Math.sin(phase);
      }
      const error = Math.hypot(filter[frequency] * real - 1, filter[frequency] * imaginary);
      errors[frequency] = Math.max(errors[frequency], error);
    }
  }
  return errors;
}
