import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as tesseral from '../../src/index.js';
import { allGrids, conventions, exactGrids } from '../support/arbitraries.js';
import { adjointError, fieldOf, mapValues, noiseLike, numbersOf, randomSeries } from '../support/parts.js';
import { sumOnParallel } from '../support/reference.js';
import { errorLike, largestError, relativeError } from '../support/samples.js';
import { readCases } from './reference-values.js';

const { analyzeVector, Coefficients, ComplexField, evaluateVector, Field, gaussGrid, synthesizeVector } = tesseral;
const check = (...given) => fc.assert(fc.asyncProperty(...given), { seed: 4, numRuns: 50 });
const kinds = fc.record({ isComplex: fc.boolean(), hasRadial: fc.boolean(), robertForm: fc.boolean() });
const hasPole = (grid) => grid.latitudes.some((latitude) => Math.abs(latitude) === 90);

function randomVector(lmax, { isComplex = false, hasRadial = true } = {}) {
  return {
    spheroidal: randomSeries(lmax, 1, isComplex, 1),
    toroidal: randomSeries(lmax, 2, isComplex, 1),
    ...(hasRadial && { radial: randomSeries(lmax, 3, isComplex) }),
  };
}

test.each(readCases('vector-fields'))('equals SHTns: layout $layout, Robert form $robertForm', async (peer) => {
  const coefficients = mapValues(peer.coefficients, (values) => tesseral.fromLayout(values, peer.layout));
  const { latitudes, columns, west, longitudeStep } = peer;
  const grid = tesseral.latitudeGrid({ latitudes, columns, west, longitudeStep });
  const { east, north, up } = await synthesizeVector(coefficients, grid, {
    robertForm: peer.robertForm,
  });
  const flat = (field) => (field instanceof ComplexField ? field.toInterleaved() : field.values);
  const { r, theta, phi } = peer.components;
  expect(relativeError(flat(up), r)).toBeLessThan(1e-13);
  expect(relativeError(flat(east), phi)).toBeLessThan(1e-13);
  expect(
    relativeError(
      flat(north),
      theta.map((south) => -south),
    ),
  ).toBeLessThan(1e-13);
});

test('the components are finite differences of the series, on a sphere of any radius', async () => {
  const { spheroidal, toroidal } = randomVector(9);
  const points = { lat: [71, 12, 0, -40, -88], lon: [3, 100, 180, -61, 300] };
  const [radius, step] = [3, 1e-4];
  const { east, north } = await evaluateVector({ spheroidal, toroidal }, points, { radius });
  points.lat.forEach((lat, point) => {
    const slope = (set, up, right) => {
      const at = (sign) => sumOnParallel(set, lat + sign * up * step, [points.lon[point] + sign * right * step])[0];
      return (at(1) - at(-1)) / (2 * step * (Math.PI / 180) * radius * Math.cos((right * lat * Math.PI) / 180));
    };
    expect(east[point]).toBeCloseTo(slope(spheroidal, 0, 1) + slope(toroidal, 1, 0), 6);
    expect(north[point]).toBeCloseTo(slope(spheroidal, 1, 0) - slope(toroidal, 0, 1), 6);
  });
});

test('the gradient of x = cos φ cos λ has its closed form, and is the x axis at both poles', async () => {
  const spheroidal = Coefficients.zeros(1, { normalization: 'schmidt' });
  spheroidal.set(1, 1, 1);
  const grid = tesseral.regularGrid({ step: 30 });
  const expected = numbersOf({
    east: fieldOf(grid, (_, lon) => -Math.sin(lon)),
    north: fieldOf(grid, (lat, lon) => -Math.sin(lat) * Math.cos(lon)),
  });
  expect(largestError(numbersOf(await synthesizeVector({ spheroidal }, grid)), expected)).toBeLessThan(1e-14);
  expect(largestError(numbersOf(await evaluateVector({ spheroidal }, grid.nodes())), expected)).toBeLessThan(1e-14);
});

