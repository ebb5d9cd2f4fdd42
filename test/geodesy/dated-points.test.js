// A survey with a time in each row takes one pass for each piece of the model. The reference is each row on its own.
import { expect, test, vi } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { Coefficients, MagneticModel, magneticAt, QUANTITIES } from '../../src/index.js';
import { randomCoefficients, randomSource, relativeError } from '../support/samples.js';

const NAMES = Object.keys(QUANTITIES).filter((name) => QUANTITIES[name].modelKind === 'magnetic');
const radius = 6371200;
const igrf = await loadModel('igrf14');

const pieceOf = (epoch, length) => ({
  epoch,
  terms: Array.from({ length }, (_, power) => randomCoefficients(4, epoch + power)),
});
// The pieces do not join, so a date that is given to the wrong one shows.
const spline = new MagneticModel({
  name: 'Spline',
  body: 'earth',
  radius,
  pieces: [pieceOf(2000, 6), pieceOf(2001, 1), pieceOf(2002, 3)],
  span: { start: 1999.5, end: 2003 },
});

function survey(date) {
  const random = randomSource(5);
  const list = (size) => date.map(() => size * random());
  return { lat: list(90), lon: list(180), height: list(5000), date };
}

const spread = (start, end, length) => Array.from({ length }, (_, row) => start + (end - start) * ((row * 0.618) % 1));
const columnsOf = (results) => results.flatMap((own) => (own instanceof Float64Array ? [own] : Object.values(own)));

test.each([
  ['IGRF across its epochs', igrf, [2020, 2025, 2030, ...spread(2016, 2030, 30)]],
  ['a spline, in and beyond its span', spline, [1999.5, 2000, 2001, 2002, 2003, ...spread(1998.5, 2004, 70)]],
  ['a spline within a second', spline, spread(2000.5, 2000.5 + 3e-8, 12)],
  ['a spline at neighbouring numbers', spline, Array.from({ length: 9 }, (_, row) => 2001 - row * 2 ** -42)],
])('every quantity of %s equals its rows one by one', async (_, model, dates) => {
  const points = survey(dates);
  const together = columnsOf(await magneticAt(model, NAMES, points, { extrapolate: true }));
  const rows = [];
  for (const [row, date] of dates.entries()) {
    const point = { lat: points.lat[row], lon: points.lon[row], height: points.height[row] };
    rows.push(columnsOf(await magneticAt(model, NAMES, point, { date, extrapolate: true })));
  }
  expect(together.length).toBeGreaterThan(NAMES.length);
  for (const [column, values] of together.entries()) {
    const expected = rows.map((row) => row[column][0]);
    expect(relativeError(values, expected)).toBeLessThan(1e-13);
  }
});

test('a dipole that is quadratic in time has its closed form, from a few snapshots', async () => {
  const terms = [-30000, 20, 3].map((value) => {
    const term = Coefficients.zeros(1, { normalization: 'schmidt' });
    term.set(1, 0, value);
    return term;
  });
  const span = { start: 2020, end: 2030 };
  const dipole = new MagneticModel({ name: 'Dipole', radius, pieces: [{ epoch: 2020, terms }], span });
  const snapshots = vi.spyOn(dipole, 'at');
  const date = spread(2020, 2030, 10_000);
  const fractions = [];
  const [field, rate] = await magneticAt(
    dipole,
    ['intensity', 'intensity-rate'],
    { geocentricLat: 90, lon: 0, radius, date },
    { onProgress: (fraction) => fractions.push(fraction) },
  );
  const elapsed = date.map((year) => year - 2020);
  const expected = elapsed.map((time) => 2 * (30000 - 20 * time - 3 * time ** 2));
  const expectedRate = elapsed.map((time) => -2 * (20 + 6 * time));
  expect(relativeError(field, expected)).toBeLessThan(2e-15);
  expect(relativeError(rate, expectedRate)).toBeLessThan(2e-15);
  expect(snapshots.mock.calls.length).toBeLessThan(5);
  expect(fractions.at(-1)).toBe(1);
});

test('a date beyond the span is named by its row, or with extrapolate is told of', async () => {
  const points = survey([...spread(2026, 2029, 20), ...spread(2031, 2032, 20)]);
  await expect(magneticAt(igrf, 'intensity', points)).rejects.toThrow(/index 20.*2031/);
  const { metadata } = await magneticAt(igrf, 'intensity', points, { extrapolate: true });
  expect(metadata.warning).toMatch(/Extrapolated/);
  expect(metadata.date).toBeUndefined();
  expect((await magneticAt(igrf, 'intensity', survey(spread(2026, 2030, 20)))).metadata.warning).toBeUndefined();
});
