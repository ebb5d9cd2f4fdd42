import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  Coefficients,
  ComplexCoefficients,
  createEngine,
  evaluate,
  rotate,
  rotateAdjoint,
  toComplex,
  toReal,
} from '../../../src/index.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients, relativeError } from '../../support/samples.js';
import { readCases, seededCoefficients } from '../reference-values.js';

const ANGLES = { alpha: 40, beta: 75, gamma: -110 };
const CASES = readCases('rotation');
const casesOf = (kind) => CASES.filter((each) => each.kind === kind);
const check = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 4, numRuns: 60 });
const randomComplex = (lmax, seed) => toComplex(randomCoefficients(lmax, seed), randomCoefficients(lmax, seed + 1));
const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);

const radians = (degrees) => (degrees * Math.PI) / 180;
const toVector = (lat, lon) => [
  Math.cos(radians(lat)) * Math.cos(radians(lon)),
  Math.cos(radians(lat)) * Math.sin(radians(lon)),
  Math.sin(radians(lat)),
];
const toPoints = (vectors) => ({
  lat: vectors.map(([x, y, z]) => Math.atan2(z, Math.hypot(x, y)) / radians(1)),
  lon: vectors.map(([x, y]) => Math.atan2(y, x) / radians(1)),
});
const VECTORS = [toVector(12, 34), toVector(-55, 200), toVector(80, -100), toVector(-3, 91), toVector(41, 5)];

/** Rodrigues' formula. */
function matrixAbout(axis, degrees) {
  const [x, y, z] = axis.map((part) => part / Math.hypot(...axis));
  const [cosine, sine] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  const cross = [
    [0, -z, y],
    [z, 0, -x],
    [-y, x, 0],
  ];
  return [x, y, z].map((a, i) =>
    [x, y, z].map((b, j) => (i === j ? cosine : 0) + sine * cross[i][j] + (1 - cosine) * a * b),
  );
}

/** Where the rotation takes a vector. */
function move({ alpha, beta, gamma, sequence, axis, angle }, vector) {
  const matrices = axis
    ? [matrixAbout(axis.length ? axis : toVector(axis.lat, axis.lon), angle)]
    : [
        matrixAbout([0, 0, 1], gamma),
        matrixAbout(sequence === 'zxz' ? [1, 0, 0] : [0, 1, 0], beta),
        matrixAbout([0, 0, 1], alpha),
      ];
  return matrices.reduce((moved, matrix) => matrix.map((row) => dot(row, moved)), vector);
}

/** A turned body has at R·x what it had at x. A turned frame calls x what was R·x. */
async function equivarianceError(given, rotated, rotation) {
  const [here, there] = [toPoints(VECTORS), toPoints(VECTORS.map((vector) => move(rotation, vector)))];
  const [before, after] = rotation.body ? [here, there] : [there, here];
  return relativeError(await evaluate(rotated, after), await evaluate(given, before));
}

const angles = fc.oneof(
  fc.integer({ min: -720_000, max: 720_000 }).map((value) => value / 1000),
  fc.constantFrom(0, 90, 180, -180, 360, 1e-9, 180 - 1e-9),
);
const part = fc.integer({ min: -3, max: 3 });
const axes = fc.oneof(
  fc.tuple(part, part, part).filter((axis) => axis.some(Boolean)),
  fc.record({ lat: fc.integer({ min: -90, max: 90 }), lon: angles }),
);
const rotations = fc.oneof(
  fc.record({
    alpha: angles,
    beta: angles,
    gamma: angles,
    sequence: fc.constantFrom('zyz', 'zxz'),
    body: fc.boolean(),
  }),
  fc.record({ axis: axes, angle: angles, body: fc.boolean() }),
);
const degrees = fc.integer({ min: 0, max: 40 });
const conventions = fc.constantFrom(...CONVENTIONS);

describe('against the peers', () => {
  test.each(casesOf('real'))(
    'pyshtools, real, $convention, $rotation',
    async ({ lmax, convention, rotation, expected }) => {
      const rotated = await rotate(new Coefficients(lmax, seededCoefficients(lmax).values, convention), rotation);
      expect(rotated).toMatchObject(convention);
      expect(relativeError(rotated.values, expected)).toBeLessThan(1e-13);
    },
  );

  test.each(casesOf('complex'))(
    'pyshtools, complex, $convention',
    async ({ lmax, convention, rotation, given, expected }) => {
      const rotated = await rotate(new ComplexCoefficients(lmax, Float64Array.from(given), convention), rotation);
      expect(rotated).toBeInstanceOf(ComplexCoefficients);
      expect(rotated).toMatchObject(convention);
      expect(relativeError(rotated.values, expected)).toBeLessThan(1e-13);
    },
  );

  test.each(casesOf('ducc0'))(
    'ducc0 at degree $lmax',
    { timeout: 120_000 },
    async ({ lmax, rotation, stride, expected }) => {
      const given = seededCoefficients(lmax);
      const rotated = await rotate(given, rotation);
      // The peer's angles are rounded to radians, and order m multiplies that error.
      expect(
        relativeError(
          rotated.values.filter((_, index) => index % stride === 0),
          expected,
        ),
      ).toBeLessThan(2e-15 * lmax);
      expect(await equivarianceError(given, rotated, rotation)).toBeLessThan(1e-11);
      for (const degree of [lmax, lmax - 1, lmax >> 1]) {
        expect(Math.abs(power(rotated, degree) / power(given, degree) - 1)).toBeLessThan(1e-13);
      }
    },
  );
});

