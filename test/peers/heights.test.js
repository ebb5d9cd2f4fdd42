import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { createGeoidInterpolator, toOrthometric } from '../../src/gis/index.js';
import { gravityGrid, regularGrid } from '../../src/index.js';
import { largestError } from '../support/samples.js';

test("heights equal PROJ's from EPSG:4979 to EGM96 height, at nodes of its grid", async () => {
  const lat = [48.25, -33.75, 40.75, -12, 27.75, 90, -89.75, 0];
  const lon = [11.5, 151.25, -74.25, -77, 87, 0, -180, 179.75];
  const input = lat.map((latitude, point) => `${latitude} ${lon[point]} 500\n`).join('');
  const env = { ...process.env, PROJ_NETWORK: 'OFF' };
  const output = execFileSync('cs2cs', ['-d', '6', 'EPSG:4979', 'EPSG:4326+5773'], { input, env, encoding: 'utf8' });
  const expected = output
    .trim()
    .split('\n')
    .map((line) => Number(line.split(/\s+/)[2]));
  expect(largestError(await toOrthometric(await loadModel('egm96'), { lat, lon, height: 500 }), expected)).toBeLessThan(
    2e-5,
  );
});

test("the interpolator is within its bound at all 1,038,240 nodes of PROJ's egm96_15.gtx", async () => {
  const gtx = readFileSync('/usr/share/proj/egm96_15.gtx');
  const west = gtx.readDoubleBE(8);
  const geoid = await createGeoidInterpolator(await loadModel('egm96'));
  let error = 0;
  for (let node = 0; node < 721 * 1440; node++) {
    const height = geoid.heightAt({ lat: Math.floor(node / 1440) / 4 - 90, lon: west + (node % 1440) / 4 });
    error = Math.max(error, Math.abs(height - gtx.readFloatBE(40 + 4 * node)));
  }
  expect(error).toBeLessThan(geoid.errorBound);
});

test('and for an equipotential geoid of degree 360, on a fine grid over the Himalaya', async () => {
  const model = await loadModel('egm2008-360');
  const options = { geoidMethod: 'equipotential' };
  const geoid = await createGeoidInterpolator(model, options);
  const grid = regularGrid({ step: 0.1, region: { west: 70, east: 100, south: 25, north: 40 } });
  const { lat, lon } = grid.nodes();
  const interpolated = lat.map((latitude, node) => geoid.heightAt({ lat: latitude, lon: lon[node] }));
  expect(geoid.errorBound).toBeLessThanOrEqual(1e-3);
  expect(largestError(interpolated, (await gravityGrid(model, 'geoid', grid, options)).values)).toBeLessThan(
    geoid.errorBound,
  );
});
