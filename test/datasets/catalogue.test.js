import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadCatalog } from '../../src/datasets/catalogue.js';
import { downloadModel, listModels, loadModel, loadShape, removeModel } from '../../src/datasets/index.js';
import { MODEL_NAMES, SHAPE_NAMES } from '../../src/datasets/names.js';
import { loadPublished } from '../../src/datasets/published-model.js';
import fixture from '../fixtures/catalogue.json';
import { cacheFolder, publish, sha256 } from './publisher.js';

const catalog = await loadCatalog();
const PAIRS = [0, 1, 2].flatMap((l) => Array.from({ length: l + 1 }, (_, m) => [l, m]));

function expectClose(series, expected) {
  const found = PAIRS.flatMap(([l, m]) => [series.get(l, m), m > 0 ? series.get(l, -m) : 0]);
  for (const [index, value] of expected.entries()) {
    expect(Math.abs(found[index] - value)).toBeLessThanOrEqual(1e-14 * Math.abs(value));
  }
}

test('pyshtools has read a sample for every published model', () => {
  const sampled = fixture.cases.flatMap(({ names }) => Object.keys(names));
  expect(sampled.sort()).toEqual(catalog.map(({ name }) => name).sort());
});

test.each(fixture.cases.map((one) => [Object.keys(one.names)[0], one]))(
  'models laid out like %s come out as in pyshtools',
  async (_, { kind, file, gm, radius, values, sigmas, names }) => {
    const cache = cacheFolder();
    const bytes = Buffer.from(file, 'base64');
    writeFileSync(join(cache, 'sample'), bytes);
    const files = [{ lmax: 2, fileName: 'sample', url: 'http://127.0.0.1/', sha256: sha256(bytes) }];
    for (const [name, angularVelocity] of Object.entries(names)) {
      const entry = catalog.find((one) => one.name === name);
      const model = await loadPublished({ ...entry, files }, { cache, offline: true });
      const series = kind === 'shape' ? model : (model.coefficients ?? model.at(2020).coefficients);
      expectClose(series, values);
      if (sigmas) expectClose(series.sigmas, sigmas);
      expect(model.angularVelocity ?? null).toBe(angularVelocity);
      if (gm) expect(model.gm / gm).toBeCloseTo(1, 15);
      if (radius) expect([model.radius / radius, model.body]).toEqual([expect.closeTo(1, 15), entry.body]);
    }
  },
);

test('the list has every name, and tells what is cached until it is removed', async () => {
  const cache = cacheFolder();
  const path = join(cache, 'Mars_MOLA_shape_1439.bshc.gz');
  writeFileSync(path, 'four');
  const models = await listModels({ cache });
  expect(models.map(({ name }) => name).sort()).toEqual([...MODEL_NAMES, ...SHAPE_NAMES].sort());
  const mola = models.find(({ name }) => name === 'mars-mola-shape');
  expect(mola).toMatchObject({ kind: 'shape', body: 'mars', lmax: 5759 });
  expect(mola.files.map(({ cachedBytes }) => cachedBytes)).toEqual([undefined, 4, undefined, undefined]);
  expect([await removeModel('Mars-MOLA-shape', { cache }), existsSync(path)]).toEqual([4, false]);
});

test('a name leads to its file and its checksum', async () => {
  const { origin: mirror, requests } = await publish((_, response) => response.end('not it'));
  const options = { cache: cacheFolder(), mirror };
  await expect(loadModel('MARS-GMM3', options)).rejects.toThrow('not the published');
  await expect(loadShape('moon-lola-shape', { ...options, lmax: 720 })).rejects.toThrow('not the published');
  expect(requests).toEqual(['/gmm3_120_sha.tab', '/Moon_LOLA_shape_1439.bshc.gz']);
  await expect(loadModel('moon-lola-shape', options)).rejects.toThrow('Use loadShape');
  await expect(loadShape('mars-gmm3', options)).rejects.toThrow('Use loadModel');
  await expect(downloadModel('egm96', options)).rejects.toThrow('comes with the package');
  await expect(loadModel('GMM_3', options)).rejects.toThrow('Did you mean mars-gmm3 or');
});