function power(coefficients, degree) {
  let sum = 0;
  for (let order = -degree; order <= degree; order++) sum += coefficients.get(degree, order) ** 2;
  return sum;
}

describe('properties', () => {
  test('the field moves as the 3×3 matrix says, in every convention', () =>
    check(degrees, conventions, rotations, async (lmax, convention, rotation) => {
      const given = randomCoefficients(lmax).convert(convention);
      expect(await equivarianceError(given, await rotate(given, rotation), rotation)).toBeLessThan(1e-12);
    }));

  test('so do both parts of a complex field', () =>
    check(degrees, conventions, rotations, async (lmax, convention, rotation) => {
      const given = randomComplex(lmax, 5).convert(convention);
      const [before, after] = [toReal(given), toReal(await rotate(given, rotation))];
      expect(await equivarianceError(before.real, after.real, rotation)).toBeLessThan(1e-12);
      expect(await equivarianceError(before.imaginary, after.imaginary, rotation)).toBeLessThan(1e-12);
    }));

  test('turning the frame undoes turning the body, and each degree keeps its power', () =>
    check(degrees, rotations, async (lmax, rotation) => {
      const given = randomCoefficients(lmax);
      const rotated = await rotate(given, rotation);
      for (let degree = 0; degree <= lmax; degree++)
        expect(power(rotated, degree) / power(given, degree)).toBeCloseTo(1, 13);
      const back = await rotate(rotated, { ...rotation, body: !rotation.body });
      expect(largestError(back.values, given.values)).toBeLessThan(1e-13);
    }));

  test('turns about one axis add up', () =>
    check(degrees, axes, angles, angles, async (lmax, axis, first, second) => {
      const given = randomCoefficients(lmax);
      const twice = await rotate(await rotate(given, { axis, angle: first }), { axis, angle: second });
      expect(largestError(twice.values, (await rotate(given, { axis, angle: first + second })).values)).toBeLessThan(
        1e-12,
      );
    }));

  test('quarter turns about x and then y make a third of a turn about a diagonal', async () => {
    const turn = (given, axis, angle) => rotate(given, { axis, angle, body: true });
    const given = randomCoefficients(150);
    const twice = await turn(await turn(given, [1, 0, 0], 90), [0, 1, 0], 90);
    expect(largestError(twice.values, (await turn(given, [1, 1, -1], 120)).values)).toBeLessThan(1e-12);
  });

  test('the adjoint is the transpose', () =>
    check(degrees, conventions, rotations, fc.boolean(), async (lmax, convention, rotation, isComplex) => {
      const [x, y] = [1, 7].map((seed) =>
        isComplex
          ? new ComplexCoefficients(lmax, randomComplex(lmax, seed).values, convention)
          : new Coefficients(lmax, randomCoefficients(lmax, seed).values, convention),
      );
      // Unnormalised terms differ by factorials, so each is weighted to count alike.
      const weights = new x.constructor(
        lmax,
        x.values.map(() => 1),
      ).convert(convention).values;
      weights.forEach((weight, index) => {
        x.values[index] *= weight;
        y.values[index] /= weight;
      });
      const [forward, adjoint] = [await rotate(x, rotation), await rotateAdjoint(y, rotation)];
      expect(adjoint).toMatchObject(convention);
      expect(Math.abs(dot(forward.values, y.values) - dot(x.values, adjoint.values))).toBeLessThan(1e-13 * (lmax + 1));
    }));
});

