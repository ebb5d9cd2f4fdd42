import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  analyze,
  analyzeIteratively,
  analyzeSpinIteratively,
  Coefficients,
  evaluate,
  evaluateSpin,
  Field,
  fejerGrid,
  fit,
  fitSpin,
  gaussGrid,
  healpixGrid,
  icosahedralPoints,
  latitudeGrid,
  regularGrid,
  synthesize,
  synthesizeSpin,
} from '../../../src/index.js';
import { conventions, exactGrids } from '../../support/arbitraries.js';
import { CONVENTIONS, errorLike, largestError, randomCoefficients, relativeError } from '../../support/samples.js';
import { readCases, seededArrays, seededField } from '../reference-values.js';

const tolerance = 1e-14;
const STANDARD = { normalization: '4pi', condonShortley: false };
const cells = regularGrid({ step: 10, registration: 'cell' });
const northern = (grid) => Array.from(grid.nodes().lat, (latitude) => latitude > 0);
const withGaps = ({ grid, values }, mask) =>
  new Field(
    grid,
    values.map((value, index) => (mask[index] ? value : NaN)),
  );

function spinSets(lmax, spin) {
  const [gradient, curl] = [1, 2].map((seed) => {
    const set = randomCoefficients(lmax, seed);
    for (let degree = 0; degree < spin; degree++)
      for (let order = -degree; order <= degree; order++) set.set(degree, order, 0);
    return set;
  });
  return { gradient, curl };
}
const numbersOf = (sets) => (sets.curl ? [...sets.gradient.values, ...sets.curl.values] : [...sets.values]);

describe('noise', () => {
  const [height, turn, values, spread] = seededArrays(4, 600);
  const samples = { lat: height.map((z) => (Math.asin(z) * 180) / Math.PI), lon: turn.map((t) => 180 * t), values };
  const weights = spread.map((value) => 1.1 + value);
  const maps = seededArrays(2, 768).map((noise) => new Field(healpixGrid(8), noise));
  const kaula = Array.from({ length: 13 }, (_, degree) => degree ** 4 / 50);
  const CALLS = {
    plain: (options) => fit(samples, options),
    weighted: (options) => fit(samples, { ...options, weights }),
    'damped by degree': (options) => fit(samples, { ...options, weights, damping: kaula }),
    radii: (options) => fit({ ...samples, radius: weights.map((w) => 6 + w / 4) }, { ...options, referenceRadius: 6 }),
    hemisphere: (options) =>
      fit(withGaps(seededField(cells), northern(cells)), { ...options, mask: northern(cells), damping: 0.5 }),
    'HEALPix, spin 0': (options) => analyzeIteratively(maps[0], options),
    'HEALPix, spin 2': (options) => analyzeSpinIteratively(maps, { ...options, spin: 2 }),
  };

  test.each(readCases('peer-fitting'))('$operation: agrees with $peer', async ({ operation, peer, lmax, expected }) => {
    const { coefficients, residual, converged } = await CALLS[operation]({ lmax, tolerance });
    const found = numbersOf(coefficients);
    expect(converged).toBe(true);
    expect(relativeError(found, expected.slice(0, found.length))).toBeLessThan(1e-11);
    if (peer !== 'pyshtools') expect(residual).toBeCloseTo(expected.at(-1), 12);
  });

  test.each(CONVENTIONS)('damping means the same in %j', async (convention) => {
    const { expected } = readCases('peer-fitting').find(({ operation }) => operation === 'damped by degree');
    const { coefficients } = await CALLS['damped by degree']({ lmax: 12, tolerance, ...convention });
    expect(coefficients).toMatchObject(convention);
    expect(relativeError(coefficients.convert(STANDARD).values, expected.slice(0, -1))).toBeLessThan(1e-11);
  });

  test('on a Gauss grid the weights are those of the exact analysis, so one step finds it', async () => {
    const field = seededField(gaussGrid(20));
    const { coefficients, iterations } = await analyzeIteratively(field);
    expect(iterations).toBe(1);
    expect(relativeError(coefficients.values, (await analyze(field)).values)).toBeLessThan(1e-13);
  });

  test('the areas of a window give its mean', async () => {
    const grid = regularGrid({ step: 30, registration: 'cell', region: { west: 0, east: 30, south: 0, north: 90 } });
    const { coefficients } = await fit(new Field(grid, Float64Array.of(0, 0, 1)), { lmax: 0, weights: 'area' });
    expect(coefficients.get(0, 0)).toBeCloseTo(0.5, 14);
  });
});

