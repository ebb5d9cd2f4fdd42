import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Basin, basinCoefficients, basinMask, basinMean, basinTotal, mergeBasins } from '../../../src/grace/index.js';
import { analyzeBlockMeans, capCoefficients, Field, gaussGrid, healpixGrid, regularGrid } from '../../../src/index.js';
import { errorLike, largestError, relativeError } from '../../support/samples.js';
import { box, boxShare, circle, polygon, RADIUS, radians, sequence } from '../samples.js';

const fails = (code, message) => errorLike(expect, code, message);
const CELLS = regularGrid({ step: 5, registration: 'cell' });

function maskShare(basin, grid = CELLS, step = 5) {
  const { lat } = grid.nodes();
  return basinMask(basin, grid).values.reduce(
    (sum, cover, cell) =>
      sum + cover * boxShare(step, Math.max(-90, lat[cell] - step / 2), Math.min(90, lat[cell] + step / 2)),
    0,
  );
}

describe('outlines', () => {
  test.each([
    ['the equator and Greenwich', 0, 0],
    ['the antimeridian', 30, 180],
    ['the north pole', 90, 0],
    ['the south pole, off centre', -80, 100],
    ['a place beside a pole', 65, -175],
  ])('a cap over %s has the area, the coefficients and the points of the formula', async (_, lat, lon) => {
    const cap = await capCoefficients({ lat, lon, radius: 20, lmax: 20 });
    for (const ring of [circle(lat, lon, 20), circle(lat, lon, 20).reverse()]) {
      const basin = polygon(ring);
      expect(basin.share / Math.sin(radians(10)) ** 2).toBeCloseTo(1, 4);
      expect(maskShare(basin) / basin.share).toBeCloseTo(1, 12);
      expect(relativeError((await basinCoefficients(basin, { lmax: 20 })).values, cap.values)).toBeLessThan(1e-4);
      for (const [radius, isInside] of [
        [0, true],
        [19.9, true],
        [20.1, false],
        [180, false],
      ]) {
        const answers = circle(lat, lon, radius, 12).flatMap(([east, north]) =>
          [-360, 0, 360].map((turn) => basin.contains({ lat: north, lon: east + turn })),
        );
        expect(answers).toEqual(sequence(36, () => isInside));
      }
    }
  });

  test('every way to write a box across the seam gives one mask', () => {
    const split = new Basin({
      geometry: { type: 'MultiPolygon', coordinates: [[box(171, 180, 1, 12)], [box(-180, -168, 1, 12)]] },
    });
    const withSeamPoints = [
      [171, 1],
      [180, 1],
      [-180, 1],
      [-168, 1],
      [-168, 12],
      [-180, 12],
      [180, 12],
      [171, 12],
    ];
    for (const ring of [box(171, -168, 1, 12), box(171, 192, 1, 12), box(-189, -168, 1, 12), withSeamPoints]) {
      expect(polygon(ring).share).toBeCloseTo(boxShare(21, 1, 12), 15);
      expect(largestError(basinMask(polygon(ring), CELLS).values, basinMask(split, CELLS).values)).toBeLessThan(1e-13);
    }
  });

  test('boxes round the globe are belts and caps', () => {
    for (const [south, north] of [
      [-90, 90],
      [-90, -60],
      [-10, 25],
    ]) {
      const basin = polygon(box(-180, 180, south, north));
      expect(basin.share).toBeCloseTo(boxShare(360, south, north), 15);
      expect(basin.contains({ lat: south === -90 ? -90 : 0, lon: 180 })).toBe(true);
    }
  });

  test('holes count against their polygon, also round a pole', () => {
    const holed = polygon(box(0, 40, 0, 40), box(10, 20, 10, 20));
    expect(holed.share).toBeCloseTo(boxShare(40, 0, 40) - boxShare(10, 10, 20), 15);
    expect([5, 15].map((at) => holed.contains({ lat: at, lon: at }))).toEqual([true, false]);
    const ring = polygon(circle(-90, 0, 30, 8), circle(-90, 77, 10, 8));
    expect(maskShare(ring)).toBeCloseTo(boxShare(360, -80, -60), 14);
    expect([-90, -70].map((lat) => ring.contains({ lat, lon: 3 }))).toEqual([false, true]);
  });

  test.each([
    ['projected coordinates', [box(-7e6, -6e6, -1e6, 5e5)], /projected coordinates/],
    ['swapped axes', [box(10, 20, 100, 120)], /longitude, then latitude/],
    ['an edge that could go either way', [box(-100, 100, 0, 10)], /either way/],
    [
      'a ring that crosses itself',
      [
        [
          [0, 0],
          [10, 10],
          [10, 0],
          [0, 14],
        ],
      ],
      /cross themselves/,
    ],
    ['a hole outside its polygon', [box(0, 20, 0, 20), box(30, 35, 0, 5)], /overlap or cross/],
    [
      'a line',
      [
        [
          [0, 0],
          [1, 0],
          [2, 0],
        ],
      ],
      /no area/,
    ],
    [
      'text',
      [
        [
          ['0', 0],
          [1, 0],
          [2, 1],
        ],
      ],
      /not two numbers/,
    ],
  ])('refuses %s', (_, rings, message) => {
    expect(() => polygon(...rings)).toThrow(fails('invalid-argument', message));
  });

  test('merges neighbours, and refuses an overlap', () => {
    expect(mergeBasins([polygon(box(0, 9, 0, 9)), polygon(box(9, 20, 0, 9))]).share).toBeCloseTo(
      boxShare(20, 0, 9),
      15,
    );
    expect(() => mergeBasins([polygon(box(0, 9, 0, 9)), polygon(box(5, 20, 0, 9))])).toThrow(/overlap/);
  });
});

