import { describe, expect, test } from 'vitest';
import {
  convertSeries,
  correctGeometry,
  filterSeries,
  gaussianFilter,
  removeEarthquakes,
  removeGia,
  removeMean,
  removeTidalAliases,
  replaceLowDegrees,
  seriesFromModels,
} from '../../../src/grace/index.js';
import {
  Coefficients,
  decimalYear,
  evaluate,
  Field,
  FieldSeries,
  GRS80,
  gaussGrid,
  LoveNumbers,
  legendreFunctions,
  multiply,
  regularGrid,
} from '../../../src/index.js';
import { errorLike, largestError, randomCoefficients, relativeError } from '../../support/samples.js';
import { C20, changes, GM, month, RADIUS, radians, sequence, seriesOf, solution, span } from '../samples.js';

const fails = (code, message) => errorLike(expect, code, message);

describe('low degrees', () => {
  const tableOf = (spans, termsOf) => ({
    name: 'note',
    gm: GM,
    radius: RADIUS,
    tideSystem: 'zero-tide',
    records: spans.map((each, index) => ({
      span: each,
      terms: termsOf(index).map(([degree, order, value]) => ({ degree, order, value, sigma: 1e-11 })),
    })),
  });
  const laser = (spans) =>
    tableOf(spans, (index) => [[2, 0, C20 + index * 1e-10], ...(index ? [[3, 0, 9.57e-7]] : [])]);
  const series = seriesFromModels(sequence(3, (index) => solution(index)));

  test('are replaced, with a record, and C30 only where the table has it', () => {
    const degree1 = tableOf(sequence(3, month), (index) => [
      [1, 0, index],
      [1, 1, 5],
      [1, -1, 7],
    ]);
    const table = laser(sequence(3, month));
    const replaced = replaceLowDegrees(series, { degree1, c20: table, c30: table });
    expect(
      [
        [1, 0],
        [1, -1],
        [3, 0],
      ].map((term) => [...replaced.coefficient(...term)]),
    ).toEqual([
      [0, 1, 2],
      [7, 7, 7],
      [series.coefficient(3, 0)[0], 9.57e-7, 9.57e-7],
    ]);
    expect(replaced.epochs[1].replacements).toContainEqual({
      degree: 2,
      order: 0,
      table: 'note',
      span: month(1),
      original: series.coefficient(2, 0)[1],
      value: C20 + 1e-10,
    });
    expect(replaced.history.at(-1)).toBe('replaced C30 by note in 2 of 3 epochs');
    expect(
      replaceLowDegrees(series, { c30: table, c30From: '2004-03-01' }).epochs.map(
        ({ replacements }) => replacements.length,
      ),
    ).toEqual([0, 0, 1]);
  });

  test('months that the table misses fail, are dropped or are kept', () => {
    const c20 = laser([month(0)]);
    expect(() => replaceLowDegrees(series, { c20 })).toThrow(
      fails('out-of-span', /note for C20 has nothing for 2004-02-01 to 2004-03-01, 2004-03-01 to/),
    );
    expect(replaceLowDegrees(series, { c20, missing: 'drop' }).spans).toEqual([month(0)]);
    expect([...replaceLowDegrees(series, { c20, missing: 'keep' }).coefficient(2, 0)]).toEqual([
      C20,
      ...series.coefficient(2, 0).slice(1),
    ]);
  });

  test('overlapping months get their own records, and not that of a neighbour', () => {
    const spans = [span('2015-04-01', '2015-05-01'), span('2015-04-12', '2015-05-12')];
    const pair = seriesFromModels(spans.map((each, index) => solution(index, { span: each })));
    expect([...replaceLowDegrees(pair, { c20: laser(spans.toReversed()) }).coefficient(2, 0)]).toEqual([
      C20 + 1e-10,
      C20,
    ]);
    expect(() => replaceLowDegrees(pair, { c20: laser([spans[0]]) })).toThrow(/nothing for 2015-04-12/);
  });

  test('follow the radius of the series, and bring their tide system', () => {
    const models = sequence(2, (index) => solution(index, { radius: 6378136.46, tideSystem: 'tide-free' }));
    for (const { coefficients } of models) coefficients.set(2, 0, C20 + 4.17e-9);
    const replaced = replaceLowDegrees(seriesFromModels(models), { c20: laser(sequence(2, month)) });
    expect(replaced.coefficient(2, 0)[0]).toBeCloseTo(C20 * (RADIUS / 6378136.46) ** 2, 18);
    expect(replaced.tideSystem).toBe('zero-tide');
    expect(() => replaceLowDegrees(seriesFromModels(models), { c20: laser([month(0)]), missing: 'keep' })).toThrow(
      /tide system/,
    );
  });

  test('are replaced as far as the series reaches, and refused beyond', () => {
    const degree1 = tableOf(sequence(3, month), (index) => [[1, 0, index]]);
    const low = series.select({ lmax: 1 });
    expect([...replaceLowDegrees(low, { degree1 }).coefficient(1, 0)]).toEqual([0, 1, 2]);
    expect(() => replaceLowDegrees(low, { c20: laser(sequence(3, month)) })).toThrow(/degree 1, so it has no C20/);
  });

  test('refuse the wrong table, and a series without its mean', () => {
    const table = laser(sequence(3, month));
    expect(() => replaceLowDegrees(series, { degree1: table })).toThrow(fails('incompatible', /no degree 1.*TN-13/));
    expect(() => replaceLowDegrees(removeMean(series), { c20: table })).toThrow(
      fails('incompatible', /before removing/),
    );
  });
});

