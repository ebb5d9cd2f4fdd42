import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Field } from '../../../src/core/field.js';
import { FieldSeries } from '../../../src/core/field-series.js';
import { gaussGrid, healpixGrid } from '../../../src/core/grids/grids.js';
import { regularGrid } from '../../../src/core/grids/regular-grid.js';
import { readField, readFieldSeries } from '../../../src/io/grids/index.js';
import { readGrid } from '../../support/readers.js';
import { errorLike } from '../../support/samples.js';
import { MONTHS, misplacement, placeField, placeSeries, WGS84, WRITERS } from './samples.js';

const GRID = regularGrid({ step: 30, west: -180 });
const BINARY = ['geotiff', 'netcdf', 'netcdf4', 'npz'];
const WITH_COORDINATES = [...BINARY, 'gdf', 'csv', 'xyz'];
const METADATA = {
  quantity: 'gravity-vector',
  component: 'north',
  unit: 'm/s^2',
  model: 'A & <B> "é" 日本 😀',
  body: 'earth',
  date: '2010-01-01',
  lmin: 2,
  lmax: 360,
  ellipsoid: WGS84,
  height: 0,
  tideSystem: 'zero-tide',
  zeroDegreeTerm: '−0.53 m, by recipe',
  method: 'one way of two',
  warning: 'below the reference sphere',
};

describe.each(WITH_COORDINATES)('%s', (format) => {
  test('keeps every node and every bit, on any region', async () => {
    const options = fc.record({
      step: fc.constantFrom(0.1, 1 / 12, 0.25, 2.5),
      registration: fc.constantFrom('node', 'cell'),
      rowOrder: fc.constantFrom('north-first', 'south-first'),
      corner: fc.tuple(fc.integer({ min: -180, max: 300 }), fc.integer({ min: -90, max: 60 })),
      size: fc.tuple(fc.integer({ min: 2, max: 9 }), fc.integer({ min: 2, max: 9 })),
    });
    const property = fc.asyncProperty(options, async ({ corner: [west, south], size, ...rest }) => {
      const region = { west, south, east: west + size[0] * rest.step, north: south + size[1] * rest.step };
      const field = placeField(regularGrid({ ...rest, region }));
      const columns = format === 'xyz' ? ['lon', 'lat', 'value'] : undefined;
      const back = await readField(await WRITERS[format](field), { columns });
      expect(misplacement(back)).toBeLessThan(1e-9);
      expect([...back.values].sort()).toEqual([...field.values].sort());
      expect(back.grid.latitudes[0]).toBeGreaterThan(back.grid.latitudes[1]);
      if (BINARY.includes(format)) expect(back.grid.geometry.registration).toBe(rest.registration);
    });
    await fc.assert(property, { seed: 6, numRuns: 8 });
  });

  test('keeps several fields apart, with gaps and extremes, gzipped too', async () => {
    const north = placeField(GRID, METADATA);
    const up = placeField(GRID, { ...METADATA, component: 'up', unit: 'mGal' }, 0.5);
    up.values.set([Number.NaN, -0, 1e9, 5e-324, -1e299]);
    const columns = format === 'xyz' ? ['lon', 'lat', 'north', 'up'] : undefined;
    const { variables } = await readGrid(gzipSync(await WRITERS[format]({ north, up })), { columns });
    expect(Object.keys(variables)).toEqual(['north', 'up']);
    expect([variables.north.values, variables.up.values]).toEqual([north.values, up.values]);
    if (['csv', 'xyz'].includes(format)) return;
    expect([variables.north.metadata, variables.up.metadata]).toEqual([north.metadata, up.metadata]);
  });
});

test.each([...BINARY, 'csv'])('%s keeps a series, and gives one date of it', async (format) => {
  const series = placeSeries(GRID, { quantity: 'water', unit: 'm' });
  const bytes = await WRITERS[format]({ water: series, mask: placeField(GRID, {}, 7) });
  const back = await readFieldSeries(bytes, BINARY.includes(format) ? {} : { variable: 'water' });
  expect(back.dates).toEqual(MONTHS.map(({ date }) => new Date(date)));
  expect(back.fields.map(({ values }) => values)).toEqual(series.fields.map(({ values }) => values));
  const may = await readField(bytes, { variable: 'WATER', date: '2002-05-16T06:00' });
  expect([misplacement(may, 0.25), may.metadata.date]).toEqual([0, '2002-05-16']);
  expect(misplacement(await readField(bytes, { variable: 'water', timeIndex: 2 }), 0.5)).toBe(0);
  if (!BINARY.includes(format)) return;
  expect([back.spans, back.metadata]).toEqual([series.spans, series.metadata]);
  expect(misplacement(await readField(bytes, { variable: 'water', date: '2019-12-31' }), 0.5)).toBe(0);
  expect(misplacement(await readField(bytes, { variable: 'mask' }), 7)).toBe(0);
});

