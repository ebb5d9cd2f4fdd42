import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ICGEM_1 } from '../io/format-samples.js';
import { GM, pointMass, workspace } from './command.js';

test('prints the published constants of EGM96', async () => {
  const { run } = workspace();
  const facts = JSON.parse((await run('info EGM96 --json')).stdout);
  expect(facts).toMatchObject({
    name: 'EGM96',
    lmax: 360,
    gm: 3.986004415e14,
    radius: 6378136.3,
    c20: -0.484165371736e-3,
  });
  expect((await run('info egm96')).stdout).toMatch(/^radius +6378136.3 m$/m);
});

test('reads a gzipped file, and shows the control characters in its name', async () => {
  const name = 'A\x1b[2J\x9bB';
  const { run } = workspace({ 'm.gfc.gz': gzipSync(pointMass({ name })) });
  const json = (await run('info m.gfc.gz --json')).stdout;
  expect(JSON.parse(json)).toMatchObject({ name, lmax: 1, gm: GM, c20: 0, tideSystem: 'tide-free' });
  expect(json + (await run('info m.gfc.gz')).stdout).not.toMatch(/(?!\n)\p{Cc}/u);
});

test('names the file and the line of a fault', async () => {
  const { run } = workspace({ 'm.gfc': pointMass().replace('1 0 0.0', '1 0 x') });
  expect(await run('info m.gfc')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^error: m.gfc: .*line 10.*\n$/i),
  });
  expect(await run('info .')).toMatchObject({ code: 1, stderr: 'error: Cannot read .: it is a folder.\n' });
});

test('a file with rows missing needs --allow-gaps', async () => {
  const { run } = workspace({ 'm.gfc': `${pointMass().replace('max_degree 1', 'max_degree 3')}gfc 2 0 -1e-4 0.0\n` });
  expect(await run('info m.gfc')).toMatchObject({ code: 1, stderr: expect.stringContaining('--allow-gaps') });
  expect(JSON.parse((await run('info m.gfc --allow-gaps --json')).stdout).c20).toBe(-1e-4);
  expect(await run('points m.gfc --allow-gaps', { input: 'lat,lon\n1,2\n' })).toMatchObject({ code: 0 });
});

test('gives C20 of a time-variable model at its reference epoch, or at a date', async () => {
  const { run } = workspace({ 'm.gfc': ICGEM_1 });
  const facts = async (flags) => JSON.parse((await run(`info m.gfc --json ${flags}`)).stdout);
  expect(await facts('')).toMatchObject({
    epoch: 2005,
    timeTerms: 5,
    sigmas: 'formal',
    c20: expect.closeTo(-4.8e-4 + 1e-10, 18),
  });
  expect((await facts('--date 2010-01-01')).c20).toBeCloseTo(-4.8e-4 + 2e-10, 18);
});

test('tells of a magnetic model, and of points on stdin', async () => {
  const { run } = workspace();
  expect((await run('info igrf14')).stdout).toMatch(/^epoch +2025\ng10 +-29350 nT$/m);
  const { stdout } = await run('info - --json', { input: 'name,lat,lon\nA,1,2\nB,3,5\n' });
  expect(JSON.parse(stdout)).toMatchObject({ kind: 'points', points: 2, columns: ['name', 'lat', 'lon'] });
});
