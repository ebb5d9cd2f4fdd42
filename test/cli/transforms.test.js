import { expect, test } from 'vitest';
import { largestError } from '../support/samples.js';
import { cells, workspace } from './command.js';

const TABLE = '0 0 2 0\n1 0 1 0\n1 1 3 -4\n2 0 0 0\n2 1 0 0\n2 2 0.5 0\n';
const numbers = (text) => text.replace(/^#.*/gm, '').trim().split(/\s+/).map(Number);

/** TABLE in Schmidt's normalisation with the Condon–Shortley phase. */
function closedForm(lat, lon) {
  const [phi, lambda] = [lat, lon].map((angle) => (angle * Math.PI) / 180);
  const orderOne = Math.cos(phi) * (3 * Math.cos(lambda) - 4 * Math.sin(lambda));
  return 2 + Math.sin(phi) - orderOne + (Math.sqrt(3) / 4) * Math.cos(phi) ** 2 * Math.cos(2 * lambda);
}

test.each([
  ['--nside 2', 48],
  ['--step 10 --region=-20/0/30/40 --out f.tif --out f.svg', 6],
])('synthesize %s gives the closed form', async (flags, count) => {
  const space = workspace({ 'c.txt': TABLE });
  const result = await space.run(`synthesize c.txt --normalization schmidt --condon-shortley ${flags} --out f.csv`);
  expect(result.code).toBe(0);
  const [header, ...rows] = cells(space.read('f.csv'));
  expect([header, rows.length]).toEqual([['lat', 'lon', 'value'], count]);
  expect(
    largestError(
      rows.map((row) => row[2]),
      rows.map(([lat, lon]) => closedForm(lat, lon)),
    ),
  ).toBeLessThan(1e-12);
});

test.each(['--grid gauss', '--grid driscoll-healy', '--grid mw', '--step 60 --cell'])(
  'analyze undoes synthesize %s',
  async (flags) => {
    const space = workspace({ 'c.txt': TABLE });
    await space.run(`synthesize c.txt --normalization orthonormal ${flags} --out f.csv`);
    const { stdout } = await space.run('analyze f.csv --normalization orthonormal');
    expect(stdout).toContain('# normalization: orthonormal');
    expect(largestError(numbers(stdout), numbers(TABLE))).toBeLessThan(1e-13);
  },
);

test.each([
  ['analyze f.csv --out c.txt', 1, /Give --variable with one of "a", "b"/],
  ['analyze f.csv --variable a --lmax 9 --out c.txt', 1, /lmax is 9.*Lower --lmax/],
  ['analyze f.csv --out c.gfc', 2, /\.txt/],
  ['synthesize egm96 --grid gauss --step 1 --out g.csv', 2, /cannot be used with/],
  ['synthesize egm96 --lmax 3 --nside 1 --out g.csv --out g.tif', 1, /give --step/],
])('%s is refused, and writes nothing', async (line, code, message) => {
  const space = workspace({ 'f.csv': 'lat,lon,a,b\n45,0,1,1\n45,180,1,1\n-45,0,1,1\n-45,180,1,1\n' });
  expect(await space.run(line)).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
  expect(space.list()).toEqual(['f.csv']);
});
