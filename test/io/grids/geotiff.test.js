import fc from 'fast-check';
import { fromArrayBuffer } from 'geotiff';
import { describe, expect, test } from 'vitest';
import { Field } from '../../../src/core/field.js';
import { driscollHealyGrid, gaussGrid } from '../../../src/core/grids/grids.js';
import { regularGrid } from '../../../src/core/grids/regular-grid.js';
import { writeGeoTiff } from '../../../src/io/grids/index.js';

const fieldOn = (grid, metadata) =>
  new Field(
    grid,
    Float64Array.from({ length: grid.size }, (_, index) => Math.sin(index) * 100),
    metadata,
  );
const open = async (field, options) => (await fromArrayBuffer((await writeGeoTiff(field, options)).buffer)).getImage();

describe('writeGeoTiff, read by geotiff.js', () => {
  test('keeps every bit, whatever the shape and the number of strips', async () => {
    const side = (max) => fc.integer({ min: 0, max });
    const property = fc.asyncProperty(side(200), side(90), async (east, north) => {
      const field = fieldOn(regularGrid({ step: 1, region: { west: 0, east, south: 0, north } }));
      const image = await open(field);
      expect([image.getWidth(), image.getHeight()]).toEqual([east + 1, north + 1]);
      const [values] = await image.readRasters();
      expect(Buffer.from(values.buffer).equals(Buffer.from(field.values.buffer))).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 25, examples: [[0, 0]] });
  });

  test('rounds to float32 on request, and refuses what would overflow', async () => {
    const field = fieldOn(regularGrid({ step: 30 }));
    const [values] = await (await open(field, { precision: 'float32' })).readRasters();
    expect(values).toEqual(Float32Array.from(field.values));
    field.values[3] = 1e39;
    await expect(writeGeoTiff(field, { precision: 'float32' })).rejects.toThrow(/1e\+39 at index 3/);
  });

  test.each([
    ['nodes', regularGrid({ step: 30, west: -180 }), 2, [-180, 90, 0], [30, -30]],
    ['cells', regularGrid({ step: 30, west: -180, registration: 'cell' }), 1, [-180, 90, 0], [30, -30]],
    ['Driscoll–Healy nodes', driscollHealyGrid(2), 2, [0, 90, 0], [60, -30]],
  ])('ties %s to the globe', async (_, grid, rasterType, origin, resolution) => {
    const image = await open(fieldOn(grid));
    expect(image.getGeoKeys().GTRasterTypeGeoKey).toBe(rasterType);
    expect(image.getOrigin()).toEqual(origin);
    expect(image.getResolution().slice(0, 2)).toEqual(resolution);
  });

  test('knows WGS84 by its numbers, not by its name', async () => {
    const code = async (name, semiMajorAxis) => {
      const ellipsoid = { name, semiMajorAxis, flattening: 1 / 298.257223563 };
      return (await open(fieldOn(regularGrid({ step: 90 }), { ellipsoid }))).getGeoKeys().GeographicTypeGeoKey;
    };
    expect(await code('mine', 6378137)).toBe(4326);
    expect(await code('WGS84', 6378136)).toBe(32767);
  });

  test('has room for long metadata', async () => {
    const method = 'long '.repeat(2000).trim();
    const image = await open(fieldOn(regularGrid({ step: 90 }), { method, lmax: 0, tideSystem: 'tide-free' }));
    expect(await image.getGDALMetadata()).toEqual({ method, lmax: '0', tide_system: 'tide-free' });
  });

  test('refuses a Gauss grid and names the way out', async () => {
    await expect(writeGeoTiff(fieldOn(gaussGrid(3)))).rejects.toMatchObject({
      code: 'grid-unsuitable',
      message: expect.stringContaining('regularGrid'),
    });
  });
});
