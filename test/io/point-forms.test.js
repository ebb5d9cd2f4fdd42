// Positions and dates in other forms than decimal degrees in named columns.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readPointTable } from '../../src/io/points/index.js';
import { inPieces } from './icgem-samples.js';

async function read(content, options) {
  const { batches, ...table } = await readPointTable(inPieces(Buffer.from(content), 7), options);
  const all = [];
  for await (const batch of batches) all.push(batch);
  return { ...table, ...all[0], ...all[0]?.positions };
}

const refusal = (message) => ({ name: 'TesseralError', message: expect.stringMatching(message) });

describe('degrees, minutes and seconds', () => {
  test.each([
    '33°51′36″S;0°30′W',
    `33° 51' 36" S;W 0° 30.0'`,
    "S33º51’36’’;-0°30'",
    `33d51'36.000"S;0d30'W`,
    '33d51m36sS;-0d30m00s',
    '-33:51:36;−0:30',
    '33 51 36,0 S;0 30 W',
    '33-51-36S;000-30-00W',
    '33°51,6′ s;0,5° w',
    '33.86S;W0.5',
  ])('%s', async (row) => {
    expect(await read(`lat;lon\n${row}\n`)).toMatchObject({ lat: [-33.86], lon: [-0.5], rows: [['-33.86', '-0.5']] });
  });

  test('are counted in seconds', async () => {
    const property = fc.asyncProperty(fc.integer({ min: 0, max: 648_000 }), async (seconds) => {
      const cell = `${Math.floor(seconds / 3600)}°${Math.floor(seconds / 60) % 60}'${seconds % 60}"E`;
      expect((await read(`lat,lon\n0,${cell}`)).lon).toEqual([seconds / 3600]);
    });
    await fc.assert(property, { seed: 6, numRuns: 50 });
  });

  test.each([
    ['lat,lon\n11°30′E,48°N', /Line 2: the latitude.*wrong hemisphere.*swapped/],
    ['lat,lon\n-33°S,0', /Line 2: the latitude "-33°S" is not a number/],
    ['lat,lon\n33°60′,0', /not a number/],
    ['lat,lon\n33.5°30′,0', /not a number/],
    ['lat,lon\n33d51m36S,0', /not a number/],
    ['lat,lon\n10-20,0', /not a number/],
    ['lat,lon\n0,11°30′O', /not a number/],
    ['lat,lon\n90°0′1″N,0', /outside -90 to 90/],
    ['lat_dms,lon_dms\n33.5136,0', /packed minutes and seconds/],
    ['lat_deg,lat_min,lon_deg,lon_min\n33,51,0,30', /"lat_deg" seems to go on in "lat_min"/],
    ['lat,N/S,lon,E/W\n33,S,1,W', /"lat" seems to go on in "N\/S"/],
  ])('%j is refused', async (text, message) => {
    await expect(read(text)).rejects.toMatchObject(refusal(message));
  });
});

describe('GeoJSON', () => {
  const feature = (coordinates, properties, type = 'Point') => ({
    type: 'Feature',
    properties,
    geometry: { type, coordinates },
  });
  const FEATURES = [
    feature([11.6, 48.1, 520], { name: 'München' }),
    feature([-70.7, -33.9, 1.234], { name: null, tags: [1] }),
  ];
  const collection = (features, more) => JSON.stringify({ features, type: 'FeatureCollection', ...more });

  test.each(
    Object.entries({
      'one line': collection(FEATURES),
      indented: JSON.stringify(JSON.parse(collection(FEATURES)), null, 2).replaceAll('\n', '\r\n'),
      'UTF-16': Buffer.from(`\ufeff${collection(FEATURES)}`, 'utf16le'),
      gzipped: gzipSync(collection(FEATURES)),
      'a named system': collection(FEATURES, { crs: { properties: { name: 'urn:ogc:def:crs:OGC:1.3:CRS84' } } }),
      'a feature on each line': FEATURES.map((each) => `${JSON.stringify(each)}\n`).join(''),
      'a sequence': FEATURES.map((each) => `\x1e${JSON.stringify(each)}\n`).join(''),
    }),
  )('%s', async (_, content) => {
    expect(await read(content)).toMatchObject({
      names: ['name', 'tags', 'lat', 'lon', 'height'],
      rows: [
        ['München', '', '48.1', '11.6', '520'],
        ['', '[1]', '-33.9', '-70.7', '1.234'],
      ],
      lat: [48.1, -33.9],
      lon: [11.6, -70.7],
      height: [520, 1.234],
    });
  });

  test('the geometry wins over properties of the same name, and a height may be a property', async () => {
    const table = await read(
      collection([
        {
          id: 7,
          ...feature(
            [
              [1, 2],
              [3, 4],
            ],
            { Latitude: 9, height: 5 },
            'MultiPoint',
          ),
        },
      ]),
    );
    expect(table).toMatchObject({
      names: ['id', 'property_Latitude', 'height', 'lat', 'lon'],
      lat: [2, 4],
      height: [5, 5],
    });
    expect(await read('{"type":"Point","coordinates":[1,2]}')).toMatchObject({ lat: [2], hasHeight: false });
  });

  test('streams, and refuses a property that comes too late for a column', async () => {
    async function* source() {
      yield Buffer.from('{"type":"FeatureCollection","features":[');
      for (let count = 0; count < 11; count++) yield Buffer.from(`${JSON.stringify(feature([1, 2]))},`.repeat(1000));
      for (;;) yield Buffer.from(`${JSON.stringify(feature([1, 2], { late: 1 }))},`);
    }
    const { batches } = await readPointTable(source(), { batchSize: 11_000 });
    expect((await batches.next()).value.rows).toHaveLength(11_000);
    await expect(batches.next()).rejects.toThrow(/feature 11001: it has "late"/);
  });

  test.each([
    [
      collection([
        FEATURES[0],
        feature(
          [
            [0, 0],
            [1, 1],
          ],
          {},
          'Polygon',
        ),
      ]),
      /feature 2: the geometry is a "Polygon"/,
    ],
    [collection([{ type: 'Feature', geometry: null }]), /feature 1: the geometry is missing/],
    [collection([FEATURES[0], feature([1, 2])]), /feature 2: the height is missing/],
    [collection([feature([48, 100])]), /feature 1: the latitude 100.*swapped/],
    [collection([feature(['1', '2'])]), /must be numbers/],
    [collection(FEATURES, { crs: { properties: { name: 'EPSG:3857' } } }), /"EPSG:3857"/],
    [collection(FEATURES).slice(0, -1), /cut off/],
    ['{"points":[]}', /not GeoJSON/],
  ])('refuses (%#)', async (text, message) => {
    await expect(read(text)).rejects.toMatchObject(refusal(message));
  });
});

