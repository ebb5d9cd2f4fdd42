// A Fourier transform for rows and time series. The kernels' FFTs work on tiles of ring pairs, not on plain lists.

/** Transforms complex numbers, stored as pairs, in place: X_k = Σ x_j exp(sign · 2πi jk/n). */
export type FourierTransform = (pairs: Float64Array, sign: 1 | -1) => void;

/** Stockham's algorithm for any length, at a cost of the length times the sum of its prime factors. */
export function fourierTransform(length: number): FourierTransform {
  const radices: number[] = [];
  for (let radix = 2, rest = length; rest > 1; ) {
    if (rest % radix === 0) rest /= radices[radices.push(radix) - 1];
    else radix++;
  }
  const cosines = Float64Array.from({ length }, (_, index) => Math.cos((2 * Math.PI * index) / length));
  const sines = Float64Array.from({ length }, (_, index) => Math.sin((2 * Math.PI * index) / length));
  const spare = new Float64Array(2 * length);
  return (pairs, sign) => {
    let [source, target] = [pairs, spare as Float64Array];
    let done = 1;
    for (const radix of radices) {
      // `source` holds `radix · count` interleaved transforms of length `done`; each `radix` of them become one.
      const count = length / (done * radix);
      target.fill(0);
      for (let frequency = 0; frequency < done * radix; frequency++) {
        for (let part = 0; part < radix; part++) {
          const turn = (frequency * part * count) % length;
          const [cosine, sine] = [cosines[turn], sign * sines[turn]];
          let from = 2 * count * ((frequency % done) * radix + part);
          for (let to = 2 * count * frequency, end = to + 2 * count; to < end; to += 2, from += 2) {
            target[to] += cosine * source[from] - sine * source[from + 1];
            target[to + 1] += cosine * source[from + 1] + sine * source[from];
          }
        }
      }
      [source, target] = [target, source];
      done *= radix;
    }
    if (source !== pairs) pairs.set(source);
  };
}
