import { describe, expect, test } from 'vitest';
import {
  Coefficients,
  evaluate,
  GravityModel,
  gaussGrid,
  gravityAt,
  healpixGrid,
  LoveNumbers,
  regularGrid,
} from '../../src/index.js';
import {
  basinError,
  Covariance,
  covarianceFromMatrix,
  degreeErrors,
  drawCoefficients,
  errorAt,
  errorGrid,
  filterCovariance,
  globalError,
  monteCarlo,
  propagateErrors,
} from '../../src/mission/index.js';
import { BASIN, COVARIANCES, plainError, testFilters, withSigmas } from './covariances.js';
import {
  EARTH,
  expectClose,
  expectRelative,
  harmonic,
  inverseOfSquare,
  randomBlock,
  sequence,
  termsTo,
  times,
  transpose,
} from './support.js';

describe.each(Object.entries(COVARIANCES))('a %s covariance', (_, covariance) => {
  const factors = sequence(8, (degree) => 1 + degree ** 2);
  const plainAt = ({ lat, lon }, weights = factors) =>
    Array.from(lat, (_, at) => plainError(covariance, (l, m) => (weights[l] ?? 0) * harmonic(l, m, lat[at], lon[at])));

  test.each([
    ['a grid with poles, coarser than the variance', regularGrid({ step: 45 })],
    ['a region', regularGrid({ step: 7, region: { west: -20, east: 15, south: -7, north: 28 } })],
    ['nested HEALPix', healpixGrid(2, { ordering: 'nested' })],
  ])('gives vᵀΣv on %s', async (_, grid) => {
    expectClose((await errorGrid(covariance, grid, { quantity: factors })).values, plainAt(grid.nodes()), 1e-13);
  });

  test('gives it at points, and for a band of degrees', async () => {
    const points = { lat: sequence(140, (at) => 90 * Math.cos(at)), lon: sequence(140, (at) => 97 * at - 4000) };
    const found = await errorAt(covariance, points, { quantity: factors, lmin: 3, lmax: 5 });
    expectClose(found, plainAt(points, [0, 0, 0, ...factors.slice(3, 6)]), 1e-13);
  });

  test('gives it through any linear chain, whatever the mean', async () => {
    const points = { lat: [80, -3], lon: [10, 200] };
    const rows = points.lat.map((lat, at) => termsTo(7).map((term) => harmonic(...term, lat, points.lon[at])));
    const chain = (given) => times([termsTo(7).map(([l, m]) => given.get(l, m))], rows)[0];
    const mean = Coefficients.zeros(9);
    mean.set(3, 1, 1e-10);
    expectRelative(
      await propagateErrors(covariance, chain, { mean }),
      plainAt(
        points,
        factors.map(() => 1),
      ),
      1e-12,
    );
  });

  test('has the mean square of its map as global variance', async () => {
    const grid = gaussGrid(7);
    const { values } = await errorGrid(covariance, grid, { quantity: 'geoid' });
    const mean = values.reduce((sum, value, at) => sum + grid.weights[Math.floor(at / grid.columns)] * value ** 2, 0);
    expectRelative([await globalError(covariance, { quantity: 'geoid' })], [Math.sqrt(mean / grid.columns)], 1e-13);
  });
});

describe('a covariance in blocks', () => testFilters(COVARIANCES.blocks));

test.each([0, 5, 40])('equal sigmas to degree %i give a constant map, by the addition theorem', async (lmax) => {
  const { values, metadata } = await errorGrid(
    Covariance.fromSigmas(withSigmas(lmax, () => 2)),
    regularGrid({ step: 20 }),
  );
  expectRelative(
    values,
    values.map(() => 2 * (lmax + 1)),
    1e-12,
  );
  expect(metadata).toMatchObject({ component: 'standard deviation', body: 'earth', lmax });
});

test('sigmas count in their own convention', async () => {
  const given = withSigmas(4, (degree) => Math.sqrt(2 * degree + 1), {
    normalization: 'schmidt',
    condonShortley: true,
  });
  const { variance, amplitude, rms, cumulative } = await degreeErrors(Covariance.fromSigmas(given));
  expectRelative(
    [...variance, ...rms, amplitude[4], ...cumulative],
    [1, 3, 5, 7, 9, 1, 1, 1, 1, 1, 3, 1, 2, 3, 4, 5],
    1e-14,
  );
});

