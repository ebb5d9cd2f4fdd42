import { describe, expect, test } from 'vitest';
import { pairIndex } from '../../src/core/layout.js';
import { loadModel } from '../../src/datasets/index.js';
import {
  analyze,
  analyzeOrder,
  Coefficients,
  createEngine,
  createPlan,
  driscollHealyGrid,
  evaluate,
  Field,
  fejerGrid,
  gaussGrid,
  gravityAt,
  gravityGrid,
  healpixGrid,
  latitudeGrid,
  mwGrid,
  regularGrid,
  synthesize,
  synthesizeOrder,
  synthesizeSpin,
} from '../../src/index.js';
import { writeGeoTiff } from '../../src/io/index.js';
import { ringsOf } from '../../src/transform/routes/rings.js';
import { seriesOf } from '../../src/transform/routes/series.js';
import { legendreColumn, sumOnGrid } from '../support/reference.js';
import { errorLike, largestError, randomCoefficients, relativeError } from '../support/samples.js';

test.each([0, -180, 0.25])(
  '180 × 360 cells from longitude %d give degree 179 to 1e-12, in either row order',
  async (west) => {
    const coefficients = randomCoefficients(179);
    for (const rowOrder of ['north-first', 'south-first']) {
      const field = await synthesize(coefficients, regularGrid({ step: 1, registration: 'cell', west, rowOrder }));
      expect(largestError((await analyze(field)).values, coefficients.values)).toBeLessThan(1e-12);
      expect(
        largestError((await analyze(field, { lmax: 20 })).values, coefficients.copy({ lmax: 20 }).values),
      ).toBeLessThan(1e-12);
    }
  },
);

// With enough degrees and rows, the Legendre stage runs on rings of its own. The last circle needs the chirp transform.
test.each([
  [420, driscollHealyGrid(511)],
  [420, driscollHealyGrid(499, { extended: true })],
  [420, mwGrid(1012)],
  [1000, fejerGrid({ rows: 4003, columns: 85 })],
])('resampling degree %d onto %s equals direct sums, both ways', async (lmax, grid) => {
  const coefficients = randomCoefficients(lmax);
  const terms = { lmax, mmax: Math.min(lmax, Math.floor(grid.columns / 2) - 1) };
  const series = seriesOf({ rule: 'sample', spin: 0, ...terms }, [coefficients]);
  expect(ringsOf(grid, 'sample', series).meridian).toBeDefined();
  const { values } = await synthesize(coefficients, grid, terms);
  const { columns, longitudeStep } = grid.geometry;
  const listed = latitudeGrid({ latitudes: grid.latitudes, columns, longitudeStep });
  const direct = await synthesize(coefficients, listed, terms);
  expect(relativeError(values, direct.values)).toBeLessThan(1e-12);
  const kept = pairIndex(lmax, lmax, terms.mmax) + 2;
  const back = await analyze(new Field(grid, direct.values), terms);
  expect(largestError(back.values.subarray(0, kept), coefficients.values.subarray(0, kept))).toBeLessThan(1e-12);
});

test.each([1, 2, 3])('resampling spin %d equals direct sums', async (spin) => {
  const [gradient, curl] = [1, 2].map((seed) => randomCoefficients(420, seed));
  const [grid, options] = [fejerGrid({ rows: 1024, columns: 64 }), { spin, mmax: 31 }];
  expect(ringsOf(grid, 'sample', seriesOf({ rule: 'sample', ...options }, [gradient, curl])).meridian).toBeDefined();
  const listed = latitudeGrid({ latitudes: grid.latitudes, columns: 64, west: grid.longitudes[0] });
  const [resampled, direct] = await Promise.all(
    [grid, listed].map((own) => synthesizeSpin({ gradient, curl }, own, options)),
  );
  for (const part of [0, 1]) expect(relativeError(resampled[part].values, direct[part].values)).toBeLessThan(1e-12);
});

test('with mres a sector of the sphere is enough, and with mmax a few columns', async () => {
  const coefficients = randomCoefficients(40);
  for (const [grid, terms] of [
    [gaussGrid(40, { mres: 6 }), { mres: 6 }],
    [gaussGrid(40, { columns: 7 }), { mmax: 3 }],
  ]) {
    const result = await analyze(await synthesize(coefficients, grid, terms), terms);
    const order = terms.mmax ?? 36;
    expect([result.lmax, result.get(40, -order), result.get(40, order + 1)]).toEqual([
      40,
      expect.closeTo(coefficients.get(40, -order), 13),
      0,
    ]);
  }
});

test('one latitude', async () => {
  const coefficients = randomCoefficients(60);
  const grid = latitudeGrid({ latitudes: [-33.3], columns: 19 });
  expect(relativeError((await synthesize(coefficients, grid)).values, sumOnGrid(coefficients, grid))).toBeLessThan(
    1e-13,
  );
});

