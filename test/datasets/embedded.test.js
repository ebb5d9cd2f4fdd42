import { expect, test } from 'vitest';
import { loadLoveNumbers, loadModel } from '../../src/datasets/index.js';
import { MODEL_NAMES } from '../../src/datasets/names.js';

test.each([
  ['egm96', 'EGM96', -0.484165371736e-3, -0.830224945525e-10],
  ['egm2008-360', 'EGM2008', -0.484165143790815e-3, -0.958653755280305e-10],
])('%s has the published constants and digits', async (key, name, c20, lastSine) => {
  expect(MODEL_NAMES).toContain(key);
  const model = await loadModel(key);
  expect(model).toMatchObject({
    name,
    gm: 3.986004415e14,
    radius: 6378136.3,
    tideSystem: 'tide-free',
    lmax: 360,
    body: 'earth',
  });
  expect([model.coefficients.get(2, 0), model.coefficients.get(360, -360)]).toEqual([c20, lastSine]);
});

test('lmax cuts both series, and each call has its own copy', async () => {
  const first = await loadModel('EGM96', { lmax: 4 });
  expect([first.lmax, first.geoidRecipe.correction.lmax, first.geoidRecipe.lmax]).toEqual([4, 4, 360]);
  first.coefficients.set(0, 0, 7);
  expect((await loadModel('egm96', { lmax: 4 })).coefficients.get(0, 0)).toBe(1);
});

test('a file name is sent to read', async () => {
  await expect(loadModel('gmm3_120_sha.tab')).rejects.toThrow(/use read of tesseral/);
});

test.each(['egm97', 'constructor'])('the unknown name %s gets the list of names', async (name) => {
  const message = expect.stringContaining('egm96, egm2008-360');
  await expect(loadModel(name)).rejects.toMatchObject({ code: 'unknown-model', message });
});

test.each([
  ['igrf14', 13, 1900, -29350 + 2 * 12.6],
  ['wmm2025', 12, 2025, -29351.8 + 2 * 12],
  ['wmmhr2025', 133, 2025, -29351.7976 + 2 * 11.9581],
])('%s has the published dipole and span', async (name, lmax, start, dipole) => {
  const model = await loadModel(name);
  expect(model).toMatchObject({ lmax, radius: 6371200, body: 'earth', span: { start, end: 2030 } });
  expect(model.at(2027).coefficients.get(1, 0)).toBeCloseTo(dipole, 9);
});

test('Love numbers come in the centre of figure, unless told', async () => {
  const usual = await loadLoveNumbers();
  expect([usual.lmax, usual.frame, usual.k[2]]).toEqual([5000, 'CF', -0.30516104]);
  expect(usual.k[1]).toBeCloseTo(0.026, 3);
  const other = await loadLoveNumbers('han-wahr1995', { frame: 'CE', lmax: 2 });
  expect([...other.k]).toEqual([0, 0, -0.3025298214251]);
  await expect(loadLoveNumbers('prem')).rejects.toThrow('"wang2012"');
});
