import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as tesseral from '../../src/index.js';
import { allGrids, conventions, exactGrids } from '../support/arbitraries.js';
import { adjointError, fieldOf, noiseLike, numbersOf, randomSeries } from '../support/parts.js';
import { errorLike, largestError, relativeError } from '../support/samples.js';
import { readCases } from './reference-values.js';

const { analyzeComplex, ComplexCoefficients, ComplexField, evaluateComplex, Field, gaussGrid, synthesizeComplex } =
  tesseral;
const { cos, sin, sqrt, PI } = Math;
const check = (...given) => fc.assert(fc.asyncProperty(...given), { seed: 4, numRuns: 60 });
const spins = fc.integer({ min: -4, max: 4 });

const GRIDS = {
  mw: tesseral.mwGrid,
  mwss: tesseral.mwssGrid,
  gl: (lmax) => gaussGrid(lmax, { columns: 2 * lmax + 1 }),
  dh: (lmax) => tesseral.fejerGrid({ rows: 2 * lmax + 2, columns: 2 * lmax + 1 }),
  healpix: () => tesseral.healpixGrid(2),
};

test.each(readCases('complex-fields'))('case %# equals $peer on the grid $grid', async (peer) => {
  const { spin, convention } = peer;
  const layout = peer.peer === 's2fft' ? 's2fft' : 'pyshtools-complex';
  const coefficients = tesseral.fromLayout(peer.coefficients, layout, convention);
  const grid = GRIDS[peer.grid](coefficients.lmax);
  const field = await synthesizeComplex(coefficients, grid, { spin });
  expect(relativeError(field.toInterleaved(), peer.field)).toBeLessThan(1e-13);
  const expected = ComplexField.fromInterleaved(grid, Float64Array.from(peer.field));
  const atNodes = await evaluateComplex(coefficients, grid.nodes(), { spin });
  expect(relativeError(numbersOf(atNodes), numbersOf(expected))).toBeLessThan(1e-13);
  if (peer.grid === 'healpix') return;
  const { normalization, condonShortley } = coefficients;
  const back = await analyzeComplex(expected, { spin, normalization, condonShortley });
  expect(relativeError(back.values, coefficients.values)).toBeLessThan(1e-13);
});

// Profiles in the colatitude, with Goldberg's signs.
test.each([
  [0, 1, 1, (theta) => -sqrt(3 / (8 * PI)) * sin(theta)],
  [1, 1, 0, (theta) => sqrt(3 / (8 * PI)) * sin(theta)],
  [-1, 1, 0, (theta) => -sqrt(3 / (8 * PI)) * sin(theta)],
  [1, 1, 1, (theta) => -sqrt(3 / (16 * PI)) * (1 - cos(theta))],
  [1, 1, -1, (theta) => -sqrt(3 / (16 * PI)) * (1 + cos(theta))],
  [-2, 2, 2, (theta) => sqrt(5 / (64 * PI)) * (1 + cos(theta)) ** 2],
  [-2, 2, -1, (theta) => sqrt(5 / (16 * PI)) * sin(theta) * (1 - cos(theta))],
])('the harmonic of spin %i, degree %i and order %i has its closed form', async (spin, degree, order, profile) => {
  const coefficients = ComplexCoefficients.zeros(3, { normalization: 'orthonormal', condonShortley: true });
  coefficients.set(degree, order, { real: 1, imaginary: 0 });
  const grid = tesseral.mwssGrid(3, { west: 10 });
  const [real, imaginary] = [cos, sin].map((wave) =>
    fieldOf(grid, (lat, lon) => profile(PI / 2 - lat) * wave(order * lon)),
  );
  const field = await synthesizeComplex(coefficients, grid, { spin });
  expect(largestError(numbersOf(field), numbersOf({ real, imaginary }))).toBeLessThan(1e-14);
});

test('the field does not depend on the convention, and analysis inverts synthesis', () =>
  check(exactGrids, spins, conventions, async (grid, spin, convention) => {
    fc.pre(Math.abs(spin) <= grid.exactDegree);
    const standard = randomSeries(grid.exactDegree, 1, true, Math.abs(spin));
    const field = await synthesizeComplex(standard.convert(convention), grid, { spin });
    const expected = await synthesizeComplex(standard, grid, { spin });
    expect(relativeError(numbersOf(field), numbersOf(expected))).toBeLessThan(1e-13);
    const back = await analyzeComplex(field, { spin, ...convention });
    expect(back).toMatchObject(convention);
    expect(largestError(back.convert(standard).values, standard.values)).toBeLessThan(1e-12);
  }));

