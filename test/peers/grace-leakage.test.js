// The leakage corrections against the slow way: masks, analysis and synthesis on a grid, step by step.

import { beforeAll, describe, expect, test } from 'vitest';
import {
  analyzeLoads,
  basinMask,
  basinMean,
  filterSeries,
  forwardModel,
  gaussianFilter,
  removeMean,
  scaleFactors,
  synthesizeSeries,
} from '../../src/grace/index.js';
import { add, Field, FieldSeries, multiply, regularGrid } from '../../src/index.js';
import { BASIN, filter, LAND, lmax, remake, standardLoop, valuesOf } from '../grace/closed-loop.js';
import { changes, sequence, seriesOf } from '../grace/samples.js';
import { relativeError } from '../support/samples.js';

let loop;
beforeAll(async () => {
  loop = await standardLoop();
});

describe('against their definitions on a grid', () => {
  const grid = regularGrid({ step: 1, registration: 'cell' });
  const inside = basinMask(BASIN, grid);
  const outside = add(multiply(inside, -1), 1);
  const onGrid = (series) => synthesizeSeries(series, grid);
  const smooth = async (fields) => onGrid(filterSeries(await analyzeLoads(fields, { lmax }), filter));
  const leakedIn = async (fields) =>
    basinMean(await smooth(remake(fields, (field) => multiply(field, outside))), BASIN);
  let series;
  let once;
  beforeAll(async () => {
    series = removeMean(loop.series.select({ where: (_, index) => index % 7 === 0 }));
    once = await onGrid(filterSeries(series, filter));
  });

  test('iterative', async () => {
    const leakage = await leakedIn(await onGrid(filterSeries(series, gaussianFilter(50e3))));
    const expected = basinMean(once, BASIN).map((value, index) => value - leakage[index]);
    expect(relativeError(await valuesOf(series, { method: 'iterative' }), expected)).toBeLessThan(5e-3);
  });

  test('data-driven', async () => {
    const twice = await smooth(once);
    const stages = [once, twice, await smooth(twice)].map((fields) => basinMean(fields, BASIN));
    const leakage = [await leakedIn(once), await leakedIn(twice)];
    // ⟨𝓕g⟩ = ⟨g⟩ + Lk(g) + Dv(g)
    const deviation = leakage.map((leaked, stage) =>
      leaked.map((value, index) => stages[stage + 1][index] - stages[stage][index] - value),
    );
    const scaled = ([first, second]) => {
      const slope = first.reduce((sum, value, index) => sum + value * second[index], 0) / Math.hypot(...second) ** 2;
      return first.map((value) => slope * value);
    };
    const expected = stages[0].map((value, index) => value - scaled(leakage)[index] - scaled(deviation)[index]);
    expect(relativeError(await valuesOf(series, { method: 'data-driven' }), expected)).toBeLessThan(5e-3);
  });

  test('buffer zone', async () => {
    const intake = (await smooth(new FieldSeries([new Field(grid, outside.values, { unit: 'm' })], [2004]))).fields[0];
    const core = new Field(
      grid,
      intake.values.map((value) => (value <= 0.2 ? 1 : Number.NaN)),
    );
    const expected = basinMean(
      remake(once, (field) => multiply(field, core)),
      BASIN,
      { gaps: 'skip' },
    );
    expect(
      relativeError(await valuesOf(series, { method: 'buffer-zone', threshold: 0.2, step: 1 }), expected),
    ).toBeLessThan(5e-3);
  });

  test('forward modelling', async () => {
    const land = basinMask(LAND, grid);
    const ocean = multiply(add(multiply(land, -1), 1), LAND.share / (1 - LAND.share));
    const confine = (fields) =>
      remake(fields, (field) => add(multiply(field, land), multiply(ocean, -basinMean(field, LAND))));
    let estimate = confine(once);
    for (let step = 0; step < 3; step++) {
      const image = await smooth(estimate);
      estimate = confine(
        remake(estimate, (field, index) => add(field, add(once.fields[index], multiply(image.fields[index], -1)))),
      );
    }
    const options = { sources: LAND, iterations: 3 };
    expect(
      relativeError(await valuesOf(series, { method: 'forward-modeling', ...options }), basinMean(estimate, BASIN)),
    ).toBeLessThan(2e-3);
    const restored = await forwardModel(series, grid, { filter, ...options });
    expect(relativeError(basinMean(restored, BASIN), basinMean(estimate, BASIN))).toBeLessThan(1e-3);
    expect(restored.fields[0].values[0]).toBeNaN();
  });

  test.each(['least-squares', 'trend', 'annual'])(
    'scale factors by %s undo the damping of one degree',
    async (basis) => {
      const pattern = multiply(
        changes(12, 2),
        sequence(13, (l) => Number(l === 12)),
      );
      const waves = seriesOf(sequence(14, (index) => multiply(pattern, Math.cos(index / 2) + index / 9)));
      const model = await synthesizeSeries(waves, regularGrid({ step: 2, registration: 'cell' }));
      const factors = await scaleFactors(waves, model, { filter, basis });
      const damping = filter.apply(pattern).get(12, 0) / pattern.get(12, 0);
      expect(factors.values.toSorted()[8100] * damping).toBeCloseTo(1, 2);
    },
  );
});
