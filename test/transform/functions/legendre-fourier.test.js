import { expect, test } from 'vitest';
import {
  legendreFourierCoefficients,
  legendreFunctions,
  legendreIndex,
  termOfWavenumber,
  wavenumberOfTerm,
} from '../../../src/index.js';
import { CONVENTIONS, errorLike, relativeError } from '../../support/samples.js';
import { readCases } from '../reference-values.js';

/** The series of one function at a latitude that is a binary fraction, so that kθ is exact. */
function sumSeries(series, degree, order, latitude) {
  const wave = order % 2 ? Math.sin : Math.cos;
  let sum = 0;
  for (let term = 0; 2 * term <= degree; term++) {
    const angle = (wavenumberOfTerm(degree, term) * (90 - latitude)) % 360;
    sum += series.get(degree, order, term) * wave((angle * Math.PI) / 180);
  }
  return sum;
}

test.each(readCases('pyharm-fourier'))('agree with pyharm to degree $lmax in $ordering', async (peer) => {
  const { values } = await legendreFourierCoefficients({ lmax: peer.lmax, ordering: peer.ordering });
  expect(relativeError(values, peer.values)).toBeLessThan(1e-14);
});

test.each(CONVENTIONS)('add up to the functions of %j', async (convention) => {
  const lmax = 150;
  const series = await legendreFourierCoefficients({ lmax, ordering: 'order-term-degree', ...convention });
  expect(series).toMatchObject(convention);
  const { values } = await legendreFunctions({ lat: -11.25 }, { lmax, ...convention });
  for (const order of [0, 1, 2, 75, 148, 149]) {
    const degrees = Array.from({ length: lmax + 1 - order }, (_, index) => order + index);
    const expected = degrees.map((degree) => values[legendreIndex(degree, order)]);
    const actual = degrees.map((degree) => sumSeries(series, degree, order, -11.25));
    expect(relativeError(actual, expected)).toBeLessThan(1e-12);
  }
});

test.each(readCases('high-degree').filter(({ degree }) => degree === 2190 || degree === 2800))(
  "add up to mpmath's functions at degree $degree, where the recurrence starts below float64",
  async ({ degree, orders, rows }) => {
    const series = await legendreFourierCoefficients({ lmin: degree, lmax: degree });
    const exactRows = rows.filter(({ latitude }) => Number.isInteger(128 * latitude));
    const actual = exactRows.flatMap(({ latitude }) => orders.map((m) => sumSeries(series, degree, m, latitude)));
    const expected = exactRows.flatMap(({ values }) => values);
    expect(relativeError(actual, expected)).toBeLessThan(1e-13);
  },
);

test('a band of degrees keeps the sequence of both orderings', async () => {
  const [lmin, lmax] = [5, 10];
  const all = await legendreFourierCoefficients({ lmax });
  const indices = [];
  for (let m = 0; m <= lmax; m++) {
    for (let l = Math.max(m, lmin); l <= lmax; l++) for (let j = 0; 2 * j <= l; j++) indices.push([l, m, j]);
  }
  for (const [ordering, sequence] of [
    ['order-degree-term', indices],
    ['order-term-degree', indices.toSorted((a, b) => a[1] - b[1] || a[2] - b[2])],
  ]) {
    const band = await legendreFourierCoefficients({ lmin, lmax, ordering });
    expect([...band.values]).toEqual(sequence.map((each) => all.get(...each)));
    expect(sequence.map((each) => band.indexOf(...each))).toEqual([...sequence.keys()]);
    expect(() => band.get(4, 0, 0)).toThrow(/degrees run from 5 to 10/);
    expect(() => band.get(5, 0, 3)).toThrow(/no term 3/);
  }
});

test('terms and wavenumbers map to each other', () => {
  expect([wavenumberOfTerm(4, 0), wavenumberOfTerm(4, 2), wavenumberOfTerm(5, 2)]).toEqual([0, 4, 5]);
  expect([0, 1, 4, 5].map(termOfWavenumber)).toEqual([0, 0, 2, 2]);
  expect(() => termOfWavenumber(-1)).toThrow(/wavenumber/);
});

test.each([
  [{ lmax: 2190 }, 'limit-exceeded', /13\.\d+ GiB/],
  [{ lmax: 151, normalization: 'unnormalized' }, 'not-representable', /above degree 150.*'4pi'/],
  [{ lmax: 3, lmin: 4 }, 'invalid-argument', /lmin/],
  [{ lmax: 3, ordering: 'PMNJ' }, 'invalid-argument', /order-degree-term/],
])('refuses %j', async (options, code, message) => {
  await expect(legendreFourierCoefficients(options)).rejects.toEqual(errorLike(expect, code, message));
});
