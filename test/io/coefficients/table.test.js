import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Coefficients, toLayout } from '../../../src/index.js';
import { formatCoefficientTable } from '../../../src/io/coefficients/table-writer.js';
import { readGravityModel } from '../../support/readers.js';
import { CONVENTIONS, errorLike, randomCoefficients } from '../../support/samples.js';
import { coefficientsIn } from '../format-samples.js';
import { header, inPieces, sample, sampleText } from '../icgem-samples.js';

const read = (content, options) => coefficientsIn(Buffer.from(content), options);
const format = (coefficients) => [...formatCoefficientTable(coefficients)].join('');
function vector(coefficients) {
  const { normalization, condonShortley } = coefficients;
  return [...toLayout(coefficients, 'degree-vector', { normalization, condonShortley }).values];
}
const PLAIN = '0 0 1.5 0.0\n1 0 2.0 0.0\n1 1 3.0 -4.5\n2 0 0.5 0.0\n2 1 0.6 0.7\n2 2 0.8 0.9\n';

describe('a plain table', () => {
  test.each(CONVENTIONS)(
    'reads back bit for bit, with its convention and standard deviations: %o',
    async (convention) => {
      const sigmas = randomCoefficients(6, 2).values.map(Math.abs);
      const original = new Coefficients(6, randomCoefficients(6).values, convention, sigmas);
      expect(await coefficientsIn(inPieces(Buffer.from(format(original)), 7))).toEqual(original);
    },
  );

  test.each(
    Object.entries({
      clean: PLAIN,
      'with titles and comments': `Topography of 2024\n# 1 2 3 4\nn m Cnm Snm\n${PLAIN}\n# end\n`,
      'with commas, as pyshtools writes it': PLAIN.replaceAll(' ', ', '),
      'from a spreadsheet': `\ufeffl;m;C;S;\r\n${PLAIN.replaceAll(' ', ';').replaceAll('.', ',').replaceAll('\n', ';\r\n')};;;;\r\n`,
      quoted: PLAIN.replace(/\S+/g, '"$&"').replaceAll(' ', ','),
      'in UTF-16, with tabs': Buffer.from(`\ufeff${PLAIN.replaceAll(' ', '\t')}`, 'utf16le'),
      'typed without the last line break': PLAIN.trim(),
      'as NumPy saves it': PLAIN.replace(/\S+/g, (cell) => Number(cell).toExponential(18)),
      gzipped: gzipSync(PLAIN),
      'backwards, with Fortran exponents': `${PLAIN.trim().split('\n').reverse().join('D0\n')}D0\n`,
    }),
  )('%s', async (_, content) => {
    expect(vector(await read(content))).toEqual([1.5, 2, 3, -4.5, 0.5, 0.6, 0.7, 0.8, 0.9]);
  });

  test('takes a convention, a degree and gaps when told', async () => {
    const options = { lmax: 2, allowGaps: true, normalization: 'schmidt' };
    const sparse = await read('2 1 5 6\n9 0 1 0\n', options);
    expect([vector(sparse), sparse.normalization]).toEqual([[0, 0, 0, 0, 0, 5, 6, 0, 0], 'schmidt']);
  });

  test('that Tesseral wrote is refused wherever it is cut, unless nothing is lost', async () => {
    const original = randomCoefficients(3);
    const text = format(original);
    for (let length = text.indexOf('\n3 2'); length < text.length; length++) {
      const result = await read(text.slice(0, length)).catch((error) => error.code);
      expect(['invalid-file', original]).toContainEqual(result);
    }
  });

  test.each([
    [PLAIN.replace('2 1 0.6 0.7\n', ''), /degree 2 and order 1.*reaches degree 2/],
    [`${PLAIN}1 1 0 0\n`, /Line 7.*second time/],
    [PLAIN.replace('0.6 0.7', '0.6'), /Line 5.*S is missing/],
    [PLAIN.replace('0.6 0.7', '0.6 0.7 1 1'), /Line 5.*one column more/],
    [PLAIN.replace('0 0', 'O 0'), /Line 1.*degree must be/],
    [PLAIN.replaceAll('.', ','), /Line 1.*decimal point/],
    [PLAIN.replaceAll(' ', ',').replace('3.0', ''), /Line 3.*cell 3/],
    ['0 0 1.000e+00 0.000e+00\n1 0 1.000e-09 0.000e+00\n1 1 1.000e-09 2.5', /cut off/],
    ['1.5 0 1 0\n', /whole number/],
    ['0 0 0 1\n', /S must be 0/],
    ['0 0 1 0 -1 0\n', /deviation of C must be 0 or more/],
    ['20000 0 1 0\n', /highest supported/],
    [`# normalization: mine\n${PLAIN}`, /Line 1.*"orthonormal"/],
    [`# lmax: 3\n${PLAIN}`, /promises degree 3/],
  ])('refuses %j', async (content, message) => {
    await expect(read(content)).rejects.toThrow(errorLike(expect, 'invalid-file', message));
  });

  test('refuses a contradicting convention, prose and endless blank lines', async () => {
    const stated = read(`# condon_shortley: false\n${PLAIN}`, { condonShortley: true });
    await expect(stated).rejects.toThrow(errorLike(expect, 'invalid-argument', /contradicts/));
    await expect(read('Dear all,\n')).rejects.toThrow(errorLike(expect, 'unsupported-format', /neither/));
    await expect(read('\n'.repeat(20_000))).rejects.toThrow(errorLike(expect, 'limit-exceeded', /header is longer/));
  });
});

describe('an ICGEM file', () => {
  const sigmasOf = async (text, options = { sigmas: true }) =>
    (await readGravityModel(Buffer.from(text), options)).coefficients.sigmas;

  test('is told from a table, and takes no convention', async () => {
    expect((await read(Buffer.from(sample(3), 'utf16le'))).get(3, -2)).toBe(Number(sampleText(3, -2)));
    await expect(read(sample(3), { normalization: 'schmidt' })).rejects.toThrow(/states its own/);
  });

  test('keeps its standard deviations unless told not to', async () => {
    const sigmas = await sigmasOf(sample(4), { sigmas: true, lmax: 2 });
    expect(vector(sigmas)).toEqual([0, 0, 0, 0, 1.25e-13, 1.25e-13, 1.5e-13, 1.25e-13, 1.5e-13]);
    expect(await sigmasOf(sample(4), { sigmas: false })).toBeUndefined();
    expect(await sigmasOf(sample(4, { sigmas: false }))).toBeUndefined();
    expect(await sigmasOf(sample(4, { keywords: { errors: 'no' } }))).toBeUndefined();
  });

  test('normalises them, and takes the calibrated before the formal', async () => {
    const sigmas = await sigmasOf(`${header(1, { norm: 'unnormalized' })}gfc 1 1 0 0 3 6 1 1\n`);
    expect(sigmas.get(1, -1)).toBeCloseTo(6 / Math.sqrt(3), 14);
  });

  test('must have them in every row', async () => {
    await expect(sigmasOf(sample(3).replace(' 1.25e-13 1.50e-13', ''))).rejects.toThrow(/Line 10.*lacks/);
  });
});
