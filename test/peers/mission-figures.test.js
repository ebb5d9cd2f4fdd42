import { expect, test } from 'vitest';
import { Coefficients, Field, GravityModel, regularGrid } from '../../src/index.js';
import { Covariance, errorGrid, plotDegreeErrors, plotErrorMap, plotGroundTracks } from '../../src/mission/index.js';
import { randomCovariance, randomModel } from '../mission/support.js';

test('degree amplitudes compare covariances of any degree with a signal', async () => {
  const svg = await plotDegreeErrors(
    { Short: randomCovariance(3), Long: randomCovariance(5) },
    { quantity: 'gravity-anomaly', model: randomModel(4) },
  );
  for (const words of ['Short', 'Long', 'Signal of random', 'Degree amplitude (µGal)']) expect(svg).toContain(words);
});

test('a map shows millimetres', async () => {
  const constant = Covariance.fromBlocks([{ degrees: [0], orders: [0], values: [1e-18] }], { radius: 2e6, gm: 1 });
  const svg = await plotErrorMap(await errorGrid(constant, regularGrid({ step: 30 }), { quantity: 'geoid' }));
  expect(svg).toContain('Values from 2 to 2 mm');
});

test('a track says when it is cut short', async () => {
  const orbit = { revolutions: 25, days: 2, inclination: 70, body: 'mars' };
  expect(await plotGroundTracks([orbit], { revolutions: 3 })).toContain('25/2 at 70°, first 3 revolutions');
  await expect(plotGroundTracks([])).rejects.toThrow(/one or more/);
});

test('a map in another unit keeps it', async () => {
  const grid = regularGrid({ step: 90 });
  const field = new Field(grid, new Float64Array(grid.size).fill(3), { quantity: 'gravity-anomaly', unit: 'mGal' });
  expect(await plotErrorMap(field)).toContain('Values from 3 to 3 mGal');
});

test('a signal is the same in any reference radius, and must be of the same body', async () => {
  const modelIn = (radius, gm = 3.986004415e14) => {
    const coefficients = Coefficients.zeros(3);
    for (const degree of [2, 3]) coefficients.set(degree, 1, 1e-9 * (6378136.3 / radius) ** degree);
    return new GravityModel({ name: 'one', gm, radius, coefficients });
  };
  const draw = (model) => plotDegreeErrors(randomCovariance(3), { model });
  expect(await draw(modelIn(6378136.3 / 2))).toBe(await draw(modelIn(6378136.3)));
  await expect(draw(modelIn(1738e3, 4.9e12))).rejects.toThrow(/Give the covariance the model's body/);
});
