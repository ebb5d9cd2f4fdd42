// The examples for pages, in Chromium. Scripts go through Vite, and are served with the headers that their page lists.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium, openPage } from '../../browser/chromium.js';
import { serve } from '../../browser/server.js';
import { run } from '../../package/workspace.js';
import { createApplication } from '../application.js';
import { examplesOf, root } from '../pages.js';
import { instrument } from '../results.js';
import { localized, prepareFolder } from '../run.js';

const WAIT = { timeout: 120_000, interval: 250 };

let application;
let browser;

beforeAll(async () => {
  [application, browser] = await Promise.all([createApplication(), launchChromium()]);
});

afterAll(async () => {
  await browser?.close();
  application?.close();
});

const pageWith = (body) =>
  `<!doctype html><link rel="icon" href="data:,"><script type="module" src="/watch.js"></script>${body}`;

function headersOf({ page }) {
  const lines = examplesOf('headers').flatMap(([, block]) =>
    block.page === page ? block.code.trim().split('\n') : [],
  );
  return Object.fromEntries(lines.map((line) => line.split(': ')));
}

async function serveExample(block, code, comments) {
  const folder = await prepareFolder(block, application);
  const write = (name, text) => writeFileSync(join(folder, name), text);
  copyFileSync(join(root, 'test/docs/results.js'), join(folder, 'results.js'));
  write(
    'watch.js',
    `import { watchResults } from './results.js';
    globalThis.wrongResults = watchResults(${JSON.stringify(comments)});`,
  );
  if (block.language === 'html') {
    write('index.html', pageWith(code));
    return serve(folder);
  }
  write('main.ts', code);
  write(
    'index.html',
    pageWith('<div id="map" style="height: 400px"></div><script type="module" src="/main.ts"></script>'),
  );
  write('vite.config.js', "export default { worker: { format: 'es' } };");
  await run(folder, [join(root, 'node_modules/.bin/vite'), 'build']);
  return serve(join(folder, 'dist'), headersOf(block));
}

/** The share of the map's pixels that are clearly red, and clearly blue, whichever is less. */
async function coloredShare(page) {
  const { data, channels, width, height } = decode(await page.locator('#map').screenshot());
  const counts = { 1: 0, 0: 0, '-1': 0 };
  for (let at = 0; at < data.length; at += channels)
    counts[Math.sign(Math.trunc((data[at] - data[at + 2]) / 30)) || 0]++;
  return Math.min(counts[1], counts[-1]) / (width * height);
}

test.each(examplesOf('browser'))('%s runs in a page', async (_, block) => {
  const { code, comments } = instrument(localized(block.code, application));
  const server = await serveExample(block, code, comments);
  onTestFinished(server.close);
  const { page, problems } = await openPage(browser, server.origin);
  onTestFinished(() => page.close());
  // Software rendering remarks on its own speed.
  onTestFinished(() => expect(problems.filter((problem) => !/GPU stall|software WebGL/.test(problem))).toEqual([]));

  // An example either states results, or draws a geoid.
  if (comments.length > 0) await expect.poll(() => page.evaluate('wrongResults()'), WAIT).toEqual([]);
  else await expect.poll(() => coloredShare(page), WAIT).toBeGreaterThan(0.05);
});