test.each([90, -90])('at latitude %i any field is one Cartesian vector, the limit of its neighbours', async (pole) => {
  const coefficients = randomVector(40);
  const lon = [0, 33, 140, 275];
  const cartesian = async (lat) => {
    const { east, north } = await evaluateVector(coefficients, { lat, lon });
    return lon.flatMap((degrees, point) => {
      const [cosine, sine] = [Math.cos, Math.sin].map((wave) => wave((degrees * Math.PI) / 180));
      const outward = -Math.sign(pole) * north[point];
      return [outward * cosine - east[point] * sine, outward * sine + east[point] * cosine];
    });
  };
  const atPole = await cartesian(pole);
  expect(
    relativeError(
      atPole,
      lon.flatMap(() => atPole.slice(0, 2)),
    ),
  ).toBeLessThan(1e-13);
  expect(relativeError(await cartesian(pole * (1 - 1e-9)), atPole)).toBeLessThan(1e-6);
});

test('grids and points agree in every convention, also when the series differ in theirs and in degree', () =>
  check(allGrids, kinds, conventions, conventions, async (grid, kind, first, second) => {
    const standard = { ...randomVector(7, kind), spheroidal: randomSeries(4, 5, false) };
    const mixed = mapValues(standard, (set, name) => set.convert(name === 'toroidal' ? second : first));
    const options = { robertForm: kind.robertForm, radius: 2, lmax: 6, mmax: 5 };
    const expected = await evaluateVector(standard, grid.nodes(), options);
    expect(largestError(numbersOf(await synthesizeVector(mixed, grid, options)), numbersOf(expected))).toBeLessThan(
      1e-12,
    );
    expect(
      largestError(numbersOf(await evaluateVector(mixed, grid.nodes(), options)), numbersOf(expected)),
    ).toBeLessThan(1e-12);
  }));

test('analysis inverts synthesis, and both leave their input alone', () =>
  check(exactGrids, kinds, conventions, async (grid, kind, convention) => {
    fc.pre(grid.exactDegree >= 1);
    const standard = randomVector(grid.exactDegree, kind);
    const given = mapValues(standard, (set) => set.convert(convention));
    const options = { robertForm: kind.robertForm && !hasPole(grid), radius: 6, ...convention };
    const before = numbersOf(given);
    const field = await synthesizeVector(given, grid, options);
    const values = numbersOf(field);
    const back = mapValues(await analyzeVector(field, options), (set) => set.convert(standard.toroidal));
    expect(largestError(numbersOf(back), numbersOf(standard))).toBeLessThan(1e-12);
    expect([largestError(numbersOf(given), before), largestError(numbersOf(field), values)]).toEqual([0, 0]);
  }));

test('each adjoint is the transpose', () =>
  check(allGrids, kinds, conventions, async (grid, kind, convention) => {
    const lmax = 6;
    const x = mapValues(randomVector(lmax, kind), (set) => new set.constructor(lmax, set.values, convention));
    const [options, points] = [{ robertForm: kind.robertForm, radius: 2, lmax, ...convention }, grid.nodes()];
    const pairs = [
      [synthesizeVector(x, grid, options), (y) => tesseral.synthesizeVectorAdjoint(y, options)],
      [evaluateVector(x, points, options), (y) => tesseral.evaluateVectorAdjoint(y, points, options)],
    ];
    if (grid.exactDegree >= lmax && !(kind.robertForm && hasPole(grid))) {
      pairs.push([tesseral.analyzeVectorAdjoint(x, grid, options), (y) => analyzeVector(y, options)]);
    }
    for (const [pending, transpose] of pairs) {
      const image = await pending;
      const y = noiseLike(image);
      expect(adjointError(x, image, y, await transpose(y))).toBeLessThan(1e-14);
    }
  }));

