// Time and peak memory of Gauss transforms against the degree.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { CASES } from '../cases.js';
import { contest, contestantFlags, withContestants } from '../contest.js';
import { beside } from '../files.js';
import { degreesFlag, roundsFlag, runJob } from '../flags.js';
import { digits, formatDifference, labelsOf, printTable, report } from '../report.js';
import { plotScaling } from '../scaling-plot.js';
import { SLOW } from '../timing.js';

const DEGREES = [255, 511, 1023, 2159, 3071, 5540];
const MEBIBYTE = 2 ** 20;

/** No round starts after this many milliseconds. */
const PATIENCE = 3000;

function measureMemory(name, lmax) {
  const bytes = JSON.parse(execFileSync(process.execPath, [beside('memory-probe.js'), name, String(lmax)]));
  return { data: bytes.data / MEBIBYTE, work: bytes.work / MEBIBYTE, peak: bytes.peak / MEBIBYTE };
}

async function* measure(options) {
  for (const name of ['synthesis', 'analysis']) {
    for (const lmax of options.lmax) {
      const { own, times, difference } = await contest(name, lmax, options, PATIENCE);
      const milliseconds = [...own, ...options.peers.map((peer) => times[peer.name])];
      yield { name, lmax, milliseconds, difference, memory: measureMemory(name, lmax) };
    }
  }
}

function print(results, labels) {
  printTable(
    `Milliseconds on one thread; a call of over ${SLOW / 1000} s is made once. Memory is in MiB, for one call in a fresh ` +
      `process of Node ${process.versions.node}: input and output, the work space beyond them and the warm engine, ` +
      'and the peak resident size of the process.',
    ['Case', 'lmax', ...labels, 'Difference', 'In and out', 'Work space', 'Peak'],
    results.map(({ name, lmax, milliseconds, difference, memory }) => [
      CASES[name].title,
      lmax,
      ...milliseconds.map(digits),
      formatDifference(difference),
      ...[memory.data, memory.work, memory.peak].map((size) => size.toFixed(size < 100 ? 1 : 0)),
    ]),
  );
}

async function main(options) {
  const labels = [...options.runtimes.map(({ label }) => `Tesseral, ${label}`), ...labelsOf(options.peers)];
  const results = await report(measure(options), (measured) => print(measured, labels));
  if (options.plot) writeFileSync(options.plot, await plotScaling(results, labels));
}

await runJob(
  'Measures the time and peak memory of Gauss transforms against the degree.',
  [
    degreesFlag(DEGREES),
    ...contestantFlags(['ducc-128', 'libsharp', 'ducc-host', 'shtns'], ['node']),
    roundsFlag(3),
    ['--plot [file]', 'draw them as SVG (default: docs/images/performance.svg)'],
  ],
  (flags) => {
    const plot = flags.plot === true ? beside('../../docs/images/performance.svg') : flags.plot;
    return withContestants({ ...flags, plot }, main);
  },
);