test('GIA is its rates times the time from the epoch, from degree 2 on', () => {
  const rates = changes(4, 7);
  const series = seriesOf(sequence(13, () => Coefficients.zeros(6)));
  const corrected = removeGia(series, { name: 'ice', rates }, { epoch: 2003 });
  expect(
    relativeError(
      corrected.coefficient(4, -3),
      series.dates.map((date) => (2003 - decimalYear(date)) * rates.get(4, -3)),
    ),
  ).toBeLessThan(1e-14);
  expect([corrected.coefficient(1, 1)[5], corrected.coefficient(5, 1)[5]]).toEqual([0, 0]);
  expect(
    removeGia(series, { name: 'ice', rates })
      .coefficient(2, 0)
      .reduce((sum, value) => sum + value),
  ).toBeCloseTo(0, 22);
  expect(() => removeGia(filterSeries(series, gaussianFilter(3e5)), { name: 'ice', rates })).toThrow(
    fails('incompatible', /unfiltered.*Gaussian 300 km/),
  );
});

describe('the geometric correction', () => {
  const lmax = 14;
  const loveNumbers = new LoveNumbers({ name: 'rigid', k: new Float64Array(lmax + 1) });
  const load = randomCoefficients(lmax, 3);

  test.each([
    ['the ellipsoid', undefined, 'mass'],
    ['topography', multiply(randomCoefficients(6, 2), 400), 'mass'],
    ['the ellipsoid as pressure', undefined, 'pressure'],
  ])('recovers a load that lies on %s from its potential', async (_, topography, kind) => {
    // The Stokes coefficients of point masses at their true distances from the centre.
    const grid = gaussGrid(31);
    const nodes = grid.nodes();
    const density = await evaluate(load, nodes);
    const heights = topography ? await evaluate(topography, nodes) : density.map(() => 0);
    const legendre = await legendreFunctions({ lat: grid.latitudes }, { lmax });
    const sums = sequence(lmax + 1, (l) => sequence(l + 1, () => [0, 0]));
    for (const [node, lat] of nodes.lat.entries()) {
      const row = Math.floor(node / grid.columns);
      const distance = 6356752.31414 / Math.sqrt(1 - 0.0066943800229 * Math.cos(radians(lat)) ** 2) + heights[node];
      const weight = kind === 'pressure' ? 9.80665 / GRS80.normalGravity(lat) : 1;
      const mass = (weight * density[node] * grid.weights[row]) / grid.columns;
      const lon = radians(nodes.lon[node]);
      for (let l = 0, at = row * legendre.stride; l <= lmax; l++) {
        const factor = (3 * mass * (distance / RADIUS) ** (l + 2)) / (5517 * RADIUS * (2 * l + 1));
        for (let m = 0; m <= l; m++, at++) {
          sums[l][m][0] += factor * legendre.values[at] * Math.cos(m * lon);
          sums[l][m][1] += factor * legendre.values[at] * Math.sin(m * lon);
        }
      }
    }
    const stokes = Coefficients.zeros(lmax);
    for (const [l, orders] of sums.entries()) {
      for (const [m, [cosine, sine]] of orders.entries()) {
        stokes.set(l, -m, sine);
        stokes.set(l, m, cosine);
      }
    }
    const errorOf = async (series) =>
      relativeError(
        (await convertSeries(series, 'surface-density', { loveNumbers })).epochs[0].coefficients.values,
        load.values,
      );
    expect(await errorOf(seriesOf([stokes]))).toBeGreaterThan(0.02);
    expect(
      await errorOf(await correctGeometry(seriesOf([stokes]), { loveNumbers, topography, load: kind })),
    ).toBeLessThan(1e-8);
  });
});