describe('masks and coefficients', () => {
  test('cover is the exact fraction of a cell', () => {
    const { values } = basinMask(
      polygon([
        [0, 0],
        [5, 0],
        [0, 5],
      ]),
      CELLS,
    );
    const side = radians(5);
    expect(values[17 * 72]).toBeCloseTo((1 - Math.cos(side)) / (side * Math.sin(side)), 13);
    expect(values.filter(Boolean)).toHaveLength(1);
  });

  test('the coefficients of a box of whole cells are those of its block means', async () => {
    const basin = polygon(box(-35, 60, -20, 75));
    const expected = await analyzeBlockMeans(basinMask(basin, CELLS), { lmax: 60 });
    expect(relativeError((await basinCoefficients(basin, { lmax: 60 })).values, expected.values)).toBeLessThan(1e-10);
  });

  test('any star-shaped basin has one area as outline, mask and coefficient, and its mask agrees with its points', async () => {
    const grids = [CELLS, regularGrid({ step: 5, west: -180, rowOrder: 'south-first' })];
    const radii = fc.array(fc.integer({ min: 1, max: 25 }), { minLength: 3, maxLength: 12 });
    const property = fc.asyncProperty(
      fc.integer({ min: -60, max: 60 }),
      fc.integer({ min: -200, max: 380 }),
      radii,
      async (lat, lon, sizes) => {
        const angle = (index) => (2 * Math.PI * index) / sizes.length;
        const basin = polygon(
          sizes.map((size, index) => [lon + size * Math.cos(angle(index)), lat + size * Math.sin(angle(index))]),
        );
        expect((await basinCoefficients(basin, { lmax: 8 })).get(0, 0) / basin.share).toBeCloseTo(1, 9);
        for (const grid of grids) expect(maskShare(basin, grid) / basin.share).toBeCloseTo(1, 10);
        const nodes = CELLS.nodes();
        const isWrong = (cover, cell) =>
          cover === Number(!basin.contains({ lat: nodes.lat[cell], lon: nodes.lon[cell] }));
        expect(basinMask(basin, CELLS).values.some(isWrong)).toBe(false);
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 25 });
  });
});

describe('means and totals', () => {
  const basin = polygon(box(-12, 31, 10, 50));
  const filled = (grid, value, unit) => new Field(grid, new Float64Array(grid.size).fill(value), { unit });

  test('weigh by area', () => {
    const sines = CELLS.nodes().lat.map((lat) => (Math.sin(radians(lat - 2.5)) + Math.sin(radians(lat + 2.5))) / 2);
    expect(basinMean(new Field(CELLS, sines), basin)).toBeCloseTo(
      (Math.sin(radians(10)) + Math.sin(radians(50))) / 2,
      14,
    );
  });

  test('give gigatonnes from every unit and on every kind of grid', () => {
    const expected = (4 * Math.PI * RADIUS ** 2 * boxShare(43, 10, 50) * 100) / 1e12;
    const region = (west, east) => regularGrid({ step: 1, region: { west, east, south: 0, north: 60 } });
    const grids = [CELLS, gaussGrid(20), region(340, 400), region(0, 360)];
    for (const [index, [value, unit]] of [
      [0.1, 'm'],
      [10, 'cm'],
      [100, 'kg m-2'],
      [980.665, 'Pa'],
    ].entries()) {
      expect(basinTotal(filled(grids[index], value, unit), basin) / expected).toBeCloseTo(1, 12);
    }
    expect(() => basinTotal(filled(CELLS, 1), basin)).toThrow(fails('incompatible', /without a unit/));
    expect(() => basinMean(filled(region(0, 40), 1), basin)).toThrow(fails('grid-unsuitable', /Only 73 %/));
    expect(() => basinMean(filled(healpixGrid(4), 1), basin)).toThrow(fails('grid-unsuitable', /HEALPix/));
  });

  test('treat gaps as told', () => {
    const field = filled(CELLS, 2);
    for (const row of sequence(36, Number)) field.values[72 * row] = Number.NaN;
    expect(() => basinMean(field, basin)).toThrow(fails('not-finite', /Set gaps/));
    expect(basinMean(field, basin, { gaps: 'skip' })).toBeCloseTo(2, 14);
    expect(basinMean(field, basin, { gaps: 'zero' })).toBeCloseTo((2 * 38) / 43, 14);
  });
});
