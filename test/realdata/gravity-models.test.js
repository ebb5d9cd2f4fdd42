import { expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { sharedRows } from './gravity-files.js';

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

test('the embedded EGM96 has every published digit, and the correction series to six', async () => {
  const { coefficients, geoidRecipe } = await loadModel('egm96');
  expect(mismatches(coefficients, icgemRows('gravity/earth/egm96.gfc.gz'))).toEqual([]);
  const agree = (meters, centimeters) => Math.abs(100 * meters - centimeters) <= 5e-6 * Math.abs(centimeters);
  expect(mismatches(geoidRecipe.correction, sharedRows('reference/nga/corrcoef.from-mat.txt.gz'), agree)).toEqual([]);
});

test('the embedded EGM2008 has every published digit', async () => {
  const { coefficients } = await loadModel('egm2008-360');
  expect(mismatches(coefficients, sharedRows('gravity/earth/EGM2008_360.from-mat.txt.gz'))).toEqual([]);
});
