import {
  cpSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { vocabularyOf } from '../../src/cli/batch/flags.js';
import { freePort } from '../support/redis.js';
import { contentsOf, job, visible } from './batch-files.js';
import { cells, GM, pointMass, workspace } from './command.js';

const RADIUS = 6378137;
const SAMPLE = new URL('../fixtures/batch-1', import.meta.url);
const POTENTIAL = { quantity: 'potential', step: 90, radius: RADIUS };
const summary = ({ stderr }) => /^\d+ tasks?: (.*)/m.exec(stderr)?.[1];
const atNorthPole = (text) => Number(cells(text)[1][2]);

describe('a job of grids', () => {
  test('writes each combination, with paths from its own folder', async () => {
    const { run, read, folder } = workspace();
    mkdirSync(join(folder, 'project/months'), { recursive: true });
    for (const [name, factor] of Object.entries({ 'may.gfc': 1, 'june.gfc': 1.0001, 'june.txt': 3 })) {
      writeFileSync(join(folder, 'project/months', name), pointMass({ gm: factor * GM }));
    }
    const quantities = ['potential', { name: 'high', quantity: 'potential', radius: 2 * RADIUS }];
    const regions = ['0/90/0/90', { name: 'world' }];
    const members = { ...POTENTIAL, models: ['months/*.gfc'], quantities, regions };
    writeFileSync(join(folder, 'project/job.json'), job({ ...members, out: '{model}/{quantity}-{region}.csv' }));
    const result = await run('batch project/job.json --workers 0');
    expect([result.code, result.stdout, summary(result)]).toEqual([0, '', '8 done, 0 finished before, 0 failed']);
    for (const [model, gm] of Object.entries({ may: GM, june: 1.0001 * GM })) {
      for (const [quantity, radius] of Object.entries({ potential: RADIUS, high: 2 * RADIUS })) {
        const [part, world] = ['0_90_0_90', 'world'].map((region) =>
          read(`project/${model}/${quantity}-${region}.csv`),
        );
        expect([cells(part).length, cells(world).length]).toEqual([1 + 4, 1 + 12]);
        expect(atNorthPole(part) / (gm / radius)).toBeCloseTo(1, 14);
      }
    }
  });

  test('takes a model that varies in time at each date, less another', async () => {
    const growing = pointMass().replace('gfc 1 0 0.0 0.0', 'gfct 1 0 0.0 0.0 20000101\ntrnd 1 0 1e-9 0.0');
    const dates = [{ from: 2001, to: '2003-01-01', every: '2 years' }, 2010.5];
    const members = { ...POTENTIAL, model: 'a.gfc', minus: 'b.gfc', dates, out: '{date}.csv' };
    const { run, read } = workspace({ 'a.gfc': growing, 'b.gfc': pointMass(), 'job.json': job(members) });
    await run('batch job.json --workers 0');
    for (const [name, years] of Object.entries({ '2001-01-01': 1, '2003-01-01': 3, 2010.5: 10.5 })) {
      expect(atNorthPole(read(`${name}.csv`))).toBeCloseTo((GM / RADIUS) * Math.sqrt(3) * 1e-9 * years, 9);
    }
  });

  test('goes on after a task that fails, and tells of it at the end', async () => {
    const dates = [2025, 2050, { date: 2040, extrapolate: true }];
    const members = { model: 'wmm2025', quantity: 'declination', region: '0/0/80/80', dates, out: '{date}.csv' };
    const { run, read, list } = workspace({ 'job.json': job(members) });
    const dry = await run('batch job.json --dry-run');
    expect(dry).toMatchObject({ code: 1, stderr: expect.stringMatching(/1 of 3 tasks would fail:\n {2}2050.csv/) });
    const result = await run('batch job.json --workers 0');
    expect([result.code, summary(result)]).toEqual([1, '2 done, 0 finished before, 1 failed']);
    expect(result.stderr).toMatch(
      /warning: .*Extrapolated.*error: 1 of 3 tasks failed:\n {2}2050.csv: .*give "extrapolate"/s,
    );
    expect(list()).toEqual(['.tesseral', '2025.csv', '2040.csv', 'job.json']);
    // NOAA's test value for WMM2025 at 80° N, 0° E.
    expect(atNorthPole(read('2025.csv'))).toBeCloseTo(1.28, 2);
  });

  test('is done again only where inputs, settings or files have changed', async () => {
    const members = { ...POTENTIAL, models: ['a.gfc', 'b.gfc'], out: 'grids/{model}.csv' };
    const { run, folder } = workspace({ 'a.gfc': pointMass(), 'b.gfc': pointMass(), 'job.json': job(members) });
    const at = (name) => join(folder, name);
    const redone = async () =>
      [...(await run('batch job.json --workers 0')).stderr.matchAll(/done grids.(\w)/g)]
        .map(([, name]) => name)
        .join('');
    expect([await redone(), await redone()]).toEqual(['ab', '']);
    const first = contentsOf(folder, 'grids');

    const damages = [
      () => rmSync(at('grids/b.csv')),
      () => truncateSync(at('grids/b.csv'), 20),
      () => writeFileSync(at('grids/b.csv'), readFileSync(at('grids/b.csv'), 'utf8').replace('6', '7')),
      () => truncateSync(at('grids/.tesseral/b.csv.json'), 20),
    ];
    for (const damage of damages) {
      damage();
      expect([await redone(), contentsOf(folder, 'grids')]).toEqual(['b', first]);
    }

    utimesSync(at('a.gfc'), 1000, 1000);
    writeFileSync(at('job.json'), job({ description: 'The same', maxOutputMib: 5, ...members, step: '90' }));
    expect(await redone()).toBe('');
    writeFileSync(at('a.gfc'), pointMass({ gm: GM + 1e6 }));
    utimesSync(at('a.gfc'), 1000, 1000);
    expect(await redone()).toBe('a');
    writeFileSync(at('job.json'), job({ ...members, models: ['a.gfc', { model: 'b.gfc', cell: true }] }));
    expect(await redone()).toBe('b');
  });

  test('gives the same files whole, in shards, and on any number of threads', async () => {
    const quantities = ['height-anomaly', 'deflection', { name: 'fine', quantity: 'geoid', lmax: 360, step: 1 }];
    const files = { 'job.json': job({ lmax: 20, step: 10, quantities, out: 'grids/{quantity}.tif' }) };
    const [whole, sharded] = [workspace(files), workspace(files)];
    await whole.run('batch job.json --workers 0');
    const runs = await Promise.all([1, 2].map((index) => sharded.run(`batch job.json --shard ${index}/2 --workers 2`)));
    expect(runs.map((result) => summary(result).slice(0, 6))).toEqual(['1 done', '2 done']);
    expect(contentsOf(sharded.folder)).toEqual(contentsOf(whole.folder));
    expect(summary(await sharded.run('batch job.json --shard 9/9'))).toBe('0 done, 0 finished before, 0 failed');
  });

  test('in a dry run is counted and measured, and nothing is written', async () => {
    const members = { lmax: 10, step: 1, quantities: ['height-anomaly', 'deflection'], out: 'grids/{quantity}.nc' };
    const { run, list, folder } = workspace({ 'job.json': job(members) });
    const { stdout } = await run('batch job.json --dry-run');
    expect(stdout).toMatch(
      /^tasks: +2 \(0 finished, 2 to do\)\nfiles: +2 to write\nmemory: about [\d.]+ .iB.*\ndisk: /,
    );
    expect(list()).toEqual(['job.json']);
    await run('batch job.json --workers 0');
    const size = (name) => statSync(join(folder, `grids/${name}.nc`)).size;
    const ratio =
      (Number(/up to ([\d.]+) MiB/.exec(stdout)[1]) * 2 ** 20) / (size('height-anomaly') + size('deflection'));
    expect(ratio).toBeGreaterThan(1);
    expect(ratio).toBeLessThan(1.05);
    expect((await run('batch job.json --dry-run')).stdout).toMatch(/2 finished, 0 to do.*up to 0 bytes/s);
  });

  test('in a dry run names a task whose format cannot hold its result', async () => {
    const members = { lmax: 2, quantities: ['height-anomaly', 'deflection', 'gravity'], out: '{quantity}.gtx' };
    const { code, stderr } = await workspace({ 'job.json': job(members) }).run('batch job.json --dry-run');
    expect([code, stderr]).toEqual([1, expect.stringMatching(/2 of 3 .*\n.*holds one field.*\n.*heights in m/)]);
  });
});

describe('tiles', () => {
  const flags = '--lmax 8 --quantity height-anomaly --zoom 0-1 --tile-size 16 --workers 0';
  const members = { command: 'tiles', lmax: 8, quantity: 'height-anomaly', zoom: '0-1', tileSize: 16, out: 'job' };

  test('are the same whole, in shards and from a job, which can go deeper later', async () => {
    const { run, folder, read } = workspace({ 'job.json': job(members) });
    await run(`tiles ${flags} --out whole`);
    const shards = await Promise.all([1, 2].map((index) => run(`tiles ${flags} --out shards --shard ${index}/2`)));
    expect(shards.map(({ stderr }) => /wrote (\d) of 5/.exec(stderr)[1])).toEqual(['3', '2']);
    expect(contentsOf(folder, 'shards')).toEqual(contentsOf(folder, 'whole'));
    await run('batch job.json --workers 0');
    expect(visible(contentsOf(folder, 'job'))).toEqual(contentsOf(folder, 'whole'));

    writeFileSync(join(folder, 'job.json'), job({ ...members, zoom: '0-2' }));
    expect((await run('batch job.json --dry-run')).stdout).toMatch(/2 finished, 2 to do.*files: +17/s);
    expect(summary(await run('batch job.json --workers 0'))).toBe('2 done, 2 finished before, 0 failed');
    expect(JSON.parse(read('job/tiles.json')).maxzoom).toBe(2);
  });

  test('of other values that a smaller pyramid leaves behind are told of', async () => {
    const { run, folder } = workspace({ 'job.json': job(members) });
    expect((await run('batch job.json --workers 0')).stderr).not.toContain('warning');
    writeFileSync(join(folder, 'job.json'), job({ ...members, lmax: 4, zoom: 0 }));
    expect((await run('batch job.json --workers 0')).stderr).toMatch(/warning: .*job holds tiles of other values/);
  });

  test.each(['--dry-run', '--workers 0'])('of a vector need a component, as %s tells', async (flag) => {
    const { run } = workspace({ 'job.json': job({ ...members, quantity: 'deflection' }) });
    const message = /error: 3 of 3 tasks .*\n {2}job.0.0.0.png: The component of deflection must be/;
    expect(await run(`batch job.json ${flag}`)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });

  test.each(['0/2', '3/2', '1', '1/0', '-1/2'])('--shard=%s is bad usage', async (shard) => {
    const result = await workspace().run(`tiles ${flags} --out a --shard=${shard}`);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('i from 1 to n') });
  });
});

