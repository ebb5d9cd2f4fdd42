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

/** White noise is not band-limited, so only the same operator gives the same coefficients. */
const ofNoise = (scalar, withSpin) => async (grid, options) => {
  const fields = seededArrays(options.spin ? 2 : 1, grid.size).map((values) => new Field(grid, values));
  const sets = await (options.spin ? withSpin : scalar)(fields, options);
  return Object.values(sets).map(({ values }) => values);
};

const OPERATIONS = {
  nodes: (grid) => Object.values(grid.nodes()),
  synthesis,
  adjoint: ofNoise(synthesizeAdjoint, synthesizeSpinAdjoint),
  analysis: ofNoise(analyze, analyzeSpin),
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
