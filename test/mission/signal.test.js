import { deepStrictEqual } from 'node:assert';
import { describe, expect, test } from 'vitest';
import { createEngine, toGeocentric } from '../../src/index.js';
import {
  designMatrix,
  groundTrack,
  inclinationFunctions,
  lumpedCoefficients,
  repeatOrbit,
  simulateObservations,
  whiteNoise,
} from '../../src/mission/index.js';
import { sumOnParallel } from '../support/reference.js';
import { dot, EARTH, expectClose, harmonic, radians, randomModel, rowsOf, sequence } from './support.js';

function directionOf([x, y, z]) {
  const { geocentricLat: lat, lon } = toGeocentric({ x, y, z });
  return { lat, lon };
}

describe('inclination functions', () => {
  test.each([0, 1, 63.4, 90, 135, 180])('have their closed forms at %d°', async (inclination) => {
    const functions = await inclinationFunctions(inclination, { lmax: 2 });
    const [c, s] = [Math.cos(radians(inclination)), Math.sin(radians(inclination))];
    expectClose(
      [functions.get(2, 0, 0), functions.get(2, 1, 2), functions.get(2, 2, 2), functions.get(2, 1, 1)],
      [
        Math.sqrt(5) * (0.75 * s * s - 0.5),
        0.75 * Math.sqrt(5 / 3) * s * (1 + c),
        0.75 * Math.sqrt(5 / 12) * (1 + c) ** 2,
        0,
      ],
      1e-14,
    );
    expect(() => functions.get(2, 0, 3)).toThrow(/no inclination function/);
  });

  test.each([0, 35, 90, 97])('sum to the harmonics and their slopes on a circle at %d°', async (inclination) => {
    const engine = await createEngine({ workers: 0 });
    const functions = await inclinationFunctions(inclination, { lmax: 90, engine });
    await engine.dispose();
    const [c, s, u] = [Math.cos(radians(inclination)), Math.sin(radians(inclination)), 0.77];
    const at = (degree, order, lift) => {
      const { lat, lon } = directionOf([Math.cos(u), c * Math.sin(u) - s * lift, s * Math.sin(u) + c * lift]);
      return harmonic(degree, order, lat, lon);
    };
    for (const [l, m] of [
      [1, 0],
      [2, 0],
      [3, 1],
      [5, 5],
      [8, 3],
      [89, 0],
      [90, 17],
      [90, 60],
      [90, 90],
    ]) {
      const series = (name, phase) =>
        sequence(2 * l + 1, (index) => index - l).reduce(
          (sum, k) => sum + functions[name](l, m, k) * Math.cos(k * u + phase),
          0,
        );
      const q = (l - m) % 2 === 0 ? 0 : -Math.PI / 2;
      expect(series('get', q)).toBeCloseTo(at(l, m, 0), 11);
      expect(series('crossTrack', q + Math.PI / 2)).toBeCloseTo((at(l, m, 1e-6) - at(l, m, -1e-6)) / 2e-6, 5);
    }
  });
});

/** The potential at a radius, by the plain sum. */
const potentialAt = (model, { lat, lon, radius }) =>
  (model.gm / model.radius) * sumOnParallel(model.coefficients, lat, [lon], model.radius / radius)[0];

/** The series, or a derivative of it by the angle of revolution, at that angle. */
function sumLines({ harmonics, cosine, sine }, orbit, angle, derivative = 0) {
  return harmonics.reduce((sum, cycles, line) => {
    const beta = cycles / orbit.revolutions;
    const phase = beta * angle + (derivative * Math.PI) / 2;
    return sum + beta ** derivative * (cosine[line] * Math.cos(phase) + sine[line] * Math.sin(phase));
  }, 0);
}

const WESTWARD = { ...EARTH, angularVelocity: -EARTH.angularVelocity };
const START = { nodeLongitude: 21, argumentOfLatitude: 47 };

