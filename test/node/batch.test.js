import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blocksOf, listTiles } from '../../src/gis/tiles/pyramid.js';
import { tilesAround } from '../../src/gis/tiles/scheme.js';
import { listDates } from '../../src/node/batch/date-series.js';
import { runLocally } from '../../src/node/batch/local.js';
import { fromMessage, toMessage } from '../../src/node/batch/message.js';
import { performTask } from '../../src/node/batch/perform.js';
import { parseQueueAddress, withoutPassword } from '../../src/node/batch/queue-address.js';
import { Roots } from '../../src/node/batch/roots.js';
import { isInShard } from '../../src/node/batch/shard.js';
import { cutIntoBlocks, outputsOf, placeOf } from '../../src/node/batch/task.js';
import { workspace } from '../cli/command.js';

const taskAt = (out, more) => ({ command: 'grid', settings: {}, inputs: {}, sha256: {}, out, ...more });
const giving = (content) => async () => async () => content;

describe('splitting', () => {
  test('each item is in one shard, and shards differ by one item at most', () => {
    fc.assert(
      fc.property(fc.nat(200), fc.integer({ min: 1, max: 20 }), (length, count) => {
        const items = [...Array(length).keys()];
        const shards = [...Array(count).keys()].map((n) => items.filter((i) => isInShard(i, { index: n + 1, count })));
        expect(shards.flat().sort((first, second) => first - second)).toEqual(items);
        expect(shards.filter((shard) => Math.abs(shard.length - length / count) >= 1)).toEqual([]);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  test('two shards share both kinds of a list that alternates', () => {
    expect([0, 1, 2, 3, 4, 5, 6, 7].filter((item) => isInShard(item, { index: 1, count: 2 }))).toEqual([0, 3, 4, 7]);
  });

  test('blocks hold each tile of a pyramid once, also across the antimeridian', () => {
    const degrees = (max) => fc.integer({ min: -max, max });
    const scheme = fc.constantFrom('mercator', 'geographic');
    fc.assert(
      fc.property(scheme, degrees(180), degrees(180), degrees(40), (scheme, west, east, south) => {
        const pyramid = { minZoom: 0, maxZoom: 6, region: { west, east, south, north: south + 50 } };
        const tasks = blocksOf(scheme, pyramid)
          .flatMap((level) => [...cutIntoBlocks(level, tilesAround(scheme, level.z))])
          .map((block) => ({ command: 'tiles', out: '', block }));
        const names = tasks.flatMap(outputsOf).map(({ name }) => name);
        const expected = [...listTiles({ scheme }, pyramid)].map(({ z, x, y }) => `${z}/${x}/${y}.png`);
        expect(names.sort().join()).toBe(expected.sort().join());
        expect(new Set(tasks.map((task) => placeOf(task).name)).size).toBe(tasks.length);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test.each([
    ['2020-01-31', '2020-04-30', '1 month', ['2020-01-31', '2020-02-29', '2020-03-31', '2020-04-30']],
    ['2019-12-25', '2020-01-20', '10 days', ['2019-12-25', '2020-01-04', '2020-01-14']],
    [1990, 2000, '5 years', ['1990-01-01', '1995-01-01', '2000-01-01']],
    ['2020-02-29T12:00', '2021-03-01', '1 year', ['2020-02-29T12:00:00Z', '2021-02-28T12:00:00Z']],
  ])('from %s to %s every %s', (from, to, every, dates) => {
    expect(listDates('dates[0]', { from, to, every })).toEqual(dates);
  });
});

describe('a task', () => {
  test('that is done twice at once ends well twice', async () => {
    const { folder, read } = workspace();
    const task = taskAt(join(folder, 'a.csv'));
    let other;
    async function* slowly() {
      yield 'same ';
      other = await performTask(task, giving('same bytes'), {});
      yield 'bytes';
    }
    expect([await performTask(task, giving(slowly()), {}), other]).toEqual(['done', 'done']);
    expect([read('a.csv'), readdirSync(join(folder, '.tesseral'))]).toEqual(['same bytes', ['a.csv.json']]);
  });

  test('removes old drafts before it starts, and young ones when it has ended', async () => {
    const { folder } = workspace();
    const attempts = join(folder, '.tesseral/a.csv.drafts');
    for (const name of ['old', 'young']) {
      mkdirSync(join(attempts, name), { recursive: true });
      writeFileSync(join(attempts, name, 'draft'), 'half');
    }
    for (const path of ['old/draft', 'old', 'young']) utimesSync(join(attempts, path), 1000, 1000);
    const look = async () => async () => ['old', 'young'].filter((name) => existsSync(join(attempts, name))).join();
    await performTask(taskAt(join(folder, 'a.csv')), look, {});
    expect([readFileSync(join(folder, 'a.csv'), 'utf8'), existsSync(attempts)]).toEqual(['young', false]);
  });

  test('that is aborted has cleared up by the time that the signal returns', async () => {
    const { folder } = workspace();
    const controller = new AbortController();
    let left;
    async function* aborting() {
      yield 'half';
      controller.abort();
      left = readdirSync(folder, { recursive: true });
    }
    const task = taskAt(join(folder, 'a.csv'));
    await expect(performTask(task, giving(aborting()), { signal: controller.signal })).rejects.toThrow(/abort/);
    expect(left).toEqual(['.tesseral']);
  });

  test('that finds the disk full names its file, keeps the old one, and ends the run', async () => {
    const { folder, read } = workspace({ 'a.csv': 'old' });
    async function* filling() {
      yield 'half';
      throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', errno: -constants.errno.ENOSPC });
    }
    const outcomes = [];
    const observer = { onOutcome: (_, outcome) => outcomes.push(outcome), onProgress() {} };
    await runLocally([taskAt(join(folder, 'a.csv')), taskAt(join(folder, 'b.csv'))], giving(filling()), observer);
    const message = `Cannot write ${join(folder, 'a.csv')}: no space left on device.`;
    expect(outcomes).toEqual([{ status: 'failed', message }]);
    expect([read('a.csv'), readdirSync(folder, { recursive: true }).sort()]).toEqual(['old', ['.tesseral', 'a.csv']]);
  });
});

describe("a worker's folders", () => {
  function folders() {
    const { folder } = workspace({ 'secret.gfc': 'secret' });
    for (const name of ['root', 'root-2', 'models']) mkdirSync(join(folder, name));
    const at = (path) => join(folder, path);
    return { at, roots: new Roots([at('root'), at('models')]) };
  }
  const stored = () => JSON.parse(readFileSync(new URL('../fixtures/batch-1/message.json', import.meta.url)));

  test('a stored task of format 1 is understood, and is what is sent', () => {
    const { at, roots } = folders();
    const task = fromMessage(stored(), roots);
    expect(task).toEqual({
      command: 'tiles',
      settings: { quantity: 'geoid', minus: 'egm96', zeroDegreeTerm: false },
      inputs: { model: at('models/months/may.gfc') },
      sha256: { model: 'ab'.repeat(32) },
      out: at('root/tiles/may'),
      block: { z: 5, x: 16, y: 0, columns: 16, rows: 3 },
    });
    expect(toMessage(task, roots)).toEqual(stored());
  });

  test.each([
    [{ out: { root: 0, path: '../x' } }, /leads outside/],
    [{ out: { root: 0, path: '../root-2/x' } }, /leads outside/],
    [{ out: { root: 0, path: 'up/new/x' } }, /leads outside/],
    [{ inputs: { model: { root: 0, path: 'link.gfc' } } }, /leads outside/],
    [{ out: { root: 2, path: 'x' } }, /--root number 3/],
    [{ settings: { minus: '../secret.gfc' } }, /damaged/],
    [{ block: { z: '../..', x: 0, y: 0, columns: 1, rows: 1 } }, /damaged/],
    [{ block: { z: 9, x: 0, y: 0, columns: 1e9, rows: 1 } }, /damaged/],
    [{ inputs: null }, /damaged/],
    [{ version: 2 }, /format that this worker does not know/],
  ])('%j is refused', (change, message) => {
    const { at, roots } = folders();
    symlinkSync(at(''), at('root/up'));
    symlinkSync(at('secret.gfc'), at('root/link.gfc'));
    expect(() => fromMessage({ ...stored(), ...change }, roots)).toThrow(message);
  });

  test('an absolute path is refused, and a link into another root is followed', () => {
    const { at, roots } = folders();
    expect(() => roots.toLocal({ root: 0, path: at('secret.gfc') })).toThrow(/leads outside/);
    symlinkSync(at('models'), at('root/linked'));
    expect(roots.toLocal({ root: 0, path: 'linked/a.gfc' })).toBe(at('root/linked/a.gfc'));
  });

  test.each(['tiles/.tesseral', 'tiles/0'])('nothing is written through a link at %s', async (link) => {
    const { at, roots } = folders();
    mkdirSync(at('root/tiles'));
    symlinkSync(at('root-2'), at(`root/${link}`));
    const task = taskAt(at('root/tiles'), { command: 'tiles', block: { z: 0, x: 0, y: 0, columns: 1, rows: 1 } });
    await expect(performTask(task, giving('tile'), { guard: roots.guard })).rejects.toThrow(/leads outside/);
    expect(readdirSync(at('root-2'))).toEqual([]);
  });

  test('nor into a folder outside whose file is a link that leads back in', async () => {
    const { at, roots } = folders();
    mkdirSync(at('root/0'));
    writeFileSync(at('root/inside'), 'inside');
    symlinkSync(at('root-2'), at('root/0/0'));
    symlinkSync(at('root/inside'), at('root-2/0.png'));
    const task = taskAt(at('root'), { command: 'tiles', block: { z: 0, x: 0, y: 0, columns: 1, rows: 1 } });
    await expect(performTask(task, giving('tile'), { guard: roots.guard })).rejects.toThrow(/leads outside/);
    expect(readFileSync(at('root-2/0.png'), 'utf8')).toBe('inside');
  });
});

describe('the address of a queue', () => {
  test.each([
    ['redis://db', undefined, { title: 'redis://db', host: 'db', port: 6379, db: 0, password: undefined }],
    ['rediss://me:p%40ss@db:7/3', 'other', { title: 'rediss://db:7/3', username: 'me', password: 'p@ss', db: 3 }],
    ['redis://:p@ss@[::1]:7', undefined, { host: '::1', username: undefined, password: 'p@ss', isSecure: false }],
    ['redis://lone@db', undefined, { title: 'redis://db', password: 'lone' }],
    ['redis://me@db', 'given', { username: 'me', password: 'given' }],
  ])('%s', (url, fallback, address) => {
    expect(parseQueueAddress(url, fallback)).toMatchObject(address);
  });

  test('what a server says loses the password in every spelling', () => {
    const address = parseQueueAddress('redis://:a%22b%2Fc@db');
    expect(withoutPassword('a"b/c a%22b%2Fc a\\"b/c', address)).toBe('*** *** ***');
    const echo = "ERR unknown command 'auth', with args beginning with: 'a\"b";
    expect(withoutPassword(echo, address)).toBe("ERR unknown command 'auth'");
  });
});
