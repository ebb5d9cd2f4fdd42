import { expect, test } from 'vitest';
import { loadModel } from '../../../src/datasets/index.js';
import { Coefficients, Field, fromMessage, gaussGrid, gravityAt, regularGrid, toMessage } from '../../../src/index.js';
import { errorLike } from '../../support/samples.js';

const send = (value) => fromMessage(structuredClone(toMessage(value).message));

test('coefficients keep their convention, and share their memory', () => {
  const sent = Coefficients.zeros(3, { normalization: 'schmidt', condonShortley: true });
  const received = send(sent);
  sent.set(2, -1, 5);
  expect([received.get(2, -1), received.normalization, received.condonShortley]).toEqual([5, 'schmidt', true]);
  expect(toMessage(sent).transfer).toEqual([]);
});

test('ordinary memory moves only on request', () => {
  const grid = regularGrid({ step: 90, west: -180 });
  const field = new Field(grid, new Float64Array(12).fill(2), { unit: 'm' });
  expect(send(field).values).toEqual(field.values);
  const { message, transfer } = toMessage(field);
  const received = fromMessage(structuredClone(message, { transfer }));
  expect([received.grid.equals(grid), received.metadata.unit, received.values[11], field.values.length]).toEqual([
    true,
    'm',
    2,
    0,
  ]);
});

test('a grid keeps its nodes', () => {
  expect(send(gaussGrid(7)).latitudes).toEqual(gaussGrid(7).latitudes);
});

test("a model keeps its recipe: NGA's geoid height at 0°, 0° is 17.162 m", async () => {
  const [height] = await gravityAt(send(await loadModel('egm96')), 'geoid', { lat: 0, lon: 0 });
  expect(Math.abs(height - 17.162)).toBeLessThan(0.002);
});

test('other values are refused', () => {
  expect(() => toMessage({})).toThrow(errorLike(expect, 'invalid-argument', /Coefficients/));
  expect(() => fromMessage(null)).toThrow(errorLike(expect, 'invalid-argument', /toMessage/));
});
