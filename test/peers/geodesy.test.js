import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { GRS80, gravityGrid, regularGrid, WGS84 } from '../../src/index.js';
import { largestError } from '../transform/reference-values.js';

test("the EGM96 geoid is within 5 mm of every node of PROJ's egm96_15.gtx", async () => {
  const gtx = readFileSync('/usr/share/proj/egm96_15.gtx');
  const [south, west, step] = [0, 8, 16].map((offset) => gtx.readDoubleBE(offset));
  const [rows, columns] = [32, 36].map((offset) => gtx.readInt32BE(offset));
  expect([south, step, rows, columns]).toEqual([-90, 0.25, 721, 1440]);
  const northFirst = Array.from({ length: rows * columns }, (_, node) =>
    gtx.readFloatBE(40 + 4 * ((rows - 1 - Math.floor(node / columns)) * columns + (node % columns))),
  );
  const { values } = await gravityGrid(await loadModel('egm96'), 'geoid', regularGrid({ step, west }));
  expect(largestError(values, northFirst)).toBeLessThan(5e-3);
});

const BOULE = `
import json, sys
import boule, numpy
ellipsoid = getattr(boule, sys.argv[1])
latitude, height = (axis.ravel() for axis in numpy.meshgrid(numpy.arange(-90, 91, 7.5), [0.0, 100.0, 9e3, 4e5]))
points = (None, latitude, height)
gravity = ellipsoid.normal_gravity(points, si_units=True)
print(json.dumps(numpy.column_stack([latitude, height, ellipsoid.normal_gravity_potential(points), gravity]).tolist()))
`;

test.each([WGS84, GRS80])('the normal field of $name agrees with boule', (ellipsoid) => {
  const install = fileURLToPath(new URL('../../scripts/install-peers.sh', import.meta.url));
  const python = join(execFileSync(install, { encoding: 'utf8' }).trim(), 'bin', 'python');
  const rows = JSON.parse(execFileSync(python, ['-c', BOULE, ellipsoid.name], { encoding: 'utf8' }));
  expect(rows).toHaveLength(100);
  for (const [latitude, height, potential, gravity] of rows) {
    expect(Math.abs(ellipsoid.normalPotential(latitude, height) - potential)).toBeLessThan(1e-5);
    // boule leaves out the component along the meridian, which vanishes only on the surface.
    if (height <= 100) expect(Math.abs(ellipsoid.normalGravity(latitude, height) - gravity)).toBeLessThan(1e-10);
  }
});
