import { expect, test } from 'vitest';
import { regularGrid } from '../../src/core/grids/regular-grid.js';
import { readField } from '../../src/io/grids/index.js';
import { placeSeries, WRITERS } from '../io/grids/samples.js';
import { largestError } from '../support/samples.js';
import { workspace } from './command.js';

const TABLE = '0 0 2 0\n1 0 1 0\n1 1 3 -4\n';
const numbers = (text) => text.replace(/^#.*/gm, '').trim().split(/\s+/).map(Number);

test('every extension gives its format, and analyze reads them back', async () => {
  const space = workspace({ 'c.txt': TABLE });
  const names = ['tif', 'nc', 'nc4', 'h5', 'gdf', 'npy', 'npz', 'csv', 'xyz', 'gtx', 'proj.tif'].map(
    (end) => `f.${end}`,
  );
  expect(await space.run(`synthesize c.txt --step 30 --out ${names.join(' --out ')}`)).toMatchObject({ code: 0 });
  const grid = regularGrid({ step: 30, west: -180 });
  const { lat, lon } = grid.nodes();
  const expected = lat.map((latitude, node) => {
    const [phi, lambda] = [latitude, lon[node]].map((angle) => (angle * Math.PI) / 180);
    return 2 + Math.sqrt(3) * (Math.sin(phi) + Math.cos(phi) * (3 * Math.cos(lambda) - 4 * Math.sin(lambda)));
  });
  for (const name of names) {
    const { values } = await readField(space.read(name, null), { grid });
    expect(largestError(values, expected), name).toBeLessThan(/gtx|proj/.test(name) ? 1e-6 : 1e-13);
  }
  expect(space.read('f.proj.tif', 'latin1')).toContain('geoid_undulation');
  for (const source of ['f.tif', 'f.nc4', 'f.npy --grid nodes --west=-180']) {
    const { stdout } = await space.run(`analyze ${source} --lmax 1`);
    expect(largestError(numbers(stdout), numbers(TABLE)), source).toBeLessThan(1e-13);
  }
});

test('analyze chooses a date, and fills gaps only on request', async () => {
  const water = placeSeries(regularGrid({ step: 90, registration: 'cell' }));
  for (const [time, { values }] of water.fields.entries()) values.fill(8 * time).fill(Number.NaN, 4);
  const space = workspace({ 'w.nc': await WRITERS.netcdf({ water }) });
  expect(await space.run('analyze w.nc')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/w.nc: .*--time-index/),
  });
  expect((await space.run('analyze w.nc --time-index 1')).stderr).toMatch(/4 of 8 nodes.*--gap-value/);
  const { stdout } = await space.run('analyze - --date 2019-12-05 --gap-value 0 --lmax 0', {
    input: space.read('w.nc', null),
  });
  expect(numbers(stdout)[2]).toBeCloseTo(8, 13);
});
