// CSR's 85 months of degree 96 in ../shared/data, from files to filtered 0.5° grids of water height, on one thread.
// Each peer gets the files in the form that it reads, and Tesseral gets the same files and the peer's constants.
// l3py takes minutes for them all, so it gets every tenth month unless it is named.
// Usage: node grace.js [PEER…]
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import * as grace from '../../../dist/node/grace.js';
import { createEngine, GRS80, GravityModel, LoveNumbers, regularGrid } from '../../../dist/node/index.js';
import { read } from '../../../dist/node/io.js';
import { checkAgreement, race } from '../race.js';

const ROUNDS = 2;
const DAY = 86_400_000;
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const DATA = beside('../../../../shared/data/grace');
const engine = await createEngine({ workers: 0 });

/** l3py reads ICGEM files only. */
function asIcgem(name, text) {
  const rows = text.match(/^GRCOF2 .*/gm).map((row) => `gfc ${row.split(/ +/).slice(1, 7).join(' ')}\n`);
  const constants = 'earth_gravity_constant 3.986004415e14\nradius 6378136.3\nmax_degree 96\nerrors formal';
  return `product_type gravity_field\nmodelname ${name}\n${constants}\nend_of_head\n${rows.join('')}`;
}

/** The tolerances allow for l3py's poles, which lie 36 m too high, and pyshbundle's radius, which is 0.7 m larger. */
const PEERS = {
  pyshbundle: { form: 'gzipped GSM', convert: (_, bytes) => bytes, sphereRadius: 6371e3, tolerance: 1e-6 },
  l3py: {
    form: 'ICGEM',
    stride: process.argv.includes('l3py') ? 1 : 10,
    convert: (name, bytes) => asIcgem(name, gunzipSync(bytes).toString()),
    sphereRadius: 6378136.6,
    constants: {
      ellipsoid: GRS80,
      waterDensity: 1025,
      bodyDensity: (3 * 3.986004415e14) / (4 * Math.PI * 6.673e-11 * 6378136.3 ** 3),
    },
    tolerance: 1e-3,
  },
  SaGEA: { form: 'GSM', convert: (_, bytes) => gunzipSync(bytes), tolerance: 1e-9 },
};

function readMonths(folder) {
  return Promise.all(
    readdirSync(folder).map(async (name) => (await read(join(folder, name), { sigmas: false })).model),
  );
}

function toGrids(models, step, { sphereRadius, constants, loveNumbers } = {}) {
  const changes = grace.removeMean(grace.seriesFromModels(models));
  const filtered = grace.filterSeries(changes, grace.gaussianFilter(300e3, { sphereRadius }));
  const grid = regularGrid({ step, registration: 'cell', west: -180 });
  return grace.synthesizeSeries(filtered, grid, { ...constants, loveNumbers, engine });
}

const timed = (name, run) => ({
  name,
  async time() {
    const start = performance.now();
    await run();
    return performance.now() - start;
  },
});

/** A peer takes up to a minute, so it runs once, between the turns of Tesseral. */
async function meet(name, python, scratch) {
  const { form, stride = 1, convert, tolerance, ...settings } = PEERS[name];
  const [folder, output] = [join(scratch, name), join(scratch, 'grids')];
  mkdirSync(folder);
  const files = readdirSync(join(DATA, 'csr-rl06')).filter((_, index) => index % stride === 0);
  for (const file of files) {
    const stem = file.replace('.gz', '');
    writeFileSync(join(folder, stem), convert(stem, readFileSync(join(DATA, 'csr-rl06', file))));
  }
  let grids;
  const tesseral = timed('tesseral', async () => {
    grids = await toGrids(await readMonths(folder), 0.5, settings);
  });
  const before = await tesseral.time();
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MPLBACKEND: 'agg', TQDM_DISABLE: '1' };
  const reply = execFileSync(python, ['-W', 'ignore', beside('../grace/peer.py'), name, folder, output], { env });
  const { seconds, k } = JSON.parse(reply);
  settings.loveNumbers = new LoveNumbers({ name, k });
  const ours = Math.min(before, (await race([tesseral], ROUNDS)).tesseral) / 1000;
  const theirs = new Float64Array(new Uint8Array(readFileSync(output)).buffer);
  const { size } = grids.grid;
  const result = theirs.map((_, index) => grids.fields[Math.floor((7 * index) / size)].values[(7 * index) % size]);
  const difference = checkAgreement(
    [
      { name: 'tesseral', result },
      { name, result: theirs },
    ],
    tolerance,
  );
  return [
    name,
    `${files.length}, ${form}`,
    seconds.toFixed(2),
    ours.toFixed(2),
    `${(seconds / ours).toFixed(1)}×`,
    difference.toExponential(0),
  ];
}

/** The same months again and again, a month apart, and the same basins. */
async function scaling() {
  const real = await readMonths(join(DATA, 'csr-rl06'));
  const rivers = (await grace.readBasins(readFileSync(join(DATA, 'basins/basins_rivbas.json')))).slice(0, 10);
  const months = (count) =>
    Array.from({ length: count }, (_, index) => {
      const span = { start: new Date(30 * index * DAY), end: new Date(30 * (index + 1) * DAY) };
      return new GravityModel({ ...real[index % real.length], span });
    });
  const toBasins = (count, copies) => {
    const [models, basins] = [months(count), Array(copies).fill(rivers).flat()];
    const options = { filter: grace.gaussianFilter(300e3), leakage: { method: 'data-driven' }, engine };
    return () => grace.basinSeries(grace.removeMean(grace.seriesFromModels(models)), basins, options);
  };
  const cases = [
    ['85 and 850 months, to 2° grids', () => toGrids(months(85), 2), () => toGrids(months(850), 2)],
    ['85 and 850 months, to 10 basins with leakage', toBasins(85, 1), toBasins(850, 1)],
    ['10 and 100 basins with leakage, 85 months', toBasins(85, 1), toBasins(85, 10)],
  ];
  const rows = [];
  for (const [label, ...runs] of cases) {
    const { small, large } = await race([timed('small', runs[0]), timed('large', runs[1])], ROUNDS);
    rows.push([label, small.toFixed(0), large.toFixed(0), `${(large / small).toFixed(1)}×`]);
  }
  return rows;
}

function printTable(titles, rows) {
  console.log(`${[titles, titles.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`);
}

const env = { ...process.env, PIP_NO_DEPS: '1' };
const python = join(
  execFileSync(beside('../../install-peers.sh'), ['grace-bench'], { env }).toString().trim(),
  'bin/python',
);
const scratch = mkdtempSync(join(tmpdir(), 'tesseral-bench-'));
try {
  const rows = [];
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PEERS))
    rows.push(await meet(name, python, scratch));
  printTable(['From files to 0.5° grids', 'Files', 'Peer, s', 'Tesseral, s', 'Ratio', 'Difference'], rows);
  printTable(['Ten times the work, files read already', 'Small, ms', 'Large, ms', 'Ratio'], await scaling());
} finally {
  rmSync(scratch, { recursive: true });
  await engine.dispose();
}
