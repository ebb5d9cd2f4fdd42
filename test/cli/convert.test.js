import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Field, FieldSeries, regularGrid } from '../../src/index.js';
import { read, writeNetCdf } from '../../src/io/index.js';
import { ICGEM_1, TABLE } from '../io/format-samples.js';
import { encodeNpy } from '../support/npy.js';
import { workspace } from './command.js';

test('a time-variable model passes through .tsh and gzipped ICGEM whole', async () => {
  const space = workspace({ 'a.gfc': ICGEM_1 });
  expect(await space.run('convert a.gfc b.tsh')).toMatchObject({ code: 0, stderr: 'Wrote degrees 0 to 2 to b.tsh\n' });
  await space.run('convert b.tsh c.gfc.gz');
  expect(await read(gunzipSync(space.read('c.gfc.gz', null)))).toEqual(await read(Buffer.from(ICGEM_1)));
});

test('an array needs a date, and what it loses is told', async () => {
  const space = workspace({ 'a.gfc': ICGEM_1 });
  expect(await space.run('convert a.gfc b.npy')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/give --date/),
  });
  expect(space.list()).toEqual(['a.gfc']);
  expect((await space.run('convert a.gfc b.npy --date 2006')).stderr).toMatch(/^warning: .*GM, the radius/);
  expect((await read(space.read('b.npy', null))).coefficients.get(2, 0)).toBeCloseTo(-4.8e-4 + 12e-11, 18);
});

test('a bare table becomes a gravity model once it has its constants', async () => {
  const space = workspace({ 'a.txt': TABLE });
  expect(await space.run('convert a.txt b.gfc')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/--gm .* --reference-radius/),
  });
  await space.run('convert a.txt b.gfc --gm 4.9e12 --reference-radius 1738000 --input-tide-system tide-free');
  const { model } = await read(space.read('b.gfc', null));
  expect([model.name, model.gm, model.radius, model.tideSystem, model.coefficients.get(0, 0)]).toEqual([
    'a',
    4.9e12,
    1738000,
    'tide-free',
    1,
  ]);
});

test('a magnetic model at a date reads back as one', async () => {
  const space = workspace();
  await space.run('convert igrf14 field.txt --date 2020');
  const { model } = await read(space.read('field.txt', null));
  expect([model.radius, model.at().coefficients.get(1, 0)]).toEqual([6371200, -29403.41]);
});

test('a series of grids keeps its dates, and info describes it', async () => {
  const grid = regularGrid({ step: 45 });
  const fields = [1, 2].map(
    (factor) =>
      new Field(
        grid,
        new Float64Array(grid.size).map((_, node) => factor * node),
        { unit: 'm' },
      ),
  );
  const space = workspace({
    'a.nc': await writeNetCdf({ depth: new FieldSeries(fields, ['2020-01-15', '2020-02-15']) }),
  });
  expect(await space.run('convert a.nc b.tif')).toMatchObject({ code: 0 });
  expect(JSON.parse((await space.run('info b.tif --json')).stdout)).toMatchObject({
    kind: 'grid',
    format: 'geotiff',
    variables: [
      {
        name: 'depth',
        unit: 'm',
        rows: 5,
        north: 90,
        times: 2,
        span: { end: '2020-02-15' },
        maximum: 2 * (grid.size - 1),
      },
    ],
  });
  expect((await space.run('convert a.nc c.svg')).stderr).toMatch(/no time axis/);
  expect((await space.run('convert a.nc c.csv --time-index 1')).stderr).toMatch(/^warning: .*unit/);
  expect((await read(space.read('c.csv', null))).variables.depth.values).toEqual(fields[1].values);
});

test.each([
  ['convert egm96 a.doc', 2, /\.gfc.*\.tif/],
  ['convert egm96 a.gfc --precision float32', 2, /\.tsh/],
  ['convert egm96 a.tif --lmax 2', 1, /tesseral grid/],
])('%s is refused', async (line, code, message) => {
  expect(await workspace().run(line)).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

test('an array of several fields becomes bands, or the panels of one picture', async () => {
  const values = new Float64Array(2 * 3 * 4).map((_, node) => node);
  const space = workspace({ 'a.npy': encodeNpy(values, [2, 3, 4]) });
  await Promise.all(['a.tif', 'a.png'].map((name) => space.run(`convert a.npy ${name} --grid nodes`)));
  const { variables } = await read(space.read('a.tif', null));
  expect([...variables.value_0.values, ...variables.value_1.values]).toEqual([...values]);
  expect(space.read('a.png', 'latin1').slice(1, 4)).toBe('PNG');
});

test('coefficients, read or analysed, are drawn as a triangle', async () => {
  const space = workspace({ 'f.csv': 'lat,lon,value\n45,0,1\n45,120,2\n45,240,3\n-45,0,4\n-45,120,2\n-45,240,1\n' });
  await Promise.all(['convert egm96 a.svg --lmax 8', 'analyze f.csv --out b.svg'].map((line) => space.run(line)));
  expect(space.read('a.svg')).toContain('EGM96');
  for (const name of ['a.svg', 'b.svg']) expect(space.read(name)).toContain('Magnitude of the coefficient');
});