describe('special cases', () => {
  test('quarter turns about z are exact', async () => {
    const given = randomCoefficients(9);
    expect((await rotate(given, { alpha: 0, beta: 0, gamma: 0 })).values).toEqual(given.values);
    const rotated = await rotate(given, { axis: [0, 0, 2], angle: 90, body: true });
    expect([rotated.get(9, 0), rotated.get(9, -1), rotated.get(9, 2)]).toEqual([
      given.get(9, 0),
      given.get(9, 1),
      -given.get(9, 2),
    ]);
  });

  test.each([2 ** 1000, 2 ** -960])('a factor of %d changes no digit', async (factor) => {
    const given = randomCoefficients(200);
    const scale = ({ values }) => values.map((value) => value * factor);
    const rotated = await rotate(new Coefficients(200, scale(given)), ANGLES);
    expect(largestError(rotated.values, scale(await rotate(given, ANGLES)))).toBe(0);
  });

  test.each(CONVENTIONS)('fills `output`, leaves the input alone and drops sigmas: %o', async (convention) => {
    const real = new Coefficients(
      6,
      randomCoefficients(6).values,
      convention,
      randomCoefficients(6, 2).values.map(Math.abs),
    );
    for (const given of [real, toComplex(real)]) {
      const before = given.values.slice();
      const output = before.map(() => Number.NaN);
      const rotated = await rotate(given, { ...ANGLES, output });
      expect(rotated.values).toBe(output);
      expect(largestError(output, (await rotate(given, ANGLES)).values)).toBe(0);
      expect(rotated.sigmas).toBeUndefined();
      expect(given.values).toEqual(before);
    }
  });

  test('the sine slots of order 0 are ignored', async () => {
    const given = randomCoefficients(4);
    const expected = await rotate(given, ANGLES);
    given.values[1] = given.values[7] = Number.NaN;
    expect((await rotate(given, ANGLES)).values).toEqual(expected.values);
  });

  test('workers give the same bits, report progress and stop on abort', async () => {
    const given = randomComplex(520, 1);
    const results = [];
    for (const workers of [0, 2]) {
      const engine = await createEngine({ workers, maxHeapBytes: 2 ** 24 });
      const progress = [];
      results.push(await rotate(given, { ...ANGLES, engine, onProgress: (share) => progress.push(share) }));
      expect(engine.usage.workers).toBe(workers);
      expect(progress.length).toBeGreaterThan(2);
      expect(progress.at(-1)).toBe(1);
      const controller = new AbortController();
      const onProgress = () => controller.abort(new Error('stop'));
      await expect(rotate(given, { ...ANGLES, engine, signal: controller.signal, onProgress })).rejects.toThrow('stop');
      await engine.dispose();
    }
    expect(largestError(results[0].values, results[1].values)).toBe(0);
  }, 60_000);
});

describe('bad input', () => {
  test.each(CONVENTIONS)('a coefficient that is not finite is named: %o', async (convention) => {
    for (const rotation of [ANGLES, { alpha: 10, beta: 0, gamma: 0 }]) {
      const real = Coefficients.zeros(3, convention);
      real.values[17] = Number.NaN;
      await expect(rotate(real, rotation)).rejects.toEqual(
        errorLike(expect, 'not-finite', /degree 3 and order -2 is NaN/),
      );
      const complex = ComplexCoefficients.zeros(3, convention);
      complex.values[31] = Number.POSITIVE_INFINITY;
      await expect(rotateAdjoint(complex, rotation)).rejects.toEqual(
        errorLike(expect, 'not-finite', /degree 2 and order -1 is Infinity/),
      );
    }
  });

  test('a result beyond float64 is refused', async () => {
    const huge = new Coefficients(5, new Float64Array(42).fill(Number.MAX_VALUE));
    await expect(rotate(huge, ANGLES)).rejects.toEqual(errorLike(expect, 'not-finite', /overflow.*Scale/));
    const unnormalized = Coefficients.zeros(200, { normalization: 'unnormalized' });
    unnormalized.set(200, 0, 1);
    await expect(rotate(unnormalized, ANGLES)).rejects.toEqual(errorLike(expect, 'not-representable', /normalised/));
  });

  test.each([
    [undefined, 'invalid-argument', /options must be an object/],
    [{}, 'invalid-argument', /has neither/],
    [{ ...ANGLES, axis: [0, 0, 1] }, 'invalid-argument', /parts of both/],
    [{ alpha: 1, beta: 2 }, 'invalid-argument', /gamma must be a number/],
    [{ ...ANGLES, beta: Number.NaN }, 'not-finite', /beta/],
    [{ ...ANGLES, sequence: 'xyz' }, 'invalid-argument', /"zyz", "zxz"/],
    [{ ...ANGLES, body: 'yes' }, 'invalid-argument', /body/],
    [{ angle: 5 }, 'invalid-argument', /axis/],
    [{ axis: [1, 0, 0] }, 'invalid-argument', /angle must be a number/],
    [{ axis: [0, 0, 0], angle: 5 }, 'invalid-argument', /length of axis/],
    [{ axis: [1, 2], angle: 5 }, 'invalid-argument', /three numbers/],
    [{ axis: [1, Number.NaN, 0], angle: 5 }, 'not-finite', /axis\[1\]/],
    [{ axis: { lat: 91, lon: 0 }, angle: 5 }, 'invalid-argument', /axis.lat/],
    [{ ...ANGLES, maxOutputBytes: 8 }, 'limit-exceeded', /maxOutputBytes/],
    [{ ...ANGLES, output: new Float64Array(3) }, 'size-mismatch', /output/],
  ])('%o', async (options, code, message) => {
    await expect(rotate(Coefficients.zeros(2), options)).rejects.toEqual(errorLike(expect, code, message));
  });
});
