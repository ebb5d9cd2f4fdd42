import { describe, expect, test, vi } from 'vitest';
import { basinCommand } from '../../src/cli/basin/basin.js';
import { loadLoveNumbers } from '../../src/datasets/love-tables.js';
import * as grace from '../../src/grace/index.js';
import { Coefficients, FieldSeries, GravityModel, regularGrid } from '../../src/index.js';
import { readFieldSeries, writeNetCdf } from '../../src/io/index.js';
import { normalBlocks, wheelOf } from '../grace/ddk-files.js';
import { degreeOneNote, featureCollection, gsm, laserNote, plainTable } from '../grace/files.js';
import { box, bytesOf, C20, changes, polygon, RADIUS, sequence, solution } from '../grace/samples.js';
import { readLowDegreeTable } from '../support/readers.js';
import { relativeError } from '../support/samples.js';
import { cells, workspace } from './command.js';

const MONTHS = sequence(4, (index) => solution(index));
const NORTH = box(-180, 180, 30, 90);
const FILES = {
  ...Object.fromEntries(MONTHS.map((model, index) => [`m${index}`, gsm(model)])),
  'b.json': featureCollection({ North: NORTH, '=1+1': box(0, 60, -40, 0) }),
};
const column = (text, index) =>
  cells(text)
    .slice(1)
    .map((row) => Number(row[index]));

test('prints the closed form for a change of C20 over a cap, and warns of the low degrees', async () => {
  const months = [1, -1].map((sign, index) => {
    const coefficients = Coefficients.zeros(2);
    coefficients.set(2, 0, C20 + sign * 1e-10);
    return gsm(new GravityModel({ ...MONTHS[index], coefficients }));
  });
  const { run } = workspace({ ...FILES, m0: months[0], m1: months[1], love: 'n k\n0 0\n1 0\n2 -0.25\n' });
  const { code, stdout, stderr } = await run('basin m1 m0 --basin b.json --love love');
  expect([code, ...cells(stdout).map((row) => row.slice(0, 2).join())]).toEqual([
    0,
    'start,end',
    '2004-01-01,2004-02-01',
    '2004-02-01,2004-03-01',
  ]);
  expect(cells(stdout)[0].slice(2)).toEqual(['North', `"'=1+1"`]);
  // The mean of P₂ above 30° is 3/8.
  const height = (1e-10 * Math.sqrt(5) * 0.375 * RADIUS * 5.517 * 5) / (3 * 0.75);
  expect(relativeError(column(stdout, 2), [height, -height])).toBeLessThan(1e-8);
  expect(stderr).toMatch(/warning: degree 1 was not replaced.*\nwarning: C20 was not replaced/);
});

test('warns of high degrees without a filter, unless none is asked for', async () => {
  const months = Object.fromEntries([0, 1].map((index) => [`h${index}`, gsm(solution(index, { lmax: 41 }))]));
  const { run } = workspace({ ...FILES, ...months });
  const warns = async (flags) => (await run(`basin h0 h1 --basin b.json ${flags}`)).stderr.includes('no filter');
  expect([await warns(''), await warns('--filter none'), await warns('--lmax 40')]).toEqual([true, false, false]);
});

test('applies the corrections that are asked for, and writes the table, a plot and grids', async () => {
  const { wheel } = wheelOf(normalBlocks(6));
  const rates = changes(6, 9);
  const { run, read } = workspace({
    ...FILES,
    tn13: degreeOneNote(4),
    tn14: laserNote(3),
    gia: plainTable(rates),
    'l3py.whl': wheel,
  });
  const { code, stdout, stderr } = await run(
    'basin m0 m1 m2 m3 --basin b.json --only North --lmax 5 --degree1 tn13 --c20 tn14 --missing drop --gia gia ' +
      '--filter ddk5 --ddk l3py.whl --filter gauss:2000 --gigatons --out a.csv --out a.svg --out a.nc --step 5',
  );
  expect([code, stdout, stderr.includes('warning')]).toEqual([0, '', false]);
  expect(stderr).toMatch(/dropped: 2004-04-01 to 2004-05-01/);
  const [degree1, c20] = await Promise.all(
    [degreeOneNote(4), laserNote(3)].map((text) => readLowDegreeTable(bytesOf(text))),
  );
  const replaced = grace.replaceLowDegrees(grace.seriesFromModels(MONTHS.slice(0, 3), { lmax: 5 }), { degree1, c20 });
  const filter = grace.chainFilters(await grace.ddkFilter(await grace.readDdk(wheel), 5), grace.gaussianFilter(2e6));
  const { gigatons } = await grace.basinSeries(
    grace.removeMean(grace.removeGia(replaced, { name: '', rates })),
    polygon(NORTH),
    { filter },
  );
  expect(relativeError(column(read('a.csv'), 2), gigatons)).toBeLessThan(1e-8);
  expect(read('a.svg')).toContain('North');
  expect(
    relativeError(grace.basinTotal(await readFieldSeries(read('a.nc', null)), polygon(NORTH)), gigatons),
  ).toBeLessThan(5e-3);
});

test.each([
  ['m0 m1 --basin b.json --c20 tn --out a.csv', 1, /tn for C20 has nothing for 2004-02-01.*--missing drop/],
  ['m0 m1', 2, /--basin/],
])('refuses %s, and writes nothing', async (line, expected, message) => {
  const { run, list } = workspace({ ...FILES, tn: laserNote(1) });
  const { code, stdout, stderr } = await run(`basin ${line}`);
  expect([code, stdout, list().includes('a.csv')]).toEqual([expected, '', false]);
  expect(stderr).toMatch(message);
});