test('one order gives the Fourier amplitudes of the rows, and comes back', () =>
  check(exactGrids, kinds, conventions, fc.nat(5), async (grid, kind, convention, order) => {
    const lmax = Math.min(grid.exactDegree, 12);
    fc.pre(Math.max(1, order) <= lmax);
    const standard = randomVector(lmax, kind);
    const given = mapValues(standard, (set) => set.convert(convention));
    const alone = mapValues(standard, (set) => tesseral.slice(set, { orders: { first: order, last: order } }));
    const options = { order, lmax, robertForm: kind.robertForm && !hasPole(grid), ...convention };
    const amplitudes = await tesseral.synthesizeVectorOrder(given, grid, options);
    const onMeridian = (member) =>
      member.real
        ? mapValues(member, onMeridian)
        : member.cosine.map((cosine, row) => cosine * Math.cos(order) + member.sine[row] * Math.sin(order));
    const expected = await evaluateVector(
      alone,
      { lat: grid.latitudes, lon: 180 / Math.PI },
      { robertForm: options.robertForm },
    );
    expect(largestError(numbersOf(mapValues(amplitudes, onMeridian)), numbersOf(expected))).toBeLessThan(1e-12);
    const back = await tesseral.analyzeVectorOrder(amplitudes, grid, options);
    const converted = mapValues(back, (set) => set.convert(standard.toroidal));
    expect(largestError(numbersOf(converted), numbersOf(alone))).toBeLessThan(1e-12);
  }));

test('an output holds the members in their sequence, and progress rises once', async () => {
  const [coefficients, grid] = [randomVector(5), gaussGrid(5)];
  const [output, progress] = [new Float64Array(3 * grid.size), []];
  const field = await synthesizeVector(coefficients, grid, { output, onProgress: (share) => progress.push(share) });
  expect(numbersOf(output)).toEqual(numbersOf(await synthesizeVector(coefficients, grid)));
  expect([progress.toSorted((a, b) => a - b), progress.indexOf(1)]).toEqual([progress, progress.length - 1]);
  const values = new Float64Array(3 * 42).fill(9);
  await analyzeVector(field, { output: values });
  expect(largestError(values, Object.values(coefficients).flatMap(numbersOf))).toBeLessThan(1e-14);
});

const grid = gaussGrid(3);
const [field, set] = [Field.zeros(grid), Coefficients.zeros(3)];
const polar = Field.zeros(tesseral.mwGrid(3));
const gap = new Field(grid, new Float64Array(32).fill(Number.NaN, 9));
const broken = new Coefficients(1, Float64Array.of(0, 0, 0, 0, 0, Number.NaN));
test.each([
  [() => synthesizeVector(set, grid), 'invalid-argument', /\{ spheroidal, toroidal, radial \}/],
  [() => synthesizeVector({ poloidal: set, toroidal: set }, grid), 'invalid-argument', /has no "poloidal"/],
  [() => synthesizeVector({ toroidal: field }, grid), 'invalid-argument', /toroidal must be a Coefficients/],
  [() => synthesizeVector({ toroidal: set }, grid, { radius: 0 }), 'invalid-argument', /radius must be above zero/],
  [() => synthesizeVector({ toroidal: set }, grid, { ellipsoid: {} }), 'invalid-argument', /unit sphere/],
  [() => synthesizeVector({ radial: set }, grid, { maxOutputBytes: 600 }), 'limit-exceeded', /768 bytes/],
  [() => synthesizeVector({ toroidal: broken }, grid), 'not-finite', /In toroidal: .* degree 1 and order -1/],
  [() => analyzeVector({ east: field, south: field }), 'invalid-argument', /has no "south"/],
  [() => analyzeVector({ east: field }), 'invalid-argument', /north must be a Field/],
  [() => analyzeVector({ east: field, north: polar }), 'size-mismatch', /regular grid/],
  [
    () => analyzeVector({ east: field, north: new ComplexField(field, field) }),
    'invalid-argument',
    /east must be complex/,
  ],
  [() => analyzeVector({ east: field, north: field, up: gap }), 'not-finite', /In up: .*index 9/],
  [() => analyzeVector({ east: polar, north: polar }, { robertForm: true }), 'grid-unsuitable', /gaussGrid/],
  [() => tesseral.synthesizeVectorOrder({ toroidal: set }, grid, { order: 4 }), 'invalid-argument', /at most lmax/],
])('bad input is refused, %#', async (call, code, message) => {
  await expect(call()).rejects.toThrow(errorLike(expect, code, message));
});
