import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as tesseral from '../../src/index.js';
import { allGrids, conventions, exactGrids } from '../support/arbitraries.js';
import { sumOnParallel } from '../support/reference.js';
import { largestError, randomCoefficients, randomSource } from '../support/samples.js';

const { analyze, analyzeSpin, Coefficients, evaluate, Field, synthesize, synthesizeSpin } = tesseral;
const check = (...given) => fc.assert(fc.asyncProperty(...given), { seed: 4, numRuns: 120 });
const terms = fc.record({ mmax: fc.nat(25), mres: fc.integer({ min: 1, max: 5 }) }, { requiredKeys: [] });
const STANDARD = { normalization: '4pi', condonShortley: false };

/** Coefficients that are zero outside the given terms. */
function restricted(original, { lmax = original.lmax, mmax = lmax, mres = 1, spin = 0 }) {
  const result = Coefficients.zeros(original.lmax, original);
  for (let degree = spin; degree <= Math.min(lmax, original.lmax); degree++) {
    for (let order = -degree; order <= degree; order++) {
      if (Math.abs(order) <= mmax && order % mres === 0) result.set(degree, order, original.get(degree, order));
    }
  }
  return result;
}

test('synthesis of any terms on any grid, in any convention, equals the plain reference at the nodes', () =>
  check(allGrids, fc.nat(25), fc.nat(30), terms, conventions, async (grid, degree, lmax, selection, convention) => {
    const coefficients = randomCoefficients(degree);
    const options = { lmax, ...selection };
    const { lat, lon } = grid.nodes();
    const { values } = await synthesize(coefficients.convert(convention), grid, options);
    const kept = restricted(coefficients, options);
    for (let node = grid.size - 1; node >= 0; node -= Math.ceil(grid.size / 13)) {
      expect(values[node]).toBeCloseTo(sumOnParallel(kept, lat[node], [lon[node]])[0], 11);
    }
    expect(largestError(await evaluate(coefficients, { lat, lon }, options), values)).toBeLessThan(5e-12);
  }));

test('synthesis is linear, and a batch equals its members', () =>
  check(allGrids, fc.nat(25), fc.integer({ min: 2, max: 9 }), async (grid, lmax, count) => {
    const batch = Array.from({ length: count }, (_, seed) => randomCoefficients(lmax, seed));
    const fields = await synthesize(batch, grid);
    for (const [index, set] of batch.entries())
      expect(largestError(fields[index].values, (await synthesize(set, grid)).values)).toBe(0);
    const mix = (left, right) => left.values.map((value, index) => 2 * value - 3 * right.values[index]);
    const { values } = await synthesize(new Coefficients(lmax, mix(...batch)), grid);
    expect(largestError(values, mix(...fields))).toBeLessThan(2e-12);
  }));

test('analysis inverts synthesis, for any spin, terms and convention', () =>
  check(exactGrids, fc.nat(4), terms, conventions, async (grid, spin, selection, convention) => {
    const lmax = grid.exactDegree;
    fc.pre(spin <= lmax);
    const options = { lmax, spin, ...selection, ...convention };
    const expected = [1, 2].map((seed) => restricted(randomCoefficients(lmax, seed), options));
    const [gradient, curl] = expected.map((set) => set.convert(convention));
    const output = new Float64Array(2 * gradient.values.length).fill(9);
    const results = spin
      ? Object.values(
          await analyzeSpin(await synthesizeSpin({ gradient, curl }, grid, options), { ...options, output }),
        )
      : await analyze(await synthesize([gradient, curl], grid), { ...options, output });
    results.forEach((set, index) => {
      expect(largestError(set.convert(STANDARD).values, expected[index].values)).toBeLessThan(1e-13);
    });
  }));

test("Parseval: the mean square of a field is the sum of its coefficients' squares", () =>
  check(exactGrids, fc.nat(3), async (grid, spin) => {
    const lmax = Math.floor(grid.exactDegree / 2);
    fc.pre(spin <= lmax);
    const [gradient, curl] = [1, 2].map((seed) => restricted(randomCoefficients(lmax, seed), { spin }));
    const fields = await (spin
      ? synthesizeSpin({ gradient, curl }, grid, { spin })
      : synthesize([gradient, curl], grid));
    const columns = Math.round(360 / grid.geometry.longitudeStep);
    const weight = (node) =>
      node % grid.columns < columns ? grid.weights[Math.floor(node / grid.columns)] / columns : 0;
    const meanSquare = fields.reduce(
      (total, { values }) => values.reduce((sum, value, node) => sum + weight(node) * value ** 2, total),
      0,
    );
    expect(meanSquare).toBeCloseTo(
      [...gradient.values, ...curl.values].reduce((sum, value) => sum + value ** 2, 0),
      10,
    );
  }));

