import { expect, test } from 'vitest';
import { cells, GM, pointMass, workspace } from './command.js';

const named = (stdout, row = 1) =>
  Object.fromEntries(cells(stdout)[0].map((name, at) => [name, Number(cells(stdout)[row][at])]));

test('several quantities give a column for each component, in customary units', async () => {
  const { run } = workspace({ 'm.gfc': pointMass() });
  const line = 'points m.gfc --quantity gravitation-vector,tensor-eigenvalues --quantity potential --frame ecef';
  const row = named((await run(line, { input: 'x_ecef,y_ecef,z_ecef\n0,-7e6,0\n' })).stdout);
  expect(Object.keys(row)).toHaveLength(10);
  expect(row.gravitation_vector_y_mGal).toBeCloseTo((1e5 * GM) / 7e6 ** 2, 8);
  expect(row.tensor_eigenvalues_largest_E).toBeCloseTo((2e9 * GM) / 7e6 ** 3, 10);
  expect(row.potential_m2_s2).toBeCloseTo(GM / 7e6, 6);
});

test("rows with their own dates give NOAA's declinations, and one outside the span is named", async () => {
  const { run } = workspace();
  const input = 'date,lat,lon,height\n2025-01-01,80,-96,48000\n2025.0,82,87,54000\n';
  const { stdout } = await run('points wmm2025 --quantity declination', { input });
  expect([1, 2].map((row) => named(stdout, row).declination_degree.toFixed(2))).toEqual(['-29.91', '54.89']);
  const late = await run('points wmm2025 --quantity declination', { input: `${input}2031,0,0,0\n` });
  expect(late).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(/line 4.*--extrapolate/) });
});

test('a model of Mars finds its ellipsoid, and a deep position gets a warning', async () => {
  const gm = 4.2828e13;
  const { run } = workspace({ 'm.gfc': pointMass({ gm, radius: 3396e3 }) });
  const { stdout, stderr } = await run('points m.gfc --quantity gravity', { input: 'lat,lon,height\n90,0,-5e4\n' });
  expect(named(stdout).gravity_mGal).toBeCloseTo((1e5 * gm) / 3327678 ** 2, 7);
  expect(stderr).toMatch(/Mars.*warning: A position lies 50 km below/s);
});

test('a grid of the difference of two models, as a load', async () => {
  const { run, read } = workspace({ 'a.gfc': pointMass({ gm: GM * (1 + 1e-9) }), 'b.gfc': pointMass() });
  await run('grid a.gfc --minus b.gfc --quantity surface-density,water-height --step 90 --out g.csv');
  const row = named(read('g.csv'));
  expect(row.surface_density_kg_m2 / ((1e-9 * 6378137 * 5517) / 3)).toBeCloseTo(1, 5);
  expect(row.water_height_m).toBeCloseTo(row.surface_density_kg_m2 / 1000, 14);
});

test.each([
  ['points --quantity declination', 1, /magnetic field, but EGM96 is a gravity model/],
  ['points wmm2025 --quantity intensity', 1, /Give --date/],
  ['points wmm2025 --quantity intensity --date 1/2/2026', 2, /Give a date such as/],
])('%s is refused', async (line, code, message) => {
  const outcome = await workspace().run(line, { input: 'lat,lon,height\n0,0,0\n' });
  expect(outcome).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
});
