import { expect, test } from 'vitest';
import { cells, GM, pointMass, workspace } from './command.js';

const MANY = `lat,lon\n${'10,20\n'.repeat(40000)}`;

test("adds NGA's EGM96 test values to a table, from a file or a pipe, to a file or a pipe", async () => {
  const table = 'id,Longitude,Latitude\n007,269.7791550,38.6281550\n008,305.0211140,-14.6212170\n';
  const { run, read } = workspace({ 'in.csv': table });
  const { code, stdout, stderr } = await run('points --quantity geoid --in in.csv');
  expect([code, stderr]).toEqual([0, expect.stringContaining('official recipe')]);
  const rows = cells(stdout);
  expect(rows.map((row) => row.slice(0, 3))).toEqual(cells(table));
  expect(rows[0][3]).toBe('geoid_m');
  expect(Math.abs(rows[1][3] - -31.629)).toBeLessThan(0.002);
  expect(Math.abs(rows[2][3] - -2.966)).toBeLessThan(0.002);

  const spreadsheet = Buffer.from(`\ufeff${table.replaceAll(',', ';').replaceAll('.', ',')}`, 'utf16le');
  expect(await run('points egm96 --out out.csv', { input: spreadsheet })).toMatchObject({ code: 0, stdout: '' });
  expect(read('out.csv')).toBe(stdout);
});

test('uses heights, prints mGal in full, and warns when there are none', async () => {
  const { run } = workspace({ 'm.gfc': pointMass() });
  const { stdout } = await run('points m.gfc --quantity gravitation', { input: 'lat,lon,height\n0,5,1000\n' });
  const [header, row] = cells(stdout);
  expect(header[3]).toBe('gravitation_mGal');
  expect(Number(row[3])).toBeCloseTo((1e5 * GM) / 6379137 ** 2, 8);
  const { stderr } = await run('points m.gfc --quantity gravitation', { input: 'lat,lon,elevation\n0,5,1000\n' });
  expect(stderr).toMatch(/warning: .*height 0/);
});

test('a bad row after several batches leaves no result', async () => {
  const { run, list } = workspace({ 'in.csv': `${MANY}95,20\n` });
  for (const out of ['', '--out out.csv']) {
    expect(await run(`points --lmax 2 --in in.csv ${out}`)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^error: in.csv: Line 40002: the latitude 95.*\n$/),
    });
  }
  expect(list()).toEqual(['in.csv']);
});

test("the library's refusal of a point names its line", async () => {
  const input = 'lat,lon,height\n\n1,2,3\n1,2,-7e6\n';
  const result = await workspace().run('points --quantity potential --lmax 2', { input });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('on line 4') });
});

test('a bad row ends the run while its pipe is still open', async () => {
  const { child, finished } = workspace().start('points --lmax 2');
  child.stdin.write(`lat,lon\nx,y\n${MANY}`);
  expect(await finished).toMatchObject({ code: 1, stderr: expect.stringContaining('Line 2') });
});

test('a reader that stops early is no error', async () => {
  const { child, finished } = workspace({ 'in.csv': MANY }).start('points --lmax 2 --in in.csv');
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await finished).toMatchObject({ code: 0, stderr: '' });
});

test('text from a table commands neither a spreadsheet nor a terminal', async () => {
  const { run } = workspace();
  const input = 'lat,lon,note\n-1,-2,=1+1\n-1,-2,\x1b[31m\n';
  expect((await run('points --lmax 2', { input })).stdout).toMatch(/^-1,-2,"'=1\+1",/m);
  const { stdout } = await run('points --lmax 2', { input, terminal: true });
  expect(stdout).toContain('\\u001b[31m');
  expect(stdout).not.toContain('\x1b');
});

test.each([
  ['--in none.csv', 1, /Cannot read none.csv: no such file/],
  ['--in .', 1, /it is a folder/],
  ['', 1, /stdin: The table is empty/],
  ['--encoding klingon', 1, /encoding "klingon" is unknown/],
  ['--out p.tif', 2, /\.csv/],
])('points %s fails with %i', async (flags, code, message) => {
  expect(await workspace().run(`points ${flags}`)).toMatchObject({
    code,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