/** Checks ⟨Ax, y⟩ = ⟨x, Aᵀy⟩ for maps between lists of coefficient sets and lists of value arrays. */
async function expectTransposes({ lmax, size, spin, convention }, toValues, toSets) {
  const members = spin ? [1, 2] : [1];
  const sets = members.map((seed) => new Coefficients(lmax, randomCoefficients(lmax, seed).values, convention));
  const arrays = members.map((seed) => Float64Array.from({ length: size }, randomSource(seed)));
  const products = (left, right) =>
    left.flatMap((values, member) => [...values].map((value, index) => value * right[member][index]));
  const numbers = (results) =>
    (results.gradient ? Object.values(results) : [results].flat()).map((result) =>
      ArrayBuffer.isView(result) ? result : result.values,
    );
  const forward = products(numbers(await toValues(spin ? { gradient: sets[0], curl: sets[1] } : sets[0])), arrays);
  const backward = products(numbers(await toSets(arrays)), numbers(sets));
  const total = (values, map = (value) => value) => values.reduce((sum, value) => sum + map(value), 0);
  expect(Math.abs(total(forward) - total(backward))).toBeLessThanOrEqual(
    2e-14 * (total(forward, Math.abs) + total(backward, Math.abs)),
  );
}

const transforms = { ...tesseral };
const named = (verb, spin, suffix = '') => transforms[`${verb}${spin ? 'Spin' : ''}${suffix}`];
const onGrid = (grid, arrays) =>
  arrays.length === 2 ? arrays.map((values) => new Field(grid, values)) : new Field(grid, arrays[0]);

test('synthesis has its adjoint, also on an ellipsoid', () =>
  check(
    allGrids,
    fc.nat(20),
    fc.nat(3),
    terms,
    conventions,
    fc.boolean(),
    (grid, extra, spin, selection, convention, isRadial) => {
      const surface = isRadial && !spin ? { ellipsoid: { semiMajorAxis: 1, flattening: 0.02 }, height: 0.01 } : {};
      const options = { lmax: spin + extra, spin, ...selection, ...convention, ...surface };
      return expectTransposes(
        { ...options, size: grid.size, convention },
        (sets) => named('synthesize', spin)(sets, grid, options),
        (arrays) => named('synthesize', spin, 'Adjoint')(onGrid(grid, arrays), options),
      );
    },
  ));

test('analysis has its adjoint', () =>
  check(exactGrids, fc.nat(3), terms, conventions, (grid, spin, selection, convention) => {
    const options = { lmax: grid.exactDegree, spin, ...selection, ...convention };
    fc.pre(spin <= options.lmax);
    return expectTransposes(
      { ...options, size: grid.size, convention },
      (sets) => named('analyze', spin, 'Adjoint')(sets, grid, options),
      (arrays) => named('analyze', spin)(onGrid(grid, arrays), options),
    );
  }));

test('evaluation has its adjoint, also with radii', () =>
  check(
    fc.nat(40),
    fc.nat(20),
    fc.nat(3),
    terms,
    conventions,
    fc.boolean(),
    (size, extra, spin, selection, convention, isRadial) => {
      const random = randomSource(size);
      const list = (make) => Float64Array.from({ length: size }, make);
      const radial = isRadial && !spin ? [{ radius: list(() => 1 + 0.1 * random()) }, { referenceRadius: 1 }] : [];
      const points = {
        lat: list((_, index) => [90, -90][index] ?? 90 * random()),
        lon: list(() => 400 * random()),
        ...radial[0],
      };
      const options = { lmax: spin + extra, spin, ...selection, ...convention, ...radial[1] };
      return expectTransposes(
        { ...options, size, convention },
        (sets) => named('evaluate', spin)(sets, points, options),
        (arrays) => named('evaluate', spin, 'Adjoint')(spin ? arrays : arrays[0], points, options),
      );
    },
  ));
