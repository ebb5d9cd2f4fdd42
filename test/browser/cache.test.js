// Downloads and Cache Storage in Chromium, from the web build. Functions given to `evaluate` run in the page.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { sha256 } from '../datasets/publisher.js';
import { launchChromium, openPage } from './chromium.js';
import { PUBLIC, pageOf, policy, serve } from './server.js';

const DIST = fileURLToPath(new URL('../../dist', import.meta.url));
const FILE = '1738.0, 4902.8\n2 0 -9e-5 0 1e-9 0\n2 1 0 0 1e-9 1e-9\n2 2 3e-5 0 1e-9 1e-9\n';

// The page gets a catalogue in which the Moon's model is the small file above.
const moon = JSON.parse(readFileSync(new URL('../../data/catalogue.json', import.meta.url), 'utf8')).find(
  ({ name }) => name === 'moon-gl0900d',
);

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

async function visit(content) {
  const publisher = await serve(DIST, PUBLIC, { '/moon.tab': content });
  const files = [{ lmax: 2, fileName: 'moon.tab', url: `${publisher.origin}/moon.tab`, sha256: sha256(FILE) }];
  const server = await serve(DIST, policy(), {
    '/index.html': pageOf('/main.js'),
    '/main.js': `import * as datasets from '/web/datasets.js';
      globalThis.datasets = datasets;
      globalThis.load = (options) => datasets.loadModel('moon-gl0900d', options).then(
        (model) => [model.radius, model.coefficients.get(2, 2)], (error) => error.code);`,
    '/assets/catalogue.json.js': `export default '${Buffer.from(JSON.stringify([{ ...moon, files }])).toString('base64')}';`,
    '/mirror/moon.tab': FILE,
  });
  const { page } = await openPage(browser, server.origin);
  onTestFinished(async () => {
    await page.close();
    server.close();
    publisher.close();
  });
  return { page, requests: publisher.requests };
}

const MOON = [1738000, 3e-5];

test('a download outlives the page, until it is removed', async () => {
  const { page, requests } = await visit(FILE);
  expect(await page.evaluate(() => Promise.all([load(), load()]))).toEqual([MOON, MOON]);
  const count = requests.length;
  await page.reload();
  expect([await page.evaluate(() => load()), requests.length]).toEqual([MOON, count]);
  expect(await page.evaluate(async () => (await datasets.listModels()).at(-1).files[0].cachedBytes)).toBe(FILE.length);
  expect(await page.evaluate(() => datasets.removeModel('moon-gl0900d'))).toBe(FILE.length);
  expect(await page.evaluate(() => load({ offline: true }))).toBe('download-failed');
});

test('wrong bytes are not kept, a damaged copy is not read, and a mirror may be relative', async () => {
  const { page } = await visit(FILE.replace('3e-5', '4e-5'));
  expect(await page.evaluate(() => load())).toBe('download-failed');
  expect(await page.evaluate(async () => (await (await caches.open('tesseral-models')).keys()).length)).toBe(0);
  expect(await page.evaluate(() => load({ mirror: 'mirror' }))).toEqual(MOON);
  await page.evaluate(
    async (damaged) => {
      const cache = await caches.open('tesseral-models');
      await cache.put((await cache.keys())[0], new Response(damaged));
    },
    FILE.replace('3e-5', '5e-5'),
  );
  expect(await page.evaluate(() => load({ mirror: 'mirror' }))).toEqual(MOON);
});

test('a page with a full cache, or with none, still gets its model', async () => {
  const { page, requests } = await visit(FILE);
  const results = await page.evaluate(async () => {
    Cache.prototype.put = () => Promise.reject(new DOMException('Full', 'QuotaExceededError'));
    const whenFull = await load();
    delete globalThis.caches;
    return [whenFull, await load(), typeof caches];
  });
  expect([results, requests.length]).toEqual([[MOON, MOON, 'undefined'], 2]);
});

test('the embedded magnetic models and Love numbers load', async () => {
  const { page } = await visit(FILE);
  const found = await page.evaluate(async () => {
    const [wmm, love] = await Promise.all([datasets.loadModel('wmm2025'), datasets.loadLoveNumbers()]);
    return [wmm.at(2025).coefficients.get(1, 0), love.k[2]];
  });
  expect(found).toEqual([-29351.8, -0.30516104]);
});
