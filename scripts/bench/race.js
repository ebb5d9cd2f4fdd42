// One case at one degree: every result is checked, and then the contestants take turns.
import { bestTime, WARM_UP } from './timing.js';

/** In each turn a contestant repeats its job for this many milliseconds, and at least once. */
export const TURN = 150;

/** Tesseral as a contestant, given what a case's `setUp` returned. */
export async function enterTesseral({ plan, output }) {
  const run = await plan();
  const time = (duration) => bestTime(run, duration);
  await time(WARM_UP);
  await time(0);
  return { name: 'tesseral', result: output, time };
}

/** The largest difference between any two results, relative to the largest value. Throws above `tolerance`. */
export function checkAgreement(contestants, tolerance) {
  const pairs = contestants.flatMap((first, index) =>
    contestants.slice(index + 1).map((second) => ({
      names: `${first.name} and ${second.name}`,
      difference: relativeDifference(first.result, second.result),
    })),
  );
  const faults = pairs.filter(({ difference }) => !(difference <= tolerance));
  if (faults.length > 0) {
    const lines = faults.map(({ names, difference }) => `  ${names}: ${difference.toExponential(1)}`);
    throw new Error(`Results differ by more than ${tolerance}, so no time counts:\n${lines.join('\n')}`);
  }
  return pairs.length > 0 ? Math.max(...pairs.map(({ difference }) => difference)) : undefined;
}

function relativeDifference(first, second) {
  if (first.length !== second.length) return Number.POSITIVE_INFINITY;
  let difference = 0;
  let largest = 0;
  for (let index = 0; index < first.length; index++) {
    difference = Math.max(difference, Math.abs(first[index] - second[index]));
    largest = Math.max(largest, Math.abs(second[index]));
  }
  return difference / largest;
}

/**
 * Each contestant's best time in milliseconds, by name. Turns alternate, so that the machine's drift hits all alike.
 * No round starts after `patience` milliseconds.
 */
export async function race(contestants, rounds, patience = Number.POSITIVE_INFINITY) {
  const best = {};
  const deadline = performance.now() + patience;
  for (let round = 0; round < rounds && performance.now() < deadline; round++) {
    for (const { name, time } of contestants) {
      best[name] = Math.min(best[name] ?? Number.POSITIVE_INFINITY, await time(TURN));
    }
  }
  return best;
}
