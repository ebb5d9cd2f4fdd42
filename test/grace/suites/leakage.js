import { beforeAll, describe, expect, test } from 'vitest';
import {
  analyzeLoads,
  basinMask,
  basinSeries,
  chainFilters,
  convertSeries,
  filterSeries,
  removeMean,
  swensonFilter,
} from '../../../src/grace/index.js';
import { add, FieldSeries, multiply } from '../../../src/index.js';
import { errorLike, relativeError } from '../../support/samples.js';
import { BASIN, closedLoop, filter, LAND, lmax, remake, standardLoop, valuesOf } from '../closed-loop.js';
import { box, polygon, sequence } from '../samples.js';

const fails = (code, message) => errorLike(expect, code, message);
let loop;
beforeAll(async () => {
  loop = await standardLoop();
});

describe('in a closed loop', () => {
  test.each([
    ['additive', 0.4],
    ['multiplicative', 1],
    ['scaling', 0.2],
    ['grid-scaling', 0.3],
    ['forward-modeling', 0.1],
    ['data-driven', 0.2],
    ['data-driven-phase', 0.2],
    ['buffer-zone', 1],
  ])('%s leaves less than %d of the uncorrected error', async (method, share) => {
    const leakage = { method, model: loop.model, sources: LAND };
    expect(await loop.error({ filter, leakage })).toBeLessThan(share * (await loop.error({ filter })));
  });

  test('the methods that assume a quiet or uniform basin help where it is one', async () => {
    const { error, model } = await closedLoop({ months: 6, step: 2, lmax, isQuiet: true });
    const uncorrected = await error({ filter });
    for (const method of ['multiplicative', 'iterative', 'buffer-zone']) {
      expect(await error({ filter, leakage: { method, model, step: 2 } }), method).toBeLessThan(0.7 * uncorrected);
    }
  });

  test('with the truth as its model, the additive correction is exact, for any filter', async () => {
    const leakage = { method: 'additive', model: loop.truth };
    expect(await loop.error({ filter: chainFilters(swensonFilter(), filter), leakage })).toBeLessThan(1e-12);
  });

  test('a uniform basin among other signals is restored by the multiplicative correction', async () => {
    const basin = polygon(box(-70, -50, -10, 6));
    const mask = basinMask(basin, loop.truth.grid);
    const outside = add(multiply(mask, -1), 1);
    const levels = sequence(24, (index) => (index - 11.5) / 50);
    const model = remake(loop.truth, (field, index) => add(multiply(field, outside), multiply(mask, levels[index])));
    const series = removeMean(await analyzeLoads(model, { lmax }));
    const { values, uncorrected } = await basinSeries(series, basin, {
      filter,
      leakage: { method: 'multiplicative', model },
    });
    expect(relativeError(uncorrected, levels)).toBeGreaterThan(0.3);
    expect(relativeError(values, levels)).toBeLessThan(5e-3);
  });
});

test('a filter that mixes degrees acts on the Stokes coefficients, whatever the series holds', async () => {
  const destriping = chainFilters(swensonFilter(), filter);
  const expected = (await basinSeries(filterSeries(loop.series, destriping), BASIN)).values;
  expect(
    relativeError(await valuesOf(await convertSeries(loop.series, 'water-height'), undefined, destriping), expected),
  ).toBeLessThan(1e-12);
});

test('refuses what a method cannot do', async () => {
  const refuses = (series, basin, leakage, code, message) =>
    expect(basinSeries(series, basin, { filter, leakage })).rejects.toEqual(fails(code, message));
  const { series, model } = loop;
  const short = new FieldSeries(model.fields.slice(1), model.dates.slice(1));
  await refuses(series, BASIN, { method: 'scaling', model: short }, 'out-of-span', /model has nothing for 2004-01-01/);
  await refuses(series, BASIN, { method: 'additive' }, 'invalid-argument', /leakage.model/);
  await refuses(filterSeries(series, filter), BASIN, { method: 'iterative' }, 'incompatible', /has passed a filter/);
  await refuses(series, polygon(box(0, 3, 0, 3)), { method: 'buffer-zone', step: 2 }, 'ill-posed', /too small/);
  await refuses(
    series,
    polygon(box(0, 3, 0, 3)),
    { method: 'forward-modeling', sources: LAND },
    'incompatible',
    /Only 0 %/,
  );
  await refuses(series.select({ to: '2004-03-01' }), BASIN, { method: 'data-driven' }, 'ill-posed', /3 epochs/);
});
