import { expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { readGravityModel } from '../../src/io/index.js';
import { sharedBytes, sharedRows } from './gravity-files.js';

const number = (text) => Number(text.replace(/d/i, 'e'));

/** The rows `l m C S` from which `coefficients` differ. */
function mismatches(coefficients, rows, agree = (actual, expected) => actual === expected) {
  expect(rows.length).toBeGreaterThanOrEqual((coefficients.lmax * (coefficients.lmax + 3)) / 2 - 2);
  return rows.filter((row) => {
    const [degree, order, cosine, sine] = row.map(number);
    return (
      !agree(coefficients.get(degree, order), cosine) || (order > 0 && !agree(coefficients.get(degree, -order), sine))
    );
  });
}
const icgemRows = (path) => sharedRows(path).map((row) => row.slice(1));

test.each([
  ['gravity/earth/egm96.gfc.gz', 'EGM96', 360, 'tide-free'],
  ['gravity/earth/GGM05C.gfc.gz', 'GGM05C', 360, 'zero-tide'],
  ['gravity/earth/EGM2008_120.gfc.gz', 'EGM2008', 120, 'tide-free'],
  ['gravity/earth/JGM3.gfc', 'JGM3', 70, 'unknown'],
  ['gravity/planets/GrazLGM300c.truncated', 'GrazLGM300c', 12, 'tide-free', 4.902801056e12, 1738e3],
  ['grace/other-centres/ITSG-Grace2018_n60_2008-04.gfc', 'ITSG-Grace2018_n60_2008-04', 60, 'zero-tide'],
  ['grace/other-centres/ITSG-Grace2018_n96_2005-04.gfc.gz', 'ITSG-Grace2018_n96_2005-04', 96, 'zero-tide'],
  [
    'grace/other-centres/GSM-2_2002213-2002243_GRAC_COSTG_BF01_0100.gfc.gz',
    'GSM-2_2002213-2002243_GRAC_COSTG_BF01_0100',
    90,
    'tide-free',
  ],
  [
    'grace/other-centres/kfilter_DDK1_GSM-2_2019091-2019120_GRFO_JPLEM_BA01_0600.gfc',
    'GSM-2_2019091-2019120_GRFO_JPLEM_BA01_0600',
    60,
    'zero-tide',
  ],
])(
  '%s reads to the numbers in its text',
  async (path, name, lmax, tideSystem, gm = 3.986004415e14, radius = 6378136.3) => {
    const model = await readGravityModel(sharedBytes(path));
    expect(model).toMatchObject({ name, lmax, tideSystem, gm, radius });
    expect(mismatches(model.coefficients, icgemRows(path))).toEqual([]);
  },
);

test.each(['eigen-6s-truncated', 'g007_eigen_05c_coef', 'EIGEN-6S4-v2-truncated'])(
  'the time-variable %s is refused',
  async (file) => {
    await expect(readGravityModel(sharedBytes(`gravity/earth/${file}`))).rejects.toThrow(/^Line \d+: .*time-variable/);
  },
);

test('the embedded EGM96 has every published digit, and the correction series to six', async () => {
  const { coefficients, geoidRecipe } = await loadModel('egm96');
  expect(mismatches(coefficients, icgemRows('gravity/earth/egm96.gfc.gz'))).toEqual([]);
  const agree = (metres, centimetres) => Math.abs(100 * metres - centimetres) <= 5e-6 * Math.abs(centimetres);
  expect(mismatches(geoidRecipe.correction, sharedRows('reference/nga/corrcoef.from-mat.txt.gz'), agree)).toEqual([]);
});

test('the embedded EGM2008 has every published digit', async () => {
  const { coefficients } = await loadModel('egm2008-360');
  expect(mismatches(coefficients, sharedRows('gravity/earth/EGM2008_360.from-mat.txt.gz'))).toEqual([]);
});
