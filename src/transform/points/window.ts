// The Kaiser–Bessel window, I₀(β√(1 − t²)) for |t| ≤ 1, with which an oversampled grid is interpolated.

/** A window for a series of degree lmax on a grid with `length` nodes around a meridian or the equator. */
export interface Window {
  readonly length: number;
  /** Nodes that it covers. */
  readonly width: number;
  /** Terms in each even or odd part of a node's weight. */
  readonly terms: number;
  /** As native/points/interpolation.h describes them. */
  readonly polynomials: Float64Array;
  /** For each frequency, what undoes the window's damping. */
  readonly filter: Float64Array;
}

export const MAX_WIDTH = 16;

/** The even width that keeps aliases below `accuracy`; they fall as exp(−πw√(1 − 1/σ)) (Barnett 2021). */
export function widthFor(accuracy: number, oversampling: number): number {
  return 2 * Math.ceil(Math.log(20 / accuracy) / (2 * Math.PI * Math.sqrt(1 - 1 / oversampling)));
}

/** I₀ of the square root of `square`. */
function besselOfRoot(square: number): number {
  let sum = 1;
  for (let index = 1, term = 1; Math.abs(term) > 1e-17 * sum; index++) {
    term *= square / (4 * index * index);
    sum += term;
  }
  return sum;
}

/** The coefficients of x⁰ … x^(count−1) of the polynomial through `curve` at the Chebyshev nodes. */
function interpolate(curve: (x: number) => number, count: number): Float64Array {
  const angles = Array.from({ length: count }, (_, node) => (Math.PI * (node + 0.5)) / count);
  const samples = angles.map((angle) => curve(Math.cos(angle)));
  const powers = new Float64Array(count);
  // T₋₁ = x and T₀ = 1 start the recurrence of the Chebyshev polynomials.
  let before = powers.map((_, power) => Number(power === 1));
  let current = powers.map((_, power) => Number(power === 0));
  for (let degree = 0; degree < count; degree++) {
    const sum = samples.reduce((total, sample, node) => total + sample * Math.cos(degree * angles[node]), 0);
    for (let power = 0; power < count; power++)
      powers[power] += ((degree === 0 ? 1 : 2) / count) * sum * current[power];
    [before, current] = [current, before.map((value, power) => 2 * (current[power - 1] ?? 0) - value)];
  }
  return powers;
}

export function createWindow(lmax: number, length: number, width: number): Window {
  // The window's spectrum ends where the first alias begins.
  const beta = Math.PI * width * (1 - (lmax + 0.5) / length);
  const peak = besselOfRoot(beta * beta);
  const terms = width / 2 + 1;
  const polynomials = new Float64Array(width * terms);
  for (let node = 0; node < width / 2; node++) {
    const weightAt = (offset: number): number =>
      besselOfRoot(beta * beta * (1 - ((width - 1 - 2 * node + offset) / width) ** 2)) / peak;
    const powers = interpolate(weightAt, 2 * terms);
    for (let term = 0; term < terms; term++)
      polynomials.set(powers.subarray(2 * term, 2 * term + 2), 2 * ((node + 1) * terms - 1 - term));
  }
  const filter = Float64Array.from({ length: lmax + 1 }, (_, frequency) => {
    const root = Math.sqrt(beta * beta - ((Math.PI * width * frequency) / length) ** 2);
    return (peak * root) / (width * Math.sinh(root));
  });
  return { length, width, terms, polynomials, filter };
}
