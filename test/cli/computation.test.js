import { expect, test } from 'vitest';
import { cells, GM, pointMass, workspace } from './command.js';

const input = 'x_ecef,y_ecef,z_ecef\n0,0,6378137\n';
const growing = pointMass({ name: 'GROWING' }).replace(
  'gfc 1 0 0.0 0.0',
  'gfct 1 0 0.0 0.0 20000101\ntrnd 1 0 1e-9 0.0',
);

test('--minus takes a model that varies in time at --date, and not without', async () => {
  const { run } = workspace({ 'a.gfc': growing, 'b.gfc': pointMass() });
  const line = 'points a.gfc --minus b.gfc --quantity potential';
  expect(await run(line, { input })).toMatchObject({ code: 1, stderr: expect.stringMatching(/GROWING.*needs --date/) });
  const { stdout, stderr } = await run(`${line} --date 2010`, { input });
  expect(Number(cells(stdout)[1][3])).toBeCloseTo((GM / 6378137) * Math.sqrt(3) * 1e-8, 9);
  expect(stderr).toContain('2010-01-01');
});

test('--minus across tide systems names the flag that helps', async () => {
  const { run } = workspace({ 'a.gfc': pointMass().replace('tide_free', 'zero_tide'), 'b.gfc': pointMass() });
  const result = await run('points a.gfc --minus b.gfc --quantity potential', { input });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('Give --tide-system') });
});

test('a flag that changes none of the quantities gets a warning', async () => {
  const { run } = workspace({ 'm.gfc': pointMass() });
  const flags = '--surface-potential 62636853.4 --frame ned --geoid-method equipotential --love prem';
  const { stderr } = await run(`points m.gfc --quantity height-anomaly,deflection ${flags}`, { input });
  expect(stderr.match(/\S+(?= has no effect)/g)).toEqual(['--geoid-method', '--love', '--frame']);
});