describe('a band-limited field comes back', () => {
  test('from every exact grid, in every convention', async () => {
    const property = fc.asyncProperty(exactGrids, conventions, async (grid, convention) => {
      const given = randomCoefficients(grid.exactDegree);
      const result = await analyzeIteratively(await synthesize(given, grid), { tolerance, ...convention });
      expect(result.converged).toBe(true);
      expect(largestError(result.coefficients.convert(STANDARD).values, given.values)).toBeLessThan(1e-11);
    });
    await fc.assert(property, { seed: 4, numRuns: 30 });
  });

  test.each([1, 2, 4, 16])('from HEALPix of nside %i to twice that degree, with any spin', async (nside) => {
    const grid = healpixGrid(nside, { ordering: 'nested' });
    for (const spin of [0, 1, 2]) {
      const sets = spinSets(2 * nside, spin);
      const result = spin
        ? await analyzeSpinIteratively(await synthesizeSpin(sets, grid, { spin }), { spin, tolerance })
        : await analyzeIteratively(await synthesize(sets.gradient, grid), { tolerance });
      expect(result.iterations).toBeLessThan(20);
      expect(result.residual).toBeLessThan(2 * tolerance);
      expect(largestError(numbersOf(result.coefficients), numbersOf(spin ? sets : sets.gradient))).toBeLessThan(1e-11);
    }
  });

  test('from icosahedral points, with and without spin', async () => {
    const points = icosahedralPoints(9);
    const sets = spinSets(15, 3);
    const scalar = await fit({ ...points, values: await evaluate(sets.curl, points) }, { lmax: 15, tolerance });
    expect(largestError(scalar.coefficients.values, sets.curl.values)).toBeLessThan(1e-11);
    const values = await evaluateSpin(sets, points, { spin: 3 });
    const { coefficients } = await fitSpin({ ...points, values }, { spin: 3, lmax: 15, tolerance });
    expect(largestError(numbersOf(coefficients), numbersOf(sets))).toBeLessThan(1e-11);
  });

  test('from float32 values with gaps, which a weight of zero masks too', async () => {
    const given = randomCoefficients(10);
    const weights = Array.from({ length: cells.size }, (_, index) => Number(index % 7 > 1));
    const field = withGaps(await synthesize(given, cells, { precision: 'float32' }), weights);
    const { coefficients, residual } = await fit(field, { lmax: 10, weights });
    expect(largestError(coefficients.values, given.values)).toBeLessThan(1e-6);
    expect(residual).toBeLessThan(2 ** -24);
  });

  test('from a sector with mres and mmax, and from an ellipsoid', async () => {
    const given = randomCoefficients(12);
    const terms = { lmax: 12, mres: 3, mmax: 9 };
    const whole = await analyze(await synthesize(given, gaussGrid(12), terms));
    const sector = await fit(await synthesize(given, gaussGrid(12, { mres: 3 }), terms), { ...terms, tolerance });
    expect(largestError(sector.coefficients.values, whole.values)).toBeLessThan(1e-11);
    const surface = { ellipsoid: { semiMajorAxis: 10, flattening: 0.05 }, height: 2 };
    const { coefficients } = await fit(await synthesize(given, cells, surface), { lmax: 12, tolerance, ...surface });
    expect(largestError(coefficients.values, given.values)).toBeLessThan(1e-11);
  });

  test.each([0, 1e-200, 1e200])('at the scale %d', async (scale) => {
    const given = new Coefficients(
      4,
      randomCoefficients(4).values.map((value) => value * scale),
    );
    const output = new Float64Array(30).fill(7);
    const weights = new Float64Array(cells.size).fill(scale || 1);
    const { coefficients } = await fit(await synthesize(given, cells), { lmax: 4, tolerance, weights, output });
    expect(coefficients.values).toBe(output);
    expect(largestError(output, given.values)).toBeLessThanOrEqual(1e-12 * scale);
  });
});

