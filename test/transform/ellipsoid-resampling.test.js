// Equally spaced rows on an ellipsoid come from fewer rings. Rows at the same latitudes in a list are summed directly.
import { expect, test } from 'vitest';
import {
  Coefficients,
  createPlan,
  Field,
  fejerGrid,
  latitudeGrid,
  regularGrid,
  synthesize,
  synthesizeAdjoint,
} from '../../src/index.js';
import { ringsOf } from '../../src/transform/routes/rings.js';
import { seriesOf } from '../../src/transform/routes/series.js';
import { placeOn } from '../../src/transform/routes/surface.js';
import { legendreColumn } from '../support/reference.js';
import { largestError, randomCoefficients, relativeError } from '../support/samples.js';

const semiMajorAxis = 6378137;
const listed = ({ latitudes, columns, longitudes }) =>
  latitudeGrid({ latitudes: [...latitudes], columns, west: longitudes[0] });

test.each([
  { lmax: 210, flattening: 1 / 298.257, height: 0, grid: regularGrid({ step: 0.3 }) },
  { lmax: 210, flattening: 1 / 298.257, height: 400e3, grid: fejerGrid({ rows: 525, columns: 432 }) },
  { lmax: 200, flattening: 0.039, height: -60e3, grid: fejerGrid({ rows: 700, columns: 405 }) },
  { lmax: 700, flattening: 1 / 170, height: 3000, grid: fejerGrid({ rows: 1280, columns: 1440 }) },
  { lmax: 220, flattening: 0, height: 5e4, grid: fejerGrid({ rows: 450, columns: 450 }) },
  { lmax: 500, flattening: 1 / 298.257, height: 0, grid: fejerGrid({ rows: 1801, columns: 1001 }) },
])('degree $lmax, flattening $flattening, height $height', async ({ lmax, flattening, height, grid }) => {
  const coefficients = randomCoefficients(lmax);
  const options = { ellipsoid: { semiMajorAxis, flattening }, height, referenceRadius: 6371e3 };
  const series = seriesOf({ rule: 'sample', spin: 0, isRadial: true }, [coefficients]);
  expect(ringsOf(grid, 'sample', series, placeOn(grid, options)).meridian).toBeDefined();

  // Rounding moves a ring by 1e-16, and so degree l by l times that.
  const tolerance = 1e-15 * lmax;
  const field = await synthesize(coefficients, grid, options);
  const direct = await synthesize(coefficients, listed(grid), options);
  expect(relativeError(field.values, direct.values)).toBeLessThan(tolerance);
  const [transposed, expected] = await Promise.all(
    [grid, direct.grid].map((own) => synthesizeAdjoint(new Field(own, direct.values), { ...options, lmax })),
  );
  expect(relativeError(transposed.values, expected.values)).toBeLessThan(tolerance);
});

test('the rounding of the poles reaches the equator only as far as documented, and not in a list of rows', async () => {
  const [lmax, flattening, grid] = [200, 0.039, fejerGrid({ rows: 735, columns: 8 })];
  const zonal = Coefficients.zeros(lmax);
  zonal.set(lmax, 0, 1);
  const options = { ellipsoid: { semiMajorAxis, flattening }, mmax: 0 };
  const exact = legendreColumn(lmax, 0, 0, 1).at(-1);
  const [resampled, direct] = await Promise.all(
    [grid, listed(grid)].map(async (own) => (await synthesize(zonal, own, options)).values[367 * grid.columns]),
  );
  expect(Math.abs(resampled / exact - 1)).toBeLessThan(Number.EPSILON * lmax * Math.exp(lmax * flattening));
  expect(Math.abs(direct / exact - 1)).toBeLessThan(Number.EPSILON * lmax * (2 + Math.sqrt(lmax) / 4));
  expect(resampled).not.toBe(direct);
});

test('a plan on an ellipsoid serves one degree after another', async () => {
  const grid = fejerGrid({ rows: 500, columns: 512 });
  const ellipsoid = { semiMajorAxis, flattening: 1 / 298 };
  const plan = await createPlan(grid, { lmax: 250, ellipsoid });
  for (const lmax of [200, 250, 30]) {
    const coefficients = randomCoefficients(lmax);
    const { values } = await synthesize(coefficients, grid, { ellipsoid });
    expect(largestError(plan.synthesize(coefficients, Field.zeros(grid)).values, values)).toBe(0);
  }
});
