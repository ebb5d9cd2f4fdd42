// The copy of GGM05C has the catalogue's checksum, so a loopback mirror can stand in for its publisher.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { loadCatalog } from '../../src/datasets/catalogue.js';
import { loadModel } from '../../src/datasets/index.js';
import { loadPublished } from '../../src/datasets/published-model.js';
import { workspace } from '../cli/command.js';
import { cacheFolder, publish, sha256 } from '../datasets/publisher.js';
import { sharedBytes, sharedRows } from './gravity-files.js';

const GGM05C = gunzipSync(sharedBytes('gravity/earth/GGM05C.gfc.gz'));

afterEach(() => vi.unstubAllEnvs());

test('two processes that download at once both succeed, and leave one whole file', async () => {
  const waiting = [];
  const { origin, requests } = await publish((_, response) => {
    response.write(GGM05C.subarray(0, 1e6));
    if (waiting.push(response) === 2) for (const one of waiting) one.end(GGM05C.subarray(1e6));
  });
  const cache = cacheFolder();
  vi.stubEnv('TESSERAL_CACHE', cache);
  vi.stubEnv('TESSERAL_MIRROR', origin);
  const { run } = workspace();
  const [download, info] = await Promise.all([run('models download ggm05c'), run('info ggm05c --json')]);
  expect(download).toMatchObject({ code: 0, stdout: `${join(cache, 'models', 'GGM05C.gfc')}\n` });
  expect(JSON.parse(info.stdout)).toMatchObject({ name: 'GGM05C', lmax: 360, c20: -4.8416945732e-4 });
  expect([requests.length, readdirSync(join(cache, 'models'))]).toEqual([2, ['GGM05C.gfc']]);
  const model = await loadModel('ggm05c', { lmax: 2, offline: true });
  expect(model).toMatchObject({ body: 'earth', tideSystem: 'zero-tide', angularVelocity: 7.292115e-5 });
});

test('a command computes the same from a name as from its file, and downloads once', async () => {
  const { origin, requests } = await publish((_, response) => response.end(GGM05C));
  vi.stubEnv('TESSERAL_CACHE', cacheFolder());
  vi.stubEnv('TESSERAL_MIRROR', origin);
  const { run } = workspace({ 'copy.gfc': GGM05C, 'places.csv': 'lat,lon\n48,11\n' });
  const geoid = async (model) => (await run(`points ${model} --lmax 20 --in places.csv`)).stdout;
  const expected = await geoid('copy.gfc');
  expect(expected).toMatch(/^48,11,4\d\.\d+$/m);
  expect([await geoid('GGM05C'), await geoid('ggm05c'), requests]).toEqual([expected, expected, ['/GGM05C.gfc']]);
});

test('an interrupted download leaves nothing', async () => {
  const { origin } = await publish((_, response) =>
    response.write(GGM05C.subarray(0, 1e6), () => child.kill('SIGINT')),
  );
  const cache = cacheFolder();
  vi.stubEnv('TESSERAL_CACHE', cache);
  const { child, finished } = workspace().start(`models download ggm05c --mirror ${origin}`);
  expect([(await finished).signal, readdirSync(join(cache, 'models'))]).toEqual(['SIGINT', []]);
});

// These copies are cut or saved anew, so they get checksums of their own.
test.each([
  ['mars-gmm3', 'gmm3_120_sha.tab.gz', 120, { radius: 3396000, gm: expect.closeTo(4.282837e13, -8) }],
  ['moon-grgm1200b', 'sha.grgm1200b_sigma_truncated_5x5', 5, { radius: 1738000, gm: expect.closeTo(4.9028e12, -7) }],
  ['mars-marstopo719', 'MarsTopo719.shape', 110, {}],
])('the layout of %s fits its real file', async (name, fileName, lmax, constants) => {
  const path = `gravity/planets/${fileName}`;
  const cache = cacheFolder();
  writeFileSync(join(cache, fileName), sharedBytes(path));
  const entry = (await loadCatalog()).find((one) => one.name === name);
  const files = [{ lmax, fileName, url: 'http://127.0.0.1/', sha256: sha256(sharedBytes(path)) }];
  const model = await loadPublished({ ...entry, files }, { cache, offline: true });
  expect(model).toMatchObject({ lmax, ...constants });
  const series = model.coefficients ?? model;
  const rows = sharedRows(path)
    .slice(entry.layout.headerLines)
    .map((row) => row.slice(0, 4).map(Number));
  expect(rows.map(([l, m]) => [l, m, series.get(l, m), m > 0 ? series.get(l, -m) : 0])).toEqual(rows);
});
