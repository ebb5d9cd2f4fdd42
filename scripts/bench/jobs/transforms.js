// Transforms in each runtime, beside the peers.
import { measureAllocation } from '../allocation.js';
import { CASES, SPEED_CASES, TOOLBOX_CASES } from '../cases.js';
import { contest, contestantFlags, withContestants } from '../contest.js';
import { choiceFlag, degreesFlag, roundsFlag, runJob } from '../flags.js';
import {
  ABSENT,
  byRuntime,
  digits,
  formatDifference,
  judged,
  labelsOf,
  printTable,
  report,
  verdict,
} from '../report.js';

/** The peer with WebAssembly's vector width. */
const REFERENCE = 'ducc-128';

/** Above this degree pyshtools would take most of the run's time. */
const SHTOOLS_LMAX = 1023;

/** Allocation is counted up to this degree, where it can matter. */
const ALLOCATION_LMAX = 63;

/** No round starts after this many milliseconds. */
const PATIENCE = 20_000;

async function* measure(options) {
  for (const name of options.cases) {
    for (const lmax of options.lmax ?? CASES[name].degrees) {
      const peers = options.peers.filter((peer) => peer.name !== 'shtools' || lmax <= SHTOOLS_LMAX);
      const result = await contest(name, lmax, { ...options, peers }, PATIENCE);
      if (CASES[name].hasPlan && lmax <= ALLOCATION_LMAX) {
        result.allocated = [];
        for (const runtime of options.runtimes) result.allocated.push(await measureAllocation(runtime, name));
      }
      yield result;
    }
  }
}

const leadingCells = ({ name, lmax }) => [CASES[name].title, lmax];
const targetOf = ({ name, lmax }, peer) => CASES[name].targets[peer]?.[lmax];

function ratiosTo(peer, result) {
  const { own, times } = result;
  return own.map((time) => (peer in times ? judged(time / times[peer], { atMost: targetOf(result, peer) }) : ABSENT));
}

function printReference(results, { runtimes, rounds }) {
  printTable(
    `Milliseconds in ${byRuntime(labelsOf(runtimes))}, the best of up to ${rounds} alternating rounds, and Tesseral's ` +
      'time over that of 128-bit ducc0. Gauss transforms reuse a plan. The last column is the largest difference ' +
      'between any two results, relative to the largest value.',
    ['Case', 'lmax', 'ms', 'Target', ...labelsOf(runtimes), 'Difference'],
    results.map((result) => [
      ...leadingCells(result),
      byRuntime(result.own.map(digits)),
      targetOf(result, REFERENCE) ? `≤ ${targetOf(result, REFERENCE)}` : ABSENT,
      ...ratiosTo(REFERENCE, result),
      formatDifference(result.difference),
    ]),
  );
}

function printOtherPeers(results, { runtimes, peers }) {
  const others = peers.filter(({ name }) => name !== REFERENCE);
  function cell(result, peer) {
    if (!(peer in result.times)) return ABSENT;
    const target = targetOf(result, peer);
    return `${byRuntime(ratiosTo(peer, result))}${target ? ` (≤ ${target})` : ''}`;
  }
  printTable(
    `Tesseral's time in ${byRuntime(labelsOf(runtimes))} over that of the other peers, in the same rounds. ` +
      'Targets are in brackets.',
    ['Case', 'lmax', ...labelsOf(others)],
    results
      .filter(({ times }) => others.some(({ name }) => name in times))
      .map((result) => [...leadingCells(result), ...others.map(({ name }) => cell(result, name))]),
  );
}

function printAllocation(results, { runtimes }) {
  const cell = (bytes) => `${Math.round(bytes)} ${verdict(Math.round(bytes) === 0)}`;
  printTable(
    "JavaScript bytes allocated in a call of a warm plan, by V8's sampling heap profiler. The target is none.",
    ['Case', 'lmax', ...labelsOf(runtimes)],
    results
      .filter(({ allocated }) => allocated)
      .map((result) => [...leadingCells(result), ...result.allocated.map(cell)]),
  );
}

await runJob(
  'Times transforms beside the peers, on one thread.',
  [
    choiceFlag('cases', 'what to time', { ...SPEED_CASES, ...TOOLBOX_CASES }, Object.keys(SPEED_CASES)),
    degreesFlag(),
    ...contestantFlags([REFERENCE, 'libsharp', 'ducc-host', 'shtns', 'shtools']),
    roundsFlag(8),
  ],
  (flags) =>
    withContestants(flags, (options) =>
      report(measure(options), (results) => {
        for (const print of [printReference, printOtherPeers, printAllocation]) print(results, options);
      }),
    ),
);
