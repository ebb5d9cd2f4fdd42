import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  analyzeBy,
  Coefficients,
  clenshawCurtisGrid,
  createEngine,
  Field,
  fejerGrid,
  gaussGrid,
  healpixGrid,
  latitudeGrid,
  regularGrid,
  synthesize,
} from '../../../src/index.js';
import { conventions, exactGrids } from '../../support/arbitraries.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients, relativeError } from '../../support/samples.js';
import { readCases, seededField } from '../reference-values.js';

const NAMED_GRIDS = {
  pole: regularGrid({ step: 22.5 }),
  block: regularGrid({ step: 20, registration: 'cell' }),
  gauss: gaussGrid(8, { columns: 16 }),
};
const spaced = (count, first, last) =>
  Array.from({ length: count }, (_, index) => first + ((last - first) * index) / (count - 1));

test.each(readCases('analysis-methods'))(
  '$options.method to degree $options.lmax on a $grid grid agrees with numpy on noise',
  async ({ grid: name, nodes, options, values }) => {
    for (const grid of [latitudeGrid(nodes), NAMED_GRIDS[name] ?? []].flat()) {
      for (const convention of CONVENTIONS) {
        const result = await analyzeBy(seededField(grid), { ...options, ...convention, allowNyquist: true });
        expect(result).toMatchObject(convention);
        expect(relativeError(result.convert(CONVENTIONS[0]).values, values)).toBeLessThan(1e-12);
      }
    }
  },
);

test('approximate quadrature agrees with pyshbundle, order n included', async () => {
  const { lmax, step, values } = readCases('pyshbundle').find(({ method }) => method === 'aq');
  const field = seededField(regularGrid({ step }));
  const result = await analyzeBy(field, { method: 'approximate-quadrature', lmax, allowNyquist: true });
  expect(relativeError(result.values, values)).toBeLessThan(1e-13);
});

test('the exact methods recover a series up to their default degree', async () => {
  const methods = fc.constantFrom('least-squares', 'weighted-least-squares', 'first-neumann', 'second-neumann');
  const terms = fc.record({ mmax: fc.nat(20), mres: fc.constantFrom(1, 2, 3) }, { requiredKeys: [] });
  const property = fc.asyncProperty(exactGrids, methods, conventions, terms, async (grid, method, convention, own) => {
    fc.pre(grid.rows > 2 && (method !== 'second-neumann' || grid.geometry.kind === 'gauss'));
    const { lmax } = await analyzeBy(Field.zeros(grid), { method, ...own });
    const expected = randomCoefficients(lmax);
    const field = await synthesize(expected, grid, own);
    for (let degree = 0; degree <= lmax; degree++) {
      for (let order = -degree; order <= degree; order++) {
        if (Math.abs(order) > (own.mmax ?? lmax) || order % (own.mres ?? 1)) expected.set(degree, order, 0);
      }
    }
    const output = new Float64Array(expected.values.length).fill(Number.NaN);
    const result = await analyzeBy(field, { method, ...own, ...convention, output });
    expect(largestError(result.convert(CONVENTIONS[0]).values, expected.values)).toBeLessThan(1e-11);
  });
  await fc.assert(property, { seed: 4, numRuns: 150 });
});

test.each([
  ['least-squares', fejerGrid({ rows: 180, columns: 360 }), 179],
  ['weighted-least-squares', clenshawCurtisGrid({ rows: 181, columns: 360 }), 178],
  ['least-squares', latitudeGrid({ latitudes: spaced(200, -89, 89.9), columns: 300 }), 149],
  ['first-neumann', fejerGrid({ rows: 3001, columns: 8 }), 1500, 3],
  ['second-neumann', gaussGrid(200, { rowOrder: 'south-first' }), 200],
])('%s keeps its digits on %s', async (method, grid, lmax, mmax) => {
  const expected = randomCoefficients(lmax);
  const result = await analyzeBy(await synthesize(expected, grid, { mmax }), { method, mmax });
  expect(result.lmax).toBe(lmax);
  const length = mmax === undefined ? undefined : 2 * mmax * lmax;
  expect(largestError(result.values.subarray(0, length), expected.values.subarray(0, length))).toBeLessThan(1e-11);
});

test.each(['least-squares', 'first-neumann'])('%s gives the same for a batch, on any engine', async (method) => {
  const grid = regularGrid({ step: 1.5 });
  const batch = await synthesize([randomCoefficients(90, 1), randomCoefficients(130, 2), randomCoefficients(5)], grid);
  const engines = await Promise.all([0, 2].map((workers) => createEngine({ workers })));
  const progress = [];
  const [here, there] = await Promise.all([
    analyzeBy(batch, { method, engine: engines[0], onProgress: (done) => progress.push(done) }),
    analyzeBy(batch, { method, engine: engines[1] }),
  ]);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.at(-1)).toBe(1);
  for (const [index, field] of batch.entries()) {
    expect(largestError(there[index].values, here[index].values)).toBe(0);
    expect(largestError((await analyzeBy(field, { method })).values, here[index].values)).toBeLessThan(1e-13);
  }
  await Promise.all(engines.map((engine) => engine.dispose()));
});

