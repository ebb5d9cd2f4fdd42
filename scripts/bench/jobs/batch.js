// Batch jobs: two worker processes against one, and the memory of a 1′ global grid at degree 2190.
// Usage, after a build: node scripts/bench/jobs/batch.js [workers] [memory] [memory:QUANTITY]…   Default: the first two.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadModel } from '../../../dist/node/datasets.js';
import { GravityModel, gravityAt, QUANTITIES, randomCoefficients } from '../../../dist/node/index.js';
import { writeCoefficients } from '../../../dist/node/io.js';
import { writeFileAtomically } from '../../../dist/node/node.js';
import { startRedis } from '../../../test/support/redis.js';
import { table } from '../report.js';

const CLI = fileURLToPath(new URL('../../../dist/node/cli.js', import.meta.url));
const INSTALL = fileURLToPath(new URL('../../install-debian-packages.sh', import.meta.url));
const LMAX = 2190;
const MEBIBYTE = 2 ** 20;
const ROUNDS = 2;
const TASKS = 16;
const TELL_PEAK = "data:text/javascript,process.on('exit',()=>console.log(1024*process.resourceUsage().maxRSS))";

const folder = mkdtempSync(join(tmpdir(), 'tesseral-bench-'));
const verdict = (isMet) => (isMet ? 'met' : '**missed**');

/** EGM96 to degree 360, and above that a synthetic field that goes on with its decay. */
async function writeSyntheticModel() {
  const { coefficients: known, gm, radius, tideSystem } = await loadModel('egm96');
  const power = Array.from({ length: LMAX + 1 }, (_, degree) => (degree > 360 ? 2e-10 / degree ** 3 : 0));
  // On the ellipsoid, degree l grows by (a/b)^l towards the poles. Real models are damped to match.
  const damped = power.map((value, degree) => value * 0.9966 ** Math.max(0, degree - 360));
  const coefficients = randomCoefficients(damped, { seed: 1 });
  for (let degree = 0; degree <= 360; degree++) {
    for (let order = -degree; order <= degree; order++) coefficients.set(degree, order, known.get(degree, order));
  }
  const model = new GravityModel({ name: 'synthetic', gm, radius, tideSystem, coefficients });
  await writeFileAtomically(join(folder, 'synthetic.tsh'), (await writeCoefficients(model, 'tsh')).pieces);
  return model;
}

function start(line, nodeFlags = []) {
  const child = spawn(process.execPath, [...nodeFlags, CLI, ...line.split(' ')], { cwd: folder });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].on('data', (text) => {
      output[name] += text;
    });
  }
  return { child, output, closed: once(child, 'close') };
}

async function timed(line, nodeFlags) {
  const begin = performance.now();
  const { output, closed } = start(line, nodeFlags);
  if ((await closed)[0] !== 0) throw new Error(`tesseral ${line} failed:\n${output.stderr}`);
  return { ...output, seconds: (performance.now() - begin) / 1000 };
}

/** From the start of the submitter to its end, with workers that wait for tasks but have loaded no model. */
async function timeQueue(url, count) {
  rmSync(join(folder, 'grids'), { recursive: true, force: true });
  const workers = Array.from({ length: count }, () => start(`worker --queue ${url} --root . --workers 0`));
  try {
    await Promise.all(workers.map(({ child }) => once(child.stderr, 'data')));
    const { seconds } = await timed(`batch job.json --queue ${url}`);
    const records = join(folder, 'grids/.tesseral');
    return { seconds, records: readdirSync(records).map((name) => readFileSync(join(records, name), 'utf8')) };
  } finally {
    for (const { child } of workers) child.kill();
    await Promise.all(workers.map(({ closed }) => closed));
  }
}

