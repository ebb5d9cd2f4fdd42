import { expect, test } from 'vitest';
import * as tesseral from '../../src/index.js';
import { fieldOf, numbersOf, randomSeries } from '../support/parts.js';
import { CONVENTIONS, errorLike, largestError, relativeError } from '../support/samples.js';

const { analyzeWind, gaussGrid, kineticEnergySpectrum, regularGrid, synthesize, synthesizeWind } = tesseral;
const { cos, sin } = Math;
const radius = 6371220;

// Cases 2 and 6 of Williamson et al. (1992), and a flow from one side of the sphere to the other.
const [speed, tilt, rate] = [38.6, 0.7, 7.848e-6];
const alongAxis = (lat, lon) => sin(lat) * cos(tilt) - cos(lon) * cos(lat) * sin(tilt);
const FLOWS = {
  'solid-body rotation about a tilted axis': {
    east: (lat, lon) => speed * (cos(lat) * cos(tilt) + cos(lon) * sin(lat) * sin(tilt)),
    north: (_, lon) => -speed * sin(lon) * sin(tilt),
    vorticity: (lat, lon) => ((2 * speed) / radius) * alongAxis(lat, lon),
    streamFunction: (lat, lon) => -radius * speed * alongAxis(lat, lon),
  },
  'a Rossby–Haurwitz wave': {
    east: (lat, lon) => radius * rate * (cos(lat) + cos(lat) ** 3 * (4 * sin(lat) ** 2 - cos(lat) ** 2) * cos(4 * lon)),
    north: (lat, lon) => -4 * radius * rate * cos(lat) ** 3 * sin(lat) * sin(4 * lon),
    vorticity: (lat, lon) => rate * sin(lat) * (2 - 30 * cos(lat) ** 4 * cos(4 * lon)),
    streamFunction: (lat, lon) => radius ** 2 * rate * sin(lat) * (cos(lat) ** 4 * cos(4 * lon) - 1),
  },
  'a northward flow': {
    east: () => 0,
    north: (lat) => speed * cos(lat),
    divergence: (lat) => ((-2 * speed) / radius) * sin(lat),
    velocityPotential: (lat) => radius * speed * sin(lat),
  },
};
const GRIDS = [gaussGrid(10), regularGrid({ step: 15, west: -180, rowOrder: 'south-first' })];

test.each(Object.keys(FLOWS))('%s has its closed forms, in every convention', async (name) => {
  const { east, north, ...formulas } = FLOWS[name];
  for (const [index, convention] of CONVENTIONS.entries()) {
    const grid = GRIDS[(index + (index >> 1)) % 2];
    const wind = { east: fieldOf(grid, east), north: fieldOf(grid, north) };
    const flow = await analyzeWind(wind, { radius, ...convention });
    for (const [quantity, set] of Object.entries(flow)) {
      const scale = ['vorticity', 'divergence'].includes(quantity) ? speed / radius : speed * radius;
      const expected = fieldOf(grid, formulas[quantity] ?? (() => 0));
      expect(set).toMatchObject(convention);
      expect(largestError((await synthesize(set, grid)).values, expected.values) / scale).toBeLessThan(1e-12);
    }
    const [only] = Object.keys(formulas);
    for (const given of [flow, { [only]: flow[only] }]) {
      expect(relativeError(numbersOf(await synthesizeWind(given, grid, { radius })), numbersOf(wind))).toBeLessThan(
        1e-13,
      );
    }
  }
});

test('solid-body rotation has the energy u₀²/3, all of it rotational and at degree 1', async () => {
  const { east, north } = FLOWS['solid-body rotation about a tilted axis'];
  const grid = gaussGrid(2);
  const flow = await analyzeWind({ east: fieldOf(grid, east), north: fieldOf(grid, north) }, { radius });
  const { rotational, divergent } = kineticEnergySpectrum(flow, { radius });
  expect(largestError([...rotational, ...divergent], [0, speed ** 2 / 3, 0, 0, 0, 0])).toBeLessThan(1e-11);
});

test.each(CONVENTIONS)('the energy spectrum sums to the mean of (u² + v²)/2 in %o', async (convention) => {
  const flow = { vorticity: randomSeries(12, 1).convert(convention), divergence: randomSeries(8, 2) };
  const grid = gaussGrid(12);
  const { east, north } = await synthesizeWind(flow, grid, { radius: 3 });
  const mean = east.values.reduce(
    (sum, u, node) => sum + grid.weights[Math.floor(node / grid.columns)] * (u ** 2 + north.values[node] ** 2),
    0,
  );
  const { total } = kineticEnergySpectrum(flow, { radius: 3 });
  expect(total.reduce((sum, energy) => sum + energy) / (mean / grid.columns / 2)).toBeCloseTo(1, 12);
});

const [set, field] = [randomSeries(3, 1), tesseral.Field.zeros(gaussGrid(3))];
test.each([
  [() => analyzeWind({ east: field, north: field }), /such as \{ radius: 6371200/],
  [() => analyzeWind({ east: field, north: field }, {}), /radius must be a number/],
  [() => analyzeWind({ u: field, v: field }, { radius }), /\{ east, north \}/],
  [() => synthesizeWind({ divergence: set, streamFunction: set }, field.grid, { radius }), /laplacian\(streamFunction/],
  [() => synthesizeWind({ vorticity: field }, field.grid, { radius }), /vorticity must be a Coefficients/],
])('bad input is refused, %#', async (call, message) => {
  await expect(call()).rejects.toThrow(errorLike(expect, 'invalid-argument', message));
});
