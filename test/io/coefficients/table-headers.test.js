import { describe, expect, test } from 'vitest';
import { read } from '../../../src/io/index.js';
import { readGravityModel } from '../../support/readers.js';
import { errorLike } from '../../support/samples.js';
import { coefficientsIn, rows, SHADR, TABLE } from '../format-samples.js';
import { sample } from '../icgem-samples.js';

const open = (text, options) => read(Buffer.from(text), options);
const model = (text, options) => readGravityModel(Buffer.from(text), options);
const { coefficients: expected } = await model(sample(3));
const MOON = { gm: 4.9028001e12, radius: 1738000 };

describe('the line of constants', () => {
  test('of SHADR is in kilometres, also below a label', async () => {
    const label = 'PDS_VERSION_ID = PDS3\r\nRECORD_BYTES = 122\r\nSTART_TIME = 1997-09-12\r\nEND\r\n';
    for (const text of [SHADR, label + SHADR]) {
      const content = await open(text);
      expect(content).toMatchObject({
        format: 'shadr',
        notes: [],
        model: { gm: 4.282837285418775e13, radius: 3396000 },
      });
      expect(content.model.coefficients).toEqual(expected);
    }
  });

  test.each([
    ['1.738e6, 4.9028001e12, 2.66e-6, 3', { angularVelocity: 2.66e-6 }],
    ['4.9028001E+12 1.738E+06 3 3', {}],
    ['0.49028001E+13 0.1738E+07 http://example.org/moon', {}],
    ['1738000 4902800100000', {}],
    ['1738.0, 4902.8001, 0.1, 3, 3, 1, 0.0, 0.0', {}],
    ['4902.8001, 1738.0, 0.1, 3, 3, 1, 0.0, 0.0', {}],
    ['1738000.0, 4.9028001e12, 0.1, 3, 3, 1, 0.0, 0.0', {}],
  ])('%s gives the Moon', async (line, more) => {
    expect(await model(`${line}\n${TABLE}`)).toMatchObject({ ...MOON, ...more, coefficients: expected });
  });

  test.each([
    ['1738.0 4902.8001', /set headerUnit/, { headerUnit: 'km' }],
    ['7.5 1738000.0 4.9028001e12', /set header/, { header: ['skip', 'radius', 'gm'] }],
    ['7.5 1738.0 4902.8001', /set header/, { header: ['skip', 'radius', 'gm'], headerUnit: 'km' }],
    ['1.5 2.5 3.5', /set header/, { header: [], ...MOON }],
    ['A title', /set gm \(m³\/s²\) and radius/, MOON],
  ])('%s is not guessed at', async (line, message, options) => {
    const text = `${line}\n${TABLE}`;
    await expect(model(text)).rejects.toThrow(errorLike(expect, 'invalid-argument', message));
    expect((await open(text)).kind).toBe('coefficients');
    expect(await model(text, options)).toMatchObject({ ...MOON, coefficients: expected });
  });

  test('gives the degree, the order and the normalisation of SHADR', async () => {
    await expect(open(SHADR.replace('3,    3', '4,    4'))).rejects.toThrow(/promises degree 4/);
    expect((await model(SHADR.replace('3,    3', '3,    2').replace(/3, 3, .*/, ''))).coefficients.get(3, 3)).toBe(0);
    const unnormalized = await model(SHADR.replace('3,    1', '3,    0'));
    expect(unnormalized.coefficients.get(2, 0) * Math.sqrt(5)).toBeCloseTo(expected.get(2, 0), 24);
    await expect(open(SHADR.replace('3,    1', '3,    2'))).rejects.toThrow(/set normalization/);
    await expect(open(SHADR.replace('1, 0.0E+00', '1, 9.0E+00'))).rejects.toThrow(/reference longitude/);
  });

  test('does not make a shape a gravity model', async () => {
    const shape = SHADR.replace('\n', '\n0, 0, 3389500.0, 0.0, 0.0, 0.0\n');
    expect((await open(shape)).kind).toBe('coefficients');
    await expect(model(shape)).rejects.toThrow(errorLike(expect, 'incompatible', /C00 = 3389500/));
  });
});

