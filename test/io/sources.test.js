import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { Zip, ZipDeflate, zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { writeTsh } from '../../src/io/coefficients/tsh.js';
import { read } from '../../src/io/index.js';
import { readGravityModel } from '../support/readers.js';
import { errorLike, randomCoefficients } from '../support/samples.js';
import { coefficientsIn, TABLE } from './format-samples.js';
import { inPieces, sample } from './icgem-samples.js';

const FILE = Buffer.from(sample(30));
const expected = await readGravityModel(FILE);

/** As archivers write that cannot seek: sizes and checksums follow the data. */
function streamedZip(files) {
  const pieces = [];
  const zip = new Zip((_, piece) => pieces.push(piece));
  for (const [name, bytes] of Object.entries(files)) {
    const member = new ZipDeflate(name);
    zip.add(member);
    member.push(bytes, true);
  }
  zip.end();
  return Buffer.concat(pieces);
}

describe('a zip archive', () => {
  const prose = Buffer.from('Some words\n');

  test.each([
    ['deflated', zipSync({ 'm.gfc': FILE })],
    ['stored', zipSync({ 'm.gfc': FILE }, { level: 0 })],
    ['streamed, with companions', streamedZip({ 'README.txt': prose, 'a/m.gfc': FILE, '__MACOSX/a/._m.gfc': prose })],
    ['of a gzip file', zipSync({ a: { 'm.gfc.gz': gzipSync(FILE) } })],
  ])('%s gives its one file', async (_, bytes) => {
    expect(await readGravityModel(inPieces(bytes, 999))).toEqual(expected);
  });

  test.each([prose, Buffer.from(sample(2))])('of several files asks which: %#', async (first) => {
    const bytes = zipSync({ 'a.txt': first, 'models/m.gfc': FILE });
    await expect(read(bytes)).rejects.toThrow(
      errorLike(expect, 'invalid-argument', /member.*"a.txt", "models\/m.gfc"/),
    );
    await expect(read(bytes, { member: 'b' })).rejects.toThrow(/has no "b"/);
    expect(await readGravityModel(bytes, { member: 'm.gfc' })).toEqual(expected);
  });

  test('that is cut off, or has one digit changed, is refused', async () => {
    const bytes = Buffer.from(zipSync({ 'm.gfc': FILE }, { level: 0 }));
    const damaged = errorLike(expect, 'invalid-file', /zip archive is cut off, damaged/);
    for (const length of [20, 3000, bytes.length - 60, bytes.length - 1]) {
      await expect(read(bytes.subarray(0, length))).rejects.toThrow(damaged);
    }
    bytes[bytes.indexOf('23456789')] += 1;
    await expect(read(bytes)).rejects.toThrow(damaged);
  });
});

test('unpacking stops at its limits', async () => {
  for (const bytes of [gzipSync(FILE), zipSync({ m: FILE })]) {
    await expect(read(bytes, { maxUnpackedBytes: 1000 })).rejects.toThrow(
      errorLike(expect, 'limit-exceeded', /1000 bytes/),
    );
  }
  const nested = [1, 2, 3, 4].reduce((bytes) => gzipSync(bytes), FILE);
  await expect(read(nested)).rejects.toThrow(errorLike(expect, 'limit-exceeded', /more than 3 times/));
});

test('a File names a table, and progress rises to 1', async () => {
  expect((await read(new File([gzipSync(TABLE)], 'shape.sh.gz'))).name).toBe('shape');
  const shares = [];
  await read(Buffer.from(sample(120)), { onProgress: (share) => shares.push(share) });
  expect([shares.length > 2, shares.at(-1), shares]).toEqual([true, 1, shares.toSorted((a, b) => a - b)]);
});

describe('a URL', () => {
  async function serve(handler) {
    const server = createServer(handler).listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    return `http://127.0.0.1:${server.address().port}/m.gfc.gz?key=secret`;
  }

  test('is read as text, as an object, or as a response', async () => {
    const url = await serve((_, response) => response.end(gzipSync(FILE)));
    for (const source of [url, new URL(url), await fetch(url)])
      expect(await readGravityModel(source)).toEqual(expected);
  });

  test('of a .tsh file is followed only to the degree that is wanted', async () => {
    const coefficients = randomCoefficients(100);
    const bytes = await writeTsh(coefficients);
    let closed;
    const url = await serve((_, response) => {
      closed = once(response, 'close');
      response.write(bytes.subarray(0, 2000));
    });
    expect(await coefficientsIn(url, { lmax: 10 })).toEqual(coefficients.copy({ lmax: 10 }));
    await closed;
  });

  test.each([
    [(_, response) => response.writeHead(404).end('Not found'), /m.gfc.gz: the server answered with status 404/],
    [(_, response) => response.write(FILE.subarray(0, 999), () => response.destroy()), /^Cannot download [^?]*$/],
  ])('that fails says so, without its query: %#', async (handler, message) => {
    await expect(read(await serve(handler))).rejects.toThrow(errorLike(expect, 'download-failed', message));
  });
});

test.each([
  ['<!DOCTYPE html>\n<html><body>Log in</body></html>\n', /web page/],
  ['version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 12\n', /git lfs pull/],
  ['MATLAB 7.3 MAT-file, Platform: GLNXA64', /MATLAB file/],
  ['BZh61AY&SY', /bzip2/],
  ['\x1f\x9d\x90', /compress/],
  ['\xd0\xcf\x11\xe0\xa1\xb1', /workbook/],
  [`PK\x03\x04${'\0'.repeat(26)}[Content_Types].xml`, /workbook/],
  [`${'model.gfc'.padEnd(257, '\0')}ustar`, /tar archive/],
])('what comes in place of data is named: %#', async (text, message) => {
  await expect(read(Buffer.from(text, 'latin1'))).rejects.toThrow(message);
});