describe.each([
  ['separate orders', { revolutions: 19, days: 2, inclination: 89 }],
  ['orders that share frequencies', { revolutions: 14, days: 1, inclination: 63, ...START }],
  ['a body that turns westwards', { revolutions: 13, days: 1, inclination: 110, body: WESTWARD, ...START }],
])('with %s', (_, parameters) => {
  const orbit = repeatOrbit(parameters);
  // Its constants differ from the body's, as those of real models do.
  const model = randomModel(9, { gm: 3.99e14, radius: 6.37e6 });

  test('lumped coefficients are the spectrum of the potential sampled along the orbit', async () => {
    const samples = orbit.revolutions * 24;
    const { lat, lon } = groundTrack(orbit, { samplesPerRevolution: 24 });
    const values = sequence(samples, (at) =>
      potentialAt(model, { lat: lat[at], lon: lon[at], radius: orbit.semiMajorAxis }),
    );
    const amplitude = (cycles, wave) =>
      (dot(
        values,
        sequence(samples, (at) => wave((2 * Math.PI * cycles * at) / samples)),
      ) *
        (cycles ? 2 : 1)) /
      samples;
    const observation = { observable: 'potential', orbit };
    for (const lines of [
      await lumpedCoefficients(model, observation),
      await simulateObservations(model, observation),
    ]) {
      const [cosine, sine] = [new Float64Array(samples / 2), new Float64Array(samples / 2)];
      lines.harmonics.forEach((cycles, line) => {
        cosine[cycles] += lines.cosine[line];
        sine[cycles] += lines.sine[line];
      });
      const expected = [Math.cos, Math.sin].flatMap((wave) =>
        sequence(samples / 2, (cycles) => amplitude(cycles, wave)),
      );
      expectClose([...cosine, ...sine], expected, 1e-12);
      expect(lines.frequencies.at(-1) * orbit.repeatPeriod).toBeCloseTo(lines.harmonics.at(-1), 9);
    }
  });

  test("displacements obey Hill's equations with the field's gradient, and make the range", async () => {
    const radius = orbit.semiMajorAxis;
    const simulate = (observable, more) => simulateObservations(model, { observable, orbit, ...more });
    const [x, y, z] = await Promise.all(['radial', 'along-track', 'cross-track'].map((name) => simulate(name)));
    const samples = orbit.revolutions * 24;
    const angles = sequence(samples, (at) => (2 * Math.PI * at) / 24);
    const [c, s] = [Math.cos(radians(orbit.inclination)), Math.sin(radians(orbit.inclination))];
    const potential = (angle, [up, ahead, aside]) => {
      const u = radians(orbit.argumentOfLatitude) + angle + ahead / radius;
      const [inPlane, lift] = [Math.sin(u), aside / radius];
      const { lat, lon } = directionOf([Math.cos(u), c * inPlane - s * lift, s * inPlane + c * lift]);
      const turned = (Math.sign(orbit.body.angularVelocity) * orbit.days * angle * 180) / Math.PI / orbit.revolutions;
      return potentialAt(model, { lat, lon: lon + orbit.nodeLongitude - turned, radius: radius + up });
    };
    const sides = [
      (angle) => sumLines(x, orbit, angle, 2) - 2 * sumLines(y, orbit, angle, 1) - 3 * sumLines(x, orbit, angle),
      (angle) => sumLines(y, orbit, angle, 2) + 2 * sumLines(x, orbit, angle, 1),
      (angle) => sumLines(z, orbit, angle, 2) + sumLines(z, orbit, angle),
    ];
    const picked = [0, 7, 100, 211];
    for (const [axis, side] of sides.entries()) {
      const moved = (angle, step) => potential(angle, [0, 0, 0].with(axis, step));
      const force = angles.map(
        (angle) => ((moved(angle, 10) - moved(angle, -10)) / 20) * (radius ** 3 / orbit.body.gm),
      );
      // Less its resonant lines.
      const waves = [() => Math.SQRT1_2, Math.cos, Math.sin].map((wave) => angles.map(wave));
      const forced = (at) =>
        waves.reduce((rest, wave) => rest - (2 * dot(force, wave) * wave[at]) / samples, force[at]);
      expectClose(
        picked.map((at) => side(angles[at])),
        picked.map(forced),
        1e-8,
      );
    }

    const range = await simulate('range', { separation: 300e3 });
    const half = Math.asin(150e3 / radius);
    const projected = (angle, sense) =>
      Math.sin(half) * sumLines(x, orbit, angle + sense * half) +
      sense * Math.cos(half) * sumLines(y, orbit, angle + sense * half);
    expectClose(
      picked.map((angle) => sumLines(range, orbit, angle)),
      picked.map((angle) => projected(angle, 1) + projected(angle, -1)),
      1e-11,
    );
  });

  test.each(['potential', 'radial', 'along-track', 'cross-track'])(
    'the design matrix gives the %s',
    async (observable) => {
      const own = randomModel(9);
      const { values, degrees, orders, harmonics } = (await designMatrix({ observable, orbit }, { lmax: 9 })).toDense();
      const unknowns = Array.from(degrees, (degree, index) => own.coefficients.get(degree, orders[index]));
      const lines = await simulateObservations(own, { observable, orbit });
      const rows = rowsOf(values, degrees.length).map((row) => dot(row, unknowns));
      const found = Array.from(lines.harmonics, (cycles) => harmonics.indexOf(cycles)).flatMap((at) =>
        at < 0 ? [0, 0] : [rows[2 * at], rows[2 * at + 1]],
      );
      expectClose(
        found,
        Array.from(lines.cosine).flatMap((value, line) => [value, lines.sine[line]]),
        1e-13,
      );
    },
  );
});

