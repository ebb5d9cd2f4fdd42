import { expect, test } from 'vitest';
import { Coefficients } from '../../../src/core/coefficients.js';
import { GravityModel } from '../../../src/core/models/gravity-model.js';

const parameters = { name: 'test', gm: 4e14, radius: 6.4e6, coefficients: Coefficients.zeros(2) };

test('brings coefficients into the convention of geodesy', () => {
  const coefficients = Coefficients.zeros(2, { normalization: 'schmidt', condonShortley: true });
  coefficients.set(2, 1, 1);
  const model = new GravityModel({ ...parameters, coefficients });
  expect(model.coefficients.get(2, 1)).toBeCloseTo(-1 / Math.sqrt(5), 15);
  expect([model.lmax, model.tideSystem]).toEqual([2, 'unknown']);
});

test.each([
  [{ name: 5 }, /name must be a string/],
  [{ gm: 0 }, /gm must be above zero/],
  [{ radius: Number.NaN }, /radius must be finite/],
  [{ tideSystem: 'tide_free' }, /tideSystem must be one of/],
  [{ coefficients: [1] }, /Coefficients object/],
  [{ coefficients: new Coefficients(1, Float64Array.of(1, 0, 0, 0, 0, 1 / 0)) }, /sine term of degree 1 and order 1/],
  [{ geoidRecipe: { name: 'r', lmax: 2, offset: 0 } }, /geoidRecipe.ellipsoid must be an object/],
])('refuses %o', (change, message) => {
  expect(() => new GravityModel({ ...parameters, ...change })).toThrow(message);
});