describe('a job file', () => {
  test('of format 1 and its records, as stored, count as finished and are made alike', async () => {
    const { run, folder, read } = workspace();
    cpSync(SAMPLE, folder, { recursive: true });
    expect(summary(await run('batch job.json'))).toBe('0 done, 2 finished before, 0 failed');
    const path = 'grids/.tesseral/point-high-pole-2020-01-01.csv.json';
    const stored = JSON.parse(read(path));
    rmSync(join(folder, 'grids'), { recursive: true });
    await run('batch job.json --workers 0');
    expect(JSON.parse(read(path))).toMatchObject({ version: 1, task: stored.task });
    expect(atNorthPole(read('grids/point-high-pole-2020-01-01.csv')) / (GM / 7e6)).toBeCloseTo(1, 14);
  });

  test('of format 1 for tiles, and its records, as stored, count as finished and are made alike', async () => {
    const { run, folder, read } = workspace();
    cpSync(SAMPLE, folder, { recursive: true });
    expect(summary(await run('batch pyramid.json'))).toBe('0 done, 3 finished before, 0 failed');
    const records = () =>
      ['5-15-15', '5-16-15', 'tiles.json'].map((name) => {
        const { version, task, files } = JSON.parse(read(`tiles/.tesseral/${name}.json`));
        return { version, task, files: Object.keys(files) };
      });
    const stored = records();
    rmSync(join(folder, 'tiles'), { recursive: true });
    await run('batch pyramid.json --workers 0');
    expect(records()).toEqual(stored);
  });

  test.each(['grid', 'tiles'])('of format 1 for %s may still have each of its keys', (command) => {
    const stored = JSON.parse(readFileSync(new URL(`${SAMPLE}/keys.json`)));
    const vocabulary = vocabularyOf(command);
    for (const [key, value] of Object.entries({ ...stored.both, ...stored[command] })) {
      expect(() => vocabulary.get(key)(value), key).not.toThrow();
    }
  });

  test.each([
    ['itself', 'tiles.json', { command: 'tiles', zoom: 0, out: '.' }],
    ['a model through a linked folder', 'job.json', { model: 'models/a.npy', out: 'link/a.npy' }],
    ['the file that a model is a link to', 'job.json', { model: 'b.npy', out: 'models/a.npy' }],
    ['a link that is its model', 'job.json', { model: 'b.npy', out: 'b.npy' }],
  ])('that would overwrite %s is refused', async (_, name, members) => {
    const { run, folder } = workspace({ [name]: job(members) });
    mkdirSync(join(folder, 'models'));
    writeFileSync(join(folder, 'models/a.npy'), '');
    symlinkSync(join(folder, 'models'), join(folder, 'link'));
    symlinkSync(join(folder, 'models/a.npy'), join(folder, 'b.npy'));
    const { code, stderr } = await run(`batch ${name}`);
    expect([code, stderr]).toEqual([1, expect.stringContaining('would overwrite its input')]);
  });

  test.each([
    ['"step": 1,\n"regions": [{ "step": 2 }],\n"st\\u0065p": 3', /Line 4: the key "step" is given twice/],
    ['"description": "\\"lmax\\": {",\n"regions": [{ "lmax": 1, "lmax": 2 }]', /Line 3: the key "lmax" is given twice/],
    ['"step": 1\n"cell": true', /cut off or damaged \(.* in line 3\)/],
  ])('with the slip %j names its line', async (members, message) => {
    const { run } = workspace({ 'job.json': `{ "version": 1, "out": "a.tif",\n${members} }` });
    expect(await run('batch job.json')).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });

  test('may be saved with a byte-order mark and CRLF, or as UTF-16', async () => {
    const text = `\ufeff${job({ ...POTENTIAL, model: 'é.gfc', out: '{model}.csv' }).replaceAll('\n', '\r\n')}`;
    const { run } = workspace({ 'é.gfc': pointMass(), 'a.json': text, 'b.json': Buffer.from(text, 'utf16le') });
    expect((await run('batch a.json --workers 0')).stderr).toContain('done é.csv');
    expect(summary(await run('batch b.json --workers 0'))).toBe('0 done, 1 finished before, 0 failed');
  });

  const years = { from: 1000, to: 3000, every: '1 year' };
  test.each([
    [{ version: undefined }, /states no format version. Give it "version": 1/],
    [{ version: 2 }, /format version 2. Update Tesseral/],
    [{ command: 'points' }, /command must be one of "grid", "tiles"/],
    [{ out: undefined }, /out must be a path/],
    [{ out: '{model.tif' }, /out must be a path/],
    [{ out: '~/a.tif' }, /no ~ and no URL/],
    [{ out: 's3://bucket/a.tif' }, /no ~ and no URL/],
    [{ out: 'a.jpg' }, /The extension gives the format/],
    [{ stepp: 1 }, /The job has the unknown key "stepp". It takes version, .* step, /],
    [
      { models: ['egm96', { 'allow-gaps': true }] },
      /models\[1\] has the unknown key "allow-gaps". Did you mean "allowGaps"/,
    ],
    [{ zoom: 3 }, /set "command": "tiles"/],
    [{ command: 'tiles' }, /Tiles need a zoom/],
    [{ command: 'tiles', zoom: '0-20' }, /tiles, above the limit .* Lower "zoom", or give "region"/],
    [{ command: 'tiles', zoom: 0, colorMap: 'jet' }, /colorMap must be one of/],
    [{ command: 'tiles', zoom: 0, range: '1/0' }, /range\[1\] must be above/],
    [{ command: 'tiles', zoom: 0, tileSize: 0 }, /tileSize must be/],
    [{ quantities: ['geoid', 'mass'] }, /quantities\[1\] cannot be "mass". Choose from/],
    [{ regions: [{ step: '1x' }] }, /regions\[0\].step cannot be "1x"/],
    [{ regions: [[0, 1, 2, 3]] }, /regions\[0\] must be text/],
    [{ regions: [{}, { step: 7 }], out: '{region}.tif' }, /regions\[0\] gives no region/],
    [{ regions: [{ step: 7 }] }, /regions\[0\]: A step of 7° does not divide/],
    [{ regions: [{ name: '../up' }] }, /regions\[0\].name must be a name for files/],
    [{ cell: 'yes' }, /cell cannot be "yes". Give true or false/],
    [{ lmax: null }, /lmax must be text or a number/],
    [{ step: '1s' }, /limit of 1 TiB/],
    [{ models: [] }, /models must be a list of one entry or more/],
    [{ models: ['b.gfc'] }, /models\[0\] is "b.gfc", which is neither/],
    [{ models: ['*.tab'] }, /matches no file/],
    [{ minus: 'https://example.invalid/a.gfc' }, /minus is a URL/],
    [{ dates: ['2021-02-29'] }, /dates\[0\] cannot be "2021-02-29"/],
    [{ dates: [{ ...years, every: 'often' }] }, /dates\[0\].every must be a step/],
    [{ dates: [{ ...years, to: 999 }] }, /dates\[0\].to must be no earlier/],
    [{ dates: [years], regions: Array(50).fill({}), models: Array(10).fill({}) }, /more than 1000000 tasks/],
    [{ models: [{ lmax: 2 }], regions: [{ lmax: 3 }] }, /Both models\[0\] and regions\[0\] set lmax/],
    [{ out: '{epoch}.tif' }, /unknown placeholder "{epoch}"/],
    [{ quantities: ['geoid', 'gravity'] }, /Both quantities\[0\] and quantities\[1\] would write .*a.tif/],
    [{ regions: [{ name: 'a' }, { name: 'A' }], out: '{region}.tif' }, /Both regions\[0\] and regions\[1\]/],
    [{ model: 'a.npy', out: '{model}.npy' }, /would overwrite its input/],
  ])('with %j is refused', async (members, message) => {
    const { run, list } = workspace({ 'a.npy': '', 'job.json': job({ out: 'a.tif', ...members }) });
    const { code, stderr } = await run('batch job.json');
    expect([code, stderr, list()]).toEqual([1, expect.stringMatching(message), ['a.npy', 'job.json']]);
    expect(stderr).toMatch(/^error: job.json: /);
  });

  test.each(['comparison', 'pyramid'])('examples/batch/%s.json would run', async (name) => {
    const { run } = workspace({
      'job.json': readFileSync(new URL(`../../examples/batch/${name}.json`, import.meta.url)),
    });
    expect(await run('batch job.json --dry-run')).toMatchObject({ code: 0, stderr: '' });
  });
});