describe('noise', () => {
  const orbit = { revolutions: 457, days: 30, inclination: 89 };
  const variancesOf = async (noise) => {
    const { harmonics, variances } = (
      await designMatrix({ observable: 'radial', orbit, noise }, { lmax: 4, duration: 1 })
    ).toDense();
    return { frequencies: Array.from(harmonics, (cycles) => cycles / repeatOrbit(orbit).repeatPeriod), variances };
  };

  test('a table is a power law between its points, and measures nothing outside them', async () => {
    const { frequencies, variances } = await variancesOf({ frequencies: [1e-4, 2e-4, 5e-4], densities: [4, 1, 2.5] });
    const density = (f) => (f < 1e-4 || f > 5e-4 ? Infinity : f < 2e-4 ? 4e-8 / f ** 2 : 5000 * f);
    for (const [index, f] of frequencies.entries()) expect(variances[index]).toBeCloseTo(density(f) ** 2, 12);
    expect(variances).toContain(Infinity);
  });

  test('white noise of σ in N samples gives amplitudes the variance 2σ²/N', async () => {
    const observation = { observable: 'potential', orbit, noise: whiteNoise(3, 5) };
    const model = randomModel(30);
    const options = { seed: 4, duration: 5 * 1000 };
    const [noisy, clean] = [
      await simulateObservations(model, observation, options),
      await simulateObservations(model, observation),
    ];
    const errors = ['cosine', 'sine'].flatMap((part) =>
      Array.from(noisy[part], (value, line) => value - clean[part][line]),
    );
    expect(dot(errors, errors) / errors.length / ((2 * 9) / 1000)).toBeCloseTo(1, 1);
    deepStrictEqual(await simulateObservations(model, observation, options), noisy);
  });

  test.each([
    [-1, /noise must be 0 or more/],
    ['1e-6', /a list of power laws/],
    [() => Number.NaN, /noise at .* Hz must be a number/],
    [0, /has no noise at/],
    [{ frequencies: [2, 1], densities: [1, 1] }, /above the frequency before it/],
    [[{ exponent: -1 }], /noise\[0\].density/],
  ])('%o is refused', (noise, message) => expect(variancesOf(noise)).rejects.toThrow(message));
});

test('a model of another body is refused', async () => {
  const orbit = { revolutions: 25, days: 2, inclination: 89, body: 'mars' };
  await expect(lumpedCoefficients(randomModel(3), { observable: 'radial', orbit })).rejects.toThrow(/the model's body/);
});
