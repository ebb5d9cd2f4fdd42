const GOLDEN_RATIO_BITS = 0x9e3779b9;

/** A seeded source of standard normal numbers: the generator xoshiro128** of Blackman and Vigna, then Box–Muller. */
export function normalSource(seed: number): () => number {
  const high = mix(Math.floor(seed / 2 ** 32));
  const state = Int32Array.from([1, 2, 3, 4], (word) =>
    mix(mix((seed >>> 0) + word * GOLDEN_RATIO_BITS) + word * high),
  );
  const nextBits = (): number => {
    const result = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return result >>> 0;
  };
  // 52 bits, strictly between 0 and 1.
  const uniform = (): number => (nextBits() * 2 ** 20 + (nextBits() >>> 12) + 0.5) / 2 ** 52;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

function rotateLeft(bits: number, count: number): number {
  return (bits << count) | (bits >>> (32 - count));
}

/** The finaliser of MurmurHash3, so that neighbouring seeds give unrelated streams. */
function mix(bits: number): number {
  const first = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
