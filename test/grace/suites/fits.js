import { expect, test } from 'vitest';
import { fitSeasonal } from '../../../src/grace/index.js';
import { shiftBack } from '../../../src/grace/leakage/data-driven.js';
import { hilbertTransform, interpolate } from '../../../src/grace/leakage/hilbert.js';
import { Field, FieldSeries, regularGrid } from '../../../src/index.js';
import { errorLike, largestError } from '../../support/samples.js';
import { peers, sequence } from '../samples.js';

const { fit, pchip } = peers;
const fails = (code, message) => errorLike(expect, code, message);

test("a weighted fit has the values and standard errors of SciPy's curve_fit", () => {
  const { offset, trend, cycles, residuals, rms } = fitSeasonal(fit, { sigmas: fit.sigmas, epoch: 2005 });
  const estimates = [offset, trend, ...cycles.flatMap(({ amplitude, phase }) => [amplitude, phase])];
  for (const [index, { value, standardError: error }] of estimates.entries()) {
    expect(value / fit.estimates[index]).toBeCloseTo(1, 6);
    expect(error / fit.errors[index]).toBeCloseTo(1, 5);
  }
  expect(rms).toBeCloseTo(Math.hypot(...residuals) / Math.sqrt(residuals.length), 13);
});

test('a series of grids is fitted cell by cell', () => {
  const grid = regularGrid({ step: 180 });
  const fields = fit.values.map(
    (value, index) => new Field(grid, Float64Array.of(value, -2 * value, index ? 0 : Number.NaN, 1), { unit: 'm' }),
  );
  const { trend, cycles } = fitSeasonal(new FieldSeries(fields, fit.dates));
  const single = fitSeasonal(fit);
  expect([...trend.value.values]).toEqual(
    [single.trend.value, -2 * single.trend.value, Number.NaN, 0].map((value) =>
      Number.isNaN(value) ? value : expect.closeTo(value, 10),
    ),
  );
  expect(cycles[0].amplitude.standardError.values[1]).toBeCloseTo(2 * single.cycles[0].amplitude.standardError, 10);
  expect([trend.value.metadata.unit, cycles[0].phase.value.metadata.unit]).toEqual(['m/yr', 'degrees']);
});

test('refuses what the epochs cannot tell', () => {
  const yearly = { dates: sequence(12, (index) => 2004.25 + index), values: sequence(12, Math.sqrt) };
  expect(() => fitSeasonal(yearly)).toThrow(fails('ill-posed', /period of 1 years/));
  expect(() => fitSeasonal({ dates: [2004, 2005], values: [1, 2] }, { periods: [] })).toThrow(
    fails('ill-posed', /more epochs/),
  );
  expect(() => fitSeasonal({ dates: [2004], values: [Number.NaN] })).toThrow(fails('not-finite', /values\[0\]/));
});

test("gaps are filled as by SciPy's PCHIP", () => {
  const [times, values, targets] = [pchip.times, pchip.values, pchip.targets].map((list) => Float64Array.from(list));
  expect(largestError(interpolate(times, values, targets), pchip.results)).toBeLessThan(1e-13);
});

test.each([36, 49, 61])('the Hilbert transform of %d epochs turns a cosine into a sine, also across a gap', (count) => {
  const wave = (shape) => (time) => shape((6 * Math.PI * time) / count + 1);
  const times = Float64Array.from(sequence(count, Number));
  expect(largestError(hilbertTransform(times)(times.map(wave(Math.cos))), times.map(wave(Math.sin)))).toBeLessThan(
    1e-12,
  );
  const gapped = times.filter((time) => time !== 7);
  expect(largestError(hilbertTransform(gapped)(gapped.map(wave(Math.cos))), gapped.map(wave(Math.sin)))).toBeLessThan(
    0.05,
  );
});

test('leakage that each filtering advances by 20° and damps to 0.8 is taken back by as much', () => {
  const times = Float64Array.from(sequence(48, Number));
  const after = (filterings) =>
    times.map((time) => 0.8 ** filterings * Math.cos((Math.PI * time) / 6 + 0.1 + (filterings * Math.PI) / 9));
  const { values, phase } = shiftBack(after(1), after(2), hilbertTransform(times));
  expect(phase).toBeCloseTo(20, 10);
  expect(largestError(values, after(0))).toBeLessThan(1e-12);
});
