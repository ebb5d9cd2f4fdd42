import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatCsv } from '../../src/io/points/csv.js';
import { readPointTable } from '../../src/io/points/point-table.js';

async function read(content, { chunkSize = 2 ** 16, ...options } = {}) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += chunkSize) yield bytes.subarray(start, start + chunkSize);
  }
  const { names, batches } = await readPointTable(chunks(), options);
  const table = { names, rows: [], lat: [], lon: [], height: [], lines: [] };
  for await (const batch of batches)
    for (const key of Object.keys(table).slice(1)) table[key].push(...(batch[key] ?? batch.positions[key]));
  return table;
}

const CLEAN = 'name,lat,lon,height\nMünchen €,48.1,11.6,520\n"a, ""b""",-33.9,-70.7,1234.5\n';
const EXPECTED = {
  names: ['name', 'lat', 'lon', 'height'],
  rows: [
    ['München €', '48.1', '11.6', '520'],
    ['a, "b"', '-33.9', '-70.7', '1234.5'],
  ],
  lat: [48.1, -33.9],
  lon: [11.6, -70.7],
  height: [520, 1234.5],
};
const SEMICOLONS = 'name;lat;lon;height\nMünchen €;48,1;11,6;520\n"a, ""b""";-33,9;-70,7;1234,5\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a table as people save it', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'UTF-8 with a mark': `\ufeff${CLEAN}`,
      'UTF-16LE': utf16(`\ufeff${CLEAN}`),
      'UTF-16BE': utf16(`\ufeff${CLEAN}`).swap16(),
      'UTF-16LE without a mark': utf16(CLEAN),
      'UTF-16BE without a mark': utf16(CLEAN).swap16(),
      'Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'mixed line ends': CLEAN.replace('\n', '\r\n'),
      'no last line end': CLEAN.trimEnd(),
      'Ctrl-Z': `${CLEAN}\x1a`,
      'semicolons and decimal commas': SEMICOLONS,
      "Excel's sep= line": `sep=;\n${SEMICOLONS}`,
      'tabs and decimal commas': SEMICOLONS.replaceAll(';', '\t'),
      'grouped thousands': SEMICOLONS.replace('1234,5', '1.234,5'),
      'grouped by spaces': SEMICOLONS.replace('1234,5', '1\u202f234,5'),
      'grouped by commas': CLEAN.replace('1234.5', '"1,234.5"'),
      'titles and blank rows': `Points by lat and lon,,,\n"5 inch\n\n${CLEAN.replace('520\n', '520\n,,,\n \n')}\n`,
      'a typographic minus, a degree sign and padding': CLEAN.replace('-33.9', ' −33.9° '),
      'trailing separators': CLEAN.replace('520', '520,,'),
    }),
  )('%s', async (_, content) => {
    for (const chunkSize of [1, 2, 3, 1000]) expect(await read(content, { chunkSize })).toMatchObject(EXPECTED);
  });

  test.each([
    'Height,LONGITUDE,Latitude\n3,2,1',
    'height_m,lng,LAT\n3,2,1',
    'Ellipsoidal height [m], Long (°E), Lat (deg N)\n3, 2, 1',
    'height_ft,height,lon,lat,lat_error,long name\n9,3,2,1,9,x',
    '# lat   lon  height\n  1.0  2e0  0.3D+01\n',
  ])('finds the coordinates in %j', async (content) => {
    expect(await read(content)).toMatchObject({ lat: [1], lon: [2], height: [3] });
  });

  test('says when it assumes a code page, even far into the file, and takes another on request', async () => {
    const bytes = Buffer.from(`lat,lon,name\n${'1,2,x\n'.repeat(20000)}1,2,\xcc\xe8\xf0\n`, 'latin1');
    const assumed = [];
    const onWarning = (message) => assumed.push(message);
    expect((await read(bytes, { onWarning })).rows.at(-1)[2]).toBe('Ìèð');
    expect((await read(bytes, { onWarning, encoding: 'windows-1251' })).rows.at(-1)[2]).toBe('Мир');
    expect(assumed).toEqual(['The text is not UTF-8, and is read as windows-1252.']);
  });

  test('reads 1,234 and 1.234 by the mark of the other coordinates', async () => {
    expect((await read('lat;lon;height\n1,5;2;1,234\n')).height).toEqual([1.234]);
    expect((await read('lat;lon;height\n1.5;2;1.234\n')).height).toEqual([1.234]);
  });

  test('leaves gaps in heights alone when they are not needed', async () => {
    expect((await read('lat,lon,height\n1,2,n/a\n3,4', { ignoreHeight: true })).rows).toEqual([
      ['1', '2', 'n/a'],
      ['3', '4', ''],
    ]);
  });

  test('any text passes through, wherever chunks and batches end', async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab ,;"\n\té😀') });
    const property = fc.asyncProperty(
      fc.array(cell, { minLength: 1 }),
      fc.integer({ min: 50, max: 99 }),
      async (cells, chunkSize) => {
        // The long first row carries the rest past what is read in search of the header.
        const rows = ['x'.repeat(2 ** 16), ...cells].map((text, index) => [`${index}`, '-1.5', text]);
        const table = await read(formatCsv([['lat', 'lon', 'note'], ...rows]), { chunkSize, batchSize: 3 });
        expect(table.rows).toEqual(rows);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test('hands on batches before the source has ended', async () => {
    async function* endless() {
      yield Buffer.from('lat,lon\n');
      for (;;) yield Buffer.from('1,2\n'.repeat(1000));
    }
    const { batches } = await readPointTable(endless(), { batchSize: 100 });
    expect((await batches.next()).value.rows).toHaveLength(100);
  });
});

test.each([
  ['', /empty/],
  ['48.1,11.6\n', /No row names a latitude/],
  ['lat,latitude,lon\n', /Line 1: both "lat" and "latitude"/],
  ['lat,lon,height (ft)\n', /"height \(ft\)" must be in metres/],
  ['lat_rad,lon_rad\n', /"lat_rad" must be in degrees/],
  ['lat,lon (°W)\n', /must be in degrees east/],
  ['title\n\nlat,lon,note\n1,2,"a\nb"\n91,0,c\n', /Line 6: the latitude 91 is outside/],
  ['lat,lon\n1,500000\n', /Line 2: the longitude 500000/],
  ['lat,lon\n1,\n', /Line 2: the longitude is missing/],
  ['lat,lon,height\n1,2,\n', /Line 2: the height is missing/],
  ['lat,lon\nNaN,2\n', /Line 2: the latitude "NaN" is not a number/],
  ['lat,lon\n0x10,2\n', /not a number/],
  ['lat,lon,height\n1,2,1e999\n', /not a number/],
  ['lat,lon\n48,1,11,6\n', /Line 2: the row has 4 cells and the header 2/],
  ['lat;lon;height\n1,5;2,5;1.234\n', /Line 2: the height "1.234" could be 1.234 or 1234/],
  ['lat,lon,height\n1.5,2.5,"1,234"\n', /could be 1.234 or 1234/],
  ['lat,lon,note\n1,2,x\n3,4,"open\n5,6,y\n', /Line 3: a quoted cell is not closed/],
  ['PK\x03\x04 and so on', /workbook/],
])('refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toMatchObject({ name: 'TesseralError', message: expect.stringMatching(message) });
});

test('refuses a row without end', async () => {
  await expect(read(`lat,lon\n1,"${'2\n'.repeat(2 ** 20)}`)).rejects.toThrow(/Line 2: the row is longer/);
});

test('formatCsv disarms formulas and leaves numbers alone', () => {
  const harmless = ['-1.5', '+2', '-1e-7', '-', 'a=b', -3e-9];
  expect(formatCsv([harmless])).toBe('-1.5,+2,-1e-7,-,a=b,-3e-9\n');
  for (const formula of ['=1+1', '@SUM(A1)', '-1+A1', '+A1', '\t=A1', '=1\n+2']) {
    expect(formatCsv([[formula]])).toBe(`"'${formula}"\n`);
  }
});
