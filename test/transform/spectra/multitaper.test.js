import { describe, expect, test } from 'vitest';
import {
  Coefficients,
  capCoefficients,
  capTapers,
  crossSpectrum,
  evaluate,
  multitaperCrossSpectrum,
  multitaperSpectrum,
  spectrum,
} from '../../../src/index.js';
import { CONVENTIONS, errorLike, largestError, relativeError } from '../../support/samples.js';
import { readCases, seededCoefficients } from '../reference-values.js';

const peers = (wanted) => readCases('peer-spectra').filter(({ name }) => name === wanted);
const sum = (values) => values.reduce((total, value) => total + value);

describe('caps', () => {
  test.each(peers('cap'))("are pyshtools', times their share of the sphere: $options", async (peer) => {
    const share = (1 - Math.cos((peer.options.radius * Math.PI) / 180)) / 2;
    const expected = peer.coefficients.map((value) => value * share);
    for (const convention of CONVENTIONS) {
      const cap = await capCoefficients({ ...peer.options, ...convention });
      expect(cap).toMatchObject(convention);
      expect(relativeError(cap.convert(CONVENTIONS[0]).values, expected)).toBeLessThan(1e-13);
    }
  });

  test('keep their digits when small, and fill the sphere when whole', async () => {
    const small = await capCoefficients({ radius: 2 ** -10, lmax: 1 });
    expect(small.get(1, 0) / ((Math.sqrt(3) * Math.sin((2 ** -10 * Math.PI) / 180) ** 2) / 4)).toBeCloseTo(1, 13);
    expect([...spectrum(await capCoefficients({ radius: 180, lmax: 2, lat: 5, lon: 6 }))]).toEqual([1, 0, 0]);
    expect((await capCoefficients({ radius: 90, lmax: 0 })).get(0, 0)).toBeCloseTo(0.5, 15);
  });
});

describe('tapers', () => {
  test.each(peers('tapers'))('agree with pyshtools: $options', async (peer) => {
    const { tapers, concentrations, orders, shannonNumber } = await capTapers(peer.options);
    expect(shannonNumber / peer.shannonNumber).toBeCloseTo(1, 12);
    expect(largestError(concentrations, peer.concentrations)).toBeLessThan(1e-12);
    // Equal concentrations may come in any sequence, so tapers pair up within their order.
    const theirs = peer.columns.map((column, index) => ({ column, order: peer.orders[index] }));
    tapers.forEach((taper, index) => {
      const order = orders[index];
      const [{ column }] = theirs.splice(
        theirs.findIndex((each) => each.order === order),
        1,
      );
      const ours = column.map((_, degree) => (degree < Math.abs(order) ? 0 : taper.get(degree, order)));
      const sign = Math.sign(sum(ours.map((value, degree) => value * column[degree])));
      expect(
        largestError(
          ours.map((value) => sign * value),
          column,
        ),
      ).toBeLessThan(1e-12);
    });
  });

  test.each([0.5, 47, 90, 180])('of radius %d are orthonormal, and add up to the Shannon number', async (radius) => {
    const { tapers, concentrations, shannonNumber } = await capTapers({ radius, lmax: 6, count: 49, lat: 20, lon: 30 });
    expect(sum(concentrations) / shannonNumber).toBeCloseTo(1, 11);
    const products = tapers.flatMap((a) => tapers.map((b) => sum(crossSpectrum(a, b))));
    expect(
      largestError(
        products,
        products.map((_, index) => Number(index % 50 === 0)),
      ),
    ).toBeLessThan(1e-13);
  });

  test('the best are those of the whole list, by count or by concentration', async () => {
    const cap = { radius: 50, lmax: 14 };
    const all = await capTapers({ ...cap, minConcentration: 0 });
    expect((await capTapers(cap)).concentrations).toEqual(all.concentrations.filter((value) => value >= 0.99));
    expect((await capTapers({ ...cap, count: 33 })).orders).toEqual(all.orders.slice(0, 33));
  });

  test.each([20, 120])('of radius %d come in the same sequence, though nothing measurable leaks', async (radius) => {
    const { orders } = await capTapers({ radius, lmax: 80, count: 10 });
    expect([...orders]).toEqual([0, -1, 1, -2, 2, 0, -3, 3, -1, 1]);
  });

  test('the first has its peak at the centre, also where concentrations round to 1', async () => {
    const { tapers, orders } = await capTapers({
      radius: 20,
      lmax: 80,
      count: 6,
      lat: -35,
      lon: 140,
      normalization: 'schmidt',
    });
    const [center, north, south] = await evaluate(tapers[0], { lat: [-35, -30, -40], lon: 140 });
    expect([...orders]).toEqual([0, -1, 1, -2, 2, 0]);
    expect(center).toBeGreaterThan(north);
    expect(north).toBeCloseTo(south, 11);
  });
});

