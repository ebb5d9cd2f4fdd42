import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readGravityModel } from '../../support/readers.js';
import { header, indices, inPieces, sample, sampleText } from '../icgem-samples.js';

const read = (content, options) => readGravityModel(Buffer.from(content), options);
const refusal = (message, code = 'invalid-file') => ({ code, message: expect.stringMatching(message) });
const CLEAN = sample(4);
const expected = await read(CLEAN);

describe('a whole file', () => {
  test('gives its constants and coefficients, and 1 for an absent degree 0', () => {
    expect(expected).toMatchObject({ name: 'SAMPLE', gm: 3.986004415e14, radius: 6378136.3, tideSystem: 'zero-tide' });
    const { coefficients, lmax } = expected;
    expect([lmax, coefficients.get(0, 0), coefficients.get(1, 0), coefficients.get(1, -1)]).toEqual([4, 1, 0, 0]);
    for (const [degree, order] of indices(4)) {
      expect(coefficients.get(degree, order)).toBe(Number(sampleText(degree, order)));
      if (order > 0) expect(coefficients.get(degree, -order)).toBe(Number(sampleText(degree, -order)));
    }
  });

  test('needs neither standard deviations nor the last line break', async () => {
    expect(await read(sample(4, { sigmas: false }).trimEnd())).toEqual(await read(CLEAN, { sigmas: false }));
  });

  test('keeps a degree 0 that is given', async () => {
    expect((await read(`${header(0)}gfc 0 0 0.0 0.0\n`)).coefficients.get(0, 0)).toBe(0);
  });

  test.each(
    Object.entries({
      'with CRLF': CLEAN.replaceAll('\n', '\r\n'),
      'with CR': CLEAN.replaceAll('\n', '\r'),
      'with a byte-order mark': `\ufeff${CLEAN.slice(CLEAN.indexOf('product_type'))}`,
      'in UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'in big-endian UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'in Latin-1': Buffer.from(CLEAN, 'latin1'),
      'with tabs and indentation': CLEAN.replace(/ +/g, '\t').replace(/^/gm, '  '),
      'with blank lines and a DOS end mark': `${CLEAN.replaceAll('\n', '\n\n')}\x1a`,
      'with D exponents': CLEAN.replace(/(\d)e/gi, '$1D'),
      'in capitals': CLEAN.toUpperCase(),
      'with comments': `${CLEAN.replace('gfc 3 0', '# degree 3\ngfc 3 0')}CMMNT end\n`,
      'without the last line break': CLEAN.trimEnd(),
      'by order': sample(4, { byOrder: true }),
      'with look-alikes before begin_of_head': `max_degree 96\nradius 1\n${CLEAN}`,
      'with prose and no begin_of_head': CLEAN.replace('begin_of_head', 'radius and GM are those of the IERS'),
      'with other spellings': CLEAN.replace('earth_g', 'g').replace('zero_tide', 'zero-tide (IAG)'),
      'with product_name and junk keywords': CLEAN.replace('modelname', 'J2-DOT -26e10-12\nproduct_name'),
      gzipped: gzipSync(CLEAN),
      'gzipped twice': gzipSync(gzipSync(CLEAN)),
      'gzipped in two members': Buffer.concat([gzipSync(CLEAN.slice(0, 300)), gzipSync(CLEAN.slice(300))]),
    }),
  )('reads the same %s, in pieces of any size', async (_, content) => {
    for (const size of [1, 7, 2 ** 16]) {
      expect(await readGravityModel(inPieces(Buffer.from(content), size))).toEqual(expected);
    }
  });

  test('reads from every kind of source', async () => {
    const bytes = new TextEncoder().encode(CLEAN);
    for (const source of [bytes.buffer, new Blob([bytes]), new Blob([bytes]).stream(), Readable.from([bytes])]) {
      expect(await readGravityModel(source)).toEqual(expected);
    }
  });

  test('stops at lmax, and still checks the rest', async () => {
    expect((await read(CLEAN, { lmax: 2 })).coefficients).toEqual(expected.coefficients.copy({ lmax: 2 }));
    expect((await read(CLEAN, { lmax: 50 })).lmax).toBe(4);
    await expect(read(`${CLEAN}gfc 4 0 1e-11 0\n`, { lmax: 2 })).rejects.toThrow(/second time/);
  });

  test('normalises unnormalised coefficients', async () => {
    const rows = 'gfc 2 0 -1.08263e-3 0\ngfc 2 1 0 0\ngfc 2 2 1.5e-6 -9e-7\n';
    const { coefficients } = await read(header(2, { norm: 'unnormalized' }) + rows);
    expect(coefficients.get(2, 0)).toBeCloseTo(-1.08263e-3 / Math.sqrt(5), 18);
    expect(coefficients.get(2, -2)).toBeCloseTo(-9e-7 / Math.sqrt(5 / 12), 20);
  });

  test.each([false, true])('may stop at an order below its degree (by order: %s)', async (byOrder) => {
    const { coefficients } = await read(sample(185, { mmax: 179, byOrder }));
    expect([coefficients.get(185, 179), coefficients.get(185, 180)]).toEqual([Number(sampleText(185, 179)), 0]);
  });

  test('may leave out zeros if allowGaps says so', async () => {
    const text = `${header(4)}gfc 2 0 -4.8e-4 0\ngfc 4 0 5.4e-7 0\n`;
    await expect(read(text)).rejects.toMatchObject(refusal(/degree 3 and order 0.*allowGaps/));
    expect((await read(text, { allowGaps: true })).coefficients.get(4, 0)).toBe(5.4e-7);
  });
});

