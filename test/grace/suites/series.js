import { describe, expect, test } from 'vitest';
import {
  addToSeries,
  analyzeLoads,
  basinMean,
  basinSeries,
  basinTotal,
  CoefficientSeries,
  convertSeries,
  degreeAmplitudes,
  filterSeries,
  gaussianFilter,
  removeMean,
  SERIES_QUANTITIES,
  seriesFromModels,
  seriesStatistics,
  subtractFromSeries,
  swensonFilter,
  synthesizeSeries,
} from '../../../src/grace/index.js';
import {
  Coefficients,
  Field,
  FieldSeries,
  GRS80,
  LoveNumbers,
  latitudeGrid,
  multiply,
  regularGrid,
} from '../../../src/index.js';
import { errorLike, largestError, relativeError } from '../../support/samples.js';
import { box, changes, GM, month, polygon, RADIUS, radians, sequence, seriesOf, solution, span } from '../samples.js';

const fails = (code, message) => errorLike(expect, code, message);
const MONTHS = sequence(4, (index) => solution(index));

describe('a series of solutions', () => {
  test('sorts its epochs, and knows its gaps and overlaps', () => {
    // GRACE's closest neighbours, which share 19 days.
    const spans = [
      span('2015-07-01', '2015-08-01'),
      span('2015-04-12', '2015-05-12'),
      span('2015-04-01', '2015-05-01'),
    ];
    const series = seriesFromModels(spans.map((each, index) => solution(index, { span: each })));
    expect(series.spans).toEqual(spans.toReversed());
    expect(series.gaps).toEqual([span('2015-05-12', '2015-07-01')]);
    expect(series.overlaps).toEqual([span('2015-04-12', '2015-05-01')]);
    expect([...series.coefficient(3, -2)]).toEqual([2, 1, 0].map((index) => MONTHS[index].coefficients.get(3, -2)));
  });

  test('refuses a misspelt property, which would make water heights Stokes coefficients', () => {
    const epochs = [{ span: { start: 2004, end: 2004.1 }, coefficients: Coefficients.zeros(2) }];
    expect(() => new CoefficientSeries(epochs, { quantiy: 'water-height' })).toThrow(/no option "quantiy"/);
    expect(() => new CoefficientSeries(epochs, { tideSystem: 'zero' })).toThrow(/tideSystem must be one of/);
  });

  test('selects by date, by test and by degree', () => {
    const series = seriesFromModels(MONTHS);
    const part = series.select({ from: '2004-02-01', to: 2004.25, lmax: 3 });
    expect([part.spans, part.lmax]).toEqual([[month(1), month(2)], 3]);
    expect(series.select({ where: (_, index) => index === 3 }).spans).toEqual([month(3)]);
    expect(() => series.select({ from: 2010 })).toThrow(fails('out-of-span', /2004-01-01 to 2004-05-01/));
  });

  test.each([
    ['a month twice', solution(1, { name: 'again', span: span('2004-02-04', '2004-03-01') }), /twice: month 1.*again/],
    ['mixed degrees', solution(4, { lmax: 4 }), /degrees are mixed.*lmax 4/],
    ['mixed tide systems', solution(4, { tideSystem: 'tide-free' }), /tide systems are mixed.*month 4 is tide-free/],
    ['a change among whole fields', solution(4, { coefficients: changes(6, 1) }), /month 4 is a change/],
    ['a static model', solution(4, { span: undefined }), /month 4 has no time span/],
  ])('refuses %s by name', (_, model, message) => {
    expect(() => seriesFromModels([...MONTHS, model])).toThrow(fails('incompatible', message));
  });

  test('cuts mixed degrees when told, and sees a tide system that is not labelled', () => {
    expect(seriesFromModels([...MONTHS, solution(4, { lmax: 4 })], { lmax: 4 }).lmax).toBe(4);
    expect(() => seriesFromModels(MONTHS, { lmax: 7 })).toThrow(fails('incompatible', /ends at degree 6/));
    const unlabeled = solution(4, { tideSystem: 'unknown' });
    expect(seriesFromModels([...MONTHS, unlabeled]).tideSystem).toBe('zero-tide');
    unlabeled.coefficients.set(2, 0, unlabeled.coefficients.get(2, 0) + 4.2e-9);
    expect(() => seriesFromModels([...MONTHS, unlabeled])).toThrow(fails('incompatible', /tide systems/));
  });

  test('one field under other constants is no change', () => {
    const [gm, radius] = [3.986004418e14, 6378137];
    const coefficients = multiply(
      MONTHS[0].coefficients,
      sequence(7, (l) => (l ? (GM / gm) * (RADIUS / radius) ** l : 1)),
    );
    const series = removeMean(seriesFromModels([solution(1, { gm, radius, coefficients }), MONTHS[0]]));
    expect([series.gm, series.radius]).toEqual([GM, RADIUS]);
    expect(Math.max(...series.epochs[0].coefficients.values.map(Math.abs))).toBeLessThan(1e-19);
  });
});

