import { expect, test } from 'vitest';
import { regularGrid } from '../../src/index.js';
import { Covariance, errorMap, plotDegreeErrors, plotErrorMap, plotGroundTracks } from '../../src/mission/index.js';
import { randomCovariance, randomModel } from './support.js';

test('degree amplitudes compare covariances of any degree with a signal', async () => {
  const svg = await plotDegreeErrors(
    { Short: randomCovariance(3), Long: randomCovariance(5) },
    { quantity: 'gravity-anomaly', model: randomModel(4) },
  );
  for (const words of ['Short', 'Long', 'Signal of random', 'Degree amplitude (µGal)']) expect(svg).toContain(words);
});

test('a map shows millimetres', async () => {
  const constant = Covariance.fromBlocks([{ degrees: [0], orders: [0], values: [1e-18] }], { radius: 2e6, gm: 1 });
  const svg = await plotErrorMap(await errorMap(constant, regularGrid({ step: 30 }), { quantity: 'geoid' }));
  expect(svg).toContain('Values from 2 to 2 mm');
});

test('a track says when it is cut short', async () => {
  const orbit = { revolutions: 25, days: 2, inclination: 70, body: 'mars' };
  expect(await plotGroundTracks([orbit], { revolutions: 3 })).toContain('25/2 at 70°, first 3 revolutions');
  await expect(plotGroundTracks([])).rejects.toThrow(/one or more/);
});