test('each adjoint is the conjugate transpose', () =>
  check(allGrids, spins, conventions, fc.integer({ min: 1, max: 2 }), async (grid, spin, convention, mres) => {
    const lmax = 6;
    const x = new ComplexCoefficients(lmax, randomSeries(lmax, 1, true).values, convention);
    const [options, points] = [{ spin, lmax, mres, ...convention }, grid.nodes()];
    const pairs = [
      [synthesizeComplex(x, grid, options), (y) => tesseral.synthesizeComplexAdjoint(y, options)],
      [evaluateComplex(x, points, options), (y) => tesseral.evaluateComplexAdjoint(y, points, options)],
    ];
    if (grid.exactDegree >= lmax) {
      pairs.push([tesseral.analyzeComplexAdjoint(x, grid, options), (y) => analyzeComplex(y, options)]);
    }
    for (const [pending, transpose] of pairs) {
      const image = await pending;
      const y = noiseLike(image);
      expect(adjointError(x, image, y, await transpose(y))).toBeLessThan(1e-14);
    }
  }));

test.each([2, -2])('spin %i writes the real part and then the imaginary part into an output', async (spin) => {
  const [coefficients, grid] = [randomSeries(4, 1, true, 2), gaussGrid(4)];
  const { real, imaginary } = await synthesizeComplex(coefficients, grid, { spin });
  const output = new Float32Array(2 * grid.size);
  const field = await synthesizeComplex(coefficients, grid, { spin, output });
  expect(output).toEqual(Float32Array.of(...real.values, ...imaginary.values));
  const values = new Float64Array(coefficients.values.length).fill(9);
  expect((await analyzeComplex(field, { spin, output: values })).values).toBe(values);
  expect(largestError(values, coefficients.values)).toBeLessThan(1e-6);
});

test('a complex field travels in a message', async () => {
  const sent = noiseLike(new ComplexField(Field.zeros(gaussGrid(2)), Field.zeros(gaussGrid(2))));
  const numbers = numbersOf(sent);
  const { message, transfer } = tesseral.toMessage(sent);
  const received = tesseral.fromMessage(structuredClone(message, { transfer }));
  expect([received instanceof ComplexField, received.grid.equals(sent.grid), transfer.length]).toEqual([true, true, 2]);
  expect(numbersOf(received)).toEqual(numbers);
});

const grid = gaussGrid(3);
const zeros = ComplexCoefficients.zeros(3);
const broken = ComplexCoefficients.zeros(3);
broken.values[broken.values.length - 1] = Number.NaN;
const gap = new ComplexField(Field.zeros(grid), new Field(grid, new Float64Array(32).fill(Number.NaN, 9)));
test.each([
  [() => synthesizeComplex(zeros, grid, { spin: 0.5 }), 'invalid-argument', /spin must be a whole number/],
  [() => synthesizeComplex(zeros, grid, { spin: -4 }), 'invalid-argument', /spin 4 up to degree 3/],
  [() => synthesizeComplex(tesseral.Coefficients.zeros(3), grid), 'invalid-argument', /ComplexCoefficients/],
  [() => synthesizeComplex(zeros, grid, { maxOutputBytes: 300 }), 'limit-exceeded', /512 bytes/],
  [() => synthesizeComplex(broken, grid), 'not-finite', /degree 3 and order -3 is NaN/],
  [() => analyzeComplex(gap, { spin: -1 }), 'not-finite', /field.imaginary.*index 9/],
  [() => analyzeComplex(gap.real), 'invalid-argument', /ComplexField/],
  [() => analyzeComplex(gap, { lmax: 4 }), 'grid-unsuitable', /gaussGrid\(4\)/],
  [() => evaluateComplex(zeros, { lat: 0, lon: 0, radius: 2 }), 'invalid-argument', /points.radius/],
  [() => tesseral.evaluateComplexAdjoint([1], { lat: 0, lon: 0 }, { lmax: 1 }), 'invalid-argument', /imaginary/],
  [async () => new ComplexField(gap.real, Field.zeros(gaussGrid(2))), 'size-mismatch', /one grid/],
  [async () => ComplexField.fromInterleaved(grid, gap.real.values), 'size-mismatch', /needs 64/],
])('bad input is refused, %#', async (call, code, message) => {
  await expect(call()).rejects.toThrow(errorLike(expect, code, message));
});
