// The runtimes and the peers as contestants in the cases of cases.js.
import * as tesseral from '../../dist/node/index.js';
import { CASES } from './cases.js';
import { peerFlags, withPeers } from './peers.js';
import { checkAgreement, race } from './race.js';
import { runtimesFlag, withRuntimes } from './runtimes.js';
import { SLOW } from './timing.js';

/** The flags that `withContestants` reads. */
export const contestantFlags = (peers, runtimes) => [runtimesFlag(runtimes), ...peerFlags(peers)];

/** Calls `use` with the options, in which the running peers and runtimes stand for their names. */
export const withContestants = (options, use) =>
  withPeers(options.peers, (peers) =>
    withRuntimes(options.runtimes, (runtimes) => use({ ...options, peers, runtimes })),
  );

/** A runtime's name in a race of several cases. */
export const entryOf = (runtime, name) => `${name} in ${runtime.name}`;

/** Every runtime as a contestant in every named case, in place of the cases that it held before. */
export async function enterRuntimes(runtimes, names, lmax) {
  console.error(`${CASES[names[0]].title}, lmax ${lmax}`);
  const contestants = [];
  for (const runtime of runtimes) {
    await runtime.call('clear');
    for (const name of names) {
      const first = await runtime.call('prepare', name, lmax);
      contestants.push({
        name: entryOf(runtime, name),
        result: await runtime.output(name),
        time: (duration) => (first > SLOW ? first : runtime.call('time', name, duration)),
      });
    }
  }
  return contestants;
}

/** Beyond the degrees of a case, the effect of rounding a node's cosine goes on growing as lmax². */
export function toleranceOf(name, lmax) {
  const { tolerance, degrees } = CASES[name];
  return tolerance * Math.max(1, (lmax / Math.max(...degrees)) ** 2);
}

async function enterPeers(peers, name, lmax) {
  if (peers.length === 0) return [];
  const { inputs } = await CASES[name].setUp(tesseral, await tesseral.createEngine({ workers: 0 }), lmax);
  const contestants = [];
  for (const peer of peers) contestants.push(await peer.enter(name, lmax, inputs));
  return contestants.filter(Boolean);
}

/** Checks and times one case. `own` lists the runtimes' milliseconds, and `times` holds the peers' by name. */
export async function contest(name, lmax, { runtimes, peers, rounds }, patience) {
  const contestants = [...(await enterRuntimes(runtimes, [name], lmax)), ...(await enterPeers(peers, name, lmax))];
  const difference = checkAgreement(contestants, toleranceOf(name, lmax));
  const times = await race(contestants, rounds, patience);
  return { name, lmax, difference, times, own: runtimes.map((runtime) => times[entryOf(runtime, name)]) };
}
