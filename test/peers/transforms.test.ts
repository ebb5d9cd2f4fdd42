import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { analyze, evaluate, Field, gaussGrid, regularGrid, synthesize } from '../../src/index.js';
import { roundingError, testHarmonics } from '../transform/high-degree-checks.js';
import { largestError, readCases, seededCoefficients } from '../transform/reference-values.js';

const script = (path) => fileURLToPath(new URL(`../../scripts/${path}`, import.meta.url));

describe('harmonics agree with mpmath', () => {
  for (const fixture of readCases('high-degree').filter(({ degree }) => degree > 5540)) testHarmonics(fixture);
});

describe.each([2190, 5540])('a full random spectrum to degree %i, against ducc0', (lmax) => {
  let python: string;
  let folder: string;
  let coefficients: ReturnType<typeof seededCoefficients>;

  beforeAll(() => {
    python = join(execFileSync(script('install-peers.sh'), { encoding: 'utf8' }).trim(), 'bin', 'python');
    folder = mkdtempSync(join(tmpdir(), 'tesseral-ducc-'));
    coefficients = seededCoefficients(lmax);
    writeFileSync(join(folder, 'coefficients'), coefficients.values);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  function duccRings(latitudes, columns) {
    const files = ['latitudes', 'coefficients', 'output'].map((name) => join(folder, name));
    writeFileSync(files[0], Float64Array.from(latitudes));
    execFileSync(python, [script('fixtures/ducc_rings.py'), String(lmax), String(columns), ...files]);
    return new Float64Array(new Uint8Array(readFileSync(files[2])).buffer);
  }

  /** Rounding in both programs, at the peaks of the field: four times its root mean square, (lmax + 1)/√3. */
  function expectRingsToAgree(actual, expected, latitudes) {
    const columns = expected.length / latitudes.length;
    const faults = [...latitudes].flatMap((latitude, row) => {
      const ring = (values) => values.subarray(row * columns, (row + 1) * columns);
      const error = largestError(ring(actual), ring(expected));
      const allowed = (2 * roundingError(lmax, latitude) * 4 * (lmax + 1)) / Math.sqrt(3);
      return error <= allowed ? [] : [`${latitude}°: ${error.toExponential(1)}, above ${allowed.toExponential(1)}`];
    });
    expect(faults).toEqual([]);
  }

  test('on a coarse grid with both poles', async () => {
    const { grid, values } = await synthesize(coefficients, regularGrid({ step: 0.5 }));
    expectRingsToAgree(values, duccRings(grid.latitudes, grid.columns), grid.latitudes);
  });

  test('at points, closer and closer to the poles and the equator', async () => {
    const northern = [90, 89.999999, 89.9999, 89.99, 89.9, 89, 80, 68.4, 55, 30, 1, 0.01, 1e-6];
    const latitudes = [...northern, 0, ...northern.map((latitude) => -latitude)];
    const longitudes = [0, 72, 144, 216, 288];
    const values = await evaluate(coefficients, {
      lat: latitudes.flatMap((latitude) => longitudes.map(() => latitude)),
      lon: latitudes.flatMap(() => longitudes),
    });
    expectRingsToAgree(values, duccRings(latitudes, longitudes.length), latitudes);
  });

  test('on its Gauss grid, in both directions', async () => {
    const { grid, values } = await synthesize(coefficients, gaussGrid(lmax));
    const expected = duccRings(grid.latitudes, grid.columns);
    expectRingsToAgree(values, expected, grid.latitudes);

    // The bound on a round trip is 2e-11 at degree 2159, and polar rounding grows as the square of the degree.
    const recovered = await analyze(new Field(grid, expected), { lmax });
    expect(largestError(recovered.values, coefficients.values)).toBeLessThan(2e-11 * (lmax / 2159) ** 2);
  });
});