describe('quantities', () => {
  const { gm, radius } = EARTH;
  const loveNumbers = new LoveNumbers({ name: 'test', k: [0, 0, 0, -0.2], h: [0, 0, 0, -1.05] });
  const density = (radius * 5517 * 7) / (3 * 0.8);
  const one = (scale) => Covariance.fromBlocks([{ degrees: [3], orders: [-1], values: [1] }], scale);

  test.each([
    ['potential', gm / radius],
    ['geoid', radius],
    ['gravity-anomaly', (2 * gm) / radius ** 2],
    ['gravity-disturbance', (4 * gm) / radius ** 2],
    ['second-radial-derivative', (20 * gm) / radius ** 3],
    ['surface-density', density],
    ['water-height', density / 1000],
    ['bottom-pressure', density * 9.80665],
    ['vertical-displacement', (radius * 1.05) / 0.8],
  ])('%s has its factor', async (quantity, factor) => {
    expectRelative([await globalError(one(), { quantity, loveNumbers })], [factor], 1e-14);
  });

  test("only the Earth has Love numbers unless told, with PREM's k₃ of −0.196", async () => {
    expectRelative([await globalError(one(), { quantity: 'water-height' })], [(density * 0.8) / 0.804 / 1000], 1e-3);
    const mars = one({ gm: 4.2828e13, radius: 3396e3 });
    await expect(globalError(mars, { quantity: 'water-height' })).rejects.toThrow(/loveNumbers/);
  });

  test('a load on Mars has the density of M/(4πR²), as in gravityAt', async () => {
    const mars = { gm: 4.2828e13, radius: 3396e3 };
    const expected = ((mars.gm / 6.6743e-11 / (4 * Math.PI * mars.radius ** 2)) * 7) / 0.8;
    expectRelative([await globalError(one(mars), { quantity: 'surface-density', loveNumbers })], [expected], 1e-14);
  });

  test('a horizontal attraction at a height follows from gravityAt', async () => {
    const covariance = Covariance.fromBlocks([{ degrees: [2, 2], orders: [1, -1], values: [4e-18, 9e-18] }]);
    const chain = async (coefficients) => {
      const model = new GravityModel({ name: 'errors', gm, radius, coefficients });
      const { north } = await gravityAt(model, 'gravitation-vector', { lat: 0, lon: 0, height: 4e5 });
      return north;
    };
    const r = 6378137 + 4e5;
    expectRelative(
      await propagateErrors(covariance, chain),
      [(gm / r ** 2) * (radius / r) ** 2 * Math.sqrt(15) * 2e-9],
      1e-12,
    );
  });

  test('a model gives its own constants', async () => {
    const model = new GravityModel({ name: 'rock', gm: 5, radius: 250, coefficients: withSigmas(0, () => 2) });
    expect(await globalError(Covariance.fromSigmas(model, { radius: undefined }), { quantity: 'geoid' })).toBe(500);
  });
});

describe('Monte Carlo', () => {
  test('repeats with its seed, however many samples follow', async () => {
    const draws = async (options) => {
      const all = [];
      for await (const { values } of drawCoefficients(COVARIANCES.blocks, options)) all.push([...values]);
      return all.slice(0, 3);
    };
    expect(await draws({ samples: 3, seed: 7 })).toEqual(await draws({ samples: 130, seed: 7 }));
    expect(await draws({ samples: 3, seed: 8 })).not.toEqual(await draws({ samples: 3, seed: 7 }));
  });

  test('takes the sample mean and covariance of a chain that is not linear', async () => {
    const mean = Coefficients.zeros(9);
    mean.set(9, 1, 1e-7);
    const seen = [];
    const chain = async (draw) => {
      seen.push([...(await evaluate(draw, { lat: [10, 20], lon: 5 })).map((value) => value ** 2)]);
      return seen.at(-1);
    };
    const result = await monteCarlo(COVARIANCES.full, chain, { samples: 20, mean, covariance: true });
    const means = transpose(seen).map((values) => values.reduce((a, b) => a + b) / 20);
    const centered = transpose(seen).map((values, at) => values.map((value) => (value - means[at]) / Math.sqrt(19)));
    expectRelative([...result.mean, ...result.covariance], [...means, ...times(centered, centered).flat()], 1e-12);
    expectRelative([means[0]], [(1e-7 * harmonic(9, 1, 10, 5)) ** 2], 0.1);
  });

  test('keeps a difference that is far better known than its terms', async () => {
    const near = 1 - 2 ** -41;
    const covariance = Covariance.fromBlocks([{ degrees: [2, 4], orders: [0, 0], values: [1, near, near, 1] }]);
    const chain = (draw) => draw.get(2, 0) - draw.get(4, 0);
    const { standardDeviation } = await monteCarlo(covariance, chain, { samples: 200 });
    expectRelative([standardDeviation], [2 ** -20], 3.5 / Math.sqrt(400));
    expectRelative([await propagateErrors(covariance, chain)], [2 ** -20], 1e-9);
  });
});