/** Runs the command within this process, which is much quicker. `@name` is a file of the workspace. */
async function inProcess(line, files = {}) {
  const { folder, read } = workspace({ ...FILES, ...files });
  const quiet = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const words = line.split(' ').map((word) => word.replace('@', `${folder}/`));
  try {
    await basinCommand(new AbortController().signal).exitOverride().parseAsync(words, { from: 'user' });
  } finally {
    quiet.mockRestore();
  }
  return read;
}

describe('with the truth as the model of a leakage correction', () => {
  const line =
    '@m0 @m1 @m2 @m3 --basin @b.json --filter gauss:3000 --leakage additive --model @model.nc --model-variable tws';

  test.each([
    ['all months', '', {}],
    ['a baseline', ' --baseline 2004/2004-03', { to: '2004-03-01' }],
  ])('the unfiltered series comes back, about the mean of %s', async (_, flag, baseline) => {
    const series = grace.removeMean(grace.seriesFromModels(MONTHS), baseline);
    const { fields, dates } = await grace.synthesizeSeries(series, regularGrid({ step: 2, registration: 'cell' }));
    const read = await inProcess(`${line}${flag} --out @a.csv`, {
      'model.nc': await writeNetCdf({ tws: new FieldSeries(fields, dates) }),
    });
    const { values } = await grace.basinSeries(series, polygon(NORTH));
    expect(relativeError(column(read('a.csv'), 2), values)).toBeLessThan(2e-3);
  });
});

test('takes the basins of several files, and the flags of the other steps', async () => {
  const products = sequence(4, (index) => new GravityModel({ ...MONTHS[index], coefficients: changes(6, 20 + index) }));
  const south = box(-180, 180, -90, -50);
  const read = await inProcess(
    '@m0 @m1 @m2 @m3 --add @a0 @a1 @a2 @a3 --basin @b.json --basin @c.json --from 2004-02 --c30 @tn --c30-from 2004-03 ' +
      '--geometric --filter swenson:0:1:3 --water-density 1025 --body-density 5500 --love gegout2010 --out @a.csv',
    {
      ...Object.fromEntries(products.map((model, index) => [`a${index}`, gsm(model)])),
      'c.json': featureCollection({ South: south }),
      tn: laserNote(4),
    },
  );
  const options = { waterDensity: 1025, bodyDensity: 5500, loveNumbers: await loadLoveNumbers('gegout2010') };
  const c30 = await readLowDegreeTable(bytesOf(laserNote(4)));
  const replaced = grace.replaceLowDegrees(grace.seriesFromModels(MONTHS.slice(1)), { c30, c30From: '2004-03-01' });
  const series = grace.removeMean(grace.addToSeries(replaced, grace.seriesFromModels(products)));
  const { values } = await grace.basinSeries(await grace.correctGeometry(series, options), polygon(south), {
    ...options,
    filter: grace.swensonFilter({ polynomialDegree: 0, mmin: 1, window: 3 }),
  });
  expect(cells(read('a.csv'))[0].at(-1)).toBe('South');
  expect(relativeError(column(read('a.csv'), 4), values)).toBeLessThan(1e-8);
});

test.each([
  ['@m0 @m1 @again --basin @b.json', { again: FILES.m1 }, /twice: m1 .* and again/],
  ['@m0 @low --basin @b.json', { low: gsm(solution(1, { lmax: 4 })) }, /degrees are mixed.*--lmax 4/],
  [
    '@m0 @free --basin @b.json',
    { free: gsm(solution(1, { tideSystem: 'tide-free' })) },
    /tide systems.*free is tide-free/,
  ],
  [
    '@m0 @m1 --basin @utm.json',
    { 'utm.json': featureCollection({ a: box(3e5, 4e5, 9e6, 9.1e6) }) },
    /utm.json.*projected/,
  ],
])('refuses the files of %s', (line, files, message) => expect(inProcess(line, files)).rejects.toThrow(message));

test.each([
  ['--filter gauss:300000', /kilometres/],
  ['--filter ddk:5', /pip download/],
  ['--filter gauss:300 --filter swenson:4:5', /--filter swenson:4:5: window/],
  ['--vgc 0:500', /such as 200:500/],
  ['--only Nile', /no basin "Nile".*"North"/],
  ['--add @m0 @m1', /whole gravity fields/],
  ['--baseline 2010/2012', /from 2010-01-01 to 2012-01-01 holds no epoch/],
  ['--love-frame CM', /Give --love-frame CF/],
  ['--gia a --gia b', /takes one file/],
  ['--step 2', /--step needs grids/],
  ['--missing drop', /--missing needs/],
  ['--quantity geoid --geometric', /falsify the geoid/],
  ['--quantity geoid --love gegout2010', /does not depend on Love/],
  ['--quantity geoid --body-density 5500', /--body-density needs a load/],
  ['--quantity geoid --leakage scaling --model a', /scaling needs a load/],
  ['--quantity bottom-pressure --water-density 1025', /concerns water height/],
])('refuses %s', (flags, message) => expect(inProcess(`@m0 @m1 --basin @b.json ${flags}`)).rejects.toThrow(message));

test.each(['--gigatons', '--only North', '--fit'])('refuses %s for grids alone', (flag) =>
  expect(inProcess(`@m0 @m1 --out @a.nc ${flag}`)).rejects.toThrow(/need --basin/),
);
