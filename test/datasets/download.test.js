import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { loadPublished } from '../../src/datasets/published-model.js';
import { cacheFolder, publish, sha256 } from './publisher.js';

/** A shape whose mean tells which file it came from. */
function shape(lmax) {
  const rows = [];
  for (let l = 0; l <= lmax; l++) for (let m = 0; m <= l; m++) rows.push(`${l} ${m} ${l === 0 ? lmax : 0.5} 0\n`);
  return Buffer.from(rows.join(''));
}
const FILES = Object.fromEntries([8, 2, 16, 4].map((lmax) => [`shape-${lmax}.txt`, shape(lmax)]));
const SMALLEST = FILES['shape-2.txt'];
const whole = (request, response) => response.end(FILES[request.url.split('?')[0].split('/').at(-1)]);
const failure = (text) => ({ code: 'download-failed', message: expect.stringContaining(text) });

async function setUp(answer = whole, contents = FILES) {
  const { origin, requests } = await publish(answer);
  const cache = cacheFolder();
  const files = Object.entries(contents).map(([fileName, bytes]) => {
    return { lmax: Number(/\d+/.exec(fileName)), fileName, url: `${origin}/${fileName}`, sha256: sha256(bytes) };
  });
  const model = { title: 'Test', kind: 'shape', files, layout: { format: 'shtools' } };
  const load = async (options) => {
    const coefficients = await loadPublished(model, { cache, ...options });
    return { lmax: coefficients.lmax, from: coefficients.get(0, 0) };
  };
  return { origin, requests, cache, files, load };
}

/** Promises all of `bytes`, and breaks the connection once the client has had `count` of them. */
function cut(response, bytes, count, status = 200) {
  response.writeHead(status, { 'Content-Length': bytes.length }).write(bytes.subarray(0, count));
  return () => setImmediate(() => response.destroy());
}

test('the coarsest file that will do is fetched once, and any finer one in the cache is reused', async () => {
  const { load, requests, cache } = await setUp();
  expect(await load({ lmax: 5 })).toEqual({ lmax: 5, from: 8 });
  expect(await load({ lmax: 8, offline: true })).toEqual({ lmax: 8, from: 8 });
  expect(await load()).toEqual({ lmax: 2, from: 8 });
  expect(await load({ lmax: 99 })).toEqual({ lmax: 16, from: 16 });
  expect(await load({ lmax: 3 })).toEqual({ lmax: 3, from: 8 });
  expect(requests).toEqual(['/shape-8.txt', '/shape-16.txt']);
  expect(readdirSync(cache).sort()).toEqual(['shape-16.txt', 'shape-8.txt']);
});

test('progress rises to 1 over download and reading', async () => {
  const [fractions, downloads] = [[], []];
  await (await setUp()).load({
    onProgress: (value) => fractions.push(value),
    onDownload: (one) => downloads.push(one),
  });
  expect(downloads.at(-1)).toEqual({ fileName: 'shape-2.txt', received: SMALLEST.length, total: SMALLEST.length });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions.includes(0.5), fractions.at(-1)]).toEqual([true, 1]);
});

test.each([
  ['other bytes', (_, response) => response.end('<html>Sign in</html>'), 'not the published'],
  ['a short file', (_, response) => response.end(SMALLEST.subarray(0, 20)), 'not the published'],
  ['an error', (_, response) => response.writeHead(503).end(), 'status 503'],
  ['nothing', (request) => request.destroy(), 'no connection'],
  ['an enormous file', (_, response) => response.writeHead(200, { 'Content-Length': 2 ** 40 }).write('0'), '2 GiB'],
])('a server that sends %s leaves nothing in the cache', async (_, answer, text) => {
  const { load, cache } = await setUp(answer);
  await expect(load()).rejects.toMatchObject(failure(text));
  expect(readdirSync(cache)).toEqual([]);
});

