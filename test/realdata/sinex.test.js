import { expect, test } from 'vitest';
import { covarianceFromMatrix } from '../../src/mission/index.js';
import { expectClose, rowsOf, times } from '../mission/support.js';
import { readSinex } from '../support/readers.js';
import { sharedBytes } from './gravity-files.js';

test("the start of ITSG's normal equations gives errors below those of the whole solution", async () => {
  const sinex = await readSinex(sharedBytes('grace/other-centres/ITSG-Grace2018_n96_2008-04_head12.snx'));
  expect(sinex.coefficients.get(3, -3)).toBe(1.41445446855509e-6);
  expect([sinex.values[11], sinex.values[11 * 12]]).toEqual([5.63028702635869e20, 5.63028702635869e20]);
  const covariance = await covarianceFromMatrix(sinex);
  const product = times(rowsOf(sinex.values, 12), rowsOf(covariance.blocks[0].values, 12)).flat();
  expectClose(
    product,
    product.map((_, at) => Number(at % 13 === 0)),
    1e-14,
  );
  // With all other coefficients held fixed, these can only be better determined.
  for (const [index, degree] of sinex.degrees.entries()) {
    const term = [degree, sinex.orders[index]];
    expect(covariance.sigmas().get(...term)).toBeLessThan(sinex.coefficients.sigmas.get(...term));
  }
});