describe('a file that is cut off', () => {
  test.each([
    ['by degree', CLEAN],
    ['by order', sample(4, { byOrder: true })],
    ['without sigmas', sample(4, { sigmas: false })],
    ['in plain decimals', `${header(2)}gfc 2 0 -0.00048416 0.0\ngfc 2 1 0.0 0.00000001\ngfc 2 2 0.0 -0.00000140\n`],
  ])('is refused with a line, wherever the cut is: %s', async (_, text) => {
    for (let length = 1; length < text.length - 1; length++) {
      await expect(read(text.slice(0, length)), `${length}`).rejects.toThrow(/line \d+/i);
    }
  });

  test('is refused when an editor has added a line break, or a download has left zeros', async () => {
    const cut = CLEAN.slice(0, CLEAN.lastIndexOf('e-11'));
    await expect(read(`${cut}\n`)).rejects.toMatchObject(refusal(/^Line 21: the last row stops short/));
    await expect(read(`${cut}\0\0\0`)).rejects.toMatchObject(refusal(/^Line 21: the last row stops short/));
  });

  test('is refused when it is gzip', async () => {
    const packed = gzipSync(CLEAN);
    for (let length = 2; length < packed.length; length += length < packed.length - 12 ? 13 : 1) {
      await expect(read(packed.subarray(0, length))).rejects.toMatchObject(refusal(/gzip data are cut off/));
    }
    packed[packed.length - 6] ^= 1;
    await expect(read(packed)).rejects.toMatchObject(refusal(/gzip data are cut off or damaged/));
  });
});

