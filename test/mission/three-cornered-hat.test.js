import { expect, test } from 'vitest';
import { Field } from '../../src/core/field.js';
import { regularGrid } from '../../src/core/grids/regular-grid.js';
import { threeCorneredHat } from '../../src/mission/covariance/three-cornered-hat.js';
import { expectClose, fixtures, sequence } from './support.js';

const EPOCHS = 48;

/** Waves of different frequencies are exactly uncorrelated. This one has the sample variance σ². */
const wave = (cycles, sigma) =>
  sequence(
    EPOCHS,
    (epoch) => sigma * Math.sqrt((2 * (EPOCHS - 1)) / EPOCHS) * Math.cos((2 * Math.PI * cycles * epoch) / EPOCHS),
  );
const observe = (errors) =>
  errors.map((error, index) => error.map((value, epoch) => value + 50 * Math.sin(epoch) + index));

test.each([
  ['independent', [1, 2, 3]],
  ['independent', [1, 0.5, 3, 2, 0.1]],
  ['correlated', [1, 2, 3]],
  ['correlated', [1, 0.5, 3, 2, 0.1]],
])('%s: finds the uncorrelated errors %j beneath a signal and biases', async (errors, sigmas) => {
  const { variances, covariances } = await threeCorneredHat(observe(sigmas.map((sigma, at) => wave(at + 1, sigma))), {
    errors,
  });
  expectClose(
    variances,
    sigmas.map((sigma) => sigma ** 2),
    1e-10,
  );
  expect(covariances[0][1]).toBeCloseTo(0, 9);
});

test('a negative variance shows', async () => {
  const { variances } = await threeCorneredHat(observe([wave(1, 0), wave(1, 2), wave(1, -2)]));
  expectClose(variances, [-4, 8, 8], 1e-12);
});

test.each(fixtures('hat'))('correlated errors are those of a general optimiser, in any sequence (%#)', async (peer) => {
  expect(Math.min(...(await threeCorneredHat(peer.series)).variances)).toBeLessThan(0);
  const { covariances } = await threeCorneredHat(peer.series, { errors: 'correlated' });
  expectClose(covariances.flat(), peer.covariance, 1e-6);
  const reversed = await threeCorneredHat(peer.series.toReversed(), { errors: 'correlated' });
  expectClose(reversed.covariances.flat().reverse(), covariances.flat(), 1e-10);
});

test.each(['independent', 'correlated'])(
  '%s: fields are taken node by node, with gaps and constants',
  async (errors) => {
    const grid = regularGrid({ step: 90 });
    const scales = sequence(grid.size).with(5, Number.NaN);
    const series = observe([1, 2, 3].map((sigma) => wave(sigma, sigma))).map((values) =>
      values.map(
        (value) =>
          new Field(
            grid,
            Float64Array.from(scales, (scale) => scale * value),
            { unit: 'm', body: 'earth' },
          ),
      ),
    );
    const { values, metadata } = (await threeCorneredHat(series, { errors })).variances[1];
    expect(values[5]).toBeNaN();
    expectClose(
      values.with(5, 0),
      scales.with(5, 0).map((scale) => 4 * scale ** 2),
      1e-10,
    );
    expect(metadata).toMatchObject({ unit: '(m)^2', body: 'earth' });
    series[2][7] = new Field(grid, series[2][7].values, { unit: 'cm' });
    await expect(threeCorneredHat(series, { errors })).rejects.toThrow(/series\[2\]\[7\] differs .* unit/);
  },
);

test('two equal series have no error between them', async () => {
  const [first, second] = observe([wave(1, 1), wave(2, 1)]);
  expectClose((await threeCorneredHat([first, second, first], { errors: 'correlated' })).variances, [0, 2, 0], 1e-9);
});

test.each([
  [
    [
      [1, 2],
      [1, 2],
    ],
    /number of series must be from 3/,
  ],
  [
    [
      [1, 2],
      [1, 2],
      [1, 2, 3],
    ],
    /series\[2\] has 3 epochs/,
  ],
  [
    [
      [1, 2],
      [1, Number.NaN],
      [1, 2],
    ],
    /series\[1\]\[1\] must be finite/,
  ],
])('%j is refused', (series, message) => expect(threeCorneredHat(series)).rejects.toThrow(message));
