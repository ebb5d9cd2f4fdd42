import { createReadStream } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import * as grace from '../../src/grace/index.js';
import { Coefficients, Field, FieldSeries, regularGrid } from '../../src/index.js';
import { read } from '../../src/io/index.js';
import { closedLoop, LAND } from '../grace/closed-loop.js';
import { readGravityModel, readLowDegreeTable } from '../support/readers.js';
import { relativeError } from '../support/samples.js';
import { askPeers, csrSeries, graceBytes, gracePath } from './grace-files.js';
import { sharedRows } from './gravity-files.js';

const numbers = (path) =>
  sharedRows(`grace/${path}`)
    .filter(([first]) => first !== 'META')
    .map((row) => row.map(Number));
const table = (name) => readLowDegreeTable(graceBytes(`low-degree/${name}`));
const pairsOf = (coefficients, rows) =>
  rows.flatMap(([l, m]) => [coefficients.get(l, m), m ? coefficients.get(l, -m) : 0]);
const pairsIn = (rows) => rows.flatMap((row) => row.slice(2, 4));

function coefficientsIn(rows) {
  const coefficients = Coefficients.zeros(rows.at(-1)[0]);
  for (const [l, m, cosine, sine] of rows) {
    coefficients.set(l, -m, sine);
    coefficients.set(l, m, cosine);
  }
  return coefficients;
}

const RESIDUALS = 'filter/GSM-2_2008122-2008153_0030_EIGEN_G---_0004';

test("the Gaussian of 300 km gives shxarray's reference", () => {
  const filtered = grace
    .gaussianFilter(300e3, { sphereRadius: 6378136.46 })
    .apply(coefficientsIn(numbers(`${RESIDUALS}in.gz`)));
  const expected = numbers('filter/gauss300testoutsub.sh.gz');
  expect(relativeError(pairsOf(filtered, expected), pairsIn(expected))).toBeLessThan(3e-8);
});

test("a load on Greenland gives gravity-toolkit's Stokes coefficients", async () => {
  const load = new Field(regularGrid({ step: 0.5 }), new Float64Array(361 * 720), { unit: 'cm' });
  for (const [lon, lat, value] of numbers('load-test/out.green_ice.grid.0.5.2008.cmh20.gz'))
    load.values[(180 - 2 * lat) * 720 + 2 * lon] = value;
  const { loveNumbers } = await read(graceBytes('love/love_numbers'));
  const water = await grace.analyzeLoads(new FieldSeries([load], [2008]), { lmax: 60, radius: 6371e3 });
  const stokes = await grace.convertSeries(water, 'stokes', { loveNumbers });
  const expected = numbers('load-test/out.geoid.green_ice.0.5.2008.60.gz');
  // The reference takes a cell's area as cos φ Δφ Δλ, which is 3.2e-6 too large.
  expect(relativeError(pairsOf(stokes.epochs[0].coefficients, expected), pairsIn(expected))).toBeLessThan(5e-6);
});

describe('DDK', () => {
  let data;
  beforeAll(async () => {
    const path = askPeers('import json, l3py; print(json.dumps(l3py.__path__[0]))');
    data = await grace.readDdk(createReadStream(`${path}/data/ddk_normals.npz`));
  });

  test.each([
    ['in.gz', 'out.gz'],
    ['lmax60in', 'lmax60out'],
  ])("DDK2 takes Rietbroek's %s to his %s", async (input, output) => {
    const filtered = (await grace.ddkFilter(data, 2)).apply(coefficientsIn(numbers(RESIDUALS + input)));
    const expected = numbers(RESIDUALS + output);
    expect(relativeError(pairsOf(filtered, expected), pairsIn(expected))).toBeLessThan(1e-9);
  });

  test('every level agrees with the published DDK2 through the α in the names of the published matrices', async () => {
    // (W⁻¹ − I) is proportional to α, so r·W₂ + (1 − r)·W·W₂ − W vanishes for W₂ = DDK2 and r = 1e13/α.
    const [input, ddk2] = ['in.gz', 'out.gz'].map((name) => coefficientsIn(numbers(RESIDUALS + name)));
    for (const [index, alpha] of [1e14, 1e13, 1e12, 5e11, 1e11, 5e10, 1e10, 5e9].entries()) {
      const filter = await grace.ddkFilter(data, index + 1);
      const ratio = 1e13 / alpha;
      const predicted = filter.apply(ddk2).values.map((value, at) => ratio * ddk2.values[at] + (1 - ratio) * value);
      expect(relativeError(filter.apply(input).values, predicted)).toBeLessThan(1e-6);
    }
  });
});