test('a normal matrix is inverted and scaled, with its other parameters left free', async () => {
  const { degrees, orders, values, factor } = randomBlock(termsTo(4, 2));
  const source = {
    matrixType: 'normal',
    degrees: degrees.slice(0, 19),
    orders: orders.slice(0, 19),
    otherParameters: 2,
    values,
  };
  const covariance = await covarianceFromMatrix(source, { scaleFactor: 4 });
  const expected = inverseOfSquare(factor)
    .slice(0, 19)
    .flatMap((row) => row.slice(0, 19).map((value) => 4 * value));
  expectClose(covariance.blocks[0].values, expected, 1e-12);
});

describe('refusals', () => {
  const two = (values, more) => ({ degrees: [2, 2], orders: [0, 1], values, ...more });
  const indefinite = Covariance.fromBlocks([two([1, 3, 3, 1])]);
  const { full } = COVARIANCES;
  const squared = (given) =>
    new Coefficients(
      given.lmax,
      given.values.map((value) => value * value),
    );
  test.each([
    [() => Covariance.fromBlocks([two([1, 0, 0.5, 1])]), /symmetric.*Fill both triangles/],
    [() => Covariance.fromBlocks([two([1, Number.NaN, Number.NaN, 1])]), /finite and symmetric/],
    [() => Covariance.fromBlocks([two([1, -1])]), /degree 2 and order 1 must be 0 or more/],
    [() => Covariance.fromBlocks([two([1, 1, 1])]), /2 or 4 values/],
    [() => Covariance.fromBlocks([two([1, 1]), two([1, 1])]), /listed twice/],
    [() => Covariance.fromBlocks([two([1, 1], { orders: [0, 3] })]), /no coefficient of degree 2 and order 3/],
    [() => Covariance.fromSigmas(Coefficients.zeros(3)), /no standard deviations/],
    [() => Covariance.fromSigmas(withSigmas(128, () => 1)).toDense(), /16641 coefficients would take 2.063 GiB/],
    [() => covarianceFromMatrix({ matrixType: 'normal', ...two([1, 1, 1, 1]) }), /singular.*regularise/],
    [() => errorGrid(indefinite, gaussGrid(4)), /not positive semidefinite/],
    [() => monteCarlo(indefinite, () => 1), /not positive semidefinite/],
    [() => monteCarlo(full, (draw) => (draw.get(2, 0) > 0 ? [1] : [1, 2])), /differs from the first/],
    [() => monteCarlo(full, () => undefined), /Result 0 of the chain must be/],
    [() => filterCovariance(full, squared), /not a finite, linear map.*monteCarlo/],
    [() => basinError(full, BASIN.copy({ lmax: 5 })), /end at degree 5/],
    [() => basinError(full, Coefficients.zeros(7)), /no area/],
    [() => errorAt(full, { lat: 0, lon: 0, height: 4e5 }), /take no height.*propagateErrors/],
    [() => errorGrid(full, gaussGrid(2), { ellipsoid: {} }), /take no ellipsoid/],
    [() => propagateErrors(indefinite, () => 1), /not positive semidefinite/],
    [() => errorAt(full, { lat: 91, lon: 0 }), /latitude/],
    [() => globalError(full, { quantity: 'deflection' }), /quantity must be one of/],
    [() => globalError(full, { quantity: [1, 2] }), /need 8/],
    [() => globalError(full, { lmax: 8 }), /at most the covariance's, 7/],
  ])('%#: %s', (run, message) => expect((async () => run())()).rejects.toThrow(message));
});
