// Two workers against one thread in Chromium, and how long each call keeps a page's main thread busy at a stretch.
// Usage, after a build: node scripts/bench/browser-workers.js [LMAX [ROUNDS]]
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchChromium, openPage } from '../../test/browser/chromium.js';
import { ISOLATION, pageOf, serve } from '../../test/browser/server.js';

const DIST = fileURLToPath(new URL('../../dist', import.meta.url));

/** Runs in the page. */
async function measureInPage({ lmax, rounds }) {
  const tesseral = await import('/web/index.js');
  const { analyze, Coefficients, createEngine, gaussGrid, gravityAt, gravityGrid, regularGrid, synthesize } = tesseral;
  const { loadModel } = await import('/web/datasets.js');

  /** The longest wait of a repeating timer during a call: the longest task, and up to the timer's 4 ms more. */
  async function longestTask(call) {
    await new Promise((resolve) => setTimeout(resolve));
    let last = performance.now();
    let longest = 0;
    const tick = () => {
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    };
    const timer = setInterval(tick, 4);
    await call();
    clearInterval(timer);
    tick();
    return longest;
  }

  const tasks = { 'loadModel, EGM96': await longestTask(() => loadModel('egm96')) };
  const egm96 = await loadModel('egm96');
  const grid = gaussGrid(lmax);
  const lat = Float64Array.from({ length: 10_000 }, (_, index) => 90 * Math.sin(index));
  const points = { lat, lon: lat.map((_, index) => index % 360) };
  const fine = regularGrid({ step: 0.25 });
  tasks['gravityGrid, EGM96 geoid at 15′, first call'] = await longestTask(() => gravityGrid(egm96, 'geoid', fine));

  const coefficients = Coefficients.zeros(lmax);
  for (let index = 0; index < coefficients.values.length; index++) coefficients.values[index] = Math.sin(index) * 1e-12;
  for (let degree = 0; degree <= lmax; degree++) coefficients.values[2 * degree + 1] = 0;
  const [one, two] = [await createEngine({ workers: 0 }), await createEngine({ workers: 2 })];
  const field = await synthesize(coefficients, grid, { engine: one });
  const calls = {
    synthesis: (engine) => synthesize(coefficients, grid, { engine }),
    analysis: (engine) => analyze(field, { engine }),
  };

  const transforms = [];
  for (const [name, call] of Object.entries(calls)) {
    // This round also starts the workers, and lets V8 optimise the kernels.
    const [expected, actual] = [await call(one), await call(two)];
    if (!actual.values.every((value, index) => value === expected.values[index])) {
      throw new Error(`The ${name} differs between one thread and two workers, so no time counts.`);
    }
    const best = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
    for (let round = 0; round < rounds; round++) {
      for (const [index, engine] of [one, two].entries()) {
        const start = performance.now();
        await call(engine);
        best[index] = Math.min(best[index], performance.now() - start);
      }
    }
    transforms.push({ name, oneThread: best[0], twoWorkers: best[1], speedUp: best[0] / best[1] });
    tasks[`${name}, no workers`] = await longestTask(() => call(one));
    tasks[`${name}, two workers`] = await longestTask(() => call(two));
  }

  const series = coefficients.copy();
  series.set(0, 0, 1);
  const model = new tesseral.GravityModel({ name: 'test', gm: egm96.gm, radius: egm96.radius, coefficients: series });
  const options = { engine: two };
  const globe = regularGrid({ step: 1 / 12 });
  for (const quantity of ['height-anomaly', 'gravity']) {
    tasks[`gravityGrid, ${quantity} at 5′`] = await longestTask(() => gravityGrid(model, quantity, globe, options));
  }
  const few = { lat: lat.subarray(0, 500), lon: points.lon.subarray(0, 500) };
  tasks['gravityAt, gravity at 500 points'] = await longestTask(() => gravityAt(model, 'gravity', few, options));
  tasks['gravityAt, EGM96 geoid at 10,000 points'] = await longestTask(() =>
    gravityAt(egm96, 'geoid', points, options),
  );
  return { isolated: crossOriginIsolated, binary: two.binary, transforms, longestTasks: tasks };
}

/** Measures the build in `dist` on an isolated page and on a plain one. Times are in milliseconds. */
export async function measureBrowserWorkers({ lmax = 2159, rounds = 5, dist = DIST } = {}) {
  if (!existsSync(join(dist, 'web/index.js'))) throw new Error(`${dist} holds no build. Run make build.`);
  const browser = await launchChromium();
  try {
    const pages = [];
    for (const headers of [ISOLATION, {}]) {
      const server = await serve(dist, headers, { '/index.html': pageOf('/web/index.js') });
      try {
        const { page } = await openPage(browser, server.origin);
        pages.push(await page.evaluate(measureInPage, { lmax, rounds }));
        await page.close();
      } finally {
        server.close();
      }
    }
    return { browser: `Chromium ${browser.version()}`, lmax, rounds, pages };
  } finally {
    await browser.close();
  }
}

/** The result of `measureBrowserWorkers` in Markdown. */
export function formatBrowserWorkers({ browser, lmax, rounds, pages }) {
  const row = (...cells) => `| ${cells.join(' | ')} |`;
  const heading = (...cells) => [row(...cells), row(...cells.map(() => '---'))];
  const memoryOf = ({ isolated }) => (isolated ? 'shared memory' : 'transfer');
  return [
    `${browser}, ${pages[0].binary}, lmax ${lmax}, best of ${rounds}.`,
    '',
    ...heading('Gauss grid', 'One thread, ms', 'Two workers, ms', 'Speed-up'),
    ...pages.flatMap((page) =>
      page.transforms.map(({ name, oneThread, twoWorkers, speedUp }) =>
        row(`${name}, ${memoryOf(page)}`, oneThread.toFixed(0), twoWorkers.toFixed(0), speedUp.toFixed(2)),
      ),
    ),
    '',
    ...heading('Longest task of the main thread', ...pages.map((page) => `With ${memoryOf(page)}, ms`)),
    ...Object.keys(pages[0].longestTasks).map((name) =>
      row(name, ...pages.map(({ longestTasks }) => longestTasks[name].toFixed(0))),
    ),
  ].join('\n');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [lmax, rounds] = process.argv.slice(2).map(Number);
  if ([lmax, rounds].some((value) => value !== undefined && !(Number.isInteger(value) && value > 0))) {
    console.error('LMAX and ROUNDS must be whole numbers above zero.');
    process.exit(2);
  }
  console.log(formatBrowserWorkers(await measureBrowserWorkers({ lmax, rounds })));
}