describe('bad input', () => {
  const withRow = (row) => CLEAN.replace(/gfc 3 1 .*/, row);
  const withKeyword = (keywords) => sample(4, { keywords });

  test.each([
    [withRow('gfc 3 0 1e-9 0'), /^Line 14: degree 3 and order 0 appear a second time/],
    [withRow('gfc 3 1 NaN 0'), /^Line 14: the coefficient C .*"NaN"/],
    [withRow('gfc 3 1 NaN 0').replaceAll('\n', '\r\n'), /^Line 14: /],
    [withRow('gfc 3 1 0 1e999'), /^Line 14: the coefficient S /],
    [withRow('gfc 3 1 1,5e-9 0'), /^Line 14: .*decimal point/],
    [withRow('gfc 3 1 1e-9'), /^Line 14: the coefficient S is missing/],
    [withRow('gfc 5 1 0 0'), /^Line 14: degree 5 is above/],
    [withRow('gfc 3 4 0 0'), /^Line 14: order 4 is above/],
    [withRow('gfc 3 -1 0 0'), /^Line 14: the order must be a whole number/],
    [withRow('GRCOF2 3 1 0 0'), /^Line 14: .*"GRCOF2"/],
    [withRow(''), /without a row for degree 3 and order 1/],
    [sample(185, { mmax: 175, byOrder: true }), /without a row for degree 176 and order 176/],
    [withKeyword({ radius: undefined }), /^Line 8: .*without the keyword radius/],
    [withKeyword({ radius: '-1' }), /^Line 6: radius must be/],
    [withKeyword({ max_degree: '-4' }), /^Line 7: max_degree must be/],
    [withKeyword({ norm: 'schmidt' }), /^Line 9: norm must be/],
    [withKeyword({ product_type: 'weather' }), /^Line 3: product_type must be/],
    [withKeyword({ gravity_constant: '4.9e12' }), /^Line 9: .*contradicts line 5/],
    [CLEAN.replace('end_of_head', ''), /^Line 10: .*end_of_head/],
    ['', /empty/],
  ])('the cause and the line are named: %#', async (text, message) => {
    await expect(readGravityModel(inPieces(Buffer.from(text), 4099))).rejects.toMatchObject(refusal(message));
  });

  test.each([
    ['BZh9', /bzip2/],
    ['Not found\n', /neither in a known format/],
  ])('another format is named: %#', async (content, message) => {
    await expect(read(content)).rejects.toMatchObject(refusal(message, 'unsupported-format'));
  });

  test.each([
    [header(10801), 'gfc 2 0 0 0\n', /^Line 7: max_degree/],
    [header('9'.repeat(30)), 'gfc 2 0 0 0\n', /^Line 7: max_degree/],
    [header(4), 'x', /^Line 10: .*longer than 65536 bytes/],
    [header(4), '\n', /far more lines/],
    ['begin_of_head\n', 'text\n', /header is longer/],
  ])('an endless source is refused at a limit, and closed: %#', async (start, filling, message) => {
    let isClosed = false;
    const source = new ReadableStream({
      start: (controller) => controller.enqueue(Buffer.from(start)),
      pull: (controller) => controller.enqueue(Buffer.from(filling.repeat(1000))),
      cancel: () => {
        isClosed = true;
      },
    });
    await expect(readGravityModel(source)).rejects.toMatchObject(refusal(message, 'limit-exceeded'));
    expect(isClosed).toBe(true);
  });

  test('wrong arguments are named', async () => {
    await expect(readGravityModel('the text\nof a file')).rejects.toThrow(/bytes of a file/);
    await expect(readGravityModel(Readable.from(['text']))).rejects.toThrow(/Uint8Array/);
    await expect(read(CLEAN, { lmax: -1 })).rejects.toThrow(/lmax/);
  });

  test.each([
    ['plain', Buffer.from(CLEAN)],
    ['gzipped', gzipSync(CLEAN)],
  ])('a %s source that fails or stalls ends the call with the reason', async (_, bytes) => {
    const reason = new Error('connection lost');
    async function* source(then) {
      yield bytes.subarray(0, 100);
      await then();
    }
    await expect(readGravityModel(source(() => Promise.reject(reason)))).rejects.toBe(reason);
    const controller = new AbortController();
    const stall = () => new Promise(() => setTimeout(() => controller.abort(reason), 5));
    await expect(readGravityModel(source(stall), { signal: controller.signal })).rejects.toBe(reason);
  });
});
