// Every file of gravity or shape coefficients in ../shared/data, against its own text.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { read, writeCoefficients } from '../../src/io/index.js';
import { sharedBytes, sharedRows } from './gravity-files.js';

const number = (text) => Number(text.replace(/d/i, 'e'));
const list = (folder) => readdirSync(new URL(`../../../shared/data/${folder}`, import.meta.url));
const span = (start, end) => ({ start: new Date(start), end: new Date(end) });

/** Each row as its key, if it has one, and the numbers that follow. */
function rowsOf(path) {
  return sharedRows(path).flatMap((cells) => {
    const key = /^(gfct?|trnd|dot|acos|asin|GRCOF2|GRDOTA)$/.test(cells[0]) ? cells.shift() : 'gfc';
    const isRow = /^\d+$/.test(cells[0]) && /^\d+$/.test(cells[1]) && cells.length >= 4;
    return isRow ? [{ key, numbers: cells.map(number) }] : [];
  });
}

/** Checks every static row, and that the time terms are the other rows. */
function expectText(path, { coefficients, timeTerms = [], unit }) {
  const rows = rowsOf(path);
  const isStatic = ({ key }) => ['gfc', 'GRCOF2'].includes(key) || unit !== undefined;
  const sets = coefficients.sigmas ? [coefficients, coefficients.sigmas] : [coefficients];
  const differs = ({ numbers: [degree, order, ...numbers] }) =>
    sets.some(
      (set, part) =>
        set.get(degree, order) !== numbers[2 * part] ||
        (order > 0 && set.get(degree, -order) !== numbers[2 * part + 1]),
    );
  expect(rows.length).toBeGreaterThan(15);
  expect(rows.filter(isStatic).filter(differs)).toEqual([]);
  expect(coefficients.sigmas !== undefined).toBe(rows.at(-1).numbers.length >= 6);
  const terms = timeTerms.filter(({ kind }) => kind !== 'offset' || rows.some(({ key }) => key === 'gfct'));
  const written = rows.filter((row) => !isStatic(row)).map(({ numbers }) => numbers.slice(0, 6).join());
  expect(terms.map(({ degree, order, values, sigmas }) => [degree, order, values, sigmas].join()).sort()).toEqual(
    written.sort(),
  );
}

const EARTH = { gm: 3.986004415e14, radius: 6378136.3 };
const GFZ = { ...EARTH, radius: 6378136.46, tideSystem: 'tide-free' };
const [FREE, ZERO] = ['tide-free', 'zero-tide'].map((tideSystem) => ({ ...EARTH, tideSystem }));
const APRIL_2005 = { ...ZERO, span: span('2005-04-01', '2005-05-01') };
const APRIL_2019 = { ...ZERO, span: span('2019-04-01', '2019-05-01') };
const MAY_2008 = { span: span('2008-05-02', '2008-06-02') };
const FILTERED = 'GSM-2_2008122-2008153_0030_EIGEN_G---_0004';

/** By folder and file: the degree, what the header says, and options. */
const FILES = {
  'gravity/earth': {
    'egm96.gfc.gz': [360, { ...FREE, name: 'EGM96' }],
    'GGM05C.gfc.gz': [360, { ...ZERO, name: 'GGM05C' }],
    'EGM2008_120.gfc.gz': [120, { ...FREE, name: 'EGM2008' }],
    'EGM2008_360.from-mat.txt.gz': [360, FREE, FREE],
    'JGM3.gfc': [70, { ...EARTH, name: 'JGM3', tideSystem: 'unknown' }],
    'eigen-6s-truncated': [20, { ...GFZ, epoch: 2005 }],
    g007_eigen_05c_coef: [8, { ...GFZ, epoch: 2004 + 274 / 366 }],
    'EIGEN-6S4-v2-truncated': [3, { ...GFZ, name: 'EIGEN-6S4v2' }],
    eigen_cg03c_coef: [5, { ...GFZ, epoch: 1997 }],
    'EGM96-truncated-21x21': [21, EARTH, EARTH],
    'EGM2008_to2190_TideFree.ascii.gz': [7, {}, { allowGaps: true }],
    'srtmp300.msl.gz': [300],
  },
  'gravity/planets': {
    'MarsTopo719.shape': [110],
    'gmm3_120_sha.tab.gz': [120, { gm: 4.282837285418775e13, radius: 3396000 }],
    'lpe200.txt.gz': [200, { gm: 4.902800238e12, radius: 1738000 }],
    'GrazLGM300c.truncated': [12, { gm: 4.902801056e12, radius: 1738000, body: 'moon' }],
    'sha.grgm1200b_sigma_truncated_5x5': [5, { gm: 4.9028001224453e12, radius: 1738000 }],
  },
  'grace/other-centres': {
    'GRAVIS-2B_COSTG_0200_MEAN_2002095-2020091_NFIL_0001.gz': [
      96,
      { ...GFZ, span: span('2002-04-05T15:17Z', '2020-04-01') },
    ],
    'GSM-2_2002213-2002243_GRAC_COSTG_BF01_0100.gfc.gz': [90, { ...FREE, span: span('2002-08-01', '2002-09-01') }],
    'GSM-2_2005091-2005120_0030_UTCSR_0060_0005': [60, APRIL_2005],
    'GSM-2_2005091-2005120_GRAC_JPLEM_BB01_0600.gz': [96, APRIL_2005],
    'GSM-2_2019091-2019120_GRFO_JPLEM_BB01_0601.gz': [96, APRIL_2019],
    'ITSG-Grace2018_n60_2008-04.gfc': [60, { ...ZERO, span: span('2008-04-01', '2008-05-01') }],
    'ITSG-Grace2018_n96_2005-04.gfc.gz': [96, APRIL_2005],
    'kfilter_DDK1_GSM-2_2019091-2019120_GRFO_JPLEM_BA01_0600.gfc': [60, APRIL_2019],
  },
  'grace/gia': {
    'GIA.Caron_et_al_2018.txt': [89],
    'GRAVIS-2B_COSTG_0200_GIA_ICE-6G_D_VM5a_0001.gz': [256, { unit: '1/yr' }],
  },
  'grace/filter': {
    [`${FILTERED}in.gz`]: [120, MAY_2008],
    [`${FILTERED}out.gz`]: [120, MAY_2008],
    [`${FILTERED}lmax60in`]: [60, MAY_2008],
    [`${FILTERED}lmax60out`]: [60, MAY_2008],
    'gauss300testoutsub.sh.gz': [112, {}, { allowGaps: true }],
  },
  'grace/load-test': { 'out.geoid.green_ice.0.5.2008.60.gz': [60] },
  'reference/nga': { 'corrcoef.from-mat.txt.gz': [360] },
};