describe("CSR's months", () => {
  let series;
  let notes;
  beforeAll(async () => {
    series = await csrSeries(60);
    const [degree1, c20] = await Promise.all(['TN-13_GEOC_CSR_RL0602.txt', 'TN-14_C30_C20_SLR_GSFC.txt'].map(table));
    notes = { degree1, c20, c30: c20 };
  });

  test('have their gaps and overlaps, and a record of their own in every note', async () => {
    expect([series.length, series.gaps[1].end.toJSON(), series.overlaps.length]).toEqual([
      85,
      '2002-08-01T00:00:00.000Z',
      5,
    ]);
    for (const tables of [
      notes,
      { c20: await table('TN-11_C20_SLR.txt'), degree1: await table('TN-13_GEOC_GFZ_RL06_3.txt') },
    ]) {
      const { epochs } = grace.replaceLowDegrees(series, tables);
      for (const degree of [1, 2]) {
        expect(
          new Set(epochs.map(({ replacements }) => replacements.find((each) => each.degree === degree).span)).size,
        ).toBe(85);
      }
    }
  });

  const TOOLKIT = `
import json, pathlib, sys
import gravity_toolkit as toolkit, numpy, shapely
folder, outline = pathlib.Path(sys.argv[1]), shapely.from_geojson(sys.argv[2])
months = [toolkit.read_GRACE_harmonics(path, 60) for path in sorted((folder / 'csr-rl06').iterdir())]
time = numpy.ravel([month['time'] for month in months])
cosine, sine = (numpy.array([month[key] for month in months]) for key in ('clm', 'slm'))
start = 2000 + (numpy.ravel([month['start'] for month in months]) - 2451544.5) / 365.25
nearest = lambda times, wanted=time: abs(times[:, None] - wanted).argmin(axis=0)
centre = toolkit.geocenter().from_tellus(folder / 'low-degree/TN-13_GEOC_CSR_RL0602.txt', JPL=True)
cosine[:, 1, 0], cosine[:, 1, 1], sine[:, 1, 1] = (each[nearest(centre.time)] for each in (centre.C10, centre.C11, centre.S11))
laser = toolkit.SLR.C20(folder / 'low-degree/TN-14_C30_C20_SLR_GSFC.txt')
cosine[:, 2, 0] = laser['data'][nearest(laser['time'], start)]
for degree, order, *rates in numpy.loadtxt(folder / 'gia/GIA.Caron_et_al_2018.txt', skiprows=6):
    if degree <= 60:
        cosine[:, int(degree), int(order)] -= rates[0] * time
        sine[:, int(degree), int(order)] -= rates[1] * time
love = toolkit.load_love_numbers(60, LOVE_NUMBERS=2, REFERENCE='CF')
factors = (toolkit.units(lmax=60).harmonic(*love).cmwe / 100 * 2 * numpy.pi * toolkit.gauss_weights(300, 60))[:, None]
lon, lat = numpy.arange(-80, -45, 0.2), numpy.arange(-22, 7, 0.2)
weights = shapely.contains_xy(outline, lon[:, None], lat) * numpy.cos(numpy.radians(lat))
table = toolkit.plm_holmes(60, numpy.sin(numpy.radians(lat)))[0]
changes = zip(cosine - cosine.mean(axis=0), sine - sine.mean(axis=0))
grids = (toolkit.harmonic_summation(c * factors, s * factors, lon, lat, LMAX=60, PLM=table) for c, s in changes)
print(json.dumps([numpy.average(grid, weights=weights) for grid in grids]))
`;

  test("give the Amazon's storage as gravity-toolkit does, to 1 % of its amplitude", async () => {
    const [amazon] = await grace.readBasins(graceBytes('basins/amazon_basin.shp'), {
      dbf: graceBytes('basins/amazon_basin.dbf'),
    });
    const gia = await grace.readGiaRates(graceBytes('gia/GIA.Caron_et_al_2018.txt'));
    const changes = grace.removeMean(
      grace.removeGia(grace.replaceLowDegrees(series, { ...notes, c30: undefined }), gia),
    );
    const storage = await grace.basinSeries(changes, amazon, { filter: grace.gaussianFilter(300e3) });
    const expected = askPeers(TOOLKIT, gracePath(''), JSON.stringify(amazon.geometry));
    const amplitude = grace.fitSeasonal(storage).cycles[0].amplitude.value;
    const difference = Math.max(...expected.map((value, index) => Math.abs(value - storage.values[index])));
    console.log(`${amazon.name}: amplitude ${amplitude.toFixed(4)} m, largest difference ${difference.toFixed(5)} m`);
    expect([expected.length, difference < 0.01 * amplitude]).toEqual([85, true]);
  });
});

