// Synthesis in float32 arithmetic against float64: its speed and its error.
import { CASES } from '../cases.js';
import { enterRuntimes, entryOf, toleranceOf } from '../contest.js';
import { degreesFlag, roundsFlag, runJob } from '../flags.js';
import { checkAgreement, race } from '../race.js';
import { byRuntime, digits, judged, labelsOf, printTable, report } from '../report.js';
import { runtimesFlag, withRuntimes } from '../runtimes.js';

const [SINGLE, DOUBLE] = ['float32_synthesis', 'synthesis'];

const TARGET = { atLeast: 1.7 };

/** No round starts after this many milliseconds. */
const PATIENCE = 25_000;

/** Relative to the root mean square of `exact`. */
function errorsOf(values, exact) {
  let [squaredError, largest, squaredValue] = [0, 0, 0];
  for (let index = 0; index < exact.length; index++) {
    const error = Math.abs(values[index] - exact[index]);
    squaredError += error ** 2;
    largest = Math.max(largest, error);
    squaredValue += exact[index] ** 2;
  }
  return { rms: Math.sqrt(squaredError / squaredValue), largest: largest / Math.sqrt(squaredValue / exact.length) };
}

async function* measure(runtimes, { lmax: degrees, rounds }) {
  for (const lmax of degrees) {
    const contestants = await enterRuntimes(runtimes, [SINGLE, DOUBLE], lmax);
    const [singles, doubles] = [SINGLE, DOUBLE].map((name) =>
      runtimes.map((runtime) => contestants.find((each) => each.name === entryOf(runtime, name))),
    );
    checkAgreement(doubles, toleranceOf(DOUBLE, lmax));
    checkAgreement([...singles, doubles[0]], toleranceOf(SINGLE, lmax));
    const errors = singles.map(({ result }, index) => errorsOf(result, doubles[index].result));
    const times = await race(contestants, rounds, PATIENCE);
    yield [
      lmax,
      byRuntime(singles.map(({ name }) => digits(times[name]))),
      ...singles.map(({ name }, index) => judged(times[doubles[index].name] / times[name], TARGET)),
      ...['rms', 'largest'].map((kind) => Math.max(...errors.map((error) => error[kind])).toExponential(1)),
    ];
  }
}

const print = (rows, runtimes) =>
  printTable(
    `Gauss synthesis with \`arithmetic: 'float32'\`: milliseconds in ${byRuntime(labelsOf(runtimes))}, and the speed ` +
      `over that of float64, both into a Float64Array. The target is ≥ ${TARGET.atLeast}. Errors are the worst of the ` +
      "runtimes, relative to the field's rms, for random coefficients of the same size at all degrees.",
    ['lmax', 'ms', ...labelsOf(runtimes), 'Rms error', 'Largest error'],
    rows,
  );

await runJob(
  'Times synthesis in float32 against float64, and measures its error.',
  [degreesFlag(CASES[SINGLE].degrees), runtimesFlag(), roundsFlag(8)],
  (options) =>
    withRuntimes(options.runtimes, (runtimes) => report(measure(runtimes, options), (rows) => print(rows, runtimes))),
);
