import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { covarianceFromMatrix } from '../../src/mission/index.js';
import { readSinex } from '../support/readers.js';

const number = (value) => value.toExponential(14).padStart(21);
const PARAMETERS = [
  ['CN', 2, 0],
  ['CN', 2, 1],
  ['SN', 2, 1],
  ['CN', 3, 3],
];
const MATRIX = [
  [4, 1, 0.5, -1],
  [1, 9, 2, 0],
  [0.5, 2, 16, 3],
  [-1, 0, 3, 25],
];

/** A file in the columns of SINEX 2.02. */
function sinex({
  block = 'SOLUTION/NORMAL_EQUATION_MATRIX',
  form = 'U',
  matrix = MATRIX,
  parameters = PARAMETERS,
} = {}) {
  const index = (at) => String(at + 1).padStart(6);
  const rows = matrix.flatMap((values, row) => {
    const [first, end] = form.startsWith('U') ? [row, values.length] : [0, row + 1];
    return [first, first + 3]
      .filter((column) => column < end)
      .map(
        (column) =>
          `${index(row)}${index(column)} ${values
            .slice(column, Math.min(end, column + 3))
            .map(number)
            .join(' ')}`,
      );
  });
  const estimates = parameters.map(
    ([type, code, solution], at) =>
      `${index(at)} ${type.padEnd(6)} ${String(code).padStart(4)} -- ${String(solution).padStart(4)} 08:107:00000 ---- 2 ${number(at - 1.5)} 1.25000e-01`,
  );
  return `%=SNX 2.02 XYZ 18:300:38958 XYZ 08:092:00000 08:122:00000 C 00004 2
+FILE/COMMENT
 - made for a test
 earth_gravity_constant 3.9860044150D+14
 radius 6378136.46
-FILE/COMMENT
+SOLUTION/STATISTICS
 VARIANCE FACTOR                 1.75
-SOLUTION/STATISTICS
+SOLUTION/ESTIMATE
*INDEX _TYPE_ CODE PT SOLN _REF_EPOCH__ UNIT S ___ESTIMATED_VALUE___ __STD_DEV__
${estimates.join('\n')}
-SOLUTION/ESTIMATE
+${block} ${form}
*PARA1 PARA2 _______PARA2+0_______ _______PARA2+1_______ _______PARA2+2_______
${rows.join('\n')}
-${block} ${form}
%ENDSNX
`;
}

const read = (text, options) => readSinex(typeof text === 'string' ? Buffer.from(text) : text, options);
const ESTIMATE = 'SOLUTION/MATRIX_ESTIMATE';

test('a file gives its parameters, estimates and constants', async () => {
  const { degrees, orders, coefficients, ...rest } = await read(sinex());
  expect([[...degrees], [...orders]]).toEqual([
    [2, 2, 2, 3],
    [0, 1, -1, 3],
  ]);
  expect([coefficients.get(2, -1), coefficients.sigmas.get(3, 3)]).toEqual([0.5, 0.125]);
  expect(rest).toMatchObject({ otherParameters: 0, varianceFactor: 1.75, gm: 3.986004415e14, radius: 6378136.46 });
});

const correlations = MATRIX.map((row, i) => row.map((value, j) => (i === j ? i + 2 : value / ((i + 2) * (j + 2)))));
test.each([
  [{ form: 'U' }, 'normal'],
  [{ form: 'L' }, 'normal'],
  [{ block: ESTIMATE, form: 'L INFO' }, 'normal'],
  [{ block: ESTIMATE, form: 'U COVA' }, 'covariance'],
  [{ block: ESTIMATE, form: 'L CORR', matrix: correlations }, 'covariance'],
])('every form gives the whole matrix (%#)', async (options, matrixType) => {
  const result = await read(sinex(options));
  expect(result.matrixType).toBe(matrixType);
  expect([...result.values]).toEqual(MATRIX.flat().map((value) => expect.closeTo(value, 12)));
});

test.each([
  ['CRLF and a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['gzip', (text) => gzipSync(text)],
  ['blank lines, trailing blanks and no last line break', (text) => text.replaceAll('\n', '  \n\n').trimEnd()],
  ['tabs and no indentation', (text) => text.replace(/^ +(?=\d)/gm, '').replace(/ {2,}/g, '\t')],
  ['Fortran exponents', (text) => text.replace(/e([+-]\d)/g, 'D$1')],
  ['a blank unit and point code', (text) => text.replaceAll(' ---- ', '      ').replaceAll(' -- ', '    ')],
])('%s change nothing', async (_, change) => {
  expect(await read(change(sinex()))).toEqual(await read(sinex()));
});

test('of both matrices, the covariance is taken', async () => {
  const [covariance] = sinex({ block: ESTIMATE, form: 'L COVA', matrix: correlations }).match(
    /\+SOLUTION\/MATRIX_.*(?=%END)/s,
  );
  for (const place of ['%ENDSNX', '+SOLUTION/NORMAL']) {
    const { matrixType, values } = await read(sinex().replace(place, (found) => covariance + found));
    expect([matrixType, values[0]]).toEqual(['covariance', 2]);
  }
});

test('other parameters stay free, and skipped degrees fixed', async () => {
  const parameters = [
    ['XPO', '----', 1],
    ['CN', 2, 0],
    ['SN', 2, 0],
    ['CN', 3, 3],
  ];
  const source = await read(sinex({ parameters }), { lmax: 2 });
  expect([source.otherParameters, ...source.values]).toEqual([1, 9, 1, 1, 4]);
  const covariance = await covarianceFromMatrix(source, { scaleFactor: source.varianceFactor });
  expect(covariance.get(2, 0)).toBeCloseTo((1.75 * 4) / 35, 15);
  expect(covariance.radius).toBe(6378136.46);
});

describe('refusals', () => {
  test('a file cut anywhere', async () => {
    const text = sinex();
    for (let length = 1; length < text.length - 2; length += 29) {
      await expect(read(text.slice(0, length))).rejects.toMatchObject({ name: 'TesseralError' });
    }
  });

  test.each([
    ['gfc 2 0 1 0\n', /Line 1: a SINEX file begins with %=SNX/],
    [sinex().replace('     4     4 ', '     4     5 '), /entry for parameter 5, but the file lists 4/],
    [sinex().replace('2.50000000000000e+1', 'NaN'), /Line 23: the entry must be a finite number/],
    [sinex({ parameters: PARAMETERS.with(3, ['CN', 3, 4]) }), /Line 15: CN needs a degree, an order up to it/],
    [sinex({ parameters: PARAMETERS.with(3, ['CN', 2, 1]) }), /degree 2 and order 1 is a parameter twice/],
    [sinex({ parameters: PARAMETERS.map(() => ['STAX', 'ALGO', 1]) }), /no parameter of the type CN or SN/],
    [sinex({ block: ESTIMATE, form: 'L SRIF' }), /COVA, CORR or INFO/],
    [sinex({ block: 'SOLUTION/MATRIX_APRIORI', form: 'L COVA' }), /has neither/],
    [sinex() + sinex(), /a second SINEX file/],
  ])('%#', (text, message) => expect(read(text)).rejects.toThrow(message));

  test('a matrix above the limit, with its size', async () => {
    await expect(read(sinex(), { maxOutputBytes: 100 })).rejects.toThrow(/4 parameters would take 128 bytes/);
  });
});
