import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { read, readPointTable } from '../../src/io/index.js';
import { TRACK, trackOf } from './gpx-samples.js';

const ROWS = [
  ['wpt', '', '', '', '-0.466744', '0.0023', '', ''],
  ['rtept', '', '<ele>1</ele> &amp;', '', '-0.466744', '0.0023', '0', ''],
  ['trkpt', 'Café & back', '=A1', '2025-07-02T12:00:00.000Z', '38.628155', '-90.220845', '100', ''],
  ['trkpt', 'Café & back', '', '', '-23.617446', '133.874712', '0.5', ''],
];

async function batchOf(source, options) {
  const table = await readPointTable(typeof source === 'string' ? Buffer.from(source) : source, options);
  for await (const batch of table.batches) return { ...table, ...batch };
}

test('waypoints, routes and tracks become rows, and ele is not taken for the height', async () => {
  const { names, rows, lines, positions, hasHeight } = await batchOf(TRACK);
  expect(names.join()).toBe('element,track,name,time,lat,lon,ele,geoidheight');
  expect([rows, lines, hasHeight]).toEqual([ROWS, [5, 6, 11, 17], false]);
  expect(positions.lon).toEqual([0.0023, 0.0023, -90.220845, 133.874712]);
});

test.each([
  ['a mark and CRLF', Buffer.from(`\ufeff${TRACK.replaceAll('\n', '\r\n')}`)],
  ['gzipped UTF-16', gzipSync(Buffer.from(`\ufeff${TRACK}`, 'utf16le'))],
  ['no declaration', TRACK.slice(TRACK.indexOf('<gpx'))],
  ['one line', TRACK.replaceAll('\n', '')],
  ['a stale declaration', TRACK.replace('UTF-8', 'ISO-8859-1').replace('&#xe9;', 'é')],
  [
    'a prefix',
    TRACK.replace(/<!\[CDATA.*?]]>|(<\/?)(\w+[\s>])/g, (whole, start, name) => (start ? `${start}g:${name}` : whole)),
  ],
])('the same comes from %s', async (_, source) => {
  expect((await batchOf(source)).rows).toEqual(ROWS);
});

test('a declared code page is used without a warning', async () => {
  const text = TRACK.replace('UTF-8', 'windows-1251').replace('Caf&#xe9;', '\xcc\xe8\xf0');
  const { rows } = await batchOf(Buffer.from(text, 'latin1'), { onWarning: expect.unreachable });
  expect(rows[2][1]).toBe('Мир & back');
});

test('pieces may end anywhere', async () => {
  // The reader takes the first 64 kB at once.
  const padded = TRACK.replace('<metadata>', `<!--${' '.repeat(2 ** 16)}--><metadata>`);
  async function* pieces() {
    yield Buffer.from(padded.slice(0, 2 ** 16));
    for (const character of padded.slice(2 ** 16)) yield Buffer.from(character);
  }
  const { rows, lines } = await batchOf(pieces());
  expect([rows, lines]).toEqual([ROWS, [5, 6, 11, 17]]);
});

test('times serve as dates', async () => {
  const { dates } = await batchOf(trackOf('<time>2025-07-02T12:00:00Z</time>'), { dates: true });
  expect(dates).toEqual([2025.5]);
});

test.each([TRACK, '{"type":"Point","coordinates":[1,2]}'])('names of columns are not ignored (%#)', async (text) => {
  await expect(batchOf(text, { columns: ['lon', 'lat'] })).rejects.toThrow(/no columns to name/);
});

test('read knows GPX', async () => {
  const { kind, table } = await read(Buffer.from(TRACK));
  expect([kind, table.batches[0].rows]).toEqual(['points', ROWS]);
});

test('a file that is cut anywhere is refused', async () => {
  for (let length = 6; length < TRACK.trimEnd().length; length++) {
    await expect(batchOf(TRACK.slice(0, length))).rejects.toMatchObject({ code: 'invalid-file' });
  }
});

test.each([
  ['<?xml version="1.0"?><kml xmlns="urn:k"></kml>', /"kml", not GPX/],
  [TRACK.replace('</trkseg>', ''), /Line 19: .*"trk" ends where "trkseg" of line 10 is open/],
  [TRACK.replace('lat="38.628155"', 'lat="138"'), /Line 11: the latitude 138 is outside/],
  [TRACK.replace(' lon="133.874712"', ''), /Line 17: the longitude is missing/],
  [`<!DOCTYPE gpx [<!ENTITY a "b">]>${trackOf('')}`, /damaged at "<!DOCTYPE/],
  [`<gpx>${'<a>'.repeat(300)}`, /nested/],
  [`<gpx><!--${' '.repeat(2 ** 22)}`, /more than 4194304 characters/],
])('refuses (%#)', async (text, message) => {
  await expect(batchOf(text)).rejects.toThrow(message);
});

test('the vertices of GeoJSON lines become rows', async () => {
  const line = JSON.parse('[[11, 48, 500], [12, 49, 600]]');
  const features = Object.entries({ LineString: line, MultiLineString: [line, line] }).map(([type, coordinates]) => ({
    type: 'Feature',
    geometry: { type, coordinates },
  }));
  const { positions } = await batchOf(JSON.stringify({ type: 'FeatureCollection', features }));
  expect(positions.lat).toEqual([48, 49, 48, 49, 48, 49]);
  expect(positions.height).toEqual([500, 600, 500, 600, 500, 600]);
});

test('an ignored height may be the column of values, with decimal commas', async () => {
  const { values } = await batchOf('lat;lon;height\n1,5;2;57,818\n', { ignoreHeight: true, valueColumn: 'height' });
  expect(values).toEqual([57.818]);
});