test.each(
  Object.entries(FILES).flatMap(([folder, files]) =>
    Object.entries(files).map(([name, [lmax, facts = {}, options = {}]]) => [
      `${folder}/${name}`,
      lmax,
      facts,
      options,
    ]),
  ),
)('%s reads to its text, and survives being written', async (path, lmax, facts, options) => {
  const content = await read(sharedBytes(path), options);
  const set = content.model ?? content;
  expect([content.kind, set.coefficients.lmax]).toEqual([facts.gm ? 'gravity-model' : 'coefficients', lmax]);
  expect(set).toMatchObject(facts);
  expectText(path, set);
  if (options.allowGaps) await expect(read(sharedBytes(path))).rejects.toThrow(/cut off/);
  for (const format of lmax > 100 ? [] : ['tsh', facts.gm ? 'icgem' : 'shtools']) {
    const { pieces } = await writeCoefficients(content, format);
    expect(await read(new Blob([...pieces]))).toEqual({ ...content, format, notes: [] });
  }
});

test('each CSR month reads to its text, and has the span of its name', async () => {
  const names = list('grace/csr-rl06');
  expect(names).toHaveLength(85);
  for (const name of names) {
    const { model } = await read(sharedBytes(`grace/csr-rl06/${name}`));
    const [, year, day, lastYear, lastDay] = /_(\d{4})(\d{3})-(\d{4})(\d{3})_/.exec(name).map(Number);
    expect(model).toMatchObject({ ...ZERO, span: span(Date.UTC(year, 0, day), Date.UTC(lastYear, 0, lastDay + 1)) });
    expectText(`grace/csr-rl06/${name}`, model);
  }
});

test('EIGEN-6S4 gives the sum of the rows of one interval', async () => {
  const { model } = await read(sharedBytes('gravity/earth/EIGEN-6S4-v2-truncated'));
  // C10 a quarter of a year after 2003.0: gfct, trnd, the annual asin and the semi-annual acos.
  const expected = 6.87432297897e-11 - 4.96847579522e-12 / 4 - 3.41050412917e-12 + 3.35798492155e-11;
  expect(model.at(2003.25).coefficients.get(1, 0)).toBeCloseTo(expected, 22);
  expect(() => model.at(2050)).toThrow(/1950-01-01 up to 2050-01-01/);
});

test.each([
  ...list('magnetic')
    .filter((name) => /\.(cof|shc)|coeffs/i.test(name))
    .map((name) => [`magnetic/${name}`, 'magnetic-model']),
  ...list('grace/love').map((name) => [`grace/love/${name}`, 'love-numbers']),
  ...list('grace/low-degree').map((name) => [`grace/low-degree/${name}`, 'low-degrees']),
  ['grace/other-centres/ITSG-Grace2018_n96_2008-04_head12.snx', 'matrix'],
  ['reference/icgem/gravity/EGM96.gdf', 'grid'],
  ['wind/uwnd_mean.nc', 'grid'],
  ['wind/regular/uwnd.ref.npy', 'array'],
  ['reference/icgem/icgem_test_data.csv', 'grid'],
])('%s is recognised as %s', async (path, kind) => {
  expect((await read(sharedBytes(path))).kind).toBe(kind);
});