describe('options', () => {
  test('may not contradict the file', async () => {
    await expect(model(SHADR, { radius: 3397000 })).rejects.toThrow(/its own radius, 3396000/);
    await expect(model(sample(2), { tideSystem: 'tide-free' })).rejects.toThrow(/its own tideSystem/);
    expect(await model(SHADR, { tideSystem: 'tide-free', radius: 3396000 })).toMatchObject({ tideSystem: 'tide-free' });
  });

  test('complete an ICGEM header', async () => {
    expect((await model(sample(2, { keywords: { radius: undefined } }), { radius: 6e6 })).radius).toBe(6e6);
  });

  test('leave a stated C00 of zero, with a note', async () => {
    expect((await open(`0 0 0.0 0.0 0.0 0.0\n${TABLE}`, MOON)).notes).toEqual([expect.stringMatching(/C00 is 0/)]);
  });

  test('make a table a magnetic model', async () => {
    const text = '1 0 -190.0 0.0\n1 1 0.5 2.5\n';
    const { model } = await open(text, { kind: 'magnetic-model', radius: 2440e3 });
    expect([model.radius, model.at().coefficients.get(1, 0)]).toEqual([2440e3, -190]);
    await expect(open(text, { kind: 'magnetic-model' })).rejects.toThrow(/set radius/);
    await expect(open(sample(2), { kind: 'magnetic-model' })).rejects.toThrow(
      errorLike(expect, 'incompatible', /gravity/),
    );
  });

  test.each([
    { columns: ['degree', 'order', 'C'] },
    { columns: 'l m' },
    { header: ['gm', 'gm'] },
    { gm: -1 },
    { kind: 'x' },
  ])('%j is refused', async (options) => {
    await expect(open(TABLE, options)).rejects.toThrow(errorLike(expect, 'invalid-argument', /must be/));
  });
});

describe('columns', () => {
  const shuffled = (delimiter, label = 'x') =>
    rows(([l, m, c, s, dc, ds]) => [label, m, l, c, dc, s, ds].join(delimiter));
  const columns = ['skip', 'order', 'degree', 'C', 'sigmaC', 'S', 'sigmaS'];

  test.each([
    [shuffled(' '), { columns }],
    [shuffled(',', '"a, b"'), { columns }],
    [shuffled(';', ''), { columns }],
    [`id,m,n,Cnm,sigma_C,Snm,sigma_S\n${shuffled(',')}`, {}],
    [`key L M C S sigma C sigma S\n${TABLE}`, {}],
    [TABLE.replaceAll(' ', '\t').replaceAll('.', ','), {}],
    [TABLE.replaceAll('\n', ' # checked\n'), {}],
    [`1 2 3 4\n${TABLE}`, { skipLines: 1 }],
    [`,l,m,C,S,sigma(C),sigma(S)\n${rows((cells) => [7, ...cells].join())}`, {}],
    [`"","l","m","C","S","sC","sS"\n${rows((cells) => ['"7"', ...cells].join())}`, {}],
    [`;l;m;C;S;sC;sS\n${rows((cells) => ['', ...cells].join(';'))}`, {}],
    [`m n Cbar sigCbar Sbar sigSbar\n${rows(([l, m, c, s, dc, ds]) => [m, l, c, dc, s, ds].join(' '))}`, {}],
    [`% m l C(l,m) S(l,m) dC dS\n${rows(([l, m, ...rest]) => [m, l, ...rest].join(' '))}% 1 2 3 end\n`, {}],
  ])('are mapped: %#', async (text, options) => {
    expect((await model(text, { ...MOON, ...options })).coefficients).toEqual(expected);
  });

  test('may hold one value a row, with negative orders for S', async () => {
    const text = rows(([l, m, c, s]) => `${l} ${m} ${c}${m > 0 ? `\n${l} ${-m} ${s}` : ''}`);
    const options = { columns: ['degree', 'order', 'value'], ...MOON };
    expect((await model(text, options)).coefficients.values).toEqual(expected.values);
    await expect(model(text.replace(/3 -2 .*\n/, ''), options)).rejects.toThrow(/degree 3 and order 2/);
  });

  test.each([
    rows(([l, m, ...rest]) => [m, l, ...rest].join(' ')),
    rows((cells) => [...cells, 7].join(' ')),
    `l m S C\n${TABLE}`,
    `l m A errorA B errorB\n${TABLE}`,
  ])('are not guessed at: %#', async (text) => {
    await expect(coefficientsIn(Buffer.from(text))).rejects.toThrow(/^Line \d: .*set columns/);
  });
});

