import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GravityModel, MARS, toEcef } from '../../src/index.js';
import {
  bodyFixedToInertial,
  constellationOrbits,
  findRepeatOrbits,
  groundTrack,
  inertialToBodyFixed,
  repeatOrbit,
  secularRates,
} from '../../src/mission/index.js';
import { EARTH, expectClose, radians, randomModel, sequence } from './support.js';

const GRACE = { revolutions: 457, days: 30, inclination: 89 };
const SEEDED = { seed: 9, numRuns: 60 };
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe('secular rates', () => {
  test('make Sentinel-2 sun-synchronous at its published height and inclination', () => {
    const orbit = repeatOrbit({ revolutions: 143, days: 10, inclination: 98.57 });
    expect(orbit.semiMajorAxis / 1000).toBeCloseTo(7164.3, 0);
    expect(secularRates(orbit).node * 86400).toBeCloseTo(360 / 365.2422, 2);
    expect(orbit.repeatPeriod / 86400).toBeCloseTo(10, 3);
  });

  // Brouwer's mean Hamiltonian in Delaunay's variables, whose derivatives the rates are.
  test('derive from one Hamiltonian at any eccentricity', () => {
    const body = { gm: 1, radius: 1, j2: 0.1, angularVelocity: 1 };
    const k2 = body.j2 / 2;
    const hamiltonian = (L, G, H) => {
      const [ratio, c2] = [L / G, (H / G) ** 2];
      const second =
        (15 / 32) * ratio ** 5 * (1 - (18 / 5) * c2 + c2 ** 2) +
        (3 / 8) * ratio ** 6 * (1 - 6 * c2 + 9 * c2 ** 2) -
        (15 / 32) * ratio ** 7 * (1 - 2 * c2 - 7 * c2 ** 2);
      return 1 / (2 * L * L) + (k2 * (1.5 * c2 - 0.5)) / (L * G) ** 3 + (k2 ** 2 * second) / L ** 10;
    };
    fc.assert(
      fc.property(between(0, 0.5), between(0, 180), (eccentricity, inclination) => {
        const rates = secularRates({ semiMajorAxis: 2.25, eccentricity, inclination, body });
        const G = 1.5 * Math.sqrt(1 - eccentricity ** 2);
        const at = [1.5, G, G * Math.cos(radians(inclination))];
        const moved = (axis, step) => hamiltonian(...at.with(axis, at[axis] + step));
        const slopes = [0, 1, 2].map((axis) => (moved(axis, -1e-5) - moved(axis, 1e-5)) / 2e-5);
        expectClose([rates.meanAnomaly, rates.argumentOfPeriapsis, rates.node].map(radians), slopes, 1e-9);
      }),
      SEEDED,
    );
  });
});

