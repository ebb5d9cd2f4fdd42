import { describe, expect, test } from 'vitest';
import {
  analyze,
  Coefficients,
  driscollHealyGrid,
  evaluate,
  Field,
  gaussGrid,
  regularGrid,
  synthesize,
  synthesizeAdjoint,
} from '../../src/index.js';
import { readCases, relativeError, seededCoefficients, seededField } from './reference-values.js';

const TOLERANCE = 1e-12;
const TRANSFORMS = readCases('peer-transforms');
const CONVENTIONS = readCases('peer-conventions');

function makeGrid({ kind, lmax, ...options }) {
  if (kind === 'regular') return regularGrid(options);
  return (kind === 'gauss' ? gaussGrid : driscollHealyGrid)(lmax, options);
}

function expectAgreement(values, { size, stride, expected }) {
  expect(values.length).toBe(size);
  const kept = values.filter((_, index) => index % stride === 0);
  expect(relativeError(kept, expected)).toBeLessThan(TOLERANCE);
}

function casesOf(operation) {
  return TRANSFORMS.filter((each) => each.operation === operation).map((each) => {
    const setting = JSON.stringify({ ...each.grid, ...each.options }).replace(/^{|}$|"/g, '');
    return [`${each.peer} at degree ${each.lmax} ${setting}`, each];
  });
}

describe('synthesis', () => {
  test.each(casesOf('synthesis'))('agrees with %s', async (_, fixture) => {
    const field = await synthesize(seededCoefficients(fixture.lmax), makeGrid(fixture.grid), fixture.options);
    expectAgreement(field.values, fixture);
  });
});

describe('analysis', () => {
  test.each(casesOf('inversion'))('recovers the coefficients of a field from %s', async (_, fixture) => {
    const { lmax, grid, expected } = fixture;
    const { values } = await analyze(new Field(makeGrid(grid), Float64Array.from(expected)), { lmax });
    expect(relativeError(values, seededCoefficients(lmax).values)).toBeLessThan(TOLERANCE);
  });

  test.each(casesOf('analysis'))('of white noise agrees with %s', async (_, fixture) => {
    const field = seededField(makeGrid(fixture.grid));
    const { weights, columns } = field.grid;
    // These fixtures hold plain quadrature. On a regular grid `analyze` integrates the interpolant instead.
    const weighted = new Field(
      field.grid,
      field.values.map((value, node) => (value * weights[Math.floor(node / columns)]) / columns),
    );
    const options = { lmax: fixture.lmax };
    const { values } = await (fixture.grid.kind === 'regular'
      ? synthesizeAdjoint(weighted, options)
      : analyze(field, options));
    expectAgreement(values, fixture);
  });
});

describe('evaluation at points', () => {
  test.each(casesOf('points'))('agrees with %s', async (_, fixture) => {
    expectAgreement(await evaluate(seededCoefficients(fixture.lmax), fixture.points, fixture.options), fixture);
  });
});

describe.each(CONVENTIONS)('$convention.normalization, Condon–Shortley $convention.condonShortley', (fixture) => {
  const { lmax, convention } = fixture;
  const coefficients = new Coefficients(lmax, Float64Array.from(fixture.coefficients), convention);
  const grid = gaussGrid(lmax, { columns: 2 * lmax + 1 });

  /** Unnormalised coefficients span many powers of ten, so errors are weighed on the 4π scale. */
  function weighedError(actual, expected) {
    const weights = seededCoefficients(lmax).values.map((value, index) =>
      value === 0 ? 1 : value / fixture.coefficients[index],
    );
    const weigh = (values) => values.map((value, index) => value * weights[index]);
    return relativeError(weigh(actual), weigh(expected));
  }

  test('conversion from every convention agrees with pyshtools', () => {
    for (const source of CONVENTIONS) {
      const given = new Coefficients(lmax, Float64Array.from(source.coefficients), source.convention);
      const converted = given.convert(convention);
      expect(converted).toMatchObject(convention);
      expect(weighedError(converted.values, fixture.coefficients)).toBeLessThan(TOLERANCE);
    }
  });

  test('synthesis agrees with pyshtools', async () => {
    expect(relativeError((await synthesize(coefficients, grid)).values, fixture.field)).toBeLessThan(TOLERANCE);
  });

  test('evaluation at points agrees with pyshtools', async () => {
    expect(relativeError(await evaluate(coefficients, fixture.points), fixture.pointValues)).toBeLessThan(TOLERANCE);
  });

  test('analysis agrees with pyshtools', async () => {
    const result = await analyze(seededField(grid), { lmax, ...convention });
    expect(result).toMatchObject(convention);
    expect(weighedError(result.values, fixture.noiseCoefficients)).toBeLessThan(TOLERANCE);
  });
});

describe('the Gauss–Legendre rule', () => {
  test.each(readCases('gauss-rules'))('of $count nodes agrees with mpmath', ({ count, nodes }) => {
    const { latitudes, weights } = gaussGrid(count - 1);
    const southern = nodes.map((node) => ({ ...node, row: count - 1 - node.row, latitude: -node.latitude }));
    for (const { row, latitude, weight } of [...nodes, ...southern]) {
      // Two units in the last place of a latitude near the pole.
      expect(Math.abs(latitudes[row] - latitude), `latitude of row ${row}`).toBeLessThan(3e-14);
      expect(Math.abs(weights[row] / weight - 1), `weight of row ${row}`).toBeLessThan(1e-13);
    }
  });
});
