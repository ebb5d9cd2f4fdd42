import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Coefficients } from '../../../src/core/coefficients.js';
import { TesseralError } from '../../../src/core/errors.js';
import { GravityModel } from '../../../src/core/models/gravity-model.js';
import { writeTsh } from '../../../src/io/coefficients/tsh.js';
import { readGravityModel } from '../../support/readers.js';
import { inPieces, sample } from '../icgem-samples.js';

const SIGNATURE = Buffer.from('895453480d0a1a0a', 'hex');
const HEADER = { kind: 'gravity-model', name: 'Mond ☾', gm: 4.9e12, radius: 1738e3, tideSystem: 'unknown', lmax: 1 };
// Degree 0 is the float64 1. Degree 1 has 4 bits of mantissa and 1 of exponent, from −3: 5e-3, −12e-2 and 0.
const BLOCKS = [Buffer.from('00000000000000f03f', 'hex'), Buffer.from('010401fdffd40c00', 'hex')];

/** A file made from the specification alone. A gzip trailer begins with zlib's CRC-32. */
function assemble(fields = {}, blocks = BLOCKS, version = 1) {
  const json = Buffer.from(JSON.stringify({ ...HEADER, blockBytes: blocks.map(({ length }) => length), ...fields }));
  const sections = [
    Buffer.concat([SIGNATURE, Buffer.from(Uint32Array.of(version, json.length).buffer), json]),
    ...blocks,
  ];
  const checksum = (count) => gzipSync(Buffer.concat(sections.slice(0, count))).subarray(-8, -4);
  return Buffer.concat(sections.flatMap((section, index) => [section, checksum(index + 1)]));
}

const plain = await readGravityModel(Buffer.from(sample(6)), { sigmas: false });
const ellipsoid = { name: 'E', semiMajorAxis: 6378e3, flattening: 0.003, gm: 4e14, angularVelocity: 7e-5 };
const withRecipe = (lmax) =>
  new GravityModel({
    ...plain,
    geoidRecipe: { name: 'R', ellipsoid, lmax: 6, correction: plain.coefficients.copy({ lmax }), offset: -0.5 },
  });

test('version 1 reads as specified', async () => {
  const model = await readGravityModel(assemble());
  expect(model).toMatchObject({ name: 'Mond ☾', gm: 4.9e12, radius: 1738e3 });
  expect([...model.coefficients.values]).toEqual([1, 0, 5e-3, 0, -0.12, 0]);
});

test('every bit survives, for short decimals and for any double', async () => {
  const double = fc.double({ noNaN: true, noDefaultInfinity: true });
  const decimal = fc
    .tuple(fc.bigInt(-(10n ** 15n), 10n ** 15n), fc.integer({ min: -340, max: 290 }))
    .map(([mantissa, exponent]) => Number(`${mantissa}e${exponent}`));
  const numbers = fc.oneof(...[double, decimal].map((one) => fc.array(one, { minLength: 25, maxLength: 25 })));
  const property = fc.asyncProperty(numbers, async (values) => {
    const coefficients = Coefficients.zeros(4);
    values.forEach((value, index) => {
      const degree = Math.floor(Math.sqrt(index));
      coefficients.set(degree, index - degree * (degree + 1), value);
    });
    const model = new GravityModel({ ...plain, coefficients });
    expect(await readGravityModel(await writeTsh(model))).toEqual(model);
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
});

test.each([3, 6, 8])('a recipe with a correction to degree %i survives, also gzipped and in pieces', async (lmax) => {
  const bytes = await writeTsh(withRecipe(lmax));
  for (const source of [bytes, gzipSync(bytes), inPieces(bytes, 5)]) {
    expect(await readGravityModel(source)).toEqual(withRecipe(lmax));
  }
});

test('every prefix is refused, and serves the degree that the error offers', async () => {
  const bytes = await writeTsh(withRecipe(6));
  const offered = new Set();
  for (let length = 8; length < bytes.length; length++) {
    const prefix = bytes.subarray(0, length);
    const { message } = await readGravityModel(prefix).catch((error) => error);
    expect(message).toMatch(/cut off/);
    const lmax = Number(/set lmax to (\d+)/.exec(message)?.[1]);
    if (Number.isNaN(lmax) || offered.has(lmax)) continue;
    offered.add(lmax);
    const { coefficients, geoidRecipe } = await readGravityModel(prefix, { lmax });
    expect([coefficients, geoidRecipe.correction]).toEqual(Array(2).fill(plain.coefficients.copy({ lmax })));
  }
  expect([...offered]).toEqual([0, 1, 2, 3, 4, 5]);
});

test('a change in any byte is noticed', async () => {
  const bytes = await writeTsh(plain);
  for (let position = 0; position < bytes.length; position++) {
    const changed = bytes.with(position, bytes[position] ^ (1 << (position % 8)));
    await expect(readGravityModel(changed)).rejects.toBeInstanceOf(TesseralError);
  }
});

test.each([
  [assemble({}, BLOCKS, 2), /format version 2.*later release/],
  [assemble({ kind: 'shape' }), /does not hold a gravity model/],
  [assemble({ lmax: 1e9 }), /highest supported degree/],
  [assemble({ lmax: 10800 }), /do not suit its degree/],
  [assemble({ blockBytes: [9, 2 ** 31] }), /do not suit its degree/],
  [assemble({ gm: -1 }), /gm must be above zero/],
  [assemble({}, [Buffer.from('00000000000000f87f', 'hex'), BLOCKS[1]]), /must be finite/],
  [assemble({}, [BLOCKS[0], BLOCKS[1].subarray(0, 7)]), /degree 1 are malformed/],
  [Buffer.concat([assemble(), Buffer.from('x')]), /bytes follow/],
])('a file with right checksums and wrong content is refused: %#', async (bytes, message) => {
  await expect(readGravityModel(bytes)).rejects.toThrow(message);
});

test('a model that has gone bad is not written', async () => {
  const model = new GravityModel({ ...plain, coefficients: plain.coefficients.copy() });
  model.coefficients.values[4] = Number.NaN;
  await expect(writeTsh(model)).rejects.toThrow(/degree 2 and order 0/);
});
