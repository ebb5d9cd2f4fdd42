// Gravity on the ellipsoid and at points, beside pyshtools, pyharm and GeographicLib.
//
// A case has a `run` that is timed, and `flatten` turns its outcome into the list that the peers give. `rivals` names
// each peer's `method` and further `inputs`; a peer with nodes of its own is checked against `expected()`.
// A `companion` is timed against the same rivals, but computes something else, and so brings its own `check`.
import { createEngine } from '../../../dist/node/index.js';
import { choiceFlag, degreesFlag, roundsFlag, runJob } from '../flags.js';
import { geoidCases, gravityCases } from '../gravity/grids.js';
import { CONSTANTS, modelOf } from '../gravity/model.js';
import { batchCases, singleCases } from '../gravity/points.js';
import { peerFlags, withPeers } from '../peers.js';
import { checkAgreement, race } from '../race.js';
import { ABSENT, digits, formatDifference, judged, printTable, report } from '../report.js';
import { bestTime, SLOW, WARM_UP } from '../timing.js';

const PARTS = { gravity: gravityCases, geoid: geoidCases, batch: batchCases, single: singleCases };

/** The least speed, over each peer's. */
const TARGETS = { shtools: 8, pyharm: 1, geographiclib: 8 };

/** No round starts after this many milliseconds. */
const PATIENCE = 10_000;

const METHOD =
  `Gravity in Node ${process.versions.node} on one thread, with a synthetic model that follows Kaula's rule: ` +
  "Tesseral's milliseconds, and its speed over each peer's. Grids lie on the ellipsoid and are `regularGrid`s, equally " +
  'spaced in geodetic latitude, at the first round step that resolves the degree. pyharm gets the same nodes. ' +
  "The rows of MakeGravGridDH are equally spaced in geocentric latitude, so an untimed call on pyshtools' own nodes " +
  "checks it. The height anomaly runs against pyharm's potential. `taylorGeoid` runs against MakeGeoidGridDH on the " +
  'same nodes; the default, equipotential geoid is timed against that call too, and checked by the potential at its ' +
  'heights. Of 100,000 points the peers get an even sample, and their time is scaled. ' +
  `A call of over ${SLOW / 1000} s is made once, on either side.`;

/** Makes the checked call, and warms up if that was short. */
async function enter(name, run) {
  const start = performance.now();
  const outcome = await run();
  const first = performance.now() - start;
  if (first < WARM_UP) await bestTime(run, WARM_UP);
  return { outcome, contestant: { name, time: (duration) => (first > SLOW ? first : bestTime(run, duration)) } };
}

async function measure(model, gravityCase, peers, rounds) {
  const { title, run, flatten, tolerance, rivals, companion, hasTargets = true } = gravityCase;
  console.error(`${title}, degree ${model.lmax}`);
  const own = await enter(title, run);
  const contestants = [own.contestant];
  const differences = [];
  for (const peer of peers.filter(({ name }) => name in rivals)) {
    const { method, inputs = [], timeFactor = 1, expected = () => flatten(own.outcome) } = rivals[peer.name];
    const { result, ...rival } = await peer.enter(method, model.lmax, [
      model.coefficients.values,
      CONSTANTS,
      ...inputs,
    ]);
    const results = [
      { name: 'Tesseral', result: await expected() },
      { name: peer.label, result },
    ];
    differences.push(checkAgreement(results, tolerance));
    contestants.push({ ...rival, time: async (duration) => timeFactor * (await rival.time(duration)) });
  }
  const rows = [{ title, difference: differences.length > 0 ? Math.max(...differences) : undefined }];
  if (companion) {
    const { outcome, contestant } = await enter(companion.title, companion.run);
    rows.push({ title: companion.title, difference: await companion.check(outcome) });
    contestants.push(contestant);
  }
  const times = await race(contestants, rounds, PATIENCE);
  return rows.map((row) => ({ ...row, lmax: model.lmax, times, hasTargets }));
}

async function* measureAll({ parts, lmax: degrees, rounds }, peers) {
  const engine = await createEngine({ workers: 0 });
  for (const lmax of degrees) {
    const model = modelOf(lmax);
    for (const part of parts) {
      for (const each of await PARTS[part](model, engine)) yield* await measure(model, each, peers, rounds);
    }
  }
}

function cellsOf({ title, lmax, times, difference, hasTargets }, peers) {
  const speeds = peers.map(({ name }) =>
    name in times ? judged(times[name] / times[title], hasTargets ? { atLeast: TARGETS[name] } : {}) : ABSENT,
  );
  return [title, lmax, digits(times[title]), ...speeds, formatDifference(difference)];
}

function print(results, peers) {
  const targets = peers.map(({ name, label }) => `${label}, ≥ ${TARGETS[name]}`);
  const rows = results.map((result) => cellsOf(result, peers));
  printTable(METHOD, ['Job', 'Degree', 'ms', ...targets, 'Difference'], rows);
}

await runJob(
  'Times gravity grids, geoids and points beside the peers.',
  [
    choiceFlag('parts', 'what to time', PARTS),
    degreesFlag([360, 2190]),
    ...peerFlags(Object.keys(TARGETS)),
    roundsFlag(8),
  ],
  (options) =>
    withPeers(options.peers, (peers) => report(measureAll(options, peers), (results) => print(results, peers))),
);
