import { describe, expect, test } from 'vitest';
import { ByteReader } from '../../src/io/byte-reader.js';
import * as magnetic from '../../src/io/magnetic/index.js';
import splines from '../fixtures/magnetic-splines.json';
import { bytesOf, failure, fuzz, SAVED_FORMS } from './short-tables.js';

// One model in three formats: its field at 2020, and at 2025 after five years of its rates.
const TERMS = [
  [1, 0, -300.5, 2.5],
  [1, 1, -14.5, 1.5],
  [1, -1, 46.5, -2.5],
  [2, 0, -25.5, 0.5],
  [2, 1, 29.5, -0.5],
  [2, -1, -29.5, -3.5],
  [2, 2, 16.5, 4.5],
  [2, -2, -7.5, -1.5],
];
const COF = `  2020.0  TEST-2020  12/10/2019
 1 0 -300.5   0.0  2.5  0.0
 1 1  -14.5  46.5  1.5 -2.5
 2 0  -25.5   0.0  0.5  0.0
 2 1   29.5 -29.5 -0.5 -3.5
 2 2   16.5  -7.5  4.5 -1.5
999999999999999999999999999999999999999999999999
`;
const SHC = `# Test\n1 2 2 2 1 2020.0 2025.0\n2020.0 2025.0
${TERMS.map(([l, m, value, rate]) => `${l} ${m} ${value} ${(value + 5 * rate).toFixed(2)}\n`).join('')}`;
const IGRF = `# 3rd Generation, degree n=1,2\nc/s deg ord IGRF SV\ng/h n m 2020.0 2020-25
${TERMS.map(([l, m, value, rate]) => `${m < 0 ? 'h' : 'g'} ${l} ${Math.abs(m)} ${value} ${rate}\n`).join('')}`;

const reader = (read) => (text, options) => read(new ByteReader(bytesOf(text)), options);
const [readCof, readShc, readIgrfTable] = [magnetic.readCof, magnetic.readShc, magnetic.readIgrfTable].map(reader);
const RECOGNIZERS = { cof: magnetic.recognizesCof, shc: magnetic.recognizesShc, igrf: magnetic.recognizesIgrfTable };
const formatsOf = (text) => Object.keys(RECOGNIZERS).filter((format) => RECOGNIZERS[format](bytesOf(text)));

describe.each([
  ['cof', readCof, COF, 'TEST-2020'],
  ['shc', readShc, SHC, 'Test'],
  ['igrf', readIgrfTable, IGRF, 'IGRF-3'],
])('%s', (format, read, text, name) => {
  test('gives the field, its rates and its span', async () => {
    const model = await read(text);
    expect(model).toMatchObject({ name, lmax: 2, radius: 6371200, body: 'earth', span: { start: 2020, end: 2025 } });
    const { coefficients, rates } = model.at(2022);
    for (const [l, m, value, rate] of TERMS) {
      expect(coefficients.get(l, m)).toBeCloseTo(value + 2 * rate, 11);
      expect(rates.get(l, m)).toBeCloseTo(rate, 11);
    }
  });

  test('takes a degree, a name and another radius', async () => {
    const model = await read(text, { lmax: 1, name: 'Mine', radius: 3e6 });
    expect(model).toMatchObject({ lmax: 1, name: 'Mine', radius: 3e6, body: undefined });
  });

  test.each(Object.keys(SAVED_FORMS))('is the same %s', async (form) => {
    const saved = SAVED_FORMS[form](text);
    expect(formatsOf(saved)).toEqual([format]);
    expect(await read(saved)).toEqual(await read(text));
  });

  test('is refused or whole wherever it is cut', async () => {
    const whole = await read(text);
    for (let length = 0; length < text.length; length++) {
      const result = await read(text.slice(0, length)).catch((error) => error);
      if (result instanceof Error) expect(result).toMatchObject(failure('invalid-file', 'cut off'));
      else expect(result).toEqual(whole);
    }
  });

  test('yields only models and Tesseral errors when damaged', () =>
    fuzz(text, async (damaged) => {
      formatsOf(damaged);
      await read(damaged);
    }));
});

test.each(splines.cases)('a spline of order $order and step $step is that of SciPy', async ({ text, ...expected }) => {
  const model = await readShc(text);
  for (const [index, date] of expected.dates.entries()) {
    const { coefficients, rates } = model.at(date);
    for (const [column, order] of [0, 1, -1].entries()) {
      expect(coefficients.get(1, order)).toBeCloseTo(expected.values[index][column], 7);
      expect(rates.get(1, order)).toBeCloseTo(expected.rates[index][column], 6);
    }
  }
});

test('an .shc file may be static, start above degree 1, and mark h by repeating the order', async () => {
  const model = await readShc('2 2 1 1 0\n2015.0\n2 0 1\n2 1 2\n2 1 3\n2 2 4\n2 2 5\n');
  expect(model.span).toBeUndefined();
  expect([0, 1, -1, 2, -2].map((order) => model.coefficients.get(2, order))).toEqual([1, 2, 3, 4, 5]);
});

test('a spline of order 1 is constant between epochs, and any spline ends at its last knot', async () => {
  const rows = '2000 2001 2002 2003\n1 0 1 2 3 9\n';
  const steps = await readShc(`1 1 4 1 0\n${rows}`, { allowGaps: true });
  expect([2001.9, 2003].map((date) => steps.at(date).coefficients.get(1, 0))).toEqual([2, 9]);
  expect((await readShc(`1 1 4 3 2\n${rows}`, { allowGaps: true })).span).toEqual({ start: 2000, end: 2002 });
});

test.each([
  [readCof, COF + COF, 'invalid-file', 'Line 8: more follows'],
  [readCof, COF.replace(' 2 0', ' 1 0'), 'invalid-file', 'g(1, 0) appears a second time'],
  [readCof, COF.replace('-25.5   0.0', '-25.5 1.0'), 'invalid-file', 'must be 0 at order 0'],
  [readCof, COF.replace(' 2 2', ' 9000 2'), 'limit-exceeded', 'degree 9000'],
  [readShc, SHC.replace('2 -2', '2 2'), 'invalid-file', 'g(2, 2) appears a second time'],
  [readShc, SHC.replace('1 2 2 2 1', '1 2 2 6 1'), 'invalid-file', 'do not determine a spline of order 6'],
  [readShc, SHC.replace('\n2020.0 2025.0', '\n2025.0 2020.0'), 'invalid-file', 'must rise'],
  [readShc, '1 2000 500 2 1\n', 'limit-exceeded', '128 MiB'],
  [readShc, `${SHC}3 4 1 1 1\n`, 'invalid-file', 'a second model'],
  [readIgrfTable, IGRF.replace('2020-25', '2025.0'), 'invalid-file', 'secular variation'],
])('flaw %# is named', async (read, text, code, cause) => {
  await expect(read(text)).rejects.toMatchObject(failure(code, cause));
});

test.each(['', '0 0 1.0 0.0\n1 0 0 0\n', '2 2 1 0 0 0\n3 0 1 0 0 0\n', '0 0 1 0 0\n1 0 2 0 0\n1 1 3 4 0\n'])(
  'the table %j is no magnetic model',
  (text) => expect(formatsOf(text)).toEqual([]),
);
