import { expect, test } from 'vitest';
import * as tesseral from '../../../src/index.js';
import { mapValues, numbersOf, randomSeries } from '../../support/parts.js';
import { sumOnParallel } from '../../support/reference.js';
import { CONVENTIONS, errorLike, largestError, relativeError } from '../../support/samples.js';
import { readCases } from '../../transform/reference-values.js';

const { fromLayout, inverseLaplacian, laplacian, multiplyByCosTheta, sinThetaDerivative } = tesseral;
const [lat, lon, step] = [-37, 71, 0.01];
const radians = Math.PI / 180;

/** The value at the point, or so many steps beside it, by the plain reference: [real] or [real, imaginary]. */
function valuesOf(set, north = 0, east = 0) {
  const standard = set.convert({ normalization: '4pi', condonShortley: false });
  const parts = set instanceof tesseral.Coefficients ? [standard] : Object.values(tesseral.toReal(standard));
  return parts.map((part) => sumOnParallel(part, lat + north * step, [lon + east * step])[0]);
}

const cases = CONVENTIONS.flatMap((convention) => [false, true].map((isComplex) => [convention, isComplex]));
test.each(cases)('operators in %o equal finite differences; complex: %s', (convention, isComplex) => {
  const set = randomSeries(7, 3, isComplex).convert(convention);
  const [here, north, south, east, west] = [[], [1], [-1], [0, 1], [0, -1]].map((steps) => valuesOf(set, ...steps));
  const [sine, cosine, angle] = [Math.sin(lat * radians), Math.cos(lat * radians), step * radians];
  const slope = here.map((_, part) => (north[part] - south[part]) / (2 * angle));
  const curvature = here.map(
    (value, part) =>
      (north[part] - 2 * value + south[part] + (east[part] - 2 * value + west[part]) / cosine ** 2) / angle ** 2 -
      (sine / cosine) * slope[part],
  );
  const expectNear = (result, expected, tolerance) => {
    expect(result).toMatchObject(convention);
    expect(relativeError(valuesOf(result), expected)).toBeLessThan(tolerance);
  };
  expectNear(
    multiplyByCosTheta(set),
    here.map((value) => sine * value),
    1e-13,
  );
  expectNear(
    sinThetaDerivative(set),
    slope.map((value) => -cosine * value),
    1e-6,
  );
  expectNear(
    laplacian(set, { radius: 2 }),
    curvature.map((value) => value / 4),
    1e-6,
  );
  const withoutMean = valuesOf(randomSeries(7, 3, isComplex, 1));
  expectNear(inverseLaplacian(laplacian(set, { radius: 2 }), { radius: 2 }), withoutMean, 1e-13);
});

test('the couplings of degrees equal those of SHTns, which cuts the last degree off', () => {
  const [peer] = readCases('vector-fields');
  const set = fromLayout(peer.coefficients.radial, 'shtns');
  const operators = { cosTheta: multiplyByCosTheta, sinThetaDerivative };
  const results = mapValues(operators, (operator) => operator(set).copy({ lmax: set.lmax }));
  const expected = mapValues(operators, (_, name) => fromLayout(peer[name], 'shtns'));
  expect(largestError(numbersOf(results), numbersOf(expected))).toBeLessThan(1e-14);
});

test('bad input is refused', () => {
  expect(() => multiplyByCosTheta([1])).toThrow(errorLike(expect, 'invalid-argument', /Coefficients/));
  expect(() => laplacian(randomSeries(1, 1), { radius: -1 })).toThrow(errorLike(expect, 'invalid-argument', /radius/));
});
