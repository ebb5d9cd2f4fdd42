/** What is left of a positive whole number when all powers of `primes` are divided out. */
export function withoutFactors(whole: number, primes: readonly number[]): number {
  let rest = whole;
  for (const prime of primes) while (rest % prime === 0) rest /= prime;
  return rest;
}