describe('arithmetic', () => {
  const series = seriesFromModels(MONTHS);

  test('removes the mean of a baseline, or a background', () => {
    const [a, b, c] = series.coefficient(4, 1);
    expect(removeMean(series, { to: '2004-03-01' }).coefficient(4, 1)[2]).toBeCloseTo(c - (a + b) / 2, 24);
    expect(subtractFromSeries(series, MONTHS[0]).coefficient(4, 1)[2]).toBe(c - a);
    expect(() => subtractFromSeries(series, solution(0, { tideSystem: 'tide-free' }))).toThrow(/tide systems/);
  });

  test('adds another series by span, over a range of degrees', () => {
    const other = seriesOf(sequence(3, (seed) => changes(8, seed + 9)));
    expect(() => addToSeries(series, other)).toThrow(fails('out-of-span', /nothing for 2004-04-01 to 2004-05-01/));
    expect(addToSeries(series, other, { missing: 'drop' })).toHaveLength(3);
    const sum = addToSeries(series, other, { lmin: 3, lmax: 5, missing: 'keep' });
    for (const l of [2, 3, 5, 6]) {
      const added = l === 3 || l === 5 ? other.coefficient(l, -2) : [];
      expect(sum.coefficient(l, -2)).toEqual(
        series.coefficient(l, -2).map((value, index) => value + (added[index] ?? 0)),
      );
    }
    expect(sum.history.at(-1)).toMatch(/degrees 3 to 5. Not covered, and kept as they were: 2004-04-01/);
  });

  test('gives statistics and degree amplitudes', () => {
    const sets = [1, 2, 6].map((value) => new Coefficients(2, new Float64Array(12).fill(value)));
    const statistics = Object.entries(seriesStatistics(seriesOf(sets))).map(([name, set]) => [name, set.get(2, -1)]);
    expect(Object.fromEntries(statistics)).toEqual({
      mean: 3,
      standardDeviation: Math.sqrt(7),
      rms: expect.closeTo(Math.sqrt(41 / 3), 14),
      minimum: 1,
      maximum: 6,
    });
    const { amplitude, rms, cumulative } = degreeAmplitudes(seriesOf([sets[1]]));
    expect([amplitude[2], rms[2], cumulative[2]]).toEqual([Math.sqrt(20), 2, 6]);
    expect(degreeAmplitudes(seriesOf(sets)).rms[1]).toBeCloseTo(Math.sqrt(41 / 3), 14);
  });
});

