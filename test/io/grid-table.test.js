import { expect, test } from 'vitest';
import { Field, gaussGrid } from '../../src/index.js';
import { formatGridCsv } from '../../src/io/grids/grid-csv.js';
import { readGridTable } from '../../src/io/grids/grid-table.js';
import { errorLike } from '../support/samples.js';
import { inPieces } from './icgem-samples.js';

const read = (text, options) => readGridTable(inPieces(Buffer.from(text), 50), options);
const TABLE = 'lat,lon,t\n45,0,1\n45,180,2\n-45,0,3\n-45,180,4.5\n';

test('a written grid reads back with its nodes and its values', async () => {
  const grid = gaussGrid(5);
  const field = new Field(
    grid,
    Float64Array.from({ length: grid.size }, (_, index) => Math.sin(index)),
  );
  const back = await read([...formatGridCsv(field, 'value')].join(''));
  expect([back.grid.equals(grid), back.values]).toEqual([true, field.values]);
});

test.each([
  ['Lon;Height (m);Lat\r\n180;4,5;-45\r\n0;1;45\r\n0;3;-45\r\n180;2;45\r\n', {}],
  [TABLE.replaceAll('\n', ',note\n'), { column: 'T' }],
])('rows and columns may come in any sequence: %j', async (text, options) => {
  const { grid, values } = await read(text, options);
  expect([[...grid.latitudes], [...values]]).toEqual([
    [45, -45],
    [1, 2, 3, 4.5],
  ]);
});

test.each([
  [TABLE.replace('45,0,1\n', ''), 'grid-unsuitable', /3 rows.*4 nodes/],
  [TABLE.replace('45,0,1', '45,180,1'), 'invalid-file', /Line 3.*second time/],
  [TABLE.replace('4.5', 'NaN'), 'invalid-file', /Line 5: the value "NaN"/],
  [TABLE.replace('4.5', '"4,500"'), 'invalid-file', /could be 4.500 or 4500/],
  [TABLE.replaceAll('\n', ',9\n'), 'invalid-file', /several columns.*"t", "9"/],
  ['lat,lon\n0,0\n', 'invalid-file', /no column of values/],
  ['lat,lon,t\n', 'invalid-file', /no rows/],
])('refuses %j', async (text, code, message) => {
  await expect(read(text)).rejects.toThrow(errorLike(expect, code, message));
});