test.each([true, false])('a cut connection is taken up again (ranges: %s)', async (knowsRanges) => {
  let breakOff;
  const { load, requests, cache } = await setUp((request, response, count) => {
    const start = Number(/\d+/.exec(request.headers.range));
    const [status, rest] = knowsRanges && start > 0 ? [206, SMALLEST.subarray(start)] : [200, SMALLEST];
    if (count === 3) response.writeHead(status).end(rest);
    else breakOff = cut(response, rest, 10 * count, status);
  });
  expect(await load({ onDownload: () => breakOff() })).toEqual({ lmax: 2, from: 2 });
  expect([requests.length, readFileSync(join(cache, 'shape-2.txt'))]).toEqual([3, SMALLEST]);
});

test('a connection that always breaks at one place is given up', async () => {
  let breakOff;
  const { load, requests, cache } = await setUp((_, response) => {
    breakOff = cut(response, SMALLEST, 10);
  });
  await expect(load({ onDownload: () => breakOff() })).rejects.toMatchObject(failure('broke after 10 bytes'));
  expect([requests.length, readdirSync(cache)]).toEqual([2, []]);
});

test('an abort ends a stalled download with its reason, and leaves nothing', async () => {
  const { load, cache } = await setUp((_, response) => cut(response, SMALLEST, 10));
  const controller = new AbortController();
  const onDownload = () => setImmediate(() => controller.abort('enough'));
  await expect(load({ signal: controller.signal, onDownload })).rejects.toBe('enough');
  expect(readdirSync(cache)).toEqual([]);
});

test('a damaged file in the cache is never read, and is replaced', async () => {
  const { load, cache, requests } = await setUp();
  writeFileSync(join(cache, 'shape-2.txt'), SMALLEST.toString().replace('0 0 2', '0 0 7'));
  await expect(load({ offline: true })).rejects.toMatchObject(failure('is not the published file'));
  expect(requests).toEqual([]);
  expect(await load()).toEqual({ lmax: 2, from: 2 });
});

test('a file that cannot be fetched can be put into the cache by hand', async () => {
  const { load, cache, files, origin } = await setUp();
  files[1].url = origin.replace('http', 'ftp');
  const path = join(cache, 'shape-2.txt');
  await expect(load()).rejects.toMatchObject(failure(`keep it as ${path}`));
  writeFileSync(path, SMALLEST);
  expect(await load()).toEqual({ lmax: 2, from: 2 });
});

test('a mirror stands in for the publisher, and its secrets stay out of errors', async () => {
  const { load, requests } = await setUp();
  const mirror = await publish(whole);
  await load({ mirror: `${mirror.origin}/models?key=1` });
  expect([requests, mirror.requests]).toEqual([[], ['/models/shape-2.txt?key=1']]);
  const error = await load({ lmax: 4, mirror: `${mirror.origin.replace('//', '//me:secret@')}?secret` }).catch(
    (e) => e,
  );
  expect([error.code, error.message.includes('secret')]).toEqual(['download-failed', false]);
  await expect(load({ mirror: 'models' })).rejects.toMatchObject({ code: 'invalid-argument' });
});

test('calls at once all get the model, and clear away only abandoned drafts', async () => {
  const { load, cache } = await setUp();
  for (const name of ['.tesseral-0a.tmp', '.tesseral-0b.tmp', 'mine.txt']) writeFileSync(join(cache, name), '');
  for (const name of ['.tesseral-0a.tmp', 'mine.txt']) utimesSync(join(cache, name), 0, 0);
  expect(await Promise.all([load(), load(), load()])).toEqual(Array(3).fill({ lmax: 2, from: 2 }));
  expect(readdirSync(cache).sort()).toEqual(['.tesseral-0b.tmp', 'mine.txt', 'shape-2.txt']);
});

test('a cache that cannot be written is named before anything is fetched', async () => {
  const { load, cache, requests } = await setUp();
  writeFileSync(join(cache, 'file'), '');
  await expect(load({ cache: join(cache, 'file', 'models') })).rejects.toMatchObject({ code: 'file-system' });
  expect(requests).toEqual([]);
});

test.each([
  ['shape-90.gz', gzipSync(shape(90))],
  ['shape-90.zip', zipSync({ 'shape.dat': shape(90) })],
])('%s is unpacked, whole or as far as it is needed', async (name, bytes) => {
  const { load } = await setUp((_, response) => response.end(bytes), { [name]: bytes });
  expect([await load({ lmax: 1 }), await load()]).toEqual([1, 90].map((lmax) => ({ lmax, from: 90 })));
});
