import { expect, test } from 'vitest';
import { loadModel, modelNames } from '../../src/datasets/index.js';

test.each([
  ['egm96', 'EGM96', -0.484165371736e-3, -0.830224945525e-10],
  ['egm2008-360', 'EGM2008', -0.484165143790815e-3, -0.958653755280305e-10],
])('%s has the published constants and digits', async (key, name, c20, lastSine) => {
  expect(modelNames).toContain(key);
  const model = await loadModel(key);
  expect(model).toMatchObject({ name, gm: 3.986004415e14, radius: 6378136.3, tideSystem: 'tide-free', lmax: 360 });
  expect([model.coefficients.get(2, 0), model.coefficients.get(360, -360)]).toEqual([c20, lastSine]);
});

test('lmax cuts both series, and each call has its own copy', async () => {
  const first = await loadModel('EGM96', { lmax: 4 });
  expect([first.lmax, first.geoidRecipe.correction.lmax, first.geoidRecipe.lmax]).toEqual([4, 4, 360]);
  first.coefficients.set(0, 0, 7);
  expect((await loadModel('egm96', { lmax: 4 })).coefficients.get(0, 0)).toBe(1);
});

test.each(['egm2008', 'constructor'])('the unknown name %s gets the list of names', async (name) => {
  const message = expect.stringContaining('egm96 or egm2008-360');
  await expect(loadModel(name)).rejects.toMatchObject({ code: 'unknown-model', message });
});
