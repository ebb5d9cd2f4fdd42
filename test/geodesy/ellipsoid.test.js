import { describe, expect, test } from 'vitest';
import { Ellipsoid, GRS80, WGS84 } from '../../src/geodesy/index.js';

const j = (ellipsoid, degree) => -ellipsoid.zonalCoefficient(degree) * Math.sqrt(2 * degree + 1);
const expectWithin = (actual, expected, tolerance) => expect(Math.abs(actual - expected)).toBeLessThan(tolerance);

test('WGS84 has the derived constants of NIMA TR8350.2', () => {
  expectWithin(WGS84.semiMinorAxis, 6356752.3142, 1e-4);
  expectWithin(WGS84.surfacePotential, 62636851.7146, 1e-4);
  expectWithin(WGS84.zonalCoefficient(2), -0.484166774985e-3, 1e-15);
  expectWithin(WGS84.normalGravity(0), 9.7803253359, 1e-10);
  expectWithin(WGS84.normalGravity(90), 9.8321849378, 1e-10);
});

test('GRS80 has the derived constants of Moritz (1980)', () => {
  expectWithin(GRS80.surfacePotential, 62636860.85, 1e-3);
  expectWithin(j(GRS80, 2), 108263e-8, 1e-17);
  expectWithin(j(GRS80, 4), -0.00000237091222, 1e-14);
  expectWithin(j(GRS80, 6), 0.00000000608347, 1e-14);
  expectWithin(j(GRS80, 8), -0.00000000001427, 1e-14);
  expectWithin(GRS80.normalGravity(0), 9.7803267715, 1e-10);
  expectWithin(GRS80.normalGravity(45), 9.806199203, 1e-9);
  expectWithin(GRS80.normalGravity(-90), 9.8321863685, 1e-10);
});

describe.each([0, 1e-9, 0.003, 0.18, 0.19, 0.4])('with a flattening of %f', (flattening) => {
  const ellipsoid = new Ellipsoid({ ...WGS84, flattening, angularVelocity: 3e-4 });

  test('the surface is level, and gravity on it is the slope of the potential', () => {
    for (let latitude = -90; latitude <= 90; latitude += 15) {
      expectWithin(ellipsoid.normalPotential(latitude), ellipsoid.surfacePotential, 1e-7);
      const slope = (ellipsoid.normalPotential(latitude, -10) - ellipsoid.normalPotential(latitude, 10)) / 20;
      expectWithin(ellipsoid.normalGravity(latitude), slope, 1e-8);
    }
  });

  test('the zonal series gives the potential far above the pole', () => {
    const radius = 3 * ellipsoid.semiMajorAxis;
    let series = 1;
    for (let degree = 1; degree <= 30; degree++) series -= j(ellipsoid, degree) / 3 ** degree;
    const potential = ellipsoid.normalPotential(90, radius - ellipsoid.semiMinorAxis);
    expectWithin(potential, (ellipsoid.gm / radius) * series, 1e-7);
  });
});

test('bad constants and positions are refused', () => {
  expect(() => new Ellipsoid({ ...WGS84, flattening: 298.257 })).toThrow(/not its inverse/);
  expect(() => new Ellipsoid({ ...WGS84, angularVelocity: undefined })).toThrow(/angularVelocity/);
  expect(() => WGS84.normalGravity(91)).toThrow(/latitude/);
  expect(() => WGS84.normalPotential(0, -7e6)).toThrow(/height/);
  expect(() => WGS84.normalPotential(0, -6e6)).toThrow(/focal disc/);
});
