import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { driscollHealyGrid, gravityAt, gravitySpectrum, MARS, reliefModel, taylorGeoid } from '../../src/index.js';
import { read } from '../../src/io/index.js';
import { largestError } from '../transform/reference-values.js';

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const FILES = ['gmm3_120_sha.tab.gz', 'MarsTopo719.shape'].map((name) =>
  beside(`../../../shared/data/gravity/planets/${name}`),
);
const { ellipsoid } = MARS;
const surfacePotential = 12654875;
const grid = driscollHealyGrid(120);

let model;
let answers;
beforeAll(async () => {
  const python = join(
    execFileSync(beside('../../scripts/install-peers.sh'), { encoding: 'utf8' }).trim(),
    'bin',
    'python',
  );
  answers = JSON.parse(execFileSync(python, [beside('planets.py'), ...FILES], { maxBuffer: 2 ** 28 }));
  ({ model } = await read(FILES[0], { sigmas: true }));
});

/** pyshtools puts its grids on the ellipsoid at geocentric latitudes, and has zeros for derivatives at the pole. */
function offThePole() {
  const { lat, lon } = grid.nodes();
  const radius = lat.map((degrees) => {
    const angle = (degrees * Math.PI) / 180;
    return 1 / Math.hypot(Math.cos(angle) / ellipsoid.semiMajorAxis, Math.sin(angle) / ellipsoid.semiMinorAxis);
  });
  const [geocentricLat, lons, radii] = [lat, lon, radius].map((values) => values.subarray(grid.columns));
  return { geocentricLat, lon: lons, radius: radii };
}

test('the geoid of GMM-3 is that of MakeGeoidGridDH, for each order and sampling', async () => {
  const whole = await taylorGeoid(model, grid, { surfacePotential, ellipsoid });
  expect(largestError(whole.values, answers.geoid)).toBeLessThan(1e-6);
  for (const [index, expected] of answers.geoids.entries()) {
    const options = { surfacePotential, ellipsoid, radius: 3390e3, taylorOrder: 1 + index, lmax: 30 };
    const { values } = await taylorGeoid(model, driscollHealyGrid(40, { sampling: 2 }), options);
    expect(largestError(values, expected), `order ${options.taylorOrder}`).toBeLessThan(1e-6);
  }
});

test('its gravity vector and tensor are those of MakeGravGridDH and MakeGravGradGridDH', async () => {
  const [vector, tensor] = await gravityAt(model, ['gravity-vector', 'gradient-tensor'], offThePole(), {
    frame: 'spherical',
  });
  for (const [index, values] of Object.values(vector).entries()) {
    expect(largestError(values, answers.vector[index].slice(grid.columns))).toBeLessThan(1e-12);
  }
  // Their x, y and z point north, west and up.
  const parts = { thetaTheta: 1, phiPhi: 1, radialRadial: 1, thetaPhi: 1, radialTheta: -1, radialPhi: -1 };
  for (const [index, [name, sign]] of Object.entries(parts).entries()) {
    const expected = answers.tensor[index].slice(grid.columns).map((value) => sign * value);
    expect(largestError(tensor[name], expected), name).toBeLessThan(1e-17);
  }
});

test.each(['geoid', 'potential', 'radial', 'total'])('its %s spectrum, and that of its errors', (quantity) => {
  const { values, errors } = gravitySpectrum(model, quantity);
  for (const [index, own] of [values, errors].entries()) {
    const ratios = own.subarray(2).map((power, degree) => power / answers.spectra[quantity][index][degree + 2]);
    expect(
      largestError(
        ratios,
        ratios.map(() => 1),
      ),
    ).toBeLessThan(1e-13);
  }
});

test('the potential of its topography is that of CilmPlusDH', async () => {
  const { coefficients: shape } = await read(FILES[1], { lmax: 30 });
  const { radius, coefficients } = await reliefModel(shape, { density: 2900, gm: model.gm });
  expect(radius).toBeCloseTo(answers.relief.radius, 6);
  const [cosines, sines] = answers.relief.coefficients;
  for (let degree = 0; degree <= 30; degree++) {
    for (let order = -degree; order <= degree; order++) {
      expect(coefficients.get(degree, order)).toBeCloseTo((order < 0 ? sines : cosines)[degree][Math.abs(order)], 14);
    }
  }
});