test('META gives the degree and the span', async () => {
  const { span } = await open(` META 3 2008.333333 2008.375683 2008.418033\n${TABLE}`);
  expect(span).toEqual({ start: new Date('2008-05-02'), end: new Date('2008-06-02') });
});

describe('a convention is never assumed against the words above the rows', () => {
  const BARE = rows((cells) => cells.slice(0, 4).join(' '));

  test.each([
    ['# Normalisation: un-normalised', { normalization: 'unnormalized' }],
    ['# normalization = ortho', { normalization: 'orthonormal' }],
    ['# normalization: fully_normalized', { normalization: '4pi' }],
    ['# csphase: -1', { condonShortley: true }],
    ['n m g h', { normalization: 'schmidt' }],
    ['Fully normalized coefficients', { normalization: '4pi' }],
  ])('%s', async (title, convention) => {
    expect(await coefficientsIn(Buffer.from(`${title}\n${BARE}`))).toMatchObject(convention);
  });

  test.each(['Unnormalized coefficients', '# normalization: Schmidt semi-normalised', '% orthonormal basis'])(
    '%s needs the option',
    async (title) => {
      await expect(open(`${title}\n${BARE}`)).rejects.toThrow(/^Line 1: .*set normalization/);
      expect((await open(`${title}\n${BARE}`, { normalization: 'schmidt' })).coefficients.normalization).toBe(
        'schmidt',
      );
    },
  );

  test('a factor is told', async () => {
    expect((await open(`In units of 1e-6\n${BARE}`)).notes).toEqual([expect.stringMatching(/^Line 1 .*1e-6/)]);
  });
});

describe('slips of unit and convention', () => {
  const EARTH = { gm: 3.986004418e14, radius: 6378137 };
  const J2 = '2 0 -1.08263e-3 0\n2 1 0 0\n2 2 0 0\n';
  const icgem = (lines) => `modelname A\n${lines}\nmax_degree 2\nend_of_head\n${J2.replace(/^2/gm, 'gfc 2')}`;
  const CONSTANTS = 'earth_gravity_constant 3.986004418e14\nradius 6378137';

  test.each([
    { gm: 398600.4418, radius: 6378.137 },
    { gm: 4.9028e12, radius: 1738 },
    { gm: 42828.37, radius: 3396000 },
  ])('kilometres are refused: %o', async (constants) => {
    await expect(model(TABLE, constants)).rejects.toThrow(/kilometres for metres/);
  });

  test('J2 is not taken for a normalised coefficient', async () => {
    await expect(model(J2, EARTH)).rejects.toThrow(/unnormalized.*set normalization/);
    const models = [
      model(J2, { ...EARTH, normalization: 'unnormalized' }),
      model(icgem(`${CONSTANTS}\nnormalization unnormalized`)),
    ];
    for (const { coefficients } of await Promise.all(models))
      expect(coefficients.get(2, 0)).toBeCloseTo(-4.84167e-4, 9);
  });

  test("in a file's own statements are told", async () => {
    expect((await open(icgem(CONSTANTS))).notes).toEqual([expect.stringMatching(/unnormalized/)]);
    await expect(open(icgem(CONSTANTS.replace('6378137', '6378.137 km')))).rejects.toThrow(/radius must be .*SI units/);
  });
});
