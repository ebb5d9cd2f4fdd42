import { expect, test } from 'vitest';
import { Field, FieldSeries, regularGrid } from '../../src/index.js';
import { read as readFile, writeNetCdf } from '../../src/io/index.js';
import { relativeError } from '../support/samples.js';
import { workspace } from './command.js';

// u = U cos φ and v = V cos φ have ζ = 2U sin φ / a, δ = −2V sin φ / a, ψ = −U a sin φ and χ = V a sin φ.
const RADIUS = 6371200;
const grid = regularGrid({ step: 30 });
const profile = (shape, factor, on = grid) =>
  on.nodes().lat.map((latitude) => factor * shape((latitude * Math.PI) / 180));
const wind = (speed, unit = 'm/s', on = grid) => new Field(on, profile(Math.cos, speed, on), { unit });
const series = (speed, dates = ['2020-01-01', '2020-02-01']) => new FieldSeries([wind(speed), wind(2 * speed)], dates);
const expectSine = ({ values }, factor) => expect(relativeError(values, profile(Math.sin, factor))).toBeLessThan(1e-13);

async function folderOf(files) {
  const entries = Object.entries(files).map(async ([name, variables]) => [name, await writeNetCdf(variables)]);
  const { run, read, list } = workspace(Object.fromEntries(await Promise.all(entries)));
  return { run, list, open: async (name) => (await readFile(read(name, null))).variables };
}

test('one file gives all four quantities at all dates', async () => {
  const { run, open } = await folderOf({ 'in.nc': { v: series(2), t: wind(1, 'K'), u: series(20) } });
  const { stderr } = await run(
    'wind in.nc --quantity vorticity,divergence,stream-function,velocity-potential --out out.nc',
  );
  expect(stderr).toMatch(/vorticity in 1\/s.* from u and v to degree 5, radius 6371200 m, 2 dates/);
  const { vorticity, divergence, stream_function, velocity_potential } = await open('out.nc');
  expect([vorticity.metadata.unit, vorticity.dates[1]]).toEqual(['1/s', new Date('2020-02-01')]);
  expectSine(vorticity.fields[0], 40 / RADIUS);
  expectSine(vorticity.fields[1], 80 / RADIUS);
  expectSine(divergence.fields[0], -4 / RADIUS);
  expectSine(stream_function.fields[0], -20 * RADIUS);
  expectSine(velocity_potential.fields[0], 2 * RADIUS);
});

test('two files give one date, on another sphere', async () => {
  const { run, open } = await folderOf({ 'a.nc': { zonal: series(20) }, 'b.nc': { vwnd: series(2) } });
  await run('wind a.nc b.nc --date 2020-02-01 --radius 1000 --lmax 2 --out out.nc');
  const { vorticity } = await open('out.nc');
  expect(vorticity.metadata).toMatchObject({ date: '2020-02-01', lmax: 2 });
  expectSine(vorticity, 80 / 1000);
});

test.each(['m s-1', 'm s**-1', 'meters/second', 'm.s^-1'])('variables are chosen by name, in %s', async (unit) => {
  const { run, open } = await folderOf({ 'in.nc': { u: wind(1), v: wind(1), p: wind(20, unit), q: wind(2, unit) } });
  await run('wind in.nc --east p --north q --out out.nc');
  expectSine((await open('out.nc')).vorticity, 40 / RADIUS);
});

test.each([
  ['u.nc', { v: wind(1) }, /none could be the northward wind/],
  ['in.nc u.nc', { v: wind(1) }, /none could be the eastward wind/],
  ['in.nc', { u10: wind(1), u100: wind(1), v10: wind(1) }, /several could be the eastward/],
  ['in.nc --east z', { u: wind(1), v: wind(1) }, /Give --east with one of "u", "v"/],
  ['u.nc --east u --north u', { v: wind(1) }, /the same variable/],
  ['u.nc in.nc', { v: wind(1, 'knots') }, /"knots". Convert it to m\/s/],
  ['u.nc in.nc', { v: wind(1, 'm/s', regularGrid({ step: 45 })) }, /on two grids/],
  ['u.nc in.nc', { v: series(1, ['2020-01-01', '2020-03-01']) }, /different dates/],
  ['u.nc in.nc', { v: wind(Number.NaN) }, /no data. Give --gap-value/],
])('wind %s is refused (%#)', async (line, variables, message) => {
  const { run, list } = await folderOf({ 'u.nc': { u: series(20) }, 'in.nc': variables });
  const { code, stderr } = await run(`wind ${line} --out out.nc`);
  expect([code, stderr, list()]).toEqual([1, expect.stringMatching(message), ['in.nc', 'u.nc']]);
});
