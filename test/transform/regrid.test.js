import { expect, test } from 'vitest';
import * as tesseral from '../../src/index.js';
import { fieldOf, mapValues, numbersOf } from '../support/parts.js';
import { errorLike, largestError } from '../support/samples.js';

const { Field, gaussGrid, regrid, regularGrid } = tesseral;
const { cos, sin } = Math;
const source = regularGrid({ step: 10, registration: 'cell', west: -175 });

// Degrees 1 and 6, with a weight for each; the vector field is their gradient beside the field itself.
const formulas = (low, high) => ({
  east: (lat, lon) => -low * sin(lon) - 6 * high * cos(lat) ** 5 * sin(6 * lon),
  north: (lat, lon) => -sin(lat) * (low * cos(lon) + 6 * high * cos(lat) ** 5 * cos(6 * lon)),
  up: (lat, lon) => low * cos(lat) * cos(lon) + high * cos(lat) ** 6 * cos(6 * lon),
});
const sample = (grid, low, high) => mapValues(formulas(low, high), (formula) => fieldOf(grid, formula));

test.each([
  ['to a finer grid with poles', regularGrid({ step: 6 }), {}, 1, 1],
  ['to HEALPix', tesseral.healpixGrid(4, { ordering: 'nested' }), {}, 1, 1],
  ['to a region', regularGrid({ step: 10, region: { west: 0, east: 20, south: 60, north: 90 } }), {}, 1, 1],
  ['to a coarse grid, without what it cannot hold', gaussGrid(5), {}, 1, 0],
  ['to a coarse grid, with all degrees on request', gaussGrid(5), { lmax: 17 }, 1, 1],
  ['to its own grid, truncated', source, { lmax: 5 }, 1, 0],
  ['with smoothing by a function', gaussGrid(8), { smoothing: (degree) => 1 / (1 + degree) }, 1 / 2, 1 / 7],
  ['with smoothing by a list', gaussGrid(8), { lmax: 6, smoothing: [0, 3, 0, 0, 0, 0, 2] }, 3, 2],
])('scalar and vector fields go %s', async (_, grid, options, low, high) => {
  const [given, expected] = [sample(source, 1, 1), sample(grid, low, high)];
  expect(largestError(numbersOf(await regrid(given, grid, options)), numbersOf(expected))).toBeLessThan(1e-13);
  expect(largestError((await regrid(given.up, grid, options)).values, expected.up.values)).toBeLessThan(1e-13);
});

test('a wind keeps its metadata and gains no third component', async () => {
  const east = new Field(source, new Float32Array(source.size), { quantity: 'u', unit: 'm/s' });
  const result = await regrid({ east, north: Field.zeros(source) }, gaussGrid(4), { precision: 'float32' });
  expect(mapValues(result, ({ metadata, values }) => [metadata, values.constructor])).toEqual({
    east: [{ quantity: 'u', unit: 'm/s', lmax: 4 }, Float32Array],
    north: [{ lmax: 4 }, Float32Array],
  });
});

const field = Field.zeros(source);
test.each([
  [() => regrid(field, source, { lmax: 18 }), 'grid-unsuitable', /up to 17/],
  [() => regrid(field, source, { smoothing: [1, 1] }), 'size-mismatch', /degrees 0 to 17/],
  [() => regrid(field, source, { smoothing: 3 }), 'invalid-argument', /function of the degree/],
  [() => regrid(field, source, { smoothing: (degree) => 1 / degree }), 'not-finite', /smoothing of degree 0/],
  [() => regrid(new tesseral.ComplexField(field, field), source), 'invalid-argument', /real fields/],
  [() => regrid({ u: field, v: field }, source), 'invalid-argument', /east, north/],
])('bad input is refused, %#', async (call, code, message) => {
  await expect(call()).rejects.toThrow(errorLike(expect, code, message));
});
