import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  analyzeBlockMeans,
  analyzeBlockMeansAdjoint,
  Coefficients,
  Field,
  fejerGrid,
  gaussGrid,
  healpixGrid,
  legendrePolynomials,
  regularGrid,
  synthesizeBlockMeans,
  synthesizeBlockMeansAdjoint,
} from '../../src/index.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients, relativeError } from '../support/samples.js';
import { readCases, seededCoefficients, seededField } from './reference-values.js';

const RADIANS = Math.PI / 180;
const cells = (step, options) => regularGrid({ step, registration: 'cell', ...options });
const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
const peers = (kind) => readCases('pyharm-block-means').filter((each) => each.kind === kind);

test.each(peers('synthesis'))('synthesis to degree $lmax on $step° cells agrees with pyharm', async (peer) => {
  for (const convention of peer.lmax < 100 ? CONVENTIONS : [{}]) {
    const coefficients = seededCoefficients(peer.lmax).convert(convention);
    const { values } = await synthesizeBlockMeans(coefficients, cells(peer.step, { region: peer.region }));
    expect(relativeError(values, peer.values)).toBeLessThan(1e-12);
  }
});

test.each([...peers('analysis'), ...readCases('pyshbundle').filter(({ method }) => method === 'mean')])(
  'analysis to degree $lmax on $step° cells agrees with pyharm or pyshbundle',
  async ({ lmax, step, values }) => {
    for (const convention of CONVENTIONS) {
      const result = await analyzeBlockMeans(seededField(cells(step)), { lmax, ...convention });
      expect(result).toMatchObject(convention);
      expect(relativeError(result.convert(CONVENTIONS[0]).values, values)).toBeLessThan(1e-13);
    }
  },
);

// (2l + 1) ∫ P_l dx = P_(l+1) − P_(l−1)
test.each([
  [1, 1],
  [40, 3],
  [700, 2],
  [720, 720],
])('the means of the zonal harmonic of degree %i over %i bands have their closed form', async (degree, rows) => {
  const coefficients = Coefficients.zeros(degree, { normalization: 'schmidt' });
  coefficients.set(degree, 0, 1);
  const grid = fejerGrid({ rows, columns: 1, rowOrder: 'south-first' });
  const lat = Array.from({ length: rows + 1 }, (_, edge) => (180 * edge) / rows - 90);
  const { values, stride } = await legendrePolynomials({ lat }, { lmax: degree + 1 });
  const integral = (edge) => values[edge * stride + degree + 1] - values[edge * stride + degree - 1];
  const height = (row) => 2 * Math.cos(grid.latitudes[row] * RADIANS) * Math.sin(Math.PI / rows / 2);
  const expected = grid.latitudes.map((_, row) => (integral(row + 1) - integral(row)) / (2 * degree + 1) / height(row));
  const means = await synthesizeBlockMeans(coefficients, grid, { mmax: 0 });
  expect(largestError(means.values, expected)).toBeLessThan(1e-11);
});

test('cells of an arc second at the pole keep their digits', async () => {
  const step = 2 ** -12;
  const coefficients = Coefficients.zeros(1, { normalization: 'unnormalized' });
  coefficients.set(1, 1, 1);
  const region = { west: 0, east: step, south: 90 - step, north: 90 };
  const { values } = await synthesizeBlockMeans(coefficients, cells(step, { region }));
  expect(values[0] / ((2 / 3) * step * RADIANS)).toBeCloseTo(1, 9);
});

test('a hemisphere has its known coefficients, also beyond the degree of the grid', async () => {
  const field = new Field(fejerGrid({ rows: 2, columns: 1 }), Float32Array.of(1, 0));
  const result = await analyzeBlockMeans(field, { lmax: 5, normalization: 'schmidt' });
  const expected = Coefficients.zeros(5);
  for (const [degree, value] of [1 / 2, 3 / 4, 0, -7 / 16, 0, 11 / 32].entries()) expected.set(degree, 0, value);
  expect(largestError(result.values, expected.values)).toBeLessThan(1e-14);
});

