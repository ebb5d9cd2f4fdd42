import { describe, expect, test } from 'vitest';
import { driscollHealyGrid, Field, gaussGrid, regularGrid } from '../../../src/index.js';
import { legendreColumn } from '../../support/reference.js';
import { errorLike } from '../../support/samples.js';

const corners = ({ rows, columns, latitudes, longitudes }) => [
  rows,
  columns,
  latitudes[0],
  latitudes.at(-1),
  longitudes[0],
  longitudes.at(-1),
];
const region = (west, east, south, north) => ({ west, east, south, north });

describe('nodes', () => {
  test.each([
    [driscollHealyGrid(44), [90, 90, 90, -88, 0, 356], 44],
    [driscollHealyGrid(44, { sampling: 2 }), [90, 180, 90, -88, 0, 358], 44],
    [regularGrid({ step: 1 }), [181, 360, 90, -90, 0, 359], 179],
    [regularGrid({ step: 1, registration: 'cell', west: -180 }), [180, 360, 89.5, -89.5, -179.5, 179.5], 179],
    [regularGrid({ step: 1, region: region(-180, 180, -90, 90) }), [181, 361, 90, -90, -180, 180], 179],
    [regularGrid({ step: 0.5, region: region(170, -170, -5, 10) }), [31, 41, 10, -5, 170, 190], undefined],
    [regularGrid({ step: 1, region: region(0, 360, -80, 80) }), [161, 361, 80, -80, 0, 360], undefined],
    [regularGrid({ step: 1, region: region(0, 90, -90, 90) }), [181, 91, 90, -90, 0, 90], undefined],
    [regularGrid({ step: 1, region: region(7, 7, 45, 45) }), [1, 1, 45, 45, 7, 7], undefined],
  ])('of %s', (grid, expected, exactDegree) => {
    expect(corners(grid)).toEqual(expected);
    expect(grid.exactDegree).toBe(exactDegree);
  });

  test('of the three-point Gauss rule have their closed form', () => {
    const grid = gaussGrid(2);
    expect(Math.sin((grid.latitudes[0] * Math.PI) / 180)).toBeCloseTo(Math.sqrt(3 / 5), 15);
    expect([...grid.weights]).toEqual([5 / 18, 8 / 18, 5 / 18].map((weight) => expect.closeTo(weight, 15)));
  });

  test('mirror each other exactly when the step is not a binary fraction', () => {
    const { latitudes } = regularGrid({ step: 0.1, region: region(0, 1, -30.3, 50.7) });
    expect([latitudes[0], latitudes[507], latitudes[504], latitudes[510]]).toEqual([50.7, 0, 0.3, -0.3]);
  });

  test('take a step typed to six digits for the fraction it means', () => {
    expect(regularGrid({ step: 0.0833333 }).equals(regularGrid({ step: 1 / 12 }))).toBe(true);
  });
});

test.each([
  ...[0, 1, 24, 25, 26, 77].map((lmax) => [gaussGrid(lmax), 2 * lmax + 1]),
  [driscollHealyGrid(0), 0],
  [driscollHealyGrid(30), 60],
  ...[180, 90, 4, 3].map((step) => [regularGrid({ step }), 180 / step]),
  ...[180, 4, 3].map((step) => [regularGrid({ step, registration: 'cell' }), 180 / step - 1]),
])('the weights of %s integrate Legendre polynomials to degree %i', (grid, lmax) => {
  const integrals = new Float64Array(lmax + 1);
  grid.latitudes.forEach((latitude, row) => {
    legendreColumn(lmax, 0, Math.sin((latitude * Math.PI) / 180), 0).forEach((value, degree) => {
      integrals[degree] += grid.weights[row] * value;
    });
  });
  expect([...integrals]).toEqual([...integrals.keys()].map((degree) => expect.closeTo(degree === 0 ? 1 : 0, 13)));
});

test.each([
  [() => gaussGrid(-1), 'invalid-argument', /-1/],
  [() => gaussGrid(10801), 'limit-exceeded', /10800/],
  [() => driscollHealyGrid(3, { sampling: 3 }), 'invalid-argument', /sampling/],
  [() => regularGrid({ step: 0 }), 'invalid-argument', /step must be above zero/],
  [() => regularGrid({ step: Number.NaN }), 'not-finite', /step/],
  [() => regularGrid({ step: 0.7 }), 'invalid-argument', /0\.7° does not divide the 180°.*0\.7003/],
  [() => regularGrid({ step: 1e9 }), 'invalid-argument', /does not divide/],
  [() => regularGrid({ step: 1e-9 }), 'limit-exceeded', /coarser/],
  [() => regularGrid({ step: 1e-320 }), 'limit-exceeded', /coarser/],
  [() => regularGrid({ step: 1, region: region(0, 1, 0, 91) }), 'invalid-argument', /region\.north.*91/],
  [() => regularGrid({ step: 1, region: region(0, 1, 5, 4) }), 'invalid-argument', /south/],
  [() => regularGrid({ step: 1, region: region(0, 361, 0, 1) }), 'invalid-argument', /wider than 360°/],
  [() => regularGrid({ step: 1, region: region(0, 0, 0, 1), registration: 'cell' }), 'invalid-argument', /no cell/],
  [() => new Field(gaussGrid(1), new Float64Array(7)), 'size-mismatch', /7 numbers, but a grid of 2 × 4 needs 8/],
  [() => Field.zeros(regularGrid({ step: 0.001 })), 'limit-exceeded', /482\.8 GiB.*2 GiB.*maxOutputBytes/],
])('refuses bad input %#', (call, code, message) => {
  expect(call).toThrow(errorLike(expect, code, message));
});