describe('quantities', () => {
  const loveNumbers = new LoveNumbers({ name: 'round', h: [0, -0.3, -1], k: [0, 0, -0.3], l: [0, 0.1, 0.02] });
  const zonal = Coefficients.zeros(2);
  zonal.set(2, 0, 1e-10);
  const meridian = latitudeGrid({ latitudes: [90, 30], columns: 1 });
  const at = async (options, row = 0) =>
    (await synthesizeSeries(seriesOf([zonal]), meridian, { loveNumbers, ...options })).fields[0].values[row];
  const geoid = RADIUS * 1e-10 * Math.sqrt(5);
  const density = (geoid * 5517 * 5) / (3 * 0.7);

  test.each([
    ['geoid', geoid],
    ['potential', (geoid * GM) / RADIUS ** 2],
    ['gravity-anomaly', (geoid * GM) / RADIUS ** 3],
    ['gravity-disturbance', (3 * geoid * GM) / RADIUS ** 3],
    ['surface-density', density],
    ['water-height', density / 1000],
    ['bottom-pressure', density * 9.80665],
    ['vertical-displacement', -geoid / 0.7],
  ])('%s of degree 2 at the pole', async (quantity, expected) => {
    expect((await at({ quantity })) / expected).toBeCloseTo(1, 13);
  });

  test('horizontal displacement is the slope', async () => {
    const north = await at({ quantity: 'horizontal-displacement', component: 'north' }, 1);
    expect(north / (((geoid * 0.02) / 0.7) * 1.5 * Math.sin(radians(60)))).toBeCloseTo(1, 12);
  });

  test('on the ellipsoid a load at the pole is continued by (R/r)^(l+2)', async () => {
    const ratio = RADIUS / (6378137 * (1 - 1 / 298.257222101));
    expect((await at({ ellipsoid: GRS80, waterDensity: 1025 })) / ((density / 1025) * ratio ** 4)).toBeCloseTo(1, 11);
  });

  test('every quantity converts to every other', async () => {
    const series = seriesOf([changes(6, 1)]);
    const from2 = (each) => [2, 3, 6].map((l) => each.coefficient(l, -2)[0]);
    for (const first of Object.keys(SERIES_QUANTITIES)) {
      for (const second of Object.keys(SERIES_QUANTITIES)) {
        const direct = await convertSeries(series, second);
        expect(
          relativeError(from2(await convertSeries(await convertSeries(series, first), second)), from2(direct)),
        ).toBeLessThan(1e-14);
      }
    }
  });

  test('refuses Love numbers that end too early, and decorrelation of water height', async () => {
    const series = seriesOf([changes(6, 1)]);
    await expect(convertSeries(series, 'water-height', { loveNumbers })).rejects.toThrow(/degree 2/);
    const water = await convertSeries(series, 'water-height');
    expect(() => filterSeries(water, swensonFilter())).toThrow(fails('incompatible', /needs Stokes/));
  });
});

describe('grids and basins', () => {
  const series = seriesOf(sequence(3, (seed) => changes(16, seed + 1)));
  const grid = regularGrid({ step: 0.5, registration: 'cell' });
  const basin = polygon([
    [-20, 40],
    [15, 35],
    [30, 70],
    [-10, 62],
  ]);

  test.each([[undefined], [GRS80]])(
    'a basin series is the mean and the total of the filtered grids',
    async (ellipsoid) => {
      const filter = swensonFilter();
      const grids = await synthesizeSeries(filterSeries(series, filter), grid, { ellipsoid });
      const result = await basinSeries(series, basin, { filter, ellipsoid });
      expect(grids.spans).toEqual(series.spans);
      expect(relativeError(result.values, basinMean(grids, basin))).toBeLessThan(2e-3);
      expect(relativeError(result.gigatons, basinTotal(grids, basin))).toBeLessThan(2e-3);
    },
  );

  test('the whole field has no basin series', async () => {
    await expect(basinSeries(seriesFromModels(MONTHS), basin)).rejects.toEqual(fails('incompatible', /removeMean/));
  });

  test('a regional load keeps its mass, however it is smoothed', async () => {
    const region = regularGrid({ step: 1, registration: 'cell', region: { west: 10, east: 20, south: 0, north: 10 } });
    const load = new Field(region, new Float64Array(100).fill(250).fill(Number.NaN, 50), { unit: 'kg/m^2' });
    const loads = await analyzeLoads(new FieldSeries([load], ['2004-01-10']), { lmax: 20 });
    const { gigatons } = await basinSeries(loads, polygon(box(-180, 180, -90, 90)), { filter: gaussianFilter(1e6) });
    expect(loads.spans).toEqual([month(0)]);
    expect(largestError(gigatons, [(250 * polygon(box(10, 20, 5, 10)).area) / 1e12])).toBeLessThan(1e-7);
  });
});
