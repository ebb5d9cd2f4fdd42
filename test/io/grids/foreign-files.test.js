// Files that other libraries wrote, against what they read from them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fejerGrid } from '../../../src/core/grids/grids.js';
import { timeScaleOf } from '../../../src/io/grids/netcdf/cf-time.js';
import { encodeClassic } from '../../../src/io/grids/netcdf/classic-write.js';
import { encodeHdf5 } from '../../../src/io/grids/netcdf/hdf5.js';
import { readGrid } from '../../support/readers.js';

const casesOf = (name) => JSON.parse(readFileSync(new URL(`../../fixtures/${name}.json`, import.meta.url))).cases;

test.each(casesOf('grid-files'))('$name', async ({ file, values, dates, unit, options, needsGrid }) => {
  const grid = needsGrid && ((rows, columns) => fejerGrid({ rows, columns }));
  const { variables, notes } = await readGrid(Buffer.from(file, 'base64'), { ...options, grid });
  const [data, ...others] = Object.values(variables);
  expect([others, notes]).toEqual([[], []]);
  expect([...data.grid.latitudes, ...data.grid.longitudes]).toEqual([60, 0, -60, 0, 90, 180, 270]);
  expect((data.fields ?? [data]).flatMap((field) => [...field.values])).toEqual(
    values.map((value) => value ?? Number.NaN),
  );
  expect([data.dates, data.metadata.unit]).toEqual([dates?.map((date) => new Date(date)), unit]);
});

test('a further dimension is never cut silently', async () => {
  const { file } = casesOf('grid-files').find(({ name }) => name === 'a lone record variable');
  await expect(readGrid(Buffer.from(file, 'base64'))).rejects.toThrow(
    /"höhe" also runs along "t". Set indices.*0 to 1/,
  );
});

test.each([
  ...casesOf('cf-times'),
  { units: 'months since 1960-01-01', value: 505.5, date: '2002-02-15T00:00:00.000Z' },
  { units: 'years since 2000-07-01', value: 4, date: '2004-07-01T00:00:00.000Z' },
  { units: 'decimal years', value: 2020.5, date: '2020-07-02T00:00:00.000Z' },
  { units: 'days since 2001-01-01', calendar: '360_day', value: 45, date: '2001-02-15T00:00:00.000Z' },
])('$value $units, $calendar', ({ units, calendar, value, date }) => {
  expect(timeScaleOf(units, calendar).toDate(value).toISOString()).toBe(date);
});

/** The field z, of doubles on 2 × 2 nodes, beside a scalar time. */
async function fieldWith(attributes, values, encode = encodeClassic) {
  const variable = (name, dimensions, own, numbers) => {
    return { name, dimensions, attributes: own, bytesPerValue: 8, parts: [Float64Array.from(numbers)] };
  };
  const variables = [
    variable('lat', ['lat'], {}, [1, 0]),
    variable('lon', ['lon'], {}, [0, 1]),
    variable('time', [], { units: 'days since 2020-01-01' }, [31]),
    variable('z', ['lat', 'lon'], attributes, values),
  ];
  const dimensions = new Map(Object.entries({ lat: 2, lon: 2 }));
  return (await readGrid(await encode({ dimensions, attributes: {}, variables }))).variables.z;
}

test.each([1e20, -99.9])('the mark %s means no data, whichever of it and the values was a float32', async (mark) => {
  for (const stated of [mark, Math.fround(mark)]) {
    const { values } = await fieldWith({ missing_value: stated }, [mark, Math.fround(mark), mark * (1 + 1e-12), 5]);
    expect([...values]).toEqual([Number.NaN, Number.NaN, mark * (1 + 1e-12), 5]);
  }
});

test.each([encodeClassic, encodeHdf5])('a field that was cut from a series keeps its date: %#', async (encode) => {
  expect((await fieldWith({ coordinates: 'level time' }, [1, 2, 3, 4], encode)).metadata.date).toBe('2020-02-01');
});