test.each([
  ['x_ecef,y_ecef (km),ECEF Z [m]\n1,2,3', 'ecef', { x: [1], y: [2000], z: [3] }],
  ['geocentric_lat,lon,radius_km\n1,2,3', 'geocentric', { geocentricLat: [1], lon: [2], radius: [3000] }],
  ['radius,colatitude,lon\n3,89,2', 'geocentric', { geocentricLat: [1], lon: [2], radius: [3] }],
  ['lat,lon,radius,height_km\n1,2,9,3', 'geodetic', { lat: [1], lon: [2], height: [3000] }],
])('%j is %s', async (text, kind, positions) => {
  expect(await read(text, { geocentric: true })).toMatchObject({ kind, positions });
  if (kind !== 'geodetic') await expect(read(text)).rejects.toThrow(/No row names a latitude/);
});

test('dates are read on request, in forms that everyone reads alike', async () => {
  const cells = ['2020-07-02', '2020.5', '2020/7/2', '20200702', '2.7.2020', '02-Jul-2020', '2020-07-02 02:00+02:00'];
  const text = `lat,lon,Date\n${cells.map((cell) => `0,0,${cell}\n`).join('')}`;
  expect(await read(text, { dates: true })).toMatchObject({ hasDates: true, dates: cells.map(() => 2020.5) });
  for (const cell of ['01/02/2024', '2023-02-29', '45123', '1 Foo 2020', '']) {
    await expect(read(`lat,lon,date\n0,0,${cell}`, { dates: true })).rejects.toThrow(/Line 2: the date/);
    expect(await read(`lat,lon,date\n0,0,${cell}`)).toMatchObject({ hasDates: false, dates: [] });
  }
});

test.each(['2 1 a', '# stations\n2,0;1,0;a', 'east,north,name\n2,1,a', '# a note\n2\t1\ta\n# another'])(
  'columns names the cells of %j',
  async (text) => {
    expect(await read(text, { columns: ['lon', 'lat', 'name'] })).toMatchObject({ lat: [1], lon: [2] });
  },
);

test('a station called #7 is no comment', async () => {
  expect((await read('#7 1 2\n# 3 4\n#b 5 6\n', { columns: ['name', 'lat', 'lon'] })).lat).toEqual([1, 5]);
});

test('d between whole numbers marks degrees, and after a decimal point an exponent', async () => {
  expect(await read('lat,lon\n4d03,-0d30\n0.48D+02,1.1d1\n')).toMatchObject({ lat: [4.05, 48], lon: [-0.5, 11] });
});

test.each(['decimalLatitude,decimalLongitude', 'Lat_WGS84,Lon (WGS 84)'])('%s names a position', async (header) => {
  expect(await read(`${header}\n48,11\n`)).toMatchObject({ lat: [48], lon: [11] });
});

test('between blanks, a cell may be missing only where no coordinate can shift', async () => {
  await expect(read('id lat lon value\n7 48.1 11.6 5\n50.2 8.3 6\n')).rejects.toMatchObject(
    refusal(/^Line 3: .*missing/),
  );
  expect(await read('lat lon remark\n48 11 roof\n50 8\n')).toMatchObject({ lat: [48, 50], lon: [11, 8] });
});