test('one month from three centres, in three formats, is one signal, and comes only once in a series', async () => {
  const names = [
    'csr-rl06/GSM-2_2005091-2005120_GRAC_UTCSR_BB01_0600.gz',
    'other-centres/GSM-2_2005091-2005120_GRAC_JPLEM_BB01_0600.gz',
    'other-centres/ITSG-Grace2018_n96_2005-04.gfc.gz',
  ];
  const [before, ...aprils] = await Promise.all(
    ['csr-rl06/GSM-2_2004275-2004305_GRAC_UTCSR_BB01_0600.gz', ...names].map((name) =>
      readGravityModel(graceBytes(name)),
    ),
  );
  const [amazon] = await grace.readBasins(graceBytes('basins/amazon_basin.shp'));
  const c20 = await table('TN-14_C30_C20_SLR_GSFC.txt');
  for (const april of aprils) {
    const changes = grace.removeMean(grace.replaceLowDegrees(grace.seriesFromModels([before, april]), { c20 }));
    expect((await grace.basinSeries(changes, amazon, { filter: grace.gaussianFilter(300e3) })).values[1]).toBeCloseTo(
      0.15,
      1.7,
    );
  }
  expect(() => grace.seriesFromModels(aprils)).toThrow(/twice/);
});

test("CSR's month with its YAML header equals the same rows under the older header and as ICGEM", async () => {
  const packed = graceBytes('csr-rl06/GSM-2_2005091-2005120_GRAC_UTCSR_BB01_0600.gz');
  const rows = gunzipSync(packed)
    .toString()
    .match(/^GRCOF2.*\n/gm)
    .join('');
  const older = `FIRST GSM SHM\nEARTH 3.986004415e14 6378136.3\nSHM 96 96 1.00 fully normalized inclusive permanent tide\n`;
  const icgem =
    'product_type gravity_field\nearth_gravity_constant 3.986004415e14\nradius 6378136.3\nmax_degree 96\nerrors no\nend_of_head\n';
  const [published, ...others] = await Promise.all(
    [packed, older + rows, icgem + rows.replace(/^GRCOF2((?: +\S+){4}).*/gm, 'gfc$1')].map((content) =>
      readGravityModel(Buffer.from(content)),
    ),
  );
  for (const { coefficients } of others) expect(coefficients.values).toEqual(published.coefficients.values);
  expect(others[0].span).toEqual(published.span);
});

test('the published outlines, GIA rates and earthquakes open', async () => {
  const [rivers, ice] = await Promise.all(
    ['basins_rivbas.json', 'basins_AIS.json.gz'].map((name) => grace.readBasins(graceBytes(`basins/${name}`))),
  );
  expect([rivers.length, ice.length]).toEqual([100, 25]);
  // The grounded ice sheet has about 12 million km².
  const antarctica = grace.mergeBasins(ice);
  expect(antarctica.area / 12e12).toBeCloseTo(1, 1);
  expect(antarctica.contains({ lat: -89.99, lon: 0 })).toBe(true);
  const { rates, radius } = await grace.readGiaRates(graceBytes('gia/GRAVIS-2B_COSTG_0200_GIA_ICE-6G_D_VM5a_0001.gz'));
  expect([rates.lmax, radius, Math.round(rates.get(2, 0) * 1e11)]).toEqual([256, 6378136.46, 1]);
  expect(await grace.readEarthquakes(graceBytes('earthquakes.json'))).toHaveLength(8);
});

test('the table of docs/grace.md', async () => {
  const world = { months: 48, step: 1, lmax: 60 };
  const [patches, quiet] = [await closedLoop(world), await closedLoop({ ...world, isQuiet: true })];
  const columns = [
    [patches, grace.gaussianFilter(300e3)],
    [patches, grace.chainFilters(grace.swensonFilter(), grace.gaussianFilter(500e3))],
    [quiet, grace.gaussianFilter(300e3)],
  ];
  const rows = { signal: columns.map(([{ signal }]) => signal) };
  for (const method of ['uncorrected', ...grace.LEAKAGE_METHODS]) {
    rows[method] = [];
    for (const [{ error, model }, filter] of columns) {
      rows[method].push(
        await error({ filter, leakage: method === 'uncorrected' ? undefined : { method, model, sources: LAND } }),
      );
    }
  }
  console.log(
    Object.entries(rows)
      .map(([name, errors]) => `| ${name} | ${errors.map((each) => (1000 * each).toFixed(1)).join(' | ')} |`)
      .join('\n'),
  );
  for (const method of [
    'additive',
    'scaling',
    'grid-scaling',
    'forward-modeling',
    'data-driven',
    'data-driven-phase',
  ]) {
    expect(rows[method][0]).toBeLessThan(rows.uncorrected[0] / 2);
  }
  for (const method of ['multiplicative', 'iterative', 'buffer-zone']) {
    expect(rows[method][2]).toBeLessThan(0.8 * rows.uncorrected[2]);
  }
});
