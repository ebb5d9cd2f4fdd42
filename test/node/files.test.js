import {
  chmodSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { read, readField, readPointTable } from '../../src/io/index.js';
import { writeFileAtomically, writeFilesAtomically } from '../../src/node/atomic-write.js';
import { spool } from '../../src/node/spool.js';
import { sample } from '../io/icgem-samples.js';
import { readGravityModel } from '../support/readers.js';

let folder;
let path;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'tesseral-files-'));
  path = join(folder, 'result');
  writeFileSync(path, 'old');
});
afterEach(() => rmSync(folder, { recursive: true }));

const contents = () =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

async function* failing() {
  yield 'the first half';
  throw new Error('no second half');
}

describe('writeFileAtomically', () => {
  test('writes text, bytes and pieces', async () => {
    await writeFileAtomically(path, 'é');
    await writeFileAtomically(pathToFileURL(`${path}2`), Uint8Array.of(0, 65, 66).subarray(1));
    await writeFileAtomically(`${path}3`, ['a', Uint8Array.of(98), 'c']);
    expect(contents()).toEqual({ result: 'é', result2: 'AB', result3: 'abc' });
  });

  test('a failure in any file of a set changes none', async () => {
    const files = [
      { path, content: 'new' },
      { path: `${path}2`, content: failing() },
    ];
    await expect(writeFilesAtomically(files)).rejects.toThrow('no second half');
    expect(contents()).toEqual({ result: 'old' });
  });

  test('the draft is gone as soon as abort returns', async () => {
    const controller = new AbortController();
    const counts = [];
    function* content() {
      yield 'some';
      counts.push(readdirSync(folder).length);
      controller.abort(new Error('stop'));
      counts.push(readdirSync(folder).length);
    }
    await expect(writeFileAtomically(path, content(), controller)).rejects.toThrow('stop');
    expect(counts).toEqual([2, 1]);
    expect(contents()).toEqual({ result: 'old' });
  });

  test('keeps a link and the permissions', async () => {
    chmodSync(path, 0o600);
    symlinkSync(path, `${path}-link`);
    await writeFileAtomically(`${path}-link`, 'new');
    expect(lstatSync(`${path}-link`).isSymbolicLink()).toBe(true);
    expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', 0o600]);
  });

  test('names the cause', async () => {
    await expect(writeFileAtomically(folder, '')).rejects.toThrow(/it is a folder/);
    await expect(writeFileAtomically(join(folder, 'no/file'), '')).rejects.toThrow(/the folder .*no does not exist/);
    await expect(writeFileAtomically(join(path, 'file'), '')).rejects.toMatchObject({ code: 'file-system' });
    await expect(writeFileAtomically(path, 42)).rejects.toThrow(/text or bytes, but is 42/);
    expect(contents()).toEqual({ result: 'old' });
  });
});

describe.each([4, 1000])('spool with room for %i bytes', (limit) => {
  test('passes on everything in order', async () => {
    const pieces = ['one é ', 'two ', 'three ', 'x'];
    const received = [];
    for await (const piece of spool(pieces, limit)) received.push(Buffer.from(piece));
    expect(Buffer.concat(received).toString()).toBe(pieces.join(''));
  });

  test('passes on nothing after a failure', async () => {
    await expect(spool(failing(), limit).next()).rejects.toThrow('no second half');
  });
});

describe('a path is a source', () => {
  test('as text and as a file: URL, with progress', async () => {
    const odd = join(folder, 'a b#%20:c.gfc');
    writeFileSync(odd, sample(3));
    const expected = await readGravityModel(Buffer.from(sample(3)));
    for (const source of [odd, pathToFileURL(odd), pathToFileURL(odd).href]) {
      const fractions = [];
      expect((await read(source, { onProgress: (fraction) => fractions.push(fraction) })).model).toEqual(expected);
      expect(fractions.at(-1)).toBe(1);
      expect(await readGravityModel(source)).toEqual(expected);
    }
  });

  test('for grids and points too', async () => {
    writeFileSync(path, 'lat,lon,depth\n1,0,5\n1,1,6\n0,0,7\n0,1,8\n');
    expect([...(await readField(path)).values]).toEqual([5, 6, 7, 8]);
    const latitudes = [];
    for await (const { positions } of (await readPointTable(path)).batches) latitudes.push(...positions.lat);
    expect(latitudes).toEqual([1, 1, 0, 0]);
  });

  test('which errors name once', async () => {
    writeFileSync(path, '0 0 1 0\n');
    for (const reading of [() => read(path, { kind: 'gravity-model' }), () => readGravityModel(path)]) {
      await expect(reading()).rejects.toThrow(`${path}: The file does not state`);
    }
    await expect(read(folder)).rejects.toMatchObject({ message: `Cannot read ${folder}: it is a folder.` });
    await expect(read(`${path}2`)).rejects.toMatchObject({ code: 'file-system' });
    await expect(read('ftp://127.0.0.1/model.gfc')).rejects.toThrow(/an http or https URL/);
  });
});
