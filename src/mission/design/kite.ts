// Which coefficients share frequencies. That of degree l and order m reaches the harmonics k Nr − m Nd whose k has one
// parity, and these are all congruent modulo 2 Nr. Two coefficients therefore meet only if l Nr − m Nd agrees, up to
// its sign, modulo 2 Nr. For Nr > 2 lmax that leaves one order and one parity in a block; otherwise the orders
// m₀, Nr − m₀, Nr + m₀, … join, and their couplings draw a kite (Sneeuw 2000).
import { allTerms, groupTerms, selectTerms, type Terms } from '../covariance/block-matrix.js';
import { type RepeatOrbit, signedDays } from '../orbit/repeat-orbit.js';

/** Unknowns start here. */
export const LOWEST_DEGREE = 2;

/** The blocks of unknowns, each by order, then cosine before sine, then by degree. */
export function kiteBlocks(lmax: number, orbit: RepeatOrbit): Terms[] {
  const terms = allTerms(LOWEST_DEGREE, lmax);
  const period = 2 * orbit.revolutions;
  const keyOf = (degree: number, order: number): number => {
    const residue = Math.abs(degree * orbit.revolutions - Math.abs(order) * signedDays(orbit)) % period;
    return Math.min(residue, period - residue);
  };
  return groupTerms(terms, keyOf).map((indices) => selectTerms(terms, indices));
}

/**
 * The cosine terms of a block, if its sine terms have the same normal matrix and no correlation with them. That is so
 * for a single order whose lines all differ in frequency.
 */
export function cosineHalf({ degrees, orders }: Terms, { revolutions }: RepeatOrbit): Terms | undefined {
  const [order] = orders;
  if ((2 * order) % revolutions === 0 || orders.some((other) => Math.abs(other) !== order)) return undefined;
  return { degrees: degrees.slice(0, degrees.length / 2), orders: orders.slice(0, orders.length / 2) };
}