async function compareWorkers() {
  const quantities = Array.from({ length: TASKS }, (_, index) => ({ name: `${index}km`, height: 1000 * index }));
  const settings = { model: 'synthetic.tsh', quantity: 'disturbing-potential', step: '7.5m' };
  const job = { version: 1, ...settings, quantities, out: 'grids/{quantity}.tif' };
  writeFileSync(join(folder, 'job.json'), JSON.stringify(job));
  const redis = await startRedis();
  const runs = [];
  try {
    for (let run = 0; run < 2 * ROUNDS; run++) runs.push(await timeQueue(redis.url, 1 + (run % 2)));
  } finally {
    await redis.remove();
  }
  if (new Set(runs.map(({ records }) => records.join())).size > 1) throw new Error('The runs wrote different files.');
  const [one, two] = [0, 1].map((parity) =>
    Math.min(...runs.filter((_, run) => run % 2 === parity).map(({ seconds }) => seconds)),
  );
  return table(
    `Seconds for ${TASKS} global 7.5′ grids of a synthetic model of degree ${LMAX}, through Redis, on worker processes ` +
      `of one thread each; best of ${ROUNDS} alternating rounds.`,
    ['One worker', 'Two workers', 'Ratio', '≥ 1.7×'],
    [[one.toFixed(1), two.toFixed(1), `${(one / two).toFixed(2)}×`, verdict(one / two >= 1.7)]],
  );
}

/** The largest difference between pixels, as GDAL reads them, and sums at their points, over the largest value. */
async function checkPixels(model, quantity, path) {
  const lat = [90, 71.25, 28, 0, -0.05, -45.5, -89.95];
  const lon = [-180, 10.5, 87, 179.95, -60, 170, 33];
  const input = lat.map((_, index) => `${lon[index]} ${lat[index]}\n`).join('');
  const read = execFileSync('gdallocationinfo', ['-valonly', '-b', '1', '-geoloc', path], { input, encoding: 'utf8' });
  const result = await gravityAt(model, quantity, { lat, lon });
  const first = result instanceof Float64Array ? result : Object.values(result)[0];
  const exact = [...first].map((value) => value * QUANTITIES[quantity].customaryUnit.factor);
  const errors = exact.map((value, index) => Math.abs(value - Number.parseFloat(read.split('\n')[index])));
  const difference = Math.max(...errors) / Math.max(...exact.map(Math.abs));
  if (!(difference < 1e-7)) throw new Error(`The grid of ${quantity} differs from point values by ${difference}.`);
  return difference;
}

async function measureMemory(model, quantities) {
  const rows = [];
  for (const quantity of quantities) {
    const path = join(folder, 'fine.tif');
    const line = `grid synthetic.tsh --quantity ${quantity} --step 1m --out fine.tif`;
    const { stdout, seconds } = await timed(line, ['--import', TELL_PEAK]);
    const [peak, size] = [Number(stdout), statSync(path).size].map((bytes) => Math.round(bytes / MEBIBYTE));
    const difference = await checkPixels(model, quantity, path);
    rows.push([quantity, seconds.toFixed(1), size, difference.toExponential(1), peak, verdict(peak <= 1024)]);
  }
  return table(
    `A global 1′ grid (10801 × 21600) of a synthetic model of degree ${LMAX}, by tesseral grid on all cores. The ` +
      'difference is from point values, relative to the largest.',
    ['Quantity', 'Seconds', 'File, MiB', 'Difference', 'Peak resident memory, MiB', '≤ 1 GiB'],
    rows,
  );
}

try {
  const parts = process.argv.length > 2 ? process.argv.slice(2) : ['workers', 'memory'];
  const unknown = parts.find((part) => !/^(workers|memory(:.+)?)$/.test(part));
  if (unknown) throw new Error(`The parts are workers, memory and memory:QUANTITY, not ${unknown}.`);
  execFileSync(INSTALL, ['redis-server', 'gdal-bin'], { stdio: ['ignore', 2, 2] });
  const model = await writeSyntheticModel();
  if (parts.includes('workers')) console.log(`${await compareWorkers()}\n`);
  const quantities = parts.filter((part) => part !== 'workers').map((part) => part.split(':')[1] ?? 'geoid');
  console.log(`${await measureMemory(model, quantities)}`);
} finally {
  rmSync(folder, { recursive: true });
}
