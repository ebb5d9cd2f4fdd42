import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadLoveNumbers, loadModel } from '../../src/datasets/index.js';
import { ByteReader } from '../../src/io/byte-reader.js';
import { readLoveNumbers, recognizesLoveNumbers } from '../../src/io/love-numbers.js';
import * as magnetic from '../../src/io/magnetic/index.js';
import { sharedBytes, sharedRows } from './gravity-files.js';

const READERS = [
  [magnetic.recognizesCof, magnetic.readCof],
  [magnetic.recognizesShc, magnetic.readShc],
  [magnetic.recognizesIgrfTable, magnetic.readIgrfTable],
  [recognizesLoveNumbers, readLoveNumbers],
];

function read(path, share = 1) {
  const bytes = path.endsWith('.gz') ? gunzipSync(sharedBytes(path)) : sharedBytes(path);
  const readers = READERS.filter(([recognizes]) => recognizes(bytes.subarray(0, 4096)));
  expect(readers).toHaveLength(1);
  return readers[0][1](new ByteReader(bytes.subarray(0, Math.floor(share * bytes.length))));
}

const numberRows = (path) => sharedRows(path).map((row) => row.map((cell) => Number(cell.replace('D', 'e'))));
const largest = (differences) => differences.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

test.each([
  ['WMM_2020.COF', 12],
  ['WMM_2025.COF', 12, 'wmm2025'],
  ['WMMHR.COF.gz', 133, 'wmmhr2025'],
])('%s has the numbers of its text', async (file, lmax, embedded) => {
  const [[epoch], ...rest] = numberRows(`magnetic/${file}`);
  const rows = rest.filter((row) => row.length === 6);
  for (const model of [await read(`magnetic/${file}`), ...(embedded ? [await loadModel(embedded)] : [])]) {
    expect([model.lmax, model.span]).toEqual([lmax, { start: epoch, end: epoch + 5 }]);
    const { coefficients, rates } = model.at(epoch);
    const pair = (series, l, m) => [series.get(l, m), m > 0 ? series.get(l, -m) : 0];
    const found = rows.flatMap(([l, m]) => [l, m, ...pair(coefficients, l, m), ...pair(rates, l, m)]);
    expect(largest(rows.flat().map((value, index) => value - found[index]))).toBe(0);
  }
});

test.each([['IGRF13.shc'], ['IGRF14.shc', 'igrf14'], ['LCS-1.shc.gz']])(
  '%s has the numbers of its text at every epoch',
  async (file, embedded) => {
    const [[, lmax], epochs, ...rows] = numberRows(`magnetic/${file}`);
    for (const model of [await read(`magnetic/${file}`), ...(embedded ? [await loadModel(embedded)] : [])]) {
      expect(model.lmax).toBe(lmax);
      for (const [index, epoch] of epochs.entries()) {
        const { coefficients } = model.at(epoch);
        expect(largest(rows.map(([l, m, ...values]) => coefficients.get(l, m) - values[index]))).toBeLessThan(1e-10);
      }
    }
  },
);

test('the IGRF table and the .shc file are one model', async () => {
  const [table, shc] = [await read('magnetic/igrf14coeffs.txt'), await read('magnetic/IGRF14.shc')];
  expect(table).toMatchObject({ name: 'IGRF-14', lmax: 13, span: shc.span });
  for (let date = 1900; date <= 2030; date += 2.5) {
    for (const part of ['coefficients', 'rates']) {
      const expected = shc.at(date)[part].values;
      expect(largest(table.at(date)[part].values.map((value, index) => value - expected[index]))).toBeLessThan(1e-10);
    }
  }
});

test.each(['WMM_2025.COF', 'IGRF14.shc', 'igrf14coeffs.txt'])('%s says that it is cut', async (file) => {
  for (let share = 0.1; share < 0.97; share += 0.043) {
    await expect(read(`magnetic/${file}`, share)).rejects.toThrow('cut off');
  }
});

test.each([
  ['love_numbers', 'hkl', 696, 'han-wahr1995'],
  ['Load_Love2_CE.dat', 'hlk', 1024, 'gegout2010'],
  ['PREM-LLNs-truncated.dat.gz', 'hlk', 5000, 'wang2012'],
])('%s has the columns %s', async (file, columns, lmax, embedded) => {
  const rows = numberRows(`grace/love/${file}`).filter(([degree]) => degree >= 0);
  for (const table of [await read(`grace/love/${file}`), await loadLoveNumbers(embedded, { frame: 'CE' })]) {
    expect([table.lmax, table.frame]).toEqual([lmax, 'CE']);
    const found = rows.map(([degree]) => [degree, ...[...columns].map((kind) => table[kind][degree])]);
    expect(found).toEqual(rows.map((row) => row.slice(0, 4)));
  }
});

test('a bare list is k', async () => {
  const path = 'grace/love/loadLoveNumbers_Gegout97.txt';
  const { h, k } = await read(path);
  expect([h, [...k]]).toEqual([undefined, numberRows(path).flat()]);
});
