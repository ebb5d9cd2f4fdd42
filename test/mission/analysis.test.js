import { describe, expect, test } from 'vitest';
import { createEngine, regularGrid } from '../../src/index.js';
import { analyzeMission, designMatrix, errorMap, normalMatrix } from '../../src/mission/index.js';
import { expectClose, expectRelative, inverseOfSquare, rowsOf, times, transpose } from './support.js';

const GRACE = { revolutions: 457, days: 30, inclination: 89 };
const pair = (orbit) => ({ observable: 'range', orbit, separation: 220e3, noise: 2e-6, accelerometer: 1e-10 });
const single = (observable, orbit) => ({ observable, orbit, noise: 0.01 });

/** The columns of the weighted design matrix of all observations, with a row for each piece of prior knowledge. */
async function weightedColumns({ lmax, observations, kaula, constraints = [], duration }) {
  const rows = [];
  let terms;
  for (const observation of observations) {
    terms = (await designMatrix(observation, { lmax, duration })).toDense();
    for (const [index, row] of rowsOf(terms.values, terms.degrees.length).entries()) {
      rows.push(row.map((value) => value / Math.sqrt(terms.variances[index >> 1])));
    }
  }
  const degrees = [...terms.degrees];
  const known = (degree, order, sigma) =>
    degrees.map((l, at) => (l === degree && terms.orders[at] === order ? 1 / sigma : 0));
  if (kaula) rows.push(...degrees.map((degree, at) => known(degree, terms.orders[at], kaula / degree ** 2)));
  rows.push(...constraints.map(({ degree, order, sigma }) => known(degree, order, sigma)));
  return transpose(rows);
}

/** Each entry within `tolerance` of the geometric mean of its two diagonal entries. */
function expectSameMatrix(found, expected, tolerance) {
  const scaled = (rows) =>
    rows.flatMap((row, i) => row.map((value, j) => value / Math.sqrt(expected[i][i] * expected[j][j])));
  expectClose(scaled(rowsOf(found.toDense().values, expected.length)), scaled(expected), tolerance);
}

describe('the block solve matches a dense one', () => {
  const short = { revolutions: 14, days: 1, inclination: 85, nodeLongitude: 11, argumentOfLatitude: 23 };
  const even = { revolutions: 13, days: 2, inclination: 80 };
  test.each([
    ['a pair', { lmax: 8, observations: [pair(GRACE)] }],
    [
      'a constraint on one sine term',
      { lmax: 6, observations: [pair(GRACE)], constraints: [{ degree: 4, order: -2, sigma: 1e-14 }] },
    ],
    [
      'a kite with the order Nr/2',
      { lmax: 10, observations: [single('potential', short)], kaula: 1e-8, duration: 1e6 },
    ],
    ['a kite that wraps', { lmax: 14, observations: [single('radial', even)], kaula: 1e-6 }],
    [
      'two orbits',
      {
        lmax: 9,
        observations: [single('radial', short), single('cross-track', { ...short, inclination: 60, nodeLongitude: 3 })],
      },
    ],
  ])('for %s', async (_, mission) => {
    const columns = await weightedColumns(mission);
    const analysis = await analyzeMission(mission);
    expectSameMatrix(analysis.normalMatrix, times(columns, columns), 1e-13);
    expectSameMatrix(analysis.covariance, inverseOfSquare(columns), 1e-7);
    expect(await normalMatrix(mission)).toEqual(analysis.normalMatrix);
  });

  test('where a near resonance leaves the plain normal equations without digits', async () => {
    const observation = single('along-track', GRACE);
    const { covariance } = await analyzeMission({ lmax: 84, observations: [observation] });
    const { blocks } = await designMatrix(observation, { lmax: 84 });
    let worst = 0;
    for (const { degrees, orders, values, variances } of blocks.filter((block) => [15, 61].includes(block.orders[0]))) {
      const columns = transpose(rowsOf(values, degrees.length)).map((column) =>
        column.map((value) => value / Math.sqrt(variances[0])),
      );
      const variance = inverseOfSquare(columns).map((row, at) => row[at]);
      worst = Math.max(worst, ...columns.map((column, at) => times([column], [column])[0][0] * variance[at]));
      expectRelative(
        Array.from(degrees, (degree, at) => covariance.get(degree, orders[at])),
        variance,
        1e-7,
      );
    }
    expect(worst).toBeGreaterThan(1e11);
  });
});

