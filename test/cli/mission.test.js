import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expectRelative, fixtures } from '../mission/support.js';
import { cells, workspace } from './command.js';

const example = (name) => readFileSync(new URL(`../../examples/missions/${name}.json`, import.meta.url), 'utf8');

describe('tesseral orbit', () => {
  test('gives the axis of 457/30 at 89°, and its track', async () => {
    const { run, read } = workspace();
    const { code, stdout } = await run('orbit --repeat 457/30 --inclination 89 --json --out track.csv');
    expect(code).toBe(0);
    expect(JSON.parse(stdout).semiMajorAxis).toBeCloseTo(6853279.6, 2);
    expect(Number(cells(read('track.csv').slice(0, 4000))[46][1])).toBeCloseTo(89, 9);
  });

  test('searches, and draws the chart', async () => {
    const { run, read } = workspace();
    const { stdout } = await run('orbit --heights-km 300/600 --max-days 3 --inclination 89 --out chart.svg');
    expect(
      cells(stdout)
        .slice(1)
        .map(([revolutions, days]) => `${revolutions}/${days}`),
    ).toEqual(['15/1', '31/2', '47/3', '46/3']);
    expect(read('chart.svg')).toContain('31/2');
  });

  test.each([
    ['--repeat 458/30 --inclination 89', 1, /not coprime/],
    ['--repeat 15/1 --inclination 89 --body mars', 1, /below the surface/],
    ['--inclination 89', 2, /Give --repeat/],
  ])('refuses %s', async (flags, code, message) => {
    expect(await workspace().run(`orbit ${flags}`)).toMatchObject({
      code,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

describe('tesseral mission', () => {
  const peer = fixtures('errors').find(({ name }) => name === 'two pairs');
  const instruments = {
    separation: 220e3,
    noise: [{ density: 1e-6 }, { density: 1e-6, frequency: 1e-2, exponent: -1 }],
    accelerometer: [{ density: 1e-10 }, { density: 1e-10, frequency: 5e-3, exponent: -0.5 }],
  };
  const config = { lmax: peer.lmax, observations: peer.observations.map((each) => ({ ...each, ...instruments })) };

  test("gives gfeatpy's sigmas and RMS, from a file as Windows saves it", async () => {
    const text = `\ufeff${JSON.stringify(config, undefined, 2).replaceAll('\n', '\r\n')}`;
    const { run, read } = workspace({ 'm.json': Buffer.from(text, 'utf16le') });
    const { stdout } = await run('mission m.json --quantity gravity-anomaly --sigmas s.csv --map map.csv --step 2');
    const table = cells(stdout);
    expect(table[0]).toEqual(['degree', 'amplitude_mGal', 'rms_mGal', 'cumulative_mGal']);
    expectRelative([Number(table.at(-1)[3])], [peer.anomaly], 1e-8);
    const [, , cosine, sine] = cells(read('s.csv'))[3].map(Number);
    expectRelative([sine, cosine], [peer.sigmas[0], peer.sigmas[4]], 1e-8);
    const nodes = cells(read('map.csv')).filter((row) => Number.isFinite(Number(row[2])));
    const sum = (power) =>
      nodes.reduce((total, [lat, , value]) => total + Math.cos((lat * Math.PI) / 180) * value ** power, 0);
    expectRelative([Math.sqrt(sum(2) / sum(0))], [peer.anomaly], 1e-3);
  });

  test('filters, averages over a basin and draws, for the two-pair example', async () => {
    const box = [
      [
        [-70, -10],
        [-50, -10],
        [-50, 5],
        [-70, 5],
        [-70, -10],
      ],
    ];
    const feature = { type: 'Feature', properties: { name: 'Box' }, geometry: { type: 'Polygon', coordinates: box } };
    const named = example('two-pairs').replace('Two pairs', 'A <b> & c');
    const { run, read } = workspace({ 'm.json': named, 'box.json': JSON.stringify(feature) });
    const common = 'mission m.json --lmax 20 --quantity water-height --json';
    const plain = JSON.parse((await run(common)).stdout);
    const figures = '--map m.svg --tracks --step 5 --spectrum s.svg --triangle t.svg';
    const smooth = JSON.parse((await run(`${common} --filter gauss:1000 --basin box.json ${figures}`)).stdout);
    const b = Math.LN2 / (1 - Math.cos(1000 / 6378.1363));
    expectRelative([smooth.amplitude[2] / plain.amplitude[2]], [1 - (3 / b) * (1 - 1 / b)], 1e-6);
    expect(smooth.orbits.map(({ inclination }) => inclination)).toEqual([89, 70]);
    expect(smooth.basins[0].name).toBe('Box');
    expect(smooth.basins[0].error / smooth.globalError).toSatisfy((share) => share > 0.2 && share < 2);
    for (const name of ['m.svg', 's.svg', 't.svg']) expect(read(name)).toContain('A &lt;b&gt; &amp; c');
    expect(read('m.svg')).toContain('170/11 at 70°');
  });

  test.each([
    [
      'a misspelt key',
      example('grace').replace('"exponent"', '"exponant"'),
      /observations\[0\].noise\[1\] has the unknown key "exponant"/,
    ],
    ['mismatched repeats', example('grace').replace('457', '461'), /A combination needs one repeat/],
    ['damaged JSON', example('grace').slice(0, 200), /m.json.*cut off or damaged/],
  ])('refuses %s, and writes nothing', async (_, text, message) => {
    const { run, list } = workspace({ 'm.json': text });
    expect(await run('mission m.json --sigmas s.csv')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(message),
    });
    expect(list()).toEqual(['m.json']);
  });
});
