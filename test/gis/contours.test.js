import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contours } from '../../src/gis/index.js';
import { Field, healpixGrid, latitudeGrid, regularGrid } from '../../src/index.js';
import { errorLike } from '../support/samples.js';

const RADIANS = Math.PI / 180;
const window = (east, north, step = 1) => regularGrid({ step, region: { west: 0, east, south: 0, north } });
const linesOf = async (field, level) => (await contours(field, { levels: [level] })).features[0].geometry.coordinates;

function fieldOf(grid, formula) {
  const { lat, lon } = grid.nodes();
  return new Field(
    grid,
    lat.map((latitude, node) => formula(latitude, lon[node])),
    { unit: 'm' },
  );
}

/** Degrees from a point at 20°N. */
const distanceFrom = (center) => (lat, lon) =>
  Math.acos(
    Math.min(
      1,
      Math.sin(lat * RADIANS) * Math.sin(20 * RADIANS) +
        Math.cos(lat * RADIANS) * Math.cos(20 * RADIANS) * Math.cos((lon - center) * RADIANS),
    ),
  ) / RADIANS;

test('a plane gives straight lines from edge to edge, at round levels', async () => {
  const { features } = await contours(
    fieldOf(window(4, 4), (lat, lon) => 0.01 + (lat + 2 * lon) / 30),
    { interval: 0.1 },
  );
  expect(features.map(({ properties }) => properties)).toEqual(
    [0.1, 0.2, 0.3, 0.4].map((value) => ({ value, unit: 'm' })),
  );
  for (const { properties, geometry } of features) {
    const [line, ...others] = geometry.coordinates;
    expect(others).toEqual([]);
    for (const [lon, lat] of line) expect(0.01 + (lat + 2 * lon) / 30).toBeCloseTo(properties.value, 14);
    for (const end of [line[0], line.at(-1)]) expect(end.some((angle) => angle === 0 || angle === 4)).toBe(true);
  }
});

test.each([
  ['from Greenwich', regularGrid({ step: 2 })],
  ['from the antimeridian, south first', regularGrid({ step: 2, west: -180, rowOrder: 'south-first' })],
  ['of cells', regularGrid({ step: 2, west: -180, registration: 'cell' })],
  ['with both seams', regularGrid({ step: 2, region: { west: 0, east: 360, south: -90, north: 90 } })],
])('on a grid %s a circle is whole at Greenwich, and cut at the antimeridian', async (_, grid) => {
  const [ring, ...others] = await linesOf(fieldOf(grid, distanceFrom(1)), 31.5);
  expect(others).toEqual([]);
  expect(ring[0]).toEqual(ring.at(-1));
  for (const [lon, lat] of ring) expect(Math.abs(distanceFrom(1)(lat, lon) - 31.5)).toBeLessThan(0.03);

  const pieces = await linesOf(fieldOf(grid, distanceFrom(181)), 31.5);
  const extent = (lines) =>
    lines.reduce(
      (sum, line) =>
        line.slice(1).reduce((part, [lon, lat], at) => part + Math.hypot(lon - line[at][0], lat - line[at][1]), sum),
      0,
    );
  expect(extent(pieces)).toBeCloseTo(extent([ring]), 8);
  expect(pieces.flat().every(([lon]) => Math.abs(lon) <= 180)).toBe(true);
});

test('a line around the world runs from -180° to 180°', async () => {
  const lines = await linesOf(
    fieldOf(regularGrid({ step: 30 }), (lat) => lat),
    40,
  );
  expect(lines.flat().every(([, lat]) => Math.abs(lat - 40) < 1e-12)).toBe(true);
  expect(lines.reduce((sum, line) => sum + Math.abs(line.at(-1)[0] - line[0][0]), 0)).toBe(360);
});

test('a saddle is split as the hyperbolas x·y = c are', async () => {
  const field = fieldOf(window(1, 1), (lat, lon) => (lat - 0.5) * (lon - 0.5));
  for (const level of [0.1, -0.1]) {
    const lines = await linesOf(field, level);
    expect(lines).toHaveLength(2);
    for (const [start, end] of lines)
      expect(start.map((angle) => angle > 0.5)).toEqual(end.map((angle) => angle > 0.5));
  }
});

test('lines stop at a gap', async () => {
  const lines = await linesOf(
    fieldOf(window(6, 1), (lat, lon) => (lon === 3 ? Number.NaN : lat)),
    0.5,
  );
  expect(lines.map((line) => line.map(([lon]) => lon).sort()).sort()).toEqual([
    [0, 1, 2],
    [4, 5, 6],
  ]);
});

test('in any field, each edge that the level crosses is on one line, which is closed or ends on the border', async () => {
  const property = fc.asyncProperty(
    fc.array(fc.integer({ min: 0, max: 5 }), { minLength: 25, maxLength: 25 }),
    async (values) => {
      const { features } = await contours(new Field(window(4, 4), Float32Array.from(values)), { levels: [2.5] });
      const lines = features.flatMap(({ geometry }) => geometry.coordinates);
      const crosses = (from, to) => Number(to < 25 && values[from] > 2.5 !== values[to] > 2.5);
      const count = values.reduce(
        (sum, _, node) => sum + crosses(node, node + 5) + (node % 5 < 4 ? crosses(node, node + 1) : 0),
        0,
      );
      expect(new Set(lines.flat().map(String)).size).toBe(count);
      for (const line of lines.filter((each) => String(each[0]) !== String(each.at(-1)))) {
        for (const end of [line[0], line.at(-1)]) expect(end.some((angle) => angle === 0 || angle === 4)).toBe(true);
      }
    },
  );
  await fc.assert(property, { seed: 3 });
});

test('levels are chosen if none are given, and a constant has none', async () => {
  const { features } = await contours(fieldOf(window(1, 10), (lat) => lat + 0.5));
  expect(features.map(({ properties }) => properties.value)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect((await contours(fieldOf(window(1, 1), () => 3))).features).toEqual([]);
});

test.each([
  [window(1, 1), { interval: 1e-9 }, 'limit-exceeded', /above the limit of 1000/],
  [window(1, 1), { interval: 0 }, 'invalid-argument', /interval must be above zero/],
  [window(1, 1), { interval: 1, levels: [1] }, 'invalid-argument', /left out where levels/],
  [healpixGrid(1), {}, 'grid-unsuitable', /HEALPix/],
  [latitudeGrid({ latitudes: [0, 20, 10], columns: 4 }), {}, 'grid-unsuitable', /sequence/],
])('%s with %o is refused', async (grid, options, code, message) => {
  await expect(
    contours(
      fieldOf(grid, (lat) => lat),
      options,
    ),
  ).rejects.toEqual(errorLike(expect, code, message));
});

test('the jump of declination at 180° is no line', async () => {
  const { grid, values } = fieldOf(window(10, 2), (_, lon) => (lon < 5 ? 175.5 + lon : lon - 184.5));
  const field = new Field(grid, values, { quantity: 'declination', unit: 'degree' });
  const { features } = await contours(field, { levels: [-177, 0, 177] });
  const longitudes = ({ coordinates }) => [...new Set(coordinates.flat().map(([lon]) => lon))];
  expect(features.map(({ properties, geometry }) => [properties.value, longitudes(geometry)])).toEqual([
    [-177, [7.5]],
    [177, [1.5]],
  ]);
});
