import { describe, expect, test } from 'vitest';
import { analyzeMission } from '../../src/mission/index.js';
import { expectDenseSolution, GRACE, pair, SHORT, single } from './dense-solution.js';
import { expectRelative } from './support.js';

test.each([
  [
    'a constraint on one sine term',
    { lmax: 6, observations: [pair(GRACE)], constraints: [{ degree: 4, order: -2, sigma: 1e-14 }] },
  ],
  ['a kite with the order Nr/2', { lmax: 8, observations: [single('potential', SHORT)], kaula: 1e-8, duration: 1e6 }],
])('the block solve matches a dense one for %s', (_, mission) => expectDenseSolution(mission));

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

test('a call stops on abort', async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort(new Error('enough')) };
  await expect(analyzeMission({ lmax: 12, observations: [pair(GRACE)] }, options)).rejects.toThrow('enough');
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
        observations: [pair(daily), pair({ ...daily, body: { gm: 4e14, radius: 6e6, j2: 0, angularVelocity: 7e-5 } })],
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
    [{ Kaula: true }, 'invalid-argument', /no option "Kaula"/],
    [{ observations: [{ ...pair(GRACE), drag: 1 }] }, 'invalid-argument', /\[0\] has no option "drag"/],
    [{ observations: [] }, 'invalid-argument', /one or more/],
    [{ constraints: [{ degree: 11, order: 0, sigma: 1 }] }, 'invalid-argument', /no coefficient of degree 11/],
    [
      { observations: [pair(GRACE), pair({ ...GRACE, inclination: 189 })] },
      'invalid-argument',
      /^observations\[1\].orbit: inclination/,
    ],
    [
      { observations: [pair({ ...daily, revolutions: 12, body: 'mars' })], kaula: true },
      'invalid-argument',
      /body's own K/,
    ],
    [
      { observations: [{ ...pair(GRACE), noise: [{ density: 1, power: -1 }] }] },
      'invalid-argument',
      /noise\[0\] takes .* not "power"/,
    ],
    [
      { observations: [{ ...pair(GRACE), noise: { frequencies: [1, 2], densities: [1, 1], density: 3 } }] },
      'invalid-argument',
      /not "density"/,
    ],
    [
      { observations: [{ ...pair(GRACE), accelerometer: { radial: 1, alongTrack: 1, crossTrack: 1, exponent: -1 } }] },
      'invalid-argument',
      /not "exponent"/,
    ],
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
