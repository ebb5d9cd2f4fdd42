import { expect, test } from 'vitest';
import { driscollHealyGrid, gaussGrid, healpixGrid, latitudeGrid } from '../../src/core/grids/grids.js';
import { regularGrid } from '../../src/core/grids/regular-grid.js';
import { createSampler } from '../../src/plot/sampler.js';
import { fieldOf } from './figures.js';

const RADIANS = Math.PI / 180;
const smooth = (lat, lon) => Math.sin(lat * RADIANS) + Math.cos(lat * RADIANS) * Math.sin((lon - 20) * RADIANS);
const pixel = (size) => ({ lat: size, lon: size });

/** Spread evenly over the sphere and over two turns of longitude. */
const PLACES = Array.from({ length: 400 }, (_, index) => [
  Math.asin((index + 0.5) / 200 - 1) / RADIANS,
  ((index * 275.016) % 720) - 360,
]);

test.each([
  ['nodes', regularGrid({ step: 2 })],
  [
    'nodes with the first column repeated',
    regularGrid({ step: 2, region: { west: -180, east: 180, south: -90, north: 90 } }),
  ],
  ['cells, south first', regularGrid({ step: 2, registration: 'cell', rowOrder: 'south-first' })],
  ['a Gauss grid', gaussGrid(89)],
  ['a Driscoll–Healy grid', driscollHealyGrid(44)],
  ['HEALPix in rings', healpixGrid(32)],
  ['nested HEALPix', healpixGrid(32, { ordering: 'nested' })],
  [
    'shuffled rows',
    latitudeGrid({ latitudes: Array.from({ length: 90 }, (_, row) => 2 * ((row * 7) % 90) - 89), columns: 180 }),
  ],
])('follows a smooth field on %s', (_, grid) => {
  const field = fieldOf(grid, smooth);
  // The field changes by up to 0.025 a degree. Values must be in place to 4% of a step, or a tenth of a larger pixel.
  for (const [size, tolerance] of [
    [0.2, 0.025 * 0.08],
    [7, 0.025 * 0.7],
  ]) {
    const sample = createSampler(field, pixel(size));
    const errors = PLACES.map(([lat, lon]) => Math.abs(sample(lat, lon) - smooth(lat, lon)));
    expect(Math.max(...errors)).toBeLessThan(tolerance);
  }
});

test('averages detail finer than a pixel instead of aliasing it', () => {
  const stripes = fieldOf(regularGrid({ step: 1 }), (lat, lon) => (-1) ** lon + (-1) ** lat);
  const sample = createSampler(stripes, pixel(5));
  expect(
    Math.max(...PLACES.filter(([lat]) => Math.abs(lat) < 80).map((place) => Math.abs(sample(...place)))),
  ).toBeLessThan(1e-12);
});

test('has no value outside a region, and a gap ends half way to the next node', () => {
  const grid = regularGrid({ step: 10, region: { west: 170, east: -150, south: 0, north: 20 } });
  const sample = createSampler(
    fieldOf(grid, (_, lon) => (lon === 190 ? Number.NaN : 1)),
    pixel(1),
  );
  expect([169, 171, -176, -174, -166, -164, -149].map((lon) => sample(10, lon))).toEqual([NaN, 1, 1, NaN, NaN, 1, NaN]);
  expect([-1, 21].map((lat) => sample(lat, 175))).toEqual([NaN, NaN]);
});

test.each([0.2, 5])('declination passes through 180°, not through 0°, in pixels of %d°', (size) => {
  const wrapped = (angle) => angle - 360 * Math.round(angle / 360);
  const declination = (lat, lon) => wrapped(lon + lat / 2 + 0.7);
  const field = fieldOf(regularGrid({ step: 2 }), declination, { quantity: 'declination', unit: 'degree' });
  const sample = createSampler(field, pixel(size));
  const places = [[0, 179], ...PLACES.filter(([lat]) => Math.abs(lat) < 85)];
  const errors = places.map((place) => Math.abs(wrapped(sample(...place) - declination(...place))));
  expect(Math.max(...errors)).toBeLessThan(0.1 * size);
});
