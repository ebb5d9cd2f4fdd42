// The longer runs of tesseral orbit and tesseral mission.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cells, workspace } from '../cli/command.js';
import { matrixFileOf } from '../grace/ddk-files.js';
import { expectRelative, sequence } from '../mission/support.js';

const example = (name) => readFileSync(new URL(`../../examples/missions/${name}.json`, import.meta.url), 'utf8');

describe('tesseral orbit', () => {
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
  // Degree 3 becomes the degree 2 of its order, and degree 2 is halved.
  const ddk = matrixFileOf(
    sequence(7, (block) =>
      block < 5
        ? [
            [0.5, 0],
            [1, 0],
          ]
        : [[0]],
    ),
    1e12,
  );
  const lunar = JSON.stringify({
    lmax: 3,
    body: 'moon',
    observations: [{ observable: 'radial', orbit: { revolutions: 331, days: 1, inclination: 89 }, noise: 1 }],
  });

  test('filters with a DDK matrix', async () => {
    const { run } = workspace({ 'm.json': example('grace'), ddk });
    const amplitudes = async (flags) =>
      JSON.parse((await run(`mission m.json --lmax 3 --json ${flags}`)).stdout).amplitude;
    const [plain, filtered] = [await amplitudes(''), await amplitudes('--filter ddk:3 --ddk ddk')];
    expectRelative(filtered.slice(2), [plain[2] / 2, plain[2]], 1e-14);
  });

  test("measures a filter's radius on the mission's body", async () => {
    const { run } = workspace({ 'm.json': lunar });
    const rms = async (flags) => JSON.parse((await run(`mission m.json --json ${flags}`)).stdout).rms[2];
    const b = Math.LN2 / (1 - Math.cos(300 / 1738));
    const weight = 1 - (3 / b) * (1 - 1 / b);
    const plain = await rms('');
    expectRelative([await rms('--filter gauss:300 --filter han:300:300')], [plain * weight ** 2], 1e-12);
  });

  test.each([
    ['earth.json --filter ddk:3 --ddk ddk', 1, /DDK ends at degree 3, and the solution at 120/],
    ['moon.json --filter ddk:3 --ddk ddk', 1, /Earth alone/],
    ['earth.json --step 2', 2, /--step needs --map/],
  ])('refuses %s', async (flags, code, message) => {
    const { run } = workspace({ 'earth.json': example('grace'), 'moon.json': lunar, ddk });
    expect(await run(`mission ${flags}`)).toMatchObject({ code, stderr: expect.stringMatching(message) });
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
    const figures = '--map m.svg --tracks --step 5 --out s.svg --triangle t.svg';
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
