import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import {
  basinsFromGeoJson,
  readAod1b,
  readBasins,
  readEarthquakes,
  readGiaRates,
  readGldas,
  seriesFromModels,
} from '../../../src/grace/index.js';
import { Field, FieldSeries, regularGrid } from '../../../src/index.js';
import { writeNetCdf } from '../../../src/io/index.js';
import { readGravityModel, readLowDegreeTable } from '../../support/readers.js';
import { errorLike } from '../../support/samples.js';
import {
  aod1b,
  degreeOneNote,
  featureCollection,
  gfc,
  gsm,
  laserNote,
  plainTable,
  shapefile,
  yamlGsm,
} from '../files.js';
import { box, boxShare, bytesOf, C20, changes, month, solution } from '../samples.js';

const fails = (code, message) => errorLike(expect, code, message);

/** A text as people save it. */
const savedForms = (text) => [
  bytesOf(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  Buffer.from(`\ufeff${text}`, 'utf16le'),
  bytesOf(text.trimEnd()),
  gzipSync(text),
];

describe('technical notes', () => {
  test('TN-14 has C30 where it is not NaN, and TN-11 none', async () => {
    const { name, records } = await readLowDegreeTable(bytesOf(laserNote(2)));
    expect([name, records[0].span, records[0].terms]).toEqual([
      'TN-14',
      month(0),
      [{ degree: 2, order: 0, value: C20, sigma: 1.5e-11 }],
    ]);
    expect(records[1].terms[1]).toEqual({ degree: 3, order: 0, value: 9.5716e-7, sigma: 3e-11 });
    expect((await readLowDegreeTable(bytesOf(laserNote(2, 11)))).records[1]).toEqual({
      span: month(1),
      terms: [records[1].terms[0]],
    });
  });

  test('TN-13 has three terms a month', async () => {
    const { records } = await readLowDegreeTable(bytesOf(degreeOneNote(2)));
    expect([records[1].span, records[1].terms.map(({ order, value }) => [order, value])]).toEqual([
      month(1),
      [
        [0, 1e-10],
        [1, 2.5e-10],
        [-1, -6.8e-11],
      ],
    ]);
  });

  test('read alike however they are saved', async () => {
    for (const text of [laserNote(3), degreeOneNote(3)]) {
      for (const bytes of savedForms(text))
        expect(await readLowDegreeTable(bytes)).toEqual(await readLowDegreeTable(bytesOf(text)));
    }
  });

  test.each([
    ['a cut row', laserNote(2).slice(0, -25), /Line 6: .*cut off/],
    ['a cut month', degreeOneNote(2).replace(/.*\n$/, ''), /Line 6: the month lacks/],
    ['a month twice', laserNote(1) + laserNote(1).split('\n')[4], /C20 of this span appears a second time/],
    ['anomalies', laserNote(1).replace(/-4.84\S+/, '1.2e-10'), /C20 must be near/],
    ['a monthly solution', gsm(solution(0)), /degree 1 only/],
  ])('refuse %s', async (_, text, message) => {
    await expect(readLowDegreeTable(bytesOf(text))).rejects.toEqual(fails('invalid-file', message));
  });
});

test('GIA rates come from a table, and a gravity field is none', async () => {
  expect((await readGiaRates(bytesOf(plainTable(changes(4, 1))))).rates.values).toEqual(changes(4, 1).values);
  await expect(readGiaRates(bytesOf(gsm(solution(0))))).rejects.toEqual(fails('incompatible', /not rates/));
});

describe('AOD1B', () => {
  test.each([
    ['atm', 1e-10, 5e-10],
    ['ocn', 2e-10, 6e-10],
    [undefined, 3e-10, 7e-10],
    ['oba', 4e-10, 8e-10],
  ])('gives %s by epoch', async (type, ...values) => {
    for (const bytes of savedForms(aod1b())) {
      const series = seriesFromModels(await readAod1b(bytes, { type }));
      expect([[...series.coefficient(0, 0)], series.coefficient(2, -2)[1], series.radius]).toEqual([
        values,
        -2.5e-11,
        6378136.6,
      ]);
      expect(series.dates).toEqual([new Date('2008-07-03T00:00Z'), new Date('2008-07-03T03:00Z')]);
    }
  });

  test('notices a cut within a data set and between two', async () => {
    await expect(readAod1b(bytesOf(aod1b().replace(/.*\n$/, '')))).rejects.toEqual(
      fails('invalid-file', /lacks 1 rows/),
    );
    await expect(readAod1b(bytesOf(aod1b().split('DATA SET 05')[0]))).rejects.toEqual(
      fails('invalid-file', /promises 8/),
    );
  });
});

describe('GLDAS', () => {
  const grid = regularGrid({
    step: 30,
    registration: 'cell',
    region: { west: -180, east: 180, south: -60, north: 90 },
    rowOrder: 'south-first',
  });
  const names = [
    'SoilMoi0_10cm_inst',
    'SoilMoi10_40cm_inst',
    'SoilMoi40_100cm_inst',
    'SoilMoi100_200cm_inst',
    'SWE_inst',
    'CanopInt_inst',
    'Qs_acc',
  ];
  const file = (date) => {
    const store = (value) =>
      new FieldSeries(
        [new Field(grid, new Float64Array(60).fill(value, 0, 12).fill(Number.NaN, 12), { unit: 'kg m-2' })],
        [date],
      );
    return writeNetCdf(Object.fromEntries(names.map((name, index) => [name, store(2 ** index)])));
  };

  test.each([
    [undefined, 63],
    [['soil'], 15],
    [['soil-10-40', 'snow'], 18],
  ])('adds up %s', async (components, sum) => {
    const series = await readGldas([await file('2004-02-01'), await file('2004-01-01')], { components });
    expect([series.spans, series.metadata.unit]).toEqual([[month(0), month(1)], 'kg/m^2']);
    expect([series.fields[1].values[0], series.fields[1].values[59]]).toEqual([Number.NaN, sum]);
  });

  test('refuses a month twice', async () => {
    await expect(readGldas([await file('2004-01-01'), await file('2004-01-02')])).rejects.toEqual(
      fails('incompatible', /2004-01 comes twice/),
    );
  });
});

test("earthquakes come as a list or in SaGEA's form", async () => {
  const entry = { teq: [2004.98, 2012.28], tau: [0.3, 0.4], lat_range: [-10, 9], lon_range: [84, 103] };
  const events = await readEarthquakes(bytesOf(JSON.stringify({ Sumatra: entry })));
  expect(events[1]).toEqual({
    name: 'Sumatra',
    date: 2012.28,
    relaxation: 0.4,
    region: { south: -10, north: 9, west: 84, east: 103 },
  });
  expect(await readEarthquakes(bytesOf(JSON.stringify(events)))).toEqual(events);
  await expect(readEarthquakes(bytesOf(JSON.stringify({ x: { ...entry, tau: [1] } })))).rejects.toEqual(
    fails('invalid-file', /tau of "x"/),
  );
});

describe('outlines', () => {
  const text = featureCollection({ Paraná: box(0, 10, 0, 10), Volga: box(20, 30, 0, 20) });
  const summary = (basins) => basins.map(({ name, share }) => [name, share]);
  const close = (share) => expect.closeTo(share, 15);

  test('GeoJSON reads alike however it is saved', async () => {
    for (const bytes of [...savedForms(text), zipSync({ 'a.geojson': bytesOf(text) })]) {
      expect(summary(await readBasins(bytes))).toEqual([
        ['Paraná', close(boxShare(10, 0, 10))],
        ['Volga', close(boxShare(10, 0, 20))],
      ]);
    }
  });

  test('GeoJSON in a code page is refused, since names would be garbled', async () => {
    await expect(readBasins(Buffer.from(text, 'latin1'))).rejects.toEqual(fails('invalid-file', /Line 1: .*UTF-8/));
  });

  test('basins are chosen and named by their attributes', async () => {
    expect(
      (await readBasins(bytesOf(text), { nameProperty: 'id', where: (_, { Name }) => Name === 'Volga' })).map(
        ({ name }) => name,
      ),
    ).toEqual(['1']);
    await expect(readBasins(bytesOf(text), { nameProperty: 'river' })).rejects.toEqual(
      fails('invalid-argument', /id, Name/),
    );
    expect(basinsFromGeoJson({ type: 'Polygon', coordinates: [box(0, 1, 0, 1)] })[0].name).toBe('basin');
  });

  test.each([
    [
      'a projection',
      JSON.stringify({ ...JSON.parse(text), crs: { properties: { name: 'urn:ogc:def:crs:EPSG::32720' } } }),
      /projected/,
    ],
    ['a line', '{"type":"LineString","coordinates":[[0,0],[1,1]]}', /no polygon.*LineString/],
    ['a cut', text.slice(0, -20), /cut off/],
    ['other JSON', '{"type":"Topology"}', /not GeoJSON/],
  ])('refuses %s', async (_, json, message) => {
    await expect(readBasins(bytesOf(json))).rejects.toThrow(message);
  });

  const { shp, dbf } = shapefile({
    Paraná: [box(2, 4, 2, 4), box(40, 50, 0, 10).reverse(), box(0, 10, 0, 10).reverse()],
    Volga: [box(20, 30, 0, 20)],
  });

  test('a shapefile has its holes, parts and attributes, loose or zipped', async () => {
    for (const basins of [
      await readBasins(shp, { dbf }),
      await readBasins(zipSync({ 'x/A.SHP': shp, 'x/a.dbf': dbf })),
      await readBasins(`data:;base64,${Buffer.from(zipSync({ 'a.shp': shp, 'a.dbf': dbf })).toString('base64')}`),
    ]) {
      expect(summary(basins)).toEqual([
        ['Paraná', close(2 * boxShare(10, 0, 10) - boxShare(2, 2, 4))],
        ['Volga', close(boxShare(10, 0, 20))],
      ]);
      expect(basins[1].properties).toEqual({ RIVER_NAME: 'Volga', AREA: 1.5 });
    }
  });

  test('a shapefile that is projected or cut off is refused', async () => {
    const prj = bytesOf('PROJCS["WGS_1984_UTM_Zone_20S",GEOGCS["GCS_WGS_1984"]]');
    await expect(readBasins(shp, { prj })).rejects.toEqual(
      fails('incompatible', /projected coordinates \(WGS_1984_UTM_Zone_20S/),
    );
    await expect(readBasins(shp.subarray(0, -8))).rejects.toEqual(fails('invalid-file', /cut off/));
    await expect(readBasins(shp, { dbf: dbf.subarray(0, -8) })).rejects.toEqual(
      fails('invalid-file', /dbf file is cut off/),
    );
  });
});

test('one month is the same in every format, plain or gzipped, and so comes twice in a series', async () => {
  const original = solution(3);
  const texts = [gsm, yamlGsm, gfc].map((format) => bytesOf(format(original)));
  const models = await Promise.all(
    [...texts, ...texts.map((text) => gzipSync(text))].map((file) => readGravityModel(file)),
  );
  const essentials = ({ gm, radius, tideSystem, span, coefficients }) => [
    gm,
    radius,
    tideSystem,
    span,
    [...coefficients.values],
  ];
  for (const model of models) expect(essentials(model)).toEqual(essentials(original));
  expect(() => seriesFromModels(models.slice(1, 3))).toThrow(/comes twice/);
});
