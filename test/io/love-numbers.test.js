import { expect, test } from 'vitest';
import { ByteReader } from '../../src/io/byte-reader.js';
import { readLoveNumbers, recognizesLoveNumbers } from '../../src/io/love-numbers.js';
import { bytesOf, failure, fuzz, SAVED_FORMS } from './short-tables.js';

const ROWS = '1 -0.290 0.113 0.00D+00\n2 -1.001 0.030 -3.08D-01\n3 -1.052 0.074 -1.95D-01\n';
const TABLE = `n h l k\n${ROWS}`;
const LISTS = { h: [0, -0.29, -1.001, -1.052], k: [0, 0, -0.308, -0.195], l: [0, 0.113, 0.03, 0.074] };

const read = (text, options) => readLoveNumbers(new ByteReader(bytesOf(text)), options);
const listsOf = ({ h, k, l }) => ({ h: h && [...h], k: [...k], l: l && [...l] });

test.each(['n h l k', '# Degree  hl  ll  kl', "l h' l' k'\n*******", 'deg H_n L_n K_n'])(
  'titles %j',
  async (titles) => {
    expect(recognizesLoveNumbers(bytesOf(`${titles}\n${ROWS}`))).toBe(true);
    expect(listsOf(await read(`${titles}\n${ROWS}`))).toEqual(LISTS);
  },
);

test.each(Object.keys(SAVED_FORMS))('a table is the same %s', async (form) => {
  expect(recognizesLoveNumbers(bytesOf(SAVED_FORMS[form](TABLE)))).toBe(true);
  expect(listsOf(await read(SAVED_FORMS[form](TABLE)))).toEqual(LISTS);
});

test('columns without names are refused until loveColumns names them', async () => {
  expect(recognizesLoveNumbers(bytesOf(ROWS))).toBe(true);
  await expect(read(ROWS)).rejects.toMatchObject(failure('invalid-file', 'set loveColumns'));
  expect(listsOf(await read(ROWS, { loveColumns: 'n,h,l,k' }))).toEqual(LISTS);
  expect(listsOf(await read(ROWS, { loveColumns: 'n _ _ k', lmax: 2 }))).toEqual({ k: [0, 0, -0.308] });
  await expect(read(ROWS, { loveColumns: 'n h k l' })).rejects.toThrow('a load makes it negative');
  await expect(read(ROWS, { loveColumns: 'n h k k' })).rejects.toMatchObject({ code: 'invalid-argument' });
});

test('one bare column is k only if it starts as k does', async () => {
  expect(listsOf(await read('0\n0\n-0.3\n'))).toEqual({ k: [0, 0, -0.3] });
  await expect(read('0\n-0.3\n-0.2\n')).rejects.toThrow('loveColumns');
});

test('signs and factors of the degree are undone, and skipped degrees filled on request', async () => {
  const sparse = 'n -h nl -nk\n1 0.25 0.125 0.5\n2 1 0.5 0.5\n4 2 2 0.5\ninf 5 1.6 2.4\n';
  await expect(read(sparse)).rejects.toThrow('Line 4: degree 4 follows 2');
  expect((await read(sparse, { lmax: 2 })).lmax).toBe(2);
  expect(listsOf(await read(sparse, { interpolate: true }))).toEqual({
    h: [0, -0.25, -1, -1.5, -2],
    k: [0, -0.5, -0.25, -0.1875, -0.125],
    l: [0, 0.125, 0.25, 0.375, 0.5],
  });
});

test.each([
  ['n h l k\n1 -0.290 0.113 0\n', 'CE'],
  ['n h l k\n1 -1.290 -0.887 -1\n', 'CM'],
  ['n h l k\n1 -0.269 0.134 0.021\n', 'CF'],
  ['n k\n1 0.027\n', 'CF'],
  ['n h l k\n1 0 0.403 0.290\n', 'unknown'],
])('degree 1 of %j shows the frame %s', async (text, frame) => {
  expect((await read(text)).frame).toBe(frame);
});

test('columns may come in any order, and others may hold text', async () => {
  const table = 'l,k,source,n,h\n0.113,0,PREM,1,-0.29\n0.03,-0.308,PREM,2,-1.001\n0.074,-0.195,PREM,3,-1.052\n';
  expect(recognizesLoveNumbers(bytesOf(table))).toBe(true);
  expect(listsOf(await read(table))).toEqual(LISTS);
});

test.each(['0 NaN 0 0', '0 #N/A n/a n/a'])('the flawed first row %j is not taken for a title', async (row) => {
  await expect(read(`n h l k\n${row}\n${ROWS}`)).rejects.toMatchObject(failure('invalid-file', 'Line 2: column 2'));
});

test('a cut within a row is refused', async () => {
  for (let length = TABLE.indexOf('3 -1.052') + 1; length < TABLE.length - 1; length++) {
    await expect(read(TABLE.slice(0, length))).rejects.toMatchObject(failure('invalid-file', 'cut off'));
  }
});

test.each([
  '0 0 1.0 0.0\n1 0 0 0\n2 0 0.5 0\n',
  'l m C S\n0 0 1 0\n',
  'id lat lon\n1 48.1 11.6\n2 47.5 8.1\n3 1.5 2\n',
])('%j is no table of Love numbers', (text) => expect(recognizesLoveNumbers(bytesOf(text))).toBe(false));

test('a damaged table yields only Love numbers and Tesseral errors', () =>
  fuzz(TABLE, async (damaged) => {
    recognizesLoveNumbers(bytesOf(damaged));
    await read(damaged, { interpolate: true });
  }));