test.each(['netcdf', 'netcdf4', 'npz', 'csv'])('%s keeps a Gauss grid', async (format) => {
  const { grid } = await readField(await WRITERS[format](placeField(gaussGrid(7))));
  expect(grid.equals(gaussGrid(7))).toBe(true);
});

test.each([...BINARY, 'npy'])('%s rounds to float32 on request', async (format) => {
  const field = placeField(GRID, {}, 0.1);
  const { values } = await readField(await WRITERS[format](field, { precision: 'float32' }), { grid: GRID });
  expect(values).toEqual(field.values.map(Math.fround));
});

test('.npy needs its grid, which may be HEALPix', async () => {
  const field = placeField(healpixGrid(2));
  const bytes = await WRITERS.npy({ a: field, b: field });
  await expect(readGrid(bytes)).rejects.toThrow(/shape \(2, 48\).*Set grid/);
  await expect(readGrid(bytes, { grid: GRID })).rejects.toThrow(errorLike(expect, 'size-mismatch', /\(2, 48\)/));
  expect((await readField(bytes, { grid: field.grid, variable: 'value_1' })).values).toEqual(field.values);
});

test('GTX tells a gap from a geoid height of −88.8888 m', async () => {
  const field = placeField(GRID, { unit: 'm' });
  field.values.set([Number.NaN, -88.8888]);
  const { grid, values } = await readField(await WRITERS.gtx(field));
  expect([grid.equals(GRID), values[0], values.subarray(2)]).toEqual([true, Number.NaN, field.values.subarray(2)]);
  expect(values[1]).toBeCloseTo(-88.8888, 4);
});

test.each([
  [{}, 'invalid-argument', /several variables.*"water", "mask"/],
  [{ variable: 'ice' }, 'invalid-argument', /"ice".*"water", "mask"/],
  [{ variable: 'water' }, 'invalid-argument', /3 dates, from 2002-04-16.*Set date or timeIndex/],
  [{ variable: 'water', date: '2010-01-01' }, 'out-of-span', /None is at 2010-01-01/],
  [{ variable: 'water', timeIndex: 3 }, 'out-of-span', /at most 2/],
  [{ variable: 'mask', date: 2002 }, 'invalid-argument', /no time axis/],
  [{ variable: 'mask', indices: { level: 0 } }, 'invalid-argument', /no dimension "level"/],
  [{ variable: 'mask', maxOutputBytes: 1000 }, 'limit-exceeded', /maxOutputBytes/],
  [{ variable: 'mask', signal: AbortSignal.abort() }, undefined, /abort/],
])('readField refuses %j', async (options, code, message) => {
  const bytes = await WRITERS.netcdf({ water: placeSeries(GRID), mask: placeField(GRID) });
  await expect(readField(bytes, options)).rejects.toThrow(code ? errorLike(expect, code, message) : message);
});

const ONE = placeField(GRID);
test.each([
  ['netcdf', { a: ONE, b: placeField(gaussGrid(3)) }, 'incompatible', /"b" is on a Gauss grid/],
  ['netcdf', { a: placeSeries(GRID), b: new FieldSeries([ONE], [2000]) }, 'incompatible', /other dates/],
  ['netcdf', { lat: ONE }, 'invalid-argument', /"lat" is taken/],
  ['npz', { 'a b': ONE, 'a/b': ONE }, 'invalid-argument', /"a\/b" is taken/],
  ['netcdf', {}, 'invalid-argument', /a Field/],
  ['netcdf', { a: [1] }, 'invalid-argument', /"a" must be a Field/],
  ['netcdf4', placeField(healpixGrid(1)), 'grid-unsuitable', /equal length/],
  ['gdf', placeSeries(GRID), 'not-representable', /no time axis/],
  ['gtx', placeField(GRID, { unit: 'mGal' }), 'incompatible', /mGal/],
])('the %s writer refuses what it cannot hold (%#)', async (format, data, code, message) => {
  await expect(WRITERS[format](data)).rejects.toThrow(errorLike(expect, code, message));
});

test('a series has one grid and one unit, and the metadata that its fields share', () => {
  const month = (model, unit = 'm', grid = GRID) => new Field(grid, new Float64Array(grid.size), { model, unit });
  const series = new FieldSeries([month('April'), month('May')], [2020.5, '2021-01-01']);
  expect([series.metadata, series.fields[0].metadata.date]).toEqual([{ unit: 'm' }, '2020-07-02']);
  expect(() => new FieldSeries([month('a'), month('b', 'cm')], [1, 2])).toThrow(/is in cm/);
  expect(() => new FieldSeries([month('a'), month('b', 'm', gaussGrid(1))], [1, 2])).toThrow(/Gauss/);
  expect(() => new FieldSeries([month('a')], [1, 2])).toThrow(/1 fields, but 2 dates/);
});
