import { expect, test } from 'vitest';
import { sample } from '../io/icgem-samples.js';
import { cells, workspace } from './command.js';

const TABLE = '0 0 2 0 0 0\n1 0 1 0 3 0\n1 1 2 2 4 0\n';

test('a table gives the spectra of its values and of its standard deviations', async () => {
  const { code, stdout } = await workspace().run('spectrum - --kind amplitude', { input: TABLE });
  expect([code, stdout]).toEqual([0, 'degree,amplitude,error_amplitude\n0,2,0\n1,3,5\n']);
});

test('a second set adds cross columns, with gaps where they are undefined', async () => {
  const space = workspace({ 'a.txt': TABLE, 'b.txt': '0 0 0 0\n1 0 -2 0\n1 1 -4 -4\n' });
  expect((await space.run('spectrum a.txt --cross b.txt --out s.csv')).code).toBe(0);
  expect(cells(space.read('s.csv')).map((row) => row.slice(3))).toEqual([
    ['cross_power', 'correlation', 'admittance', 'error_admittance'],
    ['0', '', '', ''],
    ['-18', '-1', '-0.5', '0'],
  ]);
});

test("EGM96's power of degree 2 is that of its published coefficients", async () => {
  const rows = cells((await workspace().run('spectrum egm96 --lmax 2')).stdout);
  const published = 0.484165371736e-3 ** 2 + 0.243914352398e-5 ** 2 + 0.140016683654e-5 ** 2;
  expect([rows.length, rows[1]]).toEqual([4, ['0', '1']]);
  expect(rows[3][1] / published).toBeCloseTo(1, 9);
});

test.each([
  ['spectrum egm96 --normalization schmidt', 1, /states its own/],
  ['spectrum gaps.txt', 1, /gaps.txt: Line 1.*--allow-gaps/],
  ['spectrum absent.txt', 1, /neither a file/],
  ['spectrum egm96 --kind energy', 2, /amplitude/],
])('%s is refused', async (line, code, message) => {
  const result = await workspace({ 'gaps.txt': '3 0 1 0\n' }).run(line);
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
});

test('draws a figure, with the errors of a model that has them', async () => {
  const space = workspace({ 'm.gfc': sample(6) });
  await space.run('spectrum m.gfc --kind amplitude --out s.svg');
  expect(space.read('s.svg')).toMatch(/^(?=.*Degree amplitude)(?=.*m\.gfc, error)/s);
});