test('variances fall with the span of data and with a second, equal observation', async () => {
  const varianceOf = async (mission) => (await analyzeMission({ lmax: 10, ...mission })).covariance.get(7, -3);
  const once = await varianceOf({ observations: [pair(GRACE)], duration: 1e6 });
  expectRelative([await varianceOf({ observations: [pair(GRACE), pair(GRACE)], duration: 4e6 })], [once / 8], 1e-10);
});

test('memory follows the blocks, and the full matrix is refused with its size', async () => {
  const options = { maxOutputBytes: 2 ** 21 };
  const { covariance } = await analyzeMission({ lmax: 60, observations: [pair(GRACE)] }, options);
  expect(Math.max(...covariance.blocks.map(({ degrees }) => degrees.length))).toBe(30);
  expect(() => covariance.toDense(options)).toThrow(/3717 coefficients would take 105.4 MiB/);
  await expect(analyzeMission({ lmax: 5000, observations: [pair(GRACE)] })).rejects.toThrow(/155.2 GiB/);
});

test('workers give the same bits, and progress rises to 1', async () => {
  const results = [];
  for (const workers of [0, 2]) {
    const engine = await createEngine({ workers });
    const progress = [];
    const options = { engine, onProgress: (fraction) => progress.push(fraction) };
    const observations = [
      pair({ revolutions: 107, days: 7, inclination: 89 }),
      pair({ revolutions: 107, days: 7, inclination: 70 }),
    ];
    const { covariance } = await analyzeMission({ lmax: 70, observations, kaula: true }, options);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(1);
    results.push((await errorMap(covariance, regularGrid({ step: 1 }), { engine })).values);
    expect(engine.usage.workers > 0).toBe(workers > 0);
    await engine.dispose();
  }
  expect(results[1].every((value, index) => value === results[0][index])).toBe(true);
});

test('a call stops on abort', async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort(new Error('enough')) };
  await expect(analyzeMission({ lmax: 40, observations: [pair(GRACE)] }, options)).rejects.toThrow('enough');
});

describe('refusals', () => {
  const daily = { revolutions: 15, days: 1, inclination: 89 };
  test.each([
    [
      { observations: [pair(GRACE), pair(daily)] },
      'incompatible',
      /observations\[1\] repeats in 15\/1, but .* 457\/30/,
    ],
    [
      {
        observations: [
          pair(daily),
          pair({ ...daily, body: { ...daily, gm: 4e14, radius: 6e6, j2: 0, angularVelocity: 7e-5 } }),
        ],
      },
      'incompatible',
      /same body/,
    ],
    [{ observations: [pair({ ...GRACE, days: 457 })] }, 'invalid-argument', /not coprime/],
    [{ observations: [pair({ ...GRACE, eccentricity: 0.001 })] }, 'invalid-argument', /circular/],
    [{ observations: [{ observable: 'range', orbit: GRACE, noise: 1 }] }, 'invalid-argument', /\[0\].separation/],
    [
      { observations: [{ observable: 'gps', orbit: GRACE, noise: { radial: 1 } }] },
      'invalid-argument',
      /noise.alongTrack/,
    ],
    [{ observations: [] }, 'invalid-argument', /one or more/],
    [{ constraints: [{ degree: 11, order: 0, sigma: 1 }] }, 'invalid-argument', /no coefficient of degree 11/],
    [{ lmax: 1 }, 'invalid-argument', /lmax/],
  ])('%#: %s', async (change, code, message) => {
    const result = analyzeMission({ lmax: 10, observations: [pair(GRACE)], ...change });
    await expect(result).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test.each([
    ['too few tracks', pair(daily), 20, /singular in the orders 0, 15:.*15 revolutions/],
    ['an equatorial orbit', single('potential', { ...GRACE, inclination: 0 }), 6, /singular in the orders 0–5:/],
    [
      'zonal terms across a polar track',
      single('cross-track', { ...GRACE, inclination: 90 }),
      3,
      /singular in the order 0:/,
    ],
  ])(
    'a singular system from %s names the orders, and regularisation cures it',
    async (_, observation, lmax, message) => {
      const mission = { lmax, observations: [observation] };
      const error = await analyzeMission(mission).catch((thrown) => thrown);
      expect(error).toMatchObject({ code: 'ill-posed', message: expect.stringMatching(message) });
      expect(error.message).toMatch(/regularisation/);
      const sigma = (await analyzeMission({ ...mission, kaula: true })).covariance.sigmas().get(lmax, 0);
      expect(sigma).toBeLessThanOrEqual((1e-5 / lmax ** 2) * (1 + 1e-12));
    },
  );
});
