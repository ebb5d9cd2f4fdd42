import { describe, expect, test } from 'vitest';
import {
  admittance,
  Coefficients,
  correlation,
  crossSpectrum,
  fromLayout,
  gaussGrid,
  multiply,
  randomCoefficients,
  spectrum,
  synthesize,
  toComplex,
} from '../../../src/index.js';
import { CONVENTIONS, errorLike, largestError, relativeError } from '../../support/samples.js';
import { readCases, seededCoefficients } from '../reference-values.js';

const PEERS = readCases('peer-spectra').filter(({ name }) => name === 'real' || name === 'complex');
const flat = (values) =>
  values.real ? [...values.real].flatMap((real, index) => [real, values.imaginary[index]]) : values;
const sum = (values) => values.reduce((total, value) => total + value);

describe.each(PEERS)('$name spectra agree with pyshtools', (peer) => {
  test.each(CONVENTIONS.map((convention, index) => [convention, CONVENTIONS[(index + 3) % 8]]))(
    '%o and %o',
    (first, second) => {
      const layout = peer.name === 'real' ? 'pyshtools' : 'pyshtools-complex';
      const a = fromLayout(peer.a, layout).convert(first);
      const b = fromLayout(peer.b, layout).convert(second).copy({ lmax: 8 });
      for (const kind of Object.keys(peer.auto)) {
        expect(relativeError(spectrum(a, { kind, base: 2 }), peer.auto[kind])).toBeLessThan(1e-14);
        expect(relativeError(flat(crossSpectrum(a, b, { kind, base: 2 })), peer.cross[kind].flat())).toBeLessThan(
          1e-14,
        );
      }
      expect(relativeError(flat(correlation(a, b)), peer.correlation.flat())).toBeLessThan(1e-14);
      expect(relativeError(flat(admittance(a, b).values), peer.admittance.flat())).toBeLessThan(1e-14);
      const errors = admittance(a, peer.name === 'real' ? toComplex(b) : b).standardErrors;
      expect(errors[0]).toBeNaN();
      if (peer.admittanceErrors) expect(relativeError(errors.subarray(1), peer.admittanceErrors)).toBeLessThan(1e-14);
    },
  );
});

test('the power adds up to the mean square of the field', async () => {
  const grid = gaussGrid(20);
  const { values } = await synthesize(seededCoefficients(20), grid);
  const meanSquare = sum(values.map((value, index) => value * value * grid.weights[Math.floor(index / grid.columns)]));
  expect(sum(spectrum(seededCoefficients(20))) / (meanSquare / grid.columns)).toBeCloseTo(1, 13);
});

test('where each coefficient is 2, amplitude is 2√(2l+1), RMS 2 and the cumulative error 2(l+1)', () => {
  const { sigmas } = fromLayout(Array(16).fill(0), 'cs', { sigmas: Array(16).fill(2) });
  expect(largestError(spectrum(sigmas, { kind: 'amplitude' }), [4, 12, 20, 28].map(Math.sqrt))).toBe(0);
  expect([...spectrum(sigmas, { kind: 'rms' })]).toEqual([2, 2, 2, 2]);
  expect([...spectrum(sigmas, { kind: 'cumulative' })]).toEqual([2, 4, 6, 8]);
});

test('a filter is its own admittance, and a degree without power has none', () => {
  const source = multiply(seededCoefficients(3), [1, 1, 0, 1]);
  const { values, standardErrors } = admittance(multiply(source, [2, -4, 1, 0.5]), source);
  expect([...values]).toEqual([2, -4, Number.NaN, 0.5]);
  expect([...standardErrors]).toEqual([Number.NaN, 0, Number.NaN, 0]);
});

describe.each([false, true])('random coefficients, complex: %s', (complex) => {
  const power = Array.from({ length: 201 }, (_, degree) => 1 / (degree + 1) ** 2);

  test('have the power on average, with the scatter of χ²', () => {
    const ratios = spectrum(randomCoefficients(power, { seed: 7, complex })).map(
      (value, degree) => value / power[degree],
    );
    const scores = ratios.map((ratio, degree) => (ratio - 1) * Math.sqrt((2 * degree + 1) / (complex ? 1 : 2)));
    // Four standard deviations of each statistic.
    expect(Math.abs(sum(scores) / 201)).toBeLessThan(0.29);
    expect(Math.abs(sum(scores.map((score) => score * score)) / 201 - 1)).toBeLessThan(0.4);
  });

  test.each(CONVENTIONS)('have it exactly on request: %o', (convention) => {
    const random = randomCoefficients([0, 4, 9], { seed: 0, complex, exactPower: true, ...convention });
    expect(random).toMatchObject(convention);
    expect(largestError(spectrum(random), [0, 4, 9])).toBeLessThan(1e-14);
  });

  test('depend on the seed alone', () => {
    const draw = (lmax, seed) => randomCoefficients(power.slice(0, lmax + 1), { seed, complex });
    expect(draw(9, 1).copy({ lmax: 4 }).values).toEqual(draw(4, 1).values);
    for (const seed of [2, 2 ** 32 + 1]) {
      const degrees = flat(correlation(draw(200, 1), draw(200, seed)));
      expect(Math.abs(sum(degrees.slice(20)) / degrees.length)).toBeLessThan(0.025);
    }
  });
});

test.each([
  [() => spectrum(Coefficients.zeros(1), { kind: 'per_l' }), /"power-per-coefficient"/],
  [() => spectrum(Coefficients.zeros(1), { base: 1 }), /above 1/],
  [() => spectrum(undefined), /Coefficients/],
  [() => crossSpectrum(Coefficients.zeros(1), Coefficients.zeros(1), { kind: 'rms' }), /kind/],
  [() => randomCoefficients([1, -1], { seed: 1 }), /power\[1\]/],
  [() => randomCoefficients(5, { seed: 1 }), /each degree/],
  [() => randomCoefficients([1]), /seed/],
])('refuses %s', (call, message) => {
  expect(call).toThrow(errorLike(expect, 'invalid-argument', message));
});