test('order n on 2n columns is refused, or on request gives the term that the columns see', async () => {
  const coefficients = Coefficients.zeros(4);
  coefficients.set(4, 4, 2);
  coefficients.set(4, -4, 3);
  for (const [west, expected] of [
    [0, [2, 0]],
    [22.5, [0, 3]],
  ]) {
    const field = await synthesize(coefficients, gaussGrid(4, { columns: 8, west }));
    for (const method of ['least-squares', 'second-neumann']) {
      expect((await analyzeBy(field, { method })).lmax).toBe(3);
      await expect(analyzeBy(field, { method, lmax: 4 })).rejects.toEqual(
        errorLike(expect, 'grid-unsuitable', /Order 4 needs more than 8 columns.*allowNyquist/),
      );
      const result = await analyzeBy(field, { method, allowNyquist: true });
      expect(largestError([result.get(4, 4), result.get(4, -4)], expected)).toBeLessThan(1e-14);
    }
  }
});

test('a fit on one hemisphere is reported as ill-posed, with the true growth of errors', async () => {
  const grid = regularGrid({ step: 2, region: { west: 0, east: 360, south: 0, north: 90 } });
  const expected = randomCoefficients(10);
  const field = await synthesize(expected, grid);
  const options = { method: 'least-squares', lmax: 10 };
  // By numpy's SVD, 1/σ_min of order 0 is 6522133.
  await expect(analyzeBy(field, { ...options, mmax: 0 })).rejects.toEqual(
    errorLike(expect, 'ill-posed', /order 0 up to degree 10.*6\.5e\+6 times.*maxCondition/),
  );
  const { values } = await analyzeBy(field, { ...options, maxCondition: 1e8 });
  expect(largestError(values, expected.values)).toBeLessThan(1e-7);
  await expect(analyzeBy(field, { method: 'least-squares' })).rejects.toMatchObject({ code: 'ill-posed' });
});

test('rows near a pole cannot pass rounding off as high orders', async () => {
  const field = seededField(latitudeGrid({ latitudes: [90 - 1e-7, 1e-7 - 90, 90], columns: 8 }));
  await expect(analyzeBy(field, { method: 'least-squares', lmax: 1 })).rejects.toEqual(
    errorLike(expect, 'ill-posed', /order 1/),
  );
});

test('NaN is an error that names its place, unless its row is masked', async () => {
  const expected = randomCoefficients(4);
  const field = await synthesize(expected, NAMED_GRIDS.block);
  field.values[2 * 18 + 5] = Number.NaN;
  for (const method of ['weighted-least-squares', 'first-neumann']) {
    await expect(analyzeBy(field, { method })).rejects.toEqual(errorLike(expect, 'not-finite', /row 2, column 5/));
  }
  const weights = [1, 1, 0, 1, 1, 1, 1, 1, 1];
  const { values } = await analyzeBy(field, { method: 'weighted-least-squares', lmax: 4, weights });
  expect(largestError(values, expected.values)).toBeLessThan(1e-14);
  expect(field.values[2 * 18 + 5]).toBeNaN();
});

const { pole, block } = NAMED_GRIDS;
const rows = (latitudes) => latitudeGrid({ latitudes, columns: 8 });
const window = regularGrid({ step: 10, region: { west: 0, east: 90, south: -90, north: 90 } });
test.each([
  [pole, { method: 'least-squares', lmax: 8, allowNyquist: true }, 'grid-unsuitable', /up to 7 .*Lower lmax/],
  [block, { method: 'least-squares', lmax: 9, allowNyquist: true }, 'grid-unsuitable', /up to 8 /],
  [block, { method: 'first-neumann', lmax: 5 }, 'grid-unsuitable', /up to 4 /],
  [block, { method: 'second-neumann' }, 'grid-unsuitable', /needs Gauss rows/],
  [rows([80, 70, 0, -80]), { method: 'approximate-quadrature' }, 'grid-unsuitable', /evenly spaced/],
  [rows(spaced(9, 40, -40)), { method: 'approximate-quadrature' }, 'grid-unsuitable', /pole to pole/],
  [rows(spaced(40, 90, 0)), { method: 'first-neumann' }, 'ill-posed', /unevenly/],
  [rows([30, 0, 0]), { method: 'first-neumann' }, 'ill-posed', /repeat/],
  [rows([90, -90]), { method: 'weighted-least-squares' }, 'grid-unsuitable', /weight 0/],
  [window, { method: 'least-squares' }, 'grid-unsuitable', /around the sphere/],
  [healpixGrid(2), { method: 'least-squares' }, 'grid-unsuitable', /same longitudes/],
  [block, { method: 'wls' }, 'invalid-argument', /weighted-least-squares/],
  [block, { method: 'least-squares', weights: [1] }, 'invalid-argument', /takes no weights/],
  [block, { method: 'weighted-least-squares', weights: [1] }, 'size-mismatch', /9 rows/],
  [rows([1, 2]), { method: 'weighted-least-squares', weights: [1, -1] }, 'invalid-argument', /weights\[1\]/],
])('refuses %s with %j', async (grid, options, code, message) => {
  await expect(analyzeBy(Field.zeros(grid), options)).rejects.toEqual(errorLike(expect, code, message));
});
