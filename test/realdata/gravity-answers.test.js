import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import {
  convertTideSystem,
  GRS80,
  GravityModel,
  gravityAt,
  gravityGrid,
  QUANTITIES,
  regularGrid,
} from '../../src/index.js';
import { readGravityModel } from '../support/readers.js';
import { largestError } from '../transform/reference-values.js';
import { columnsOf, sharedBytes, sharedRows } from './gravity-files.js';

const egm96 = await loadModel('egm96');
// A deflection of 2e-4″ is 1e-3 mGal across gravity.
const TOLERANCES = { m: 1e-5, 'm^2/s^2': 1e-5, mGal: 1e-3, E: 1e-6, arcsec: 2e-4 };

function expectAnswers(quantity, values, answers) {
  const { name, factor } = QUANTITIES[quantity].customaryUnit;
  const error = largestError(
    values.map((value) => value * factor),
    answers,
  );
  expect(error).toBeLessThan(TOLERANCES[name]);
}

describe("NGA's EGM96 geoid", () => {
  test('the test values, within 2 mm', async () => {
    const [lat, lon, answers] = columnsOf(sharedRows('reference/nga/egm96_test_values.txt'));
    expect(answers).toHaveLength(20);
    expect(largestError(await gravityAt(egm96, 'geoid', { lat, lon }), answers)).toBeLessThan(2e-3);
  });

  test('every node of WW15MGH.DAC, within 2 mm beyond its rounding to centimetres', async () => {
    const bytes = sharedBytes('reference/nga/WW15MGH.DAC');
    const answers = Array.from({ length: bytes.length / 2 }, (_, node) => bytes.readInt16BE(2 * node) / 100);
    const { values } = await gravityGrid(egm96, 'geoid', regularGrid({ step: 0.25 }));
    expect(largestError(values, answers)).toBeLessThan(5e-3 + 2e-3);
  });
});

describe("ICGEM's calculation service", () => {
  async function expectGrid(model, quantity, file, grid) {
    const [lon, lat, answers] = columnsOf(sharedRows(`reference/icgem/${file}`));
    expectAnswers(quantity, (await gravityGrid(model, quantity, grid)).values, answers);
    expectAnswers(quantity, await gravityAt(model, quantity, { lat, lon }), answers);
  }
  const globe = regularGrid({ step: 10, region: { west: -180, east: 180, south: -90, north: 90 } });

  test.each(['potential', 'gravitation', 'gravity'])('%s of EGM96 and JGM-3', async (quantity) => {
    await expectGrid(egm96, quantity, `${quantity}/EGM96.gdf`, globe);
    const jgm3 = await readGravityModel(sharedBytes('gravity/earth/JGM3.gfc'));
    // This one answer was computed after a conversion to tide-free. The file does not state its own system.
    const tideFree = convertTideSystem(new GravityModel({ ...jgm3, tideSystem: 'zero-tide' }), 'tide-free');
    await expectGrid(quantity === 'potential' ? tideFree : jgm3, quantity, `${quantity}/JGM3.gdf`, globe);
  });

  test('the height anomaly of GGM05C', async () => {
    const model = await readGravityModel(sharedBytes('gravity/earth/GGM05C.gfc.gz'));
    const grid = regularGrid({ step: 0.01, region: { west: 254, east: 255, south: 32.5, north: 33.5 } });
    await expectGrid(model, 'height-anomaly', 'GGM05C_0.01.gdf.gz', grid);
  });

  describe('EGM96 on GRS80', () => {
    const [names, ...rows] = sharedRows('reference/icgem/icgem_test_data.csv');
    const table = Object.fromEntries(columnsOf(rows).map((column, index) => [names[index], column]));
    const at = (quantity, height) =>
      gravityAt(egm96, quantity, { lon: table.longitude, lat: table.latitude, height }, { ellipsoid: GRS80 });

    test.each([
      ['height-anomaly', 'height_anomaly_ell'],
      ['potential', 'potential_ell'],
      ['gravitation', 'gravitation'],
      ['gravity', 'gravity_ell'],
      ['second-radial-derivative', 'second_r_derivative'],
      ['gravity-disturbance-spherical', 'gravity_disturbance_sa'],
      ['gravity-anomaly-spherical', 'gravity_anomaly_sa'],
    ])('%s on the ellipsoid', async (quantity, column) => {
      expectAnswers(quantity, await at(quantity, 0), table[column]);
    });

    test.each(['gravity-disturbance', 'gravity-anomaly'])('%s on the terrain', async (quantity) => {
      const height = table.h_over_geoid.map((above, row) => above + table.geoid[row]);
      expectAnswers(quantity, await at(quantity, height), table[quantity.replace('-', '_')]);
    });

    test('deflections, for which the service takes the terrain height as ellipsoidal', async () => {
      const { north, east, total } = await at('deflection', table.h_over_geoid);
      expectAnswers('deflection', north, table.dov_ns);
      expectAnswers('deflection', east, table.dov_ew);
      expectAnswers('deflection', total, table.dov_abs);
    });
  });
});