describe.each([0, 1, 17, 40])('order %i alone', (order) => {
  const coefficients = randomCoefficients(40);

  test.each([gaussGrid(40), mwGrid(40), healpixGrid(3)])('on %s is the sum over its degrees', async (grid) => {
    const amplitudes = await synthesizeOrder(coefficients.convert({ normalization: 'unnormalized' }), grid, { order });
    grid.latitudes.forEach((latitude, row) => {
      const column = legendreColumn(
        40,
        order,
        Math.sin((latitude * Math.PI) / 180),
        Math.cos((latitude * Math.PI) / 180),
      );
      const sum = (signed) =>
        column.reduce((total, value, index) => total + value * coefficients.get(order + index, signed), 0);
      expect([amplitudes.cosine[row], amplitudes.sine[row]]).toEqual(
        [sum(order), order && sum(-order)].map((value) => expect.closeTo(value, 11)),
      );
    });
  });

  test.each([gaussGrid(40), mwGrid(40), driscollHealyGrid(40)])('on %s comes back', async (grid) => {
    const result = await analyzeOrder(await synthesizeOrder(coefficients, grid, { order }), grid, { order });
    const expected = Coefficients.zeros(40);
    for (let degree = order; degree <= 40; degree++)
      for (const signed of [order, -order]) expected.set(degree, signed, coefficients.get(degree, signed));
    expect(largestError(result.values, expected.values)).toBeLessThan(1e-13);
  });
});

describe('float32', () => {
  const coefficients = randomCoefficients(300);
  const grid = gaussGrid(300);

  test.each([0, 2])('is the rounded float64 result, with %i workers', async (workers) => {
    const engine = await createEngine({ workers });
    const rounded = Float32Array.from((await synthesize(coefficients, grid)).values);
    for (const options of [{ precision: 'float32' }, { output: new Float32Array(grid.size) }]) {
      const field = await synthesize(coefficients, grid, { ...options, engine });
      expect([field.values.constructor, largestError(field.values, rounded)]).toEqual([Float32Array, 0]);
      const widened = new Field(grid, Float64Array.from(rounded));
      expect(largestError((await analyze(field, { engine })).values, (await analyze(widened)).values)).toBe(0);
    }
    await engine.dispose();
  });

  test('refuses what it cannot hold', async () => {
    await expect(
      synthesize(new Coefficients(0, Float64Array.of(1e39, 0)), grid, { precision: 'float32' }),
    ).rejects.toThrow(errorLike(expect, 'not-representable', /float32/));
  });
});

describe('HEALPix', () => {
  test('has the twelve pixels of nside 1', () => {
    const { lat, lon } = healpixGrid(1).nodes();
    const tier = (Math.asin(2 / 3) * 180) / Math.PI;
    expect([lat[0], lat[4], lat[11]]).toEqual([tier, 0, -tier].map((value) => expect.closeTo(value, 12)));
    expect([...lon]).toEqual([45, 135, 225, 315, 0, 90, 180, 270, 45, 135, 225, 315]);
  });

  test('in nested ordering works with plans and with gravity', async () => {
    const grid = healpixGrid(4, { ordering: 'nested' });
    const model = await loadModel('egm96', { lmax: 30 });
    const plan = await createPlan(grid, { lmax: 30 });
    expect(
      relativeError(
        plan.synthesize(model.coefficients, Field.zeros(grid)).values,
        await evaluate(model.coefficients, grid.nodes()),
      ),
    ).toBeLessThan(1e-14);
    expect(
      relativeError(
        (await gravityGrid(model, 'gravity', grid)).values,
        await gravityAt(model, 'gravity', grid.nodes()),
      ),
    ).toBeLessThan(1e-14);
  });

  test('names the way out of an exact analysis, and of a GeoTIFF', async () => {
    const field = Field.zeros(healpixGrid(2));
    await expect(analyze(field)).rejects.toThrow(errorLike(expect, 'grid-unsuitable', /analyzeIteratively/));
    await expect(writeGeoTiff(field)).rejects.toThrow(errorLike(expect, 'grid-unsuitable', /regularGrid/));
    expect(() => healpixGrid(3, { ordering: 'nested' })).toThrow(errorLike(expect, 'invalid-argument', /power of two/));
  });
});

test('a GeoTIFF is the same for either row order and either precision', async () => {
  const coefficients = randomCoefficients(5);
  const write = async (rowOrder, precision) =>
    writeGeoTiff(await synthesize(coefficients, regularGrid({ step: 20, rowOrder }), { precision }), {
      precision: 'float32',
    });
  expect(await write('south-first', 'float32')).toEqual(await write('north-first', 'float64'));
});
