import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { analyzeSpin, evaluateSpin, Field, gaussGrid, regularGrid, synthesizeSpin } from '../../src/index.js';
import { roundingError } from '../transform/high-degree-checks.js';
import { largestError, seededSets } from '../transform/reference-values.js';

const script = (path) => fileURLToPath(new URL(`../../scripts/${path}`, import.meta.url));
const lmax = 2190;

describe.each([2, 37, 1500])('a full random spectrum of spin %i to degree 2190, against ducc0', (spin) => {
  let python;
  let folder;
  let coefficients;

  beforeAll(() => {
    python = join(execFileSync(script('install-peers.sh'), { encoding: 'utf8' }).trim(), 'bin', 'python');
    folder = mkdtempSync(join(tmpdir(), 'tesseral-ducc-'));
    const sets = seededSets(lmax, spin);
    for (const set of sets) {
      for (let degree = 0; degree <= lmax; degree++) set.values[2 * degree + 1] = 0;
      for (let degree = 0; degree < spin; degree++)
        for (let order = -degree; order <= degree; order++) set.set(degree, order, 0);
      appendFileSync(join(folder, 'coefficients'), set.values);
    }
    coefficients = { gradient: sets[0], curl: sets[1] };
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  const duccRings = (latitudes, columns) =>
    runPeer('ducc_rings', latitudes, (files) => [lmax, columns, ...files, spin]);
  const duccPoints = ({ lat, lon }) => runPeer('ducc_points', [...lat, ...lon], (files) => [lmax, spin, ...files]);

  function runPeer(name, coordinates, argumentsFor) {
    const files = ['coordinates', 'coefficients', 'output'].map((file) => join(folder, file));
    writeFileSync(files[0], Float64Array.from(coordinates));
    execFileSync(python, [script(`fixtures/${name}.py`), ...argumentsFor(files).map(String)]);
    const values = new Float64Array(new Uint8Array(readFileSync(files[2])).buffer);
    return [values.subarray(0, values.length / 2), values.subarray(values.length / 2)];
  }

  /** The bound of the scalar transforms: rounding in both programs, at four times the root mean square. */
  function expectRingsToAgree(actual, expected, latitudes) {
    const columns = expected[0].length / latitudes.length;
    const peak = 4 * Math.sqrt(((lmax + 1) ** 2 - spin ** 2) / 3);
    const faults = [...latitudes].flatMap((latitude, row) => {
      const ring = (values) => values.subarray(row * columns, (row + 1) * columns);
      const error = Math.max(...[0, 1].map((part) => largestError(ring(actual[part]), ring(expected[part])))) / peak;
      const allowed = 2 * roundingError(lmax, latitude);
      return error <= allowed ? [] : [`${latitude}°: ${error.toExponential(1)}, above ${allowed.toExponential(1)}`];
    });
    expect(faults).toEqual([]);
  }

  test('on a coarse grid with both poles', async () => {
    const grid = regularGrid({ step: 1 });
    const values = (await synthesizeSpin(coefficients, grid, { spin })).map((field) => field.values);
    expectRingsToAgree(values, duccRings(grid.latitudes, grid.columns), grid.latitudes);
  });

  test('at points, closer and closer to the poles and the equator', async () => {
    const northern = [90, 89.999999, 89.9999, 89.99, 89.9, 89, 80, 68.4, 55, 30, 1, 0.01, 1e-6];
    const latitudes = [...northern, 0, ...northern.map((latitude) => -latitude)];
    const longitudes = [0, 72, 144, 216, 288];
    const points = {
      lat: latitudes.flatMap((latitude) => longitudes.map(() => latitude)),
      lon: latitudes.flatMap(() => longitudes),
    };
    const values = await evaluateSpin(coefficients, points, { spin });
    expectRingsToAgree(values, duccPoints(points), latitudes);
  });

  test('on its Gauss grid, in both directions', async () => {
    const grid = gaussGrid(lmax);
    const expected = duccRings(grid.latitudes, grid.columns);
    const values = (await synthesizeSpin(coefficients, grid, { spin })).map((field) => field.values);
    expectRingsToAgree(values, expected, grid.latitudes);

    const recovered = await analyzeSpin(
      expected.map((each) => new Field(grid, each)),
      { spin, lmax },
    );
    for (const kind of ['gradient', 'curl']) {
      expect(largestError(recovered[kind].values, coefficients[kind].values)).toBeLessThan(2e-11);
    }
  });
});