describe('a password', () => {
  test.each([
    [
      'batch job.json --queue redis://:hunter%402@HOST',
      1,
      /Cannot reach the queue at redis:\/\/127.0.0.1:\d+: .*ECONNREFUSED/,
    ],
    ['worker --root . --queue redis://me:hunter@HOST', 1, /Cannot reach the queue/],
    ['batch job.json --queue redis://:hunter/2#@HOST', 2, /percent-encoded/],
    ['batch job.json --queue redis://:hunter%@HOST', 2, /percent-encoded/],
    ['batch job.json --queue redis://HOST?password=hunter', 2, /--queue takes/],
    ['batch job.json --queue me:hunter@HOST', 2, /--queue takes/],
    ['batch job.json --queu=redis://:2/hunter@HOST', 2, /unknown option/],
    ['batch job.json --shard redis://:hunter@HOST', 2, /i from 1 to n/],
    ['batch redis://:hunter@HOST', 1, /Cannot read redis/],
    ['batch job.json --retries 1', 2, /need --queue/],
    ['worker --queue redis://:hunter@HOST', 2, /--root/],
    ['worker --queue redis://:hunter@HOST --root absent', 1, /Cannot read absent/],
  ])('is not in the error of %s', async (line, code, message) => {
    const { run, list } = workspace({ 'job.json': job({ out: 'a.tif' }) });
    const result = await run(line.replace('HOST', `127.0.0.1:${await freePort()}`));
    expect([result.code, result.stderr, list()]).toEqual([code, expect.stringMatching(message), ['job.json']]);
    expect(result.stdout + result.stderr).not.toMatch(/hunter|\n\s+at /);
  });
});