describe('multitaper spectra', () => {
  const a = seededCoefficients(30);
  const b = new Coefficients(
    30,
    a.values.map((value) => value * value),
  );

  test.each(peers('multitaper'))('agree with pyshtools in every convention: $options', async (peer) => {
    for (const [index, convention] of CONVENTIONS.entries()) {
      const { tapers } = await capTapers({ ...peer.options, ...CONVENTIONS[7 - index] });
      const options = { tapers, weights: peer.weights?.map((weight) => 3 * weight) };
      const auto = await multitaperSpectrum(a.convert(convention), options);
      const cross = await multitaperCrossSpectrum(a.convert(convention), b.copy({ lmax: 33 }), options);
      for (const [ours, theirs] of [
        [auto, peer.auto],
        [cross, peer.cross],
      ]) {
        expect(relativeError(ours.values, theirs[0])).toBeLessThan(1e-12);
        expect(relativeError(ours.standardErrors, theirs[1])).toBeLessThan(1e-12);
      }
    }
  });

  test('a constant taper gives the global spectrum, with no error, and progress rises to 1', async () => {
    const progress = [];
    const kind = 'power-per-coefficient';
    const tapers = [new Coefficients(0, Float64Array.of(1, 0))];
    const { values, standardErrors } = await multitaperSpectrum(a, {
      tapers,
      kind,
      onProgress: (share) => progress.push(share),
    });
    expect(relativeError(values, spectrum(a, { kind }))).toBeLessThan(1e-13);
    expect(standardErrors.every(Number.isNaN)).toBe(true);
    expect([progress, progress.at(-1)]).toEqual([progress.toSorted((x, y) => x - y), 1]);
  });

  test.each([
    [() => capCoefficients({ radius: 0, lmax: 2 }), 'invalid-argument', /radius/],
    [() => capCoefficients({ radius: 5, lmax: 2, lat: 10 }), 'invalid-argument', /lon/],
    [() => capTapers({ radius: 5, lmax: 10 }), 'invalid-argument', /the best has 0\.2.*Raise lmax/],
    [() => capTapers({ radius: 5, lmax: 2, count: 10 }), 'invalid-argument', /at most 9/],
    [() => capTapers({ radius: 90, lmax: 2000, count: 1000 }), 'limit-exceeded', /maxOutputBytes/],
    [() => multitaperSpectrum(a, { tapers: [] }), 'invalid-argument', /capTapers/],
    [() => multitaperSpectrum(a, { tapers: [Coefficients.zeros(31)] }), 'invalid-argument', /lower lmax/],
    [() => multitaperSpectrum(a, { tapers: [b], weights: [1, 1] }), 'size-mismatch', /weights/],
    [() => multitaperSpectrum(a, { tapers: [b], weights: [0] }), 'invalid-argument', /weights/],
  ])('refuses %s', async (call, code, message) => {
    await expect(call()).rejects.toThrow(errorLike(expect, code, message));
  });
});
