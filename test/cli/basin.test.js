import { expect, test } from 'vitest';
import * as grace from '../../src/grace/index.js';
import { Coefficients, FieldSeries, GravityModel, regularGrid } from '../../src/index.js';
import { readFieldSeries, writeNetCdf } from '../../src/io/index.js';
import { normalBlocks, wheelOf } from '../grace/ddk-files.js';
import { degreeOneNote, featureCollection, gsm, laserNote, plainTable } from '../grace/files.js';
import { box, bytesOf, C20, changes, polygon, RADIUS, sequence, solution } from '../grace/samples.js';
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
      '--filter ddk5 --ddk l3py.whl --filter gauss:2000 --gigatonnes --out a.csv --out a.svg --out a.nc --step 5',
  );
  expect([code, stdout, stderr.includes('warning')]).toEqual([0, '', false]);
  expect(stderr).toMatch(/dropped: 2004-04-01 to 2004-05-01/);
  const [degree1, c20] = await Promise.all(
    [degreeOneNote(4), laserNote(3)].map((text) => grace.readLowDegreeTable(bytesOf(text))),
  );
  const replaced = grace.replaceLowDegrees(grace.seriesFromModels(MONTHS.slice(0, 3), { lmax: 5 }), { degree1, c20 });
  const filter = grace.chainFilters(await grace.ddkFilter(await grace.readDdk(wheel), 5), grace.gaussianFilter(2e6));
  const { gigatonnes } = await grace.basinSeries(
    grace.removeMean(grace.removeGia(replaced, { name: '', rates })),
    polygon(NORTH),
    { filter },
  );
  expect(relativeError(column(read('a.csv'), 2), gigatonnes)).toBeLessThan(1e-8);
  expect(read('a.svg')).toContain('North');
  expect(
    relativeError(grace.basinTotal(await readFieldSeries(read('a.nc', null)), polygon(NORTH)), gigatonnes),
  ).toBeLessThan(5e-3);
});

test('corrects leakage by a model: the truth gives back the unfiltered series', async () => {
  const series = grace.removeMean(grace.seriesFromModels(MONTHS));
  const { fields, dates } = await grace.synthesizeSeries(series, regularGrid({ step: 2, registration: 'cell' }));
  const { run } = workspace({ ...FILES, 'model.nc': await writeNetCdf({ tws: new FieldSeries(fields, dates) }) });
  const { stdout } = await run(
    'basin m0 m1 m2 m3 --basin b.json --filter gauss:3000 --leakage additive --model model.nc --model-variable tws',
  );
  expect(relativeError(column(stdout, 2), (await grace.basinSeries(series, polygon(NORTH))).values)).toBeLessThan(2e-3);
});

test.each([
  ['m0 m1 again --basin b.json', { again: FILES.m1 }, 1, /twice: m1 .* and again/],
  ['m0 low --basin b.json', { low: gsm(solution(1, { lmax: 4 })) }, 1, /degrees are mixed.*--lmax 4/],
  [
    'm0 free --basin b.json',
    { free: gsm(solution(1, { tideSystem: 'tide-free' })) },
    1,
    /tide systems.*free is tide-free/,
  ],
  [
    'm0 m1 --basin utm.json',
    { 'utm.json': featureCollection({ a: box(3e5, 4e5, 9e6, 9.1e6) }) },
    1,
    /utm.json.*projected/,
  ],
  [
    'm0 m1 --basin b.json --c20 tn --out a.csv',
    { tn: laserNote(1) },
    1,
    /tn for C20 has nothing for 2004-02-01.*--missing drop/,
  ],
  ['m0 m1', {}, 2, /--basin/],
  ['m0 m1 --basin b.json --filter gauss:300000', {}, 2, /kilometres/],
  ['m0 m1 --basin b.json --filter ddk:5', {}, 2, /pip download/],
])('refuses %s', async (line, files, expected, message) => {
  const { run, list } = workspace({ ...FILES, ...files });
  const { code, stdout, stderr } = await run(`basin ${line}`);
  expect([code, stdout, list().includes('a.csv')]).toEqual([expected, '', false]);
  expect(stderr).toMatch(message);
});
