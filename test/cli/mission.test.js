import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readMission } from '../../src/cli/mission/config.js';
import { repeatOrbit, secularRates } from '../../src/mission/index.js';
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

  const read = (text) => readMission(new TextEncoder().encode(text), {});
  const orbit = { revolutions: 170, days: 11, inclination: 89 };
  const second = (more, whole) => {
    const { observations, ...rest } = JSON.parse(example('two-pairs'));
    return JSON.stringify({
      ...rest,
      ...whole,
      observations: [...observations, { observable: 'gps', orbit, noise: 1, ...more }],
    });
  };

  test('takes an orbit as tesseral orbit prints it', async () => {
    const printed = repeatOrbit(orbit);
    const { observations } = await read(
      second({ orbit: { ...printed, rates: secularRates(printed) } }, { body: 'earth' }),
    );
    expect(observations.map((each) => each.orbit.inclination)).toEqual([89, 70, 89]);
  });

  test.each([
    [{ orbit: { ...orbit, height: 300e3 } }, /observations\[1\].orbit: height follows .* is 4094\d\d.\d, not 300000/],
    [{ orbit: { ...orbit, revolutions: 171 } }, /observations\[1\] repeats in 171\/11/],
    [{ orbit: { ...orbit, revolutions: 121, body: 'mars' } }, /observations\[1\].orbit: .*not coprime/],
    [{ orbit: { ...orbit, revolutions: 122, body: 'mars' } }, /body differs from the mission's/],
    [{ noise: -1 }, /observations\[1\].noise must be/],
    [{ noize: 1 }, /observations\[1\] has the unknown key "noize"/],
    [{ orbit: undefined }, /needs either an orbit or a constellation/],
  ])('names the entry of the file that has %j', (more, message) =>
    expect(read(second(more, { body: 'earth' }))).rejects.toThrow(message),
  );
});
