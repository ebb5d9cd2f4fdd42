import { expect, test } from 'vitest';
import { createEvaluator, GravityModel, randomCoefficients, WGS84 } from '../../src/index.js';
import { largestError } from '../transform/reference-values.js';
import { byEvaluator, byPoints, relativeError } from './routes.js';

/** Every degree weighs alike, so that none can go missing unnoticed. */
function whiteModel(lmax) {
  const coefficients = randomCoefficients(new Float64Array(lmax + 1).fill(1), { seed: lmax });
  return new GravityModel({ name: 'white', gm: WGS84.gm, radius: WGS84.semiMajorAxis, coefficients });
}

const at = (geocentricLat, scale = 1) => ({ geocentricLat, lon: 123.4, radius: scale * WGS84.semiMajorAxis });

test.each([0, 1, 2, 17, 18])('a single position equals a batch at degree %i', async (lmax) => {
  const inputs = [
    whiteModel(lmax),
    ['gravitation-vector', 'gradient-tensor'],
    [at(-90), at(12), at(90, 2), at(-70, 7)],
  ];
  expect(relativeError(await byEvaluator(...inputs), await byPoints(...inputs))).toBeLessThan(1e-13);
});

test('it does so where the recurrence starts far below float64, and far from the body', async () => {
  const positions = [at(0), at(68.4), at(-80), at(89.9), at(60, 0.999), at(45, 1.07), at(20, 60)];
  const inputs = [whiteModel(2190), ['potential'], positions];
  const [single, batch] = [await byEvaluator(...inputs), await byPoints(...inputs)];
  const rootMeanSquare = (Math.sqrt(2191) * WGS84.gm) / WGS84.semiMajorAxis;
  expect(largestError(single.flat(), batch.flat()) / rootMeanSquare).toBeLessThan(1e-10);
});

test('it names its values, reuses its array, and keeps its own copy of the model', async () => {
  const model = whiteModel(4);
  const evaluator = await createEvaluator(model, ['potential', 'gravitation-vector'], { frame: 'ecef' });
  expect(evaluator.metadata.map(({ component }) => component)).toEqual([undefined, 'x', 'y', 'z']);
  const values = evaluator.at(at(10));
  const before = [...values];
  model.coefficients.values.fill(0);
  expect(evaluator.at(at(10))).toBe(values);
  expect([...values]).toEqual(before);
});

test('it refuses bad positions, and warns once of deep ones', async () => {
  const warnings = [];
  const evaluator = await createEvaluator(whiteModel(200), 'potential', { onWarning: (text) => warnings.push(text) });
  expect(() => evaluator.at({ lat: 91, lon: 0 })).toThrow(/lat must be a latitude/);
  expect(() => evaluator.at({ x: 1e7, y: Number.NaN, z: 0 })).toThrow(/y must be finite/);
  expect(() => evaluator.at({ lat: 0, lon: 0, radius: 7e6 })).toThrow(/geocentricLat/);
  evaluator.at(at(0, 0.9));
  expect(() => evaluator.at({ x: 7000, y: 0, z: 0 })).toThrow(/overflows/);
  expect(warnings).toEqual([expect.stringMatching(/637.8 km below/)]);
});
