import { decode } from 'fast-png';
import { fromArrayBuffer } from 'geotiff';
import { expect, test } from 'vitest';
import { cells, GM, pointMass, workspace } from './command.js';

const openTiff = async (bytes) => (await fromArrayBuffer(Uint8Array.from(bytes).buffer)).getImage();

test('one run writes the EGM96 geoid in every format', async () => {
  const { run, read, list } = workspace();
  const result = await run('grid --quantity geoid --step 300m --out g.TIF --out g.png --out g.svg --out g.csv');
  expect(result).toMatchObject({
    code: 0,
    stdout: '',
    stderr: expect.stringMatching(/official recipe.*37 × 72 nodes/s),
  });
  expect(result.stderr).not.toContain('\r');
  expect(list()).toEqual(['g.TIF', 'g.csv', 'g.png', 'g.svg']);

  const [header, ...rows] = cells(read('g.csv'));
  expect([header, rows[0].slice(0, 2), rows.at(-1).slice(0, 2)]).toEqual([
    ['lat', 'lon', 'geoid_m'],
    ['90', '-180'],
    ['-90', '175'],
  ]);
  // NGA's grid has 13.606 m at the north pole, 17.162 m at 0°N 0°E and −29.534 m at the south pole.
  const heights = rows.map((row) => Number(row[2]));
  expect([0, 18 * 72 + 36, 36 * 72].map((node) => heights[node])).toEqual(
    [13.606, 17.162, -29.534].map((height) => expect.closeTo(height, 2)),
  );

  const image = await openTiff(read('g.TIF', null));
  expect([...(await image.readRasters())[0]]).toEqual(heights);
  expect(image.getGeoKeys()).toMatchObject({ GeographicTypeGeoKey: 4326, GTRasterTypeGeoKey: 2 });
  expect(decode(read('g.png', null)).width).toBe(1920);
  expect(read('g.svg')).toContain('>Geoid height from EGM96<');
});

test('cells of a region, at a height, on another body, in mGal', async () => {
  const { run, read } = workspace({ 'io.gfc': pointMass({ gm: 5.96e12, radius: 1821000 }) });
  const flags = '--quantity gravitation --cell --step 3600s --region -2/1/-1/1 --height 2000 --out g.tif';
  expect(await run(`grid io.gfc ${flags}`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--ellipsoid A/F/GM/OMEGA'),
  });
  expect(await run(`grid io.gfc ${flags} --ellipsoid 1821000/0/5.96e12/0 --workers 0`)).toMatchObject({ code: 0 });
  const image = await openTiff(read('g.tif', null));
  expect([...(await image.readRasters())[0]]).toEqual(Array(6).fill(expect.closeTo((1e5 * 5.96e12) / 1823000 ** 2, 8)));
  expect(image.getBoundingBox()).toEqual([-2, -1, 1, 1]);
  expect(await image.getGDALMetadata()).toMatchObject({ unit: 'mGal', height: '2000' });
});

test('--lmax 0 leaves the mass alone, with workers or without', async () => {
  const { run, read } = workspace();
  for (const workers of [0, 2]) {
    await run(`grid egm96 --quantity potential --lmax 0 --step 90 --workers ${workers} --out g.csv`);
    const rows = cells(read('g.csv'));
    expect(rows[0][2]).toBe('potential_m2_s2');
    expect(rows[5][2] / (GM / 6378137)).toBeCloseTo(1, 8);
  }
});

test.each([
  ['missing.gfc --out g.jpg', 2, /one of \.tif, .*\.csv, .*\.png, \.svg/],
  ['--step 1', 2, /--out/],
  ['--step 1x --out g.tif', 2, /arc minutes/],
  ['--region=1/2/3 --out g.tif', 2, /west\/east\/south\/north/],
  ['--lmax=-1 --out g.tif', 2, /whole number/],
  ['--quantity mass --out g.tif', 2, /geoid/],
  ['missing.gfc --out g.tif --out no/g.png', 1, /the folder no does not exist/],
  ['missing.gfc --out g.tif', 1, /neither a file nor the name of a model/],
  ['missing.gfc --step 1s --out g.tif', 1, /limit of 1 TiB.*--max-output-mib/],
  ['missing.gfc --step 30s --out g.tif --out g.nc', 1, /limit of 2 GiB.*--max-output-mib.*one \.tif/],
  ['--max-output-mib 1 --out g.tif', 1, /limit of 1 MiB.*--max-output-mib/],
  ['--step 7 --out g.tif', 1, /does not divide/],
  ['--region=0/1/0/95 --out g.tif', 1, /latitude/],
  ['--lmax 20000 --out g.tif', 1, /10800/],
  ['--ellipsoid grs80 --out g.tif', 1, /--geoid-method equipotential/],
  ['--region=0/1/0/0 --lmax 2 --out g.tif --out g.svg', 1, /covers no area/],
])('grid %s fails with %i and changes no file', async (flags, code, message) => {
  const { run, list, read } = workspace({ 'g.tif': 'old' });
  const result = await run(`grid ${flags}`);
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/\n\s+at /);
  expect([list(), read('g.tif')]).toEqual([['g.tif'], 'old']);
});