describe('repeat orbits', () => {
  test('457/30 at 89° has the known axis', () => {
    expect(repeatOrbit(GRACE).semiMajorAxis).toBeCloseTo(6853279.6, 2);
  });

  test("TOPEX/Poseidon's 127/10 has its published axis and cycle", () => {
    const orbit = repeatOrbit({ revolutions: 127, days: 10, inclination: 66.04 });
    expect(orbit.semiMajorAxis / 1000).toBeCloseTo(7714.43, 1);
    expect(orbit.repeatPeriod / 86400).toBeCloseTo(9.9156, 3);
  });

  test.each([1, -1])("without J₂ they follow Kepler's law, whichever way the body turns (%i)", (sense) => {
    const body = { ...EARTH, j2: 0, angularVelocity: sense * EARTH.angularVelocity };
    const { semiMajorAxis } = repeatOrbit({ revolutions: 2, days: 1, inclination: 55, body });
    expect(semiMajorAxis).toBeCloseTo(Math.cbrt(EARTH.gm / (2 * EARTH.angularVelocity) ** 2), 5);
  });

  test.each([
    ['earth', 46, 3],
    ['moon', 331, 1],
    ['mars', 25, 2],
    ['venus', 3701, 1],
    ['mercury', 851, 1],
  ])('about %s the track is that of the secular motion, and closes', (body, revolutions, days) => {
    const orbit = repeatOrbit({ revolutions, days, inclination: 70, body, nodeLongitude: 20, argumentOfLatitude: 50 });
    const { meanAnomaly, argumentOfPeriapsis, node } = secularRates(orbit);
    const times = [0, 0.137, 0.81, 1].map((share) => share * orbit.repeatPeriod);
    const { lat, lon } = groundTrack(orbit, { times });
    for (const [index, time] of times.entries()) {
      const [u, ascending] = [50 + (meanAnomaly + argumentOfPeriapsis) * time, 20 + node * time].map(radians);
      const [x, y, z] = [Math.cos(u), Math.sin(u) * Math.cos(radians(70)), Math.sin(u) * Math.sin(radians(70))];
      const position = [
        x * Math.cos(ascending) - y * Math.sin(ascending),
        x * Math.sin(ascending) + y * Math.cos(ascending),
        z,
      ];
      const found = toEcef({ geocentricLat: lat[index], lon: lon[index], radius: 1 });
      expectClose([found.x, found.y, found.z], inertialToBodyFixed({ position }, time, { body }).position, 1e-10);
    }
    expectClose([lat[3], lon[3]], [lat[0], lon[0]], 1e-12);
  });

  test('a built-in body stands for its name, and one with other constants is refused', () => {
    const orbit = { revolutions: 12, days: 1, inclination: 89 };
    expect(repeatOrbit({ ...orbit, body: MARS })).toEqual(repeatOrbit({ ...orbit, body: 'mars' }));
    expect(() => repeatOrbit({ ...orbit, body: { ...MARS, meanRadius: 3e6 } })).toThrow(/a built-in one/);
  });

  test('a model gives its body the constants', () => {
    const model = randomModel(2);
    model.coefficients.set(2, 0, -EARTH.j2 / Math.sqrt(5));
    expect(repeatOrbit({ ...GRACE, body: model }).semiMajorAxis).toBeCloseTo(6853279.6, 2);
    const rock = new GravityModel({ ...model, gm: 5, radius: 250 });
    expect(() => repeatOrbit({ ...GRACE, body: rock })).toThrow(/Give it an angularVelocity/);
  });

  test('the search finds every coprime repeat in the range, and no other', () => {
    const expected = sequence(12, (index) => index + 1).flatMap((days) =>
      sequence(2 * days, (index) => 16 * days - index)
        .filter((revolutions) => sequence(11, (n) => n + 2).every((n) => revolutions % n !== 0 || days % n !== 0))
        .map((revolutions) => repeatOrbit({ revolutions, days, inclination: 89 }))
        .filter(({ height }) => height >= 300e3 && height <= 600e3),
    );
    expect(expected.length).toBeGreaterThan(30);
    expect(findRepeatOrbits({ inclination: 89, minHeight: 300e3, maxHeight: 600e3, maxDays: 12 })).toEqual(expected);
  });

  test.each([
    [31, 2],
    [47, 3],
    [46, 3],
  ])(
    'an interleaved pair on %i/%i crosses the equator evenly, an overlapping one in the same places',
    (revolutions, days) => {
      const gapsOf = (tracks) => {
        const crossings = constellationOrbits({ revolutions, days, inclinations: [89, 65], tracks }).flatMap(
          (orbit) => [...groundTrack(orbit, { samplesPerRevolution: 2 }).lon],
        );
        const places = [...new Set(crossings.map((lon) => Math.round((lon + 360) * 1e6) % 360e6))].sort(
          (a, b) => a - b,
        );
        return places.slice(1).map((place, index) => place - places[index]);
      };
      const [interleaved, overlapping] = [gapsOf('interleaved'), gapsOf('overlapping')];
      expectClose(
        interleaved,
        interleaved.map(() => overlapping[0] / 2),
        1e-5,
      );
    },
  );

  test.each([
    [{ revolutions: 458 }, /458\/30 is not coprime.*Use 229\/15/],
    [{ revolutions: 18, days: 1 }, /below the surface/],
    [{ semiMajorAxis: 6853 }, /6371 km below the surface/],
    [{ eccentricity: 0.2 }, /below the surface/],
    [{ semiMajorAxis: 6.9e6 }, /closes with a semi-major axis of 6853279.60 m/],
    [{ inclination: 181 }, /inclination must be from 0 to 180/],
    [{ days: 1.5 }, /days must be a whole number/],
    [{ revolutions: 1e15 + 1 }, /above the limit/],
    [{ body: 'pluto' }, /body must be one of/],
    [{ body: { ...EARTH, angularVelocity: 0 } }, /does not turn/],
  ])('refuse %o', (change, message) => {
    expect(() => repeatOrbit({ ...GRACE, ...change })).toThrow(message);
  });

  test('a search without end is refused at once', () => {
    expect(() => findRepeatOrbits({ inclination: 89, minHeight: 0, maxHeight: 1e6, maxDays: 1e5 })).toThrow(/Narrow/);
  });
});

describe('frames', () => {
  const vector = fc.tuple(between(1e6, 1e7), between(-1e7, 1e7), between(-1e7, 1e7));

  test('a geostationary satellite stands still', () => {
    const state = { position: [0, 4e7, 0], velocity: [-4e7 * EARTH.angularVelocity, 0, 0] };
    const { position, velocity } = inertialToBodyFixed(state, 0, { rotationAngle: 90 });
    expectClose(position, [4e7, 0, 0], 1e-15);
    expect(Math.hypot(...velocity)).toBeLessThan(1e-12);
  });

  test('conversions have their inverses', () => {
    fc.assert(
      fc.property(vector, vector, between(-1e6, 1e6), (position, velocity, time) => {
        const options = { body: 'mars', rotationAngle: 33 };
        const back = bodyFixedToInertial(inertialToBodyFixed({ position, velocity }, time, options), time, options);
        expectClose([...back.position, ...back.velocity], [...position, ...velocity], 1e-14);
      }),
      SEEDED,
    );
  });
});
