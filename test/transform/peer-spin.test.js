import { describe, expect, test } from 'vitest';
import {
  analyze,
  analyzeSpin,
  clenshawCurtisGrid,
  driscollHealyGrid,
  Field,
  fejerGrid,
  gaussGrid,
  healpixGrid,
  mwGrid,
  synthesize,
  synthesizeAdjoint,
  synthesizeSpin,
  synthesizeSpinAdjoint,
} from '../../src/index.js';
import { readCases, relativeError, seededArrays, seededSets } from './reference-values.js';

const GRIDS = { clenshawCurtisGrid, driscollHealyGrid, fejerGrid, gaussGrid, healpixGrid, mwGrid };

async function synthesis(grid, options) {
  const [gradient, curl] = seededSets(options.lmax, options.spin);
  const fields = await (curl
    ? synthesizeSpin({ gradient, curl }, grid, options)
    : synthesize([gradient], grid, options));
  return fields.map(({ values }) => values);
}

/** As `without_zigzag` in scripts/fixtures/spin_transforms.py. */
function withoutZigzag(field) {
  const { grid, values } = field;
  const { rows, columns, latitudes } = grid;
  if (grid.geometry.kind !== 'regular' || latitudes[0] !== -latitudes.at(-1)) return field;
  const weights = latitudes.map((latitude, row) => (-1) ** row * (Math.abs(latitude) === 90 ? 0.5 : 1));
  const heights = grid.longitudes.map(
    (_, column) =>
      weights.reduce((sum, weight, row) => sum + weight * values[row * columns + column], 0) /
      (latitudes[0] === 90 ? rows - 1 : rows),
  );
  return new Field(
    grid,
    values.map((value, index) => value - (-1) ** Math.floor(index / columns) * heights[index % columns]),
  );
}

/** White noise is not band-limited, so only the same operator gives the same coefficients. */
const ofNoise =
  (scalar, withSpin, prepare = (field) => field) =>
  async (grid, options) => {
    const fields = seededArrays(options.spin ? 2 : 1, grid.size).map((values) => new Field(grid, values));
    const sets = await (options.spin ? withSpin : scalar)(fields.map(prepare), options);
    return Object.values(sets).map(({ values }) => values);
  };

const OPERATIONS = {
  nodes: (grid) => Object.values(grid.nodes()),
  synthesis,
  adjoint: ofNoise(synthesizeAdjoint, synthesizeSpinAdjoint),
  analysis: ofNoise(analyze, analyzeSpin, withoutZigzag),
};

describe.each(Object.entries(OPERATIONS))('%s', (operation, run) => {
  const fixtures = [...readCases('peer-spin'), ...readCases('shtns-sectors')];
  for (const fixture of fixtures.filter((each) => each.operation === operation)) {
    const { peer, lmax, mmax, mres, spin, size, stride, expected } = fixture;
    const [[constructorName, given]] = Object.entries(fixture.grid);
    test(`agrees with ${peer} on ${constructorName}, ${JSON.stringify({ lmax, mmax, mres, spin })}`, async () => {
      const parts = await run(GRIDS[constructorName](...given), { lmax, mmax, mres, spin });
      const length = size / parts.length;
      expect(parts.map((part) => part.length)).toEqual(parts.map(() => length));
      const kept = expected.map((_, index) => parts[Math.floor((index * stride) / length)][(index * stride) % length]);
      expect(relativeError(kept, expected)).toBeLessThan(1e-11);
    });
  }
});
