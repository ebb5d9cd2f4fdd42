import { describe, expect, test } from 'vitest';
import {
  analyzeMission,
  axisRotation,
  constellationOrbits,
  errorAt,
  globalError,
  inertialToBodyFixed,
  secularRates,
} from '../../src/mission/index.js';
import { EARTH, expectClose, expectRelative, fixtures, radians, termsTo } from './support.js';

/** The instruments of scripts/fixtures/missions.py. */
function instrumentsOf({ observable, orbit }) {
  if (observable === 'range') {
    return {
      separation: 220e3,
      noise: [{ density: 1e-6 }, { density: 1e-6, frequency: 1e-2, exponent: -1 }],
      accelerometer: (frequency) => 1e-10 * Math.sqrt(1 + 5e-3 / frequency),
    };
  }
  if (observable === 'gps') {
    return {
      noise: { radial: 0.03, alongTrack: 0.02, crossTrack: 0.01 },
      accelerometer: { radial: 1e-9, alongTrack: 2e-9, crossTrack: 3e-9 },
    };
  }
  // gfeatpy drops the resonant lines of the potential too, which has no resonance.
  const rates = secularRates(orbit);
  const once = (rates.meanAnomaly + rates.argumentOfPeriapsis) / 360;
  return { noise: (frequency) => (frequency === 0 || Math.abs(frequency / once - 1) < 1e-5 ? Infinity : 0.01) };
}

describe('as gfeatpy', () => {
  test.each(fixtures('errors'))('sigmas, error map and global RMS of $name', async (peer) => {
    const { lmax, duration, kaula, constraints } = peer;
    const observations = peer.observations.map((each) => ({ ...each, ...instrumentsOf(each) }));
    const { covariance } = await analyzeMission({ lmax, duration, kaula, constraints, observations });
    const sigmas = covariance.sigmas();
    expectRelative(
      termsTo(peer.lmax, 2).map((term) => sigmas.get(...term)),
      peer.sigmas,
      1e-8,
    );
    const points = { lat: peer.lat.flatMap((lat) => peer.lon.map(() => lat)), lon: peer.lat.flatMap(() => peer.lon) };
    expectRelative(await errorAt(covariance, points, { quantity: 'geoid' }), peer.geoid, 1e-8);
    expectRelative([await globalError(covariance, { quantity: 'gravity-anomaly' })], [peer.anomaly * 1e-5], 1e-8);
  });

  test.each(fixtures('rates'))('secular rates at $inclination°, but for the sign of its −15', (peer) => {
    const { meanMotion, meanAnomaly, argumentOfPeriapsis, node } = secularRates({ ...peer, kind: undefined });
    const gamma = (EARTH.j2 * (EARTH.radius / peer.semiMajorAxis) ** 2) / 2;
    const fault = meanMotion * (3 / 32) * gamma ** 2 * 30;
    expectRelative([meanAnomaly + fault, argumentOfPeriapsis, node], peer.rates, 1e-12);
  });

  test('frames and rotations', () => {
    const [{ time, inertial, fixed }] = fixtures('frames');
    const { position, velocity } = inertialToBodyFixed({ position: inertial[0], velocity: inertial[1] }, time);
    expectClose(position, fixed[0], 1e-14);
    expectClose(velocity, fixed[1], 1e-14);
    const [{ angle, matrices }] = fixtures('rotations');
    expectClose(['x', 'y', 'z'].map((axis) => axisRotation(axis, angle)).flat(2), matrices.flat(2), 1e-15);
  });

  test.each(fixtures('constellation'))('nodes of $tracks tracks in $repeat', ({ repeat, tracks, nodes }) => {
    const orbits = constellationOrbits({ revolutions: repeat[0], days: repeat[1], inclinations: [89, 70, 50], tracks });
    for (const [index, { nodeLongitude }] of orbits.entries()) {
      expect(radians(nodeLongitude)).toBeCloseTo(radians(nodes[index]), 14);
    }
  });
});
