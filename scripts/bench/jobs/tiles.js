// In Chromium: tiles at degree 360 against a synthesis on a Gauss grid at lmax 511, and the longest task of the
// main thread while each map library pans. Usage, after a build: node scripts/bench/jobs/tiles.js
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { launchChromium } from '../../../test/browser/chromium.js';
import { LIBRARY_NAMES, openMaps, serveMaps } from '../../../test/browser/maps/serve.js';
import { checkAgreement, race } from '../race.js';

const VIEWPORT = { width: 1024, height: 768 };
/** All but the first are not linear in the coefficients, and so have no exact surface series. */
const SUBJECTS = [
  { title: 'Geoid', quantity: 'geoid', zooms: [0, 1, 2, 3, 4, 8, 14, 20] },
  { title: 'Equipotential geoid', quantity: 'geoid', options: { geoidMethod: 'equipotential' }, zooms: [2, 5, 14] },
  { title: 'Gravity anomaly', quantity: 'gravity-anomaly', zooms: [2, 5, 14] },
  {
    title: 'Gravity anomaly in float32',
    quantity: 'gravity-anomaly',
    display: { arithmetic: 'float32' },
    tolerance: 1e-3,
    zooms: [2, 5, 14],
  },
];
const ROUNDS = 5;
const PANS = [
  [900, 0],
  [0, 600],
  [-900, 0],
  [-900, -300],
];

/** Runs in the page: the jobs on one engine, and for each tile some of its values beside point values. */
async function setUpJobs({ workers, subjects }) {
  const engine = await tesseral.createEngine({ workers });
  const model = await datasets.loadModel('egm96');
  const coefficients = model.coefficients.copy({ lmax: 511 });
  const grid = tesseral.gaussGrid(511);
  globalThis.jobs = { gauss: () => tesseral.synthesize(coefficients, grid, { engine }) };
  const samples = [];
  let preparation;
  for (const { title, quantity, options, display, tolerance = 1e-9, zooms } of subjects) {
    const start = performance.now();
    const tiles = await gis.createTileSource(model, quantity, { ...options, ...display, engine, maxCacheBytes: 0 });
    preparation ??= performance.now() - start;
    for (const z of zooms) {
      // Off the equator from zoom 1 on, so that no row shares its recurrence with a mirror image.
      const tile = { z, x: 2 ** z - 1, y: Math.floor(0.45 * 2 ** z) };
      const name = `${title} at zoom ${z}`;
      jobs[name] = () => tiles.image(tile);
      const field = await tiles.field(tile);
      const thin = (list) => list.filter((_, pixel) => pixel % 255 === 0);
      const { lat, lon } = field.grid.nodes();
      const points = { lat: thin(lat), lon: thin(lon) };
      const exact = await tesseral.gravityAt(model, quantity, points, { ...options, engine });
      samples.push([
        { name, tolerance, result: [...thin(field.values)] },
        { name: 'point values', result: [...exact] },
      ]);
    }
  }
  return { samples, preparation, binary: engine.binary };
}

/** Runs in the page. */
async function timeJob({ name, duration }) {
  const deadline = performance.now() + duration;
  let best = Number.POSITIVE_INFINITY;
  do {
    const start = performance.now();
    await jobs[name]();
    best = Math.min(best, performance.now() - start);
  } while (performance.now() < deadline);
  return best;
}

async function raceTiles(page, workers) {
  const { samples, ...facts } = await page.evaluate(setUpJobs, { workers, subjects: SUBJECTS });
  const names = samples.map(([{ name }]) => name);
  const differences = samples.map((pair) => checkAgreement(pair, pair[0].tolerance));
  const contestants = ['gauss', ...names].map((name) => ({
    name,
    time: (duration) => page.evaluate(timeJob, { name, duration }),
  }));
  // The first round lets V8 optimise the kernels.
  await race(contestants, 1);
  return { ...facts, names, differences, best: await race(contestants, ROUNDS) };
}

/** The tasks of the page's main thread, from Chromium's own trace. */
async function tracePanning(browser, page, library) {
  const before = await page.evaluate(async (library) => {
    const model = await datasets.loadModel('egm96');
    globalThis.tiles = await gis.createTileSource(model, 'geoid');
    globalThis.view = await libraries[library](tiles, [150, 10], 6);
    await view.drawn;
    return tiles.cachedBytes;
  }, library);
  await browser.startTracing(page, { categories: ['toplevel', 'blink.user_timing'] });
  const after = await page.evaluate(async (pans) => {
    performance.mark('panning');
    for (const offset of pans) await view.pan(offset, 700);
    return tiles.cachedBytes;
  }, PANS);
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const { pid, tid } = traceEvents.find(({ name }) => name === 'panning');
  const tasks = traceEvents.filter((event) => event.pid === pid && event.tid === tid && /RunTask$/.test(event.name));
  if (tasks.length === 0 || after === before) throw new Error(`Panning ${library} left no tasks or no tiles.`);
  const longest = (measure) => tasks.reduce((most, task) => Math.max(most, task[measure] ?? 0), 0) / 1000;
  return { tiles: (after - before) / (8 * 256 * 256), elapsed: longest('dur'), busy: longest('tdur') };
}

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}

execFileSync(fileURLToPath(new URL('../../install-debian-packages.sh', import.meta.url)), ['chromium']);
const [browser, server] = await Promise.all([launchChromium(), serveMaps()]);

async function withPage(measure) {
  const { page } = await openMaps(browser, server, VIEWPORT);
  return measure(page).finally(() => page.close());
}

try {
  const races = [await withPage((page) => raceTiles(page, 0)), await withPage((page) => raceTiles(page, 2))];
  console.log(`Chromium ${browser.version()}, ${races[0].binary}, without isolation, best of ${ROUNDS} turns.`);
  console.log('A tile is of EGM96 at 256 × 256 pixels, in colour, with the cache off. The target is 1.5.');
  console.log('The first geoid follows the recipe of NGA; an ICGEM file gives the equipotential one.');
  heading('Job', 'One thread, ms', 'Ratio', 'Two workers, ms', 'Ratio', 'Difference from point values');
  const times = (name) => races.flatMap(({ best }) => [best[name].toFixed(1), (best[name] / best.gauss).toFixed(2)]);
  row('Gauss synthesis, lmax 511', ...times('gauss'), '');
  for (const [index, name] of races[0].names.entries()) {
    row(name, ...times(name), races[0].differences[index].toExponential(0));
  }
  row(
    '`createTileSource` of the geoid, from cold',
    ...races.flatMap(({ preparation }) => [preparation.toFixed(0), '']),
    '',
  );

  heading(
    `Panning ${VIEWPORT.width} × ${VIEWPORT.height} pixels`,
    'New tiles',
    'Longest task, ms',
    'Most CPU time of a task, ms',
  );
  for (const library of LIBRARY_NAMES) {
    const { tiles, elapsed, busy } = await withPage((page) => tracePanning(browser, page, library));
    row(library, tiles, elapsed.toFixed(0), busy.toFixed(0));
  }
} finally {
  await browser.close();
  server.close();
}