test('large grids, which take several slabs, agree with coarser ones', async () => {
  const coefficients = randomCoefficients(20);
  const progress = [];
  const fine = await synthesizeBlockMeans(coefficients, cells(0.25), { onProgress: (done) => progress.push(done) });
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.at(-1)).toBe(1);
  const coarse = await synthesizeBlockMeans(coefficients, cells(30));
  const [sums, areas] = [new Float64Array(72), new Float64Array(72)];
  const steps = Field.zeros(fine.grid);
  for (const [row, latitude] of fine.grid.latitudes.entries()) {
    const area = Math.cos(latitude * RADIANS);
    for (let column = 0; column < 1440; column++) {
      const cell = 12 * Math.floor(row / 120) + Math.floor(column / 120);
      sums[cell] += area * fine.values[1440 * row + column];
      areas[cell] += area;
      steps.values[1440 * row + column] = coarse.values[cell];
    }
  }
  const means = sums.map((sum, cell) => sum / areas[cell]);
  expect(relativeError(means, coarse.values)).toBeLessThan(1e-12);
  const [fromFine, fromCoarse] = await Promise.all([steps, coarse].map((f) => analyzeBlockMeans(f, { lmax: 20 })));
  expect(relativeError(fromFine.values, fromCoarse.values)).toBeLessThan(1e-13);
});

test('the adjoints are transposes', async () => {
  const size = fc.integer({ min: 1, max: 15 });
  const rowOrder = fc.constantFrom('north-first', 'south-first');
  const grids = fc.record({ rows: size, columns: size, west: fc.constantFrom(0, -17.3), rowOrder }).map(fejerGrid);
  const terms = fc.record({ mmax: fc.nat(20), mres: fc.constantFrom(1, 2, 3) }, { requiredKeys: [] });
  const window = cells(2, { region: { west: 350, east: 4, south: -6, north: 10 } });
  const property = fc.asyncProperty(grids, fc.nat(20), fc.constantFrom(...CONVENTIONS), terms, async (...given) => {
    const [globe, lmax, convention, options] = given;
    const coefficients = new Coefficients(lmax, randomCoefficients(lmax).values, convention);
    for (const [grid, toGrid, fromGrid] of [
      [globe, synthesizeBlockMeans, synthesizeBlockMeansAdjoint],
      [window, synthesizeBlockMeans, synthesizeBlockMeansAdjoint],
      [globe, analyzeBlockMeansAdjoint, analyzeBlockMeans],
    ]) {
      const field = seededField(grid);
      const { values } = await toGrid(coefficients, grid, options);
      const back = (await fromGrid(field, { lmax, ...convention, ...options })).values;
      const scale = Math.hypot(...values) + Math.hypot(...back);
      expect(Math.abs(dot(values, field.values) - dot(back, coefficients.values))).toBeLessThan(1e-13 * scale);
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 50 });
});

test('truncates, and writes to the array and in the precision asked for', async () => {
  const [coefficients, grid] = [randomCoefficients(12), cells(20)];
  const { values } = await synthesizeBlockMeans(coefficients.copy({ lmax: 7 }), grid);
  const output = new Float64Array(grid.size).fill(Number.NaN);
  await synthesizeBlockMeans(coefficients, grid, { lmax: 7, output });
  expect(largestError(output, values)).toBe(0);
  const single = await synthesizeBlockMeans(coefficients, grid, { lmax: 7, precision: 'float32' });
  expect(single.values).toEqual(Float32Array.from(values));
  expect(coefficients.values).toEqual(randomCoefficients(12).values);
  expect((await analyzeBlockMeans(single)).lmax).toBe(8);
});

test('refuses what it cannot average', async () => {
  for (const grid of [gaussGrid(3), regularGrid({ step: 30 }), healpixGrid(2)]) {
    await expect(synthesizeBlockMeans(Coefficients.zeros(2), grid)).rejects.toEqual(
      errorLike(expect, 'grid-unsuitable', /registration: 'cell'/),
    );
  }
  for (const region of [
    { west: 0, east: 360, south: -60, north: 90 },
    { west: 0, east: 180, south: -90, north: 90 },
  ]) {
    await expect(analyzeBlockMeans(Field.zeros(cells(30, { region })))).rejects.toEqual(
      errorLike(expect, 'grid-unsuitable', /whole sphere/),
    );
  }
  const field = Field.zeros(cells(30));
  field.values[27] = Number.NaN;
  await expect(analyzeBlockMeans(field)).rejects.toEqual(errorLike(expect, 'not-finite', /row 2, column 3/));
  await expect(synthesizeBlockMeans(Coefficients.zeros(2), cells(0.001))).rejects.toEqual(
    errorLike(expect, 'limit-exceeded', /maxOutputBytes/),
  );
});
