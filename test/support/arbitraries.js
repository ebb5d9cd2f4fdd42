import fc from 'fast-check';
import {
  clenshawCurtisGrid,
  driscollHealyGrid,
  fejerGrid,
  gaussGrid,
  healpixGrid,
  latitudeGrid,
  mwGrid,
  mwssGrid,
  regularGrid,
} from '../../src/index.js';
import { CONVENTIONS } from './samples.js';

export const conventions = fc.constantFrom(...CONVENTIONS);

const between = (min, max) => fc.integer({ min, max });
const placement = { west: fc.constantFrom(0, -180, 17.3), rowOrder: fc.constantFrom('north-first', 'south-first') };
const byDegree = (make, options = {}) =>
  fc.tuple(between(0, 30), fc.record({ ...placement, ...options })).map((given) => make(...given));
const bySize = (make) => fc.record({ ...placement, rows: between(2, 40), columns: between(1, 80) }).map(make);

/** Grids with an exact analysis. */
export const exactGrids = fc.oneof(
  byDegree(gaussGrid),
  byDegree(gaussGrid, { columns: between(1, 80) }),
  byDegree(driscollHealyGrid, { sampling: fc.constantFrom(1, 2), extended: fc.boolean() }),
  byDegree(mwGrid),
  byDegree(mwssGrid),
  bySize(clenshawCurtisGrid),
  bySize(fejerGrid),
  fc
    .record({
      ...placement,
      step: between(1, 40).map((rows) => 180 / rows),
      registration: fc.constantFrom('node', 'cell'),
    })
    .map(regularGrid),
  fc.constant(regularGrid({ step: 7.5, region: { west: -180, east: 180, south: -90, north: 90 } })),
);

export const allGrids = fc.oneof(
  { arbitrary: exactGrids, weight: 3 },
  between(1, 9).map((nside) => healpixGrid(nside)),
  fc.constantFrom(1, 2, 4, 8).map((nside) => healpixGrid(nside, { ordering: 'nested' })),
  fc
    .record({
      latitudes: fc.array(between(-90, 90), { minLength: 1 }),
      columns: between(1, 50),
      west: placement.west,
      longitudeStep: fc.constantFrom(0.01, 0.7, 3, 20, 400),
    })
    .map(latitudeGrid),
);