describe('signals in time', () => {
  const dates = seriesOf(sequence(120, () => Coefficients.zeros(0))).dates;
  const years = dates.map((date) => decimalYear(date));
  const hydrology = (year) =>
    3 + 0.2 * (year - 2004) + Math.cos(2 * Math.PI * year - 1) + 0.3 * Math.sin(4 * Math.PI * year);

  test('only the tidal aliases that are asked for go', () => {
    const alias = (days, index) => Math.cos((2 * Math.PI * dates[index].getTime()) / (days * 86_400_000) + days);
    const kept = years.map(
      (year, index) => hydrology(year) + alias(171.2, index) + alias(322.1, index) + alias(2725.4, index),
    );
    const values = kept.map((value, index) => value + alias(161, index) + 2 * alias(1362.7, index));
    expect(largestError(removeTidalAliases({ dates, values }, ['S2', 'K2']), kept)).toBeLessThan(1e-8);
    const series = seriesOf(values.map((value) => new Coefficients(0, Float64Array.of(value, 0))));
    expect(largestError(removeTidalAliases(series, ['S2', 'K2']).coefficient(0, 0), kept)).toBeLessThan(1e-8);
    expect(() => removeTidalAliases(series.select({ to: 2005 }), ['S2'])).toThrow(
      fails('ill-posed', /16 unknowns.*12 epochs/),
    );
  });

  const region = { west: 170, east: -150, south: -30, north: 30 };
  const quake = (year, date, step, relaxation) =>
    year < date ? 0 : step + relaxation * (1 - Math.exp((date - year) / 0.4));
  const events = [2001, 2006.3, 2010.9, 2030].map((date) => ({ name: 'Tonga', date, relaxation: 0.4, region }));
  const seismic = (year) => quake(year, 2006.3, -5, 2) + quake(year, 2010.9, 1, -3);

  test('earthquakes go within their box, and the trend and the seasons stay', async () => {
    const grid = regularGrid({ step: 30 });
    const fields = years.map(
      (year) => new Field(grid, new Float64Array(grid.size).fill(hydrology(year) + seismic(year))),
    );
    const corrected = await removeEarthquakes(new FieldSeries(fields, dates), events);
    const at = (series, row, column) => series.map(({ values }) => values[12 * row + column]);
    expect(largestError(at(corrected.fields, 3, 6), years.map(hydrology))).toBeLessThan(1e-9);
    for (const edge of [
      [2, 6],
      [3, 7],
      [3, 5],
    ])
      expect(at(corrected.fields, ...edge)).toEqual(at(fields, ...edge));
  });

  test('earthquakes go from coefficients', async () => {
    const everywhere = events.map((event) => ({ ...event, region: { west: 0.1, east: 360.1, south: -90, north: 90 } }));
    const sets = years.map((year) => new Coefficients(0, Float64Array.of(hydrology(year) + seismic(year), 0)));
    const where = (_, index) => index < 50 && index % 5 === 0;
    const corrected = await removeEarthquakes(
      seriesOf(sets, { quantity: 'water-height' }).select({ where }),
      everywhere,
    );
    expect(largestError(corrected.coefficient(0, 0), years.filter(where).map(hydrology))).toBeLessThan(1e-9);
  });
});