describe('a doubtful fit does not pass as sound', () => {
  const illPosed = (message) => errorLike(expect, 'ill-posed', message);

  test('HEALPix at degree 3·nside − 1 converges slowly, and says so', async () => {
    const given = randomCoefficients(47);
    const field = await synthesize(given, healpixGrid(16));
    const early = await analyzeIteratively(field, { lmax: 47, maxIterations: 3 });
    expect(early).toMatchObject({ iterations: 3, converged: false });
    const { values } = await synthesize(early.coefficients, field.grid);
    const left = Math.hypot(...values.map((value, index) => value - field.values[index]));
    expect(early.residual).toBeCloseTo(left / Math.hypot(...field.values), 13);

    const late = await analyzeIteratively(field, { lmax: 47, tolerance, maxIterations: 500 });
    expect(late.converged).toBe(true);
    expect(largestError(late.coefficients.values, given.values)).toBeLessThan(1e-11);
  });

  test('one hemisphere needs damping', async () => {
    const field = await synthesize(randomCoefficients(12), cells);
    const options = { lmax: 12, mask: northern(cells) };
    expect(await fit(field, { ...options, maxIterations: 200 })).toMatchObject({ converged: false });
    await expect(fit(field, { ...options, tolerance: 1e-3 })).rejects.toEqual(illPosed(/degree 12.*damping/));
    const damped = await fit(field, { ...options, damping: 0.01 });
    expect(damped.converged).toBe(true);
    expect(damped.residual).toBeLessThan(1e-3);
  });

  test.each([
    ['a zonal term that vanishes on every row', gaussGrid(7, { columns: 40 }), 8],
    ['a sine term that vanishes on every column', fejerGrid({ rows: 30, columns: 16 }), 8],
    ['one parallel', latitudeGrid({ latitudes: [40], columns: 100 }), 2],
  ])('%s, although the residual vanishes', async (_, grid, lmax) => {
    const field = await synthesize(randomCoefficients(lmax), grid);
    await expect(analyzeIteratively(field, { lmax })).rejects.toEqual(illPosed(/do not determine/));
    await expect(fitSpin([field, field], { lmax: lmax + 2, spin: 1 })).rejects.toEqual(illPosed(/determine/));
    const open = Array.from({ length: lmax + 2 }, (_, degree) => Number(degree > lmax));
    await expect(fit(field, { lmax: lmax + 1, damping: open })).rejects.toEqual(illPosed(/do not determine/));
    const settled = open.map((_, degree) => degree);
    expect(await fit(field, { lmax, damping: settled })).toMatchObject({ converged: true });
  });

  test('too few samples', async () => {
    const samples = { lat: [0, 10, 20], lon: [0, 50, 100], values: [1, 2, 3] };
    await expect(fit(samples, { lmax: 1 })).rejects.toEqual(illPosed(/3 values cannot determine 4 coefficients/));
    await expect(fit(samples, { lmax: 0, mask: [0, 0, 0] })).rejects.toEqual(illPosed(/No sample/));
  });
});

describe('running', () => {
  const field = seededField(cells);

  test.each([0, 1])('progress rises to 1 with damping %d, and the input stays', async (damping) => {
    const fractions = [];
    await fit(field, { lmax: 8, damping, onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual(fractions.toSorted((first, second) => first - second));
    expect([fractions[0], fractions.indexOf(1)]).toEqual([expect.closeTo(0, 0), fractions.length - 1]);
    expect(new Set(fractions).size).toBeGreaterThan(5);
    expect(field.values).toEqual(seededField(cells).values);
  });

  test('a signal stops it', async () => {
    const controller = new AbortController();
    const onProgress = (fraction) => fraction > 0.3 && controller.abort('enough');
    await expect(fit(field, { lmax: 8, signal: controller.signal, onProgress })).rejects.toBe('enough');
  });

  test('a NaN that is not masked is named', async () => {
    const gappy = withGaps(
      field,
      Array.from(field.values, (_, index) => index !== 5 && index !== 40),
    );
    const mask = Array.from(field.values, (_, index) => index !== 5);
    await expect(fit(gappy, { lmax: 3, mask })).rejects.toEqual(
      errorLike(expect, 'not-finite', /index 40 \(row 1, column 4\) is NaN.*mask/),
    );
    await expect(fitSpin([field, gappy], { lmax: 3, spin: 1 })).rejects.toEqual(
      errorLike(expect, 'not-finite', /index 5 .* of component 1/),
    );
  });

  test.each([
    [{ lmax: undefined }, 'invalid-argument', /lmax/],
    [{ values: [1, 2] }, 'size-mismatch', /values holds 2 entries, but there are 3/],
    [{ values: [1, null, 2] }, 'invalid-argument', /index 1 must be a number/],
    [{ lat: [0, 91, 0] }, 'invalid-argument', /lat\[1\]/],
    [{ radius: 1e-200, referenceRadius: 1 }, 'not-representable', /unit of referenceRadius/],
    [{ weights: [1, -1, 1] }, 'invalid-argument', /weights\[1\] must be 0 or more/],
    [{ weights: 'area' }, 'invalid-argument', /points have no area/],
    [{ mask: [1, 0.5, 1] }, 'invalid-argument', /mask\[1\]/],
    [{ mask: [1] }, 'size-mismatch', /mask holds 1/],
    [{ damping: NaN }, 'not-finite', /damping/],
    [{ lmax: 2, damping: [1, 1] }, 'size-mismatch', /degrees 0 to 2 need 3/],
    [{ tolerance: 0 }, 'invalid-argument', /tolerance/],
    [{ maxIterations: 0.5 }, 'invalid-argument', /maxIterations/],
    [{ lmax: 100, maxOutputBytes: 1000 }, 'limit-exceeded', /maxOutputBytes/],
  ])('%j is refused', async (given, code, message) => {
    const { lat = [0, 10, 20], values = [1, 2, 3], radius, ...options } = given;
    await expect(fit({ lat, lon: 0, values, radius }, { lmax: 0, ...options })).rejects.toEqual(
      errorLike(expect, code, message),
    );
  });
});
