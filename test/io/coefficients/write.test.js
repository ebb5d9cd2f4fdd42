import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Coefficients, GravityModel } from '../../../src/index.js';
import { writeTsh } from '../../../src/io/coefficients/tsh.js';
import { read, writeCoefficients } from '../../../src/io/index.js';
import { readGravityModel } from '../../support/readers.js';
import { CONVENTIONS, errorLike, randomCoefficients } from '../../support/samples.js';
import { coefficientsIn, ICGEM_1, ICGEM_2, SHM_RECORDS } from '../format-samples.js';

const bytesOf = async (value, format) =>
  Buffer.concat([...(await writeCoefficients(value, format)).pieces].map((piece) => Buffer.from(piece)));
const month = await read(Buffer.from(SHM_RECORDS), { angularVelocity: 7.292115e-5 });

test.each(['tsh', 'icgem', 'shtools', 'bshc', 'npy'])('every bit of any double survives %s', async (format) => {
  const numbers = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 9, maxLength: 9 });
  const property = fc.asyncProperty(numbers, async (values) => {
    const coefficients = Coefficients.zeros(2);
    values.forEach((value, index) => {
      const degree = Math.floor(Math.sqrt(index));
      coefficients.set(degree, index - degree * (degree + 1), value);
    });
    const bytes = await bytesOf(new GravityModel({ name: 'M', gm: 1.5, radius: 2.5, coefficients }), format);
    expect(await coefficientsIn(bytes)).toEqual(coefficients);
  });
  const examples = [[[-0, 5e-324, -Number.MAX_VALUE, 1e100, 1e-100, 0.1, 1e21, 1e-7, 2 ** -1022]]];
  await fc.assert(property, { seed: 5, numRuns: 40, examples });
});

test.each(['tsh', 'icgem', 'shtools'])('%s keeps all that is known of a month', async (format) => {
  expect((await writeCoefficients(month, format)).losses).toEqual([]);
  expect(await read(await bytesOf(month, format))).toEqual({ ...month, format });
});

test.each(['tsh', 'shtools'])('%s keeps the convention and unit of other coefficients', async (format) => {
  for (const convention of CONVENTIONS) {
    const coefficients = new Coefficients(3, randomCoefficients(3).values, convention);
    const set = { coefficients, name: 'Rates ☾', unit: '1/yr', gm: 4e14, radius: 6e6, epoch: 2010.123456789 };
    expect(await read(await bytesOf(set, format))).toMatchObject({ ...set, kind: 'coefficients' });
  }
});

test.each(['npy', 'bshc'])('%s names what it loses, stops at a degree, and notices a cut', async (format) => {
  const { losses } = await writeCoefficients(month, format);
  expect(losses).toEqual(expect.arrayContaining(['GM', 'the radius', 'the time span', 'the standard deviations']));
  const bytes = await bytesOf(month, format);
  expect((await coefficientsIn(bytes, { lmax: 2 })).values).toEqual(month.model.coefficients.copy({ lmax: 2 }).values);
  await expect(read(bytes.subarray(0, -8))).rejects.toThrow(errorLike(expect, 'invalid-file', /cut off/));
  await expect(read(Buffer.concat([bytes, bytes]))).rejects.toThrow(errorLike(expect, 'invalid-file', /goes on/));
});

test('.bshc may begin above degree 0', async () => {
  const { coefficients } = await readGravityModel(Float64Array.of(2, 2, 3, 4, 5, 0, 6, 7), { gm: 1, radius: 1 });
  expect([...coefficients.values]).toEqual([1, 0, 0, 0, 3, 0, 0, 0, 4, 6, 5, 7]);
});

describe('time terms', () => {
  test.each([ICGEM_1, ICGEM_2])('survive ICGEM and .tsh, and no other format takes them: %#', async (text) => {
    const model = await readGravityModel(Buffer.from(text));
    for (const format of ['tsh', 'icgem']) expect(await readGravityModel(await bytesOf(model, format))).toEqual(model);
    expect((await readGravityModel(await writeTsh(model), { lmax: 1 })).timeTerms).toEqual([]);
    for (const format of ['shtools', 'npy', 'bshc']) {
      await expect(writeCoefficients(model, format)).rejects.toThrow(
        errorLike(expect, 'not-representable', /at\(date\)/),
      );
    }
  });

  test('that ICGEM cannot hold are refused or reported', async () => {
    const model = await readGravityModel(Buffer.from(ICGEM_1));
    const changed = (change) => new GravityModel({ ...model, timeTerms: model.timeTerms.map(change) });
    const ownEpochs = changed((term, index) => ({ ...term, epoch: 2000 + index }));
    await expect(writeCoefficients(ownEpochs, 'icgem')).rejects.toThrow(/cannot hold the time terms of degree 2/);
    const { losses } = await writeCoefficients(
      changed((term) => ({ ...term, epoch: 2005.123 })),
      'icgem',
    );
    expect(losses).toEqual([expect.stringMatching(/seconds/)]);
  });
});

test('float32 halves a .tsh file, and spares numbers beyond its range', async () => {
  const coefficients = randomCoefficients(60);
  coefficients.set(1, 0, 1e-60);
  const [whole, rounded] = [await writeTsh(coefficients), await writeTsh(coefficients, { precision: 'float32' })];
  expect(rounded.length / whole.length).toBeLessThan(0.52);
  const back = await coefficientsIn(rounded);
  expect([back.get(1, 0), back.get(60, -7)]).toEqual([1e-60, Math.fround(coefficients.get(60, -7))]);
  await expect(writeCoefficients(coefficients, 'npy', { precision: 'float32' })).rejects.toThrow(/precision/);
});

test.each(['icgem', 'shtools'])('a name cannot add lines to %s', async (format) => {
  const model = new GravityModel({ ...month.model, name: 'A\nend_of_head\ngfc 0 0 5 0' });
  expect((await readGravityModel(await bytesOf(model, format))).coefficients).toEqual(model.coefficients);
});

test('what is no gravity model, or not finite, is refused', async () => {
  const coefficients = randomCoefficients(2);
  await expect(writeCoefficients(coefficients, 'icgem')).rejects.toThrow(errorLike(expect, 'not-representable', /gm/));
  coefficients.values[7] = Number.NaN;
  await expect(writeCoefficients(coefficients, 'npy')).rejects.toThrow(
    errorLike(expect, 'not-finite', /degree 1 and order 1/),
  );
});
