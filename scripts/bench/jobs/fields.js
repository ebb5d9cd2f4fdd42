// A batch of fields against the same fields one by one.
import { BATCH_SIZE, CASES } from '../cases.js';
import { enterRuntimes, entryOf, toleranceOf } from '../contest.js';
import { degreesFlag, roundsFlag, runJob } from '../flags.js';
import { checkAgreement, race } from '../race.js';
import { byRuntime, digits, formatDifference, judged, labelsOf, printTable, report } from '../report.js';
import { runtimesFlag, withRuntimes } from '../runtimes.js';

const PAIRS = [
  ['batch_synthesis', 'serial_synthesis'],
  ['batch_analysis', 'serial_analysis'],
];

const TARGET = { atLeast: 1.3 };

/** No round starts after this many milliseconds. */
const PATIENCE = 20_000;

async function* measure(runtimes, { lmax: degrees, rounds }) {
  for (const [batch, serial] of PAIRS) {
    for (const lmax of degrees) {
      const contestants = await enterRuntimes(runtimes, [batch, serial], lmax);
      const difference = checkAgreement(contestants, toleranceOf(batch, lmax));
      const times = await race(contestants, rounds, PATIENCE);
      yield [
        CASES[batch].title,
        lmax,
        byRuntime(runtimes.map((runtime) => digits(times[entryOf(runtime, batch)] / BATCH_SIZE))),
        ...runtimes.map((runtime) => judged(times[entryOf(runtime, serial)] / times[entryOf(runtime, batch)], TARGET)),
        formatDifference(difference),
      ];
    }
  }
}

const print = (rows, runtimes) =>
  printTable(
    `${BATCH_SIZE} fields on a Gauss grid in one call: milliseconds for each field in ${byRuntime(labelsOf(runtimes))}, ` +
      `and the speed over that of ${BATCH_SIZE} calls of the same function. The target is ≥ ${TARGET.atLeast}.`,
    ['Case', 'lmax', 'ms', ...labelsOf(runtimes), 'Difference'],
    rows,
  );

await runJob(
  `Times a batch of ${BATCH_SIZE} fields against the same fields one by one.`,
  [degreesFlag(CASES.batch_synthesis.degrees), runtimesFlag(), roundsFlag(6)],
  (options) =>
    withRuntimes(options.runtimes, (runtimes) => report(measure(runtimes, options), (rows) => print(rows, runtimes))),
);
