// The formal errors of a GRACE-like pair and their map, in Tesseral and in gfeatpy, each on one thread.
// Usage: node mission.js [LMAX]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createEngine, regularGrid } from '../../../dist/node/index.js';
import { analyzeMission, errorGrid } from '../../../dist/node/mission.js';
import { enterTesseral, race } from '../race.js';

const TOLERANCE = 1e-6;
const lmax = Number(process.argv[2] ?? 120);
const script = (path) => fileURLToPath(new URL(path, import.meta.url));
const peers = execFileSync(script('../../install-peers.sh'), ['mission'], { encoding: 'utf8' }).trim();
const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
const engine = await createEngine({ workers: 0 });
const folder = mkdtempSync(join(tmpdir(), 'tesseral-mission-'));

/** The nodes of gfeatpy's map. */
const grid = regularGrid({ step: 1, region: { west: -179, east: 180, south: -89.5, north: 89.5 } });

function runPeer(step) {
  const saved = join(folder, step);
  const parameters = [script('../mission/gfeatpy_peer.py'), String(lmax), step, saved];
  const reply = JSON.parse(
    execFileSync(join(peers, 'bin/python'), parameters, { env, encoding: 'utf8' }).trim().split('\n').at(-1),
  );
  return { ...reply, result: new Float64Array(new Uint8Array(readFileSync(saved)).buffer) };
}

/** The largest relative difference of any one number. Throws above the tolerance. */
function checkEach(ours, theirs) {
  const difference = ours.reduce((most, value, index) => Math.max(most, Math.abs(value / theirs[index] - 1)), 0);
  if (ours.length === theirs.length && difference <= TOLERANCE) return difference;
  throw new Error(`Results differ by ${difference}, more than ${TOLERANCE}, so no time counts.`);
}

function sigmasByDegree(sigmas) {
  const values = [];
  for (let degree = 2; degree <= lmax; degree++) {
    for (let order = -degree; order <= degree; order++) values.push(sigmas.get(degree, order));
  }
  return values;
}

try {
  const first = runPeer('solve');
  const pair = {
    observable: 'range',
    orbit: { revolutions: 457, days: 30, inclination: 89, semiMajorAxis: first.radius },
    separation: 220e3,
    noise: (f) => 2e-6 * Math.sqrt(1 + (2e-3 / f) ** 4),
    accelerometer: (f) => 1e-10 * Math.sqrt(1 + 5e-3 / f),
  };
  let [covariance, sigmas, map] = [];
  const steps = [
    {
      step: 'solve',
      title: 'Sigmas: design, noise, normal matrix and inverse',
      rounds: 3,
      async run() {
        ({ covariance } = await analyzeMission({ lmax, observations: [pair] }, { engine }));
        sigmas = covariance.sigmas();
      },
      result: () => sigmasByDegree(sigmas),
    },
    {
      step: 'map',
      title: 'Map of geoid errors, 180 × 360',
      rounds: 1,
      async run() {
        map = await errorGrid(covariance, grid, { quantity: 'geoid', engine });
      },
      result: () => map.values,
    },
  ];
  const lines = [
    `A pair on 457/30 at 89°, ranging over 220 km, to degree ${lmax}.\n`,
    '| Step | Tesseral, first call, ms | Tesseral, ms | gfeatpy, ms | Speed-up | Largest relative difference |',
    '| --- | --- | --- | --- | --- | --- |',
  ];
  for (const { step, title, rounds, run, result } of steps) {
    const start = performance.now();
    await run();
    const cold = performance.now() - start;
    let difference;
    const peer = {
      name: 'gfeatpy',
      time() {
        const reply = runPeer(step);
        difference = checkEach(result(), reply.result);
        return reply.milliseconds;
      },
    };
    const { tesseral, gfeatpy } = await race([await enterTesseral({ plan: () => run }), peer], rounds);
    const times = [cold, tesseral, gfeatpy, gfeatpy / tesseral].map((value) => value.toFixed(0));
    lines.push(`| ${title} | ${times.join(' | ')}× | ${difference.toExponential(0)} |`);
  }
  const bytes = [...new Set(covariance.blocks.map(({ values }) => values))].reduce(
    (sum, { byteLength }) => sum + byteLength,
    0,
  );
  const mebibytes = (count) => (count / 2 ** 20).toFixed(1);
  lines.push(
    `\nThe covariance takes ${mebibytes(bytes)} MiB; as a full matrix it would take ${mebibytes(8 * covariance.size ** 2)}.`,
  );
  console.log(lines.join('\n'));
} finally {
  rmSync(folder, { recursive: true });
  await engine.dispose();
}
