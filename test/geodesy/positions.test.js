import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BODIES } from '../../src/geodesy/bodies.js';
import {
  bodyOf,
  geodesicDistance,
  MARS,
  MOON,
  sphericalDistance,
  toEcef,
  toGeocentric,
  toGeodetic,
  WGS84,
} from '../../src/index.js';
import { cartesian } from './point-masses.js';

const within = (min, max) => fc.double({ min, max, noNaN: true });

test('conversions invert the closed form, from deep inside a flat body to far away', () => {
  const cases = fc.tuple(within(-90, 90), within(-179, 179), within(-0.3, 100), within(0, 0.3));
  fc.assert(
    fc.property(cases, ([lat, lon, height, flattening]) => {
      const ellipsoid = { semiMajorAxis: 1, flattening };
      const [x, y, z] = cartesian(ellipsoid, lat, lon, height);
      const ecef = toEcef({ lat, lon, height }, { ellipsoid });
      expect(Math.hypot(ecef.x - x, ecef.y - y, ecef.z - z)).toBeLessThan(1e-13);
      for (const position of [{ x, y, z }, toGeocentric({ x, y, z })]) {
        const back = toGeodetic(position, { ellipsoid });
        expect(back.lat).toBeCloseTo(lat, 11);
        expect(back.height).toBeCloseTo(height, 12);
        if (Math.abs(lat) < 89) expect(back.lon).toBeCloseTo(lon, 11);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('at 45° the geocentric latitude has the tangent (b/a)²', () => {
  const expected = (Math.atan((1 - WGS84.flattening) ** 2) * 180) / Math.PI;
  expect(toGeocentric({ lat: 45, lon: 370 })).toMatchObject({ geocentricLat: expect.closeTo(expected, 12), lon: 370 });
});

test.each([
  [1e4, 0],
  [42e3, 10],
  [3e4, -2e4],
  [0, 1],
])('a point %f m from the axis and %f m from the equator, near the centre, comes back', (x, z) => {
  const { lat, height } = toGeodetic({ x, y: 0, z });
  const back = cartesian(WGS84, lat, 0, height);
  expect(Math.hypot(back[0] - x, back[2] - z)).toBeLessThan(1e-6);
});

test('spherical distances keep their digits from neighbours to antipodes', () => {
  expect(sphericalDistance({ lat: 0, lon: 0 }, { lat: 45, lon: 45 })).toBeCloseTo(60, 13);
  expect(sphericalDistance({ lat: 0, lon: 0 }, { lat: 0, lon: 1e-9 }) / 1e-9).toBeCloseTo(1, 13);
  expect(sphericalDistance({ lat: 30, lon: 10 }, { lat: -30 + 1e-7, lon: -170 })).toBeCloseTo(180 - 1e-7, 12);
});

test('geodesics have the published length of the quarter meridian, and that of an arc on a sphere', async () => {
  expect(await geodesicDistance({ lat: 0, lon: 0 }, { lat: 90, lon: 0 })).toBeCloseTo(10001965.729, 3);
  const onMoon = await geodesicDistance({ lat: 0, lon: 0 }, { x: 1, y: 1, z: Math.SQRT2 }, MOON);
  expect(onMoon).toBeCloseTo((MOON.meanRadius * Math.PI) / 3, 6);
});

test('bodies have their published densities, and are known by name, GM or radius', () => {
  const densities = Object.values(BODIES).map(({ meanDensity }) => meanDensity);
  for (const [index, published] of [5514, 3344, 3934, 5243, 5429].entries()) {
    expect(Math.abs(densities[index] / published - 1)).toBeLessThan(1e-3);
  }
  for (const clues of [{ body: 'mars', radius: 1 }, { gm: 4.2828e13, radius: 3396e3 }, { radius: 3393.5e3 }]) {
    expect(bodyOf(clues)).toBe(MARS);
  }
  expect(bodyOf({ body: 'io', gm: 4.9e12, radius: 1738e3 })).toBeUndefined();
});

test('mixed, incomplete and central positions are refused', () => {
  expect(() => toEcef({ lat: 1, lon: 2, radius: 7e6 })).toThrow(/one of/);
  expect(() => toEcef({ lat: 1 })).toThrow(/lon must be a number/);
  expect(() => toGeodetic({ x: 0, y: 0, z: 0 })).toThrow(/centre/);
  expect(() => toEcef({ lat: 1, lon: 2 }, { ellipsoid: { semiMajorAxis: 1, flattening: 298 } })).toThrow(/inverse/);
});
