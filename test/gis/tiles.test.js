import fc from 'fast-check';
import { decode } from 'fast-png';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { createTileSource, listTiles, tileJson } from '../../src/gis/index.js';
import { countTiles } from '../../src/gis/tiles/pyramid.js';
import { createEngine, gravityAt, magneticAt } from '../../src/index.js';
import { errorLike, largestError, relativeError } from '../support/samples.js';
import { earthLike, mercatorPixels } from './support.js';

const model = earthLike(20);
let engine;
let tiles;

beforeAll(async () => {
  engine = await createEngine({ workers: 0 });
  tiles = await createTileSource(model, 'geoid', { engine, tileSize: 16 });
});

describe('values', () => {
  test.each([
    ['geoid', { precompute: false }],
    ['geoid', { lmax: 10 }],
    ['gravity', { height: 4e5 }],
    ['potential', {}],
  ])('%s with %o equals point values in any tile', async (quantity, options) => {
    const source = await createTileSource(model, quantity, { ...options, engine, tileSize: 5 });
    const { height, precompute: _, ...rest } = options;
    const anyTile = fc
      .integer({ min: 0, max: 24 })
      .chain((z) => fc.record({ z: fc.constant(z), x: fc.nat(2 ** z - 1), y: fc.nat(2 ** z - 1) }));
    const property = fc.asyncProperty(anyTile, async (tile) => {
      const { lat, lon } = mercatorPixels(tile, 5);
      const expected = await gravityAt(model, quantity, { lat, lon, height }, { ...rest, engine });
      expect(relativeError((await source.field(tile)).values, expected)).toBeLessThan(1e-9);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test('so do a magnetic component and the declination, also where that jumps from 180° to -180°', async () => {
    const igrf = await loadModel('igrf14');
    const options = { date: 2025.5, engine };
    const tile = { z: 3, x: 7, y: 6 };
    const { lat, lon, indices } = mercatorPixels(tile, 64, 7);
    for (const [quantity, component] of [['magnetic-vector', 'down'], ['declination']]) {
      const source = await createTileSource(igrf, quantity, { ...options, component, tileSize: 64 });
      const { values } = await source.field(tile);
      const result = await magneticAt(igrf, quantity, { lat, lon }, options);
      if (!component) expect(Math.max(...result) - Math.min(...result)).toBeGreaterThan(340);
      expect(
        relativeError(
          indices.map((pixel) => values[pixel]),
          component ? result[component] : result,
        ),
      ).toBeLessThan(1e-9);
    }
  });

  test('a component that jumps at the pole is as exact beside it', async () => {
    const options = { component: 'north', scheme: 'geographic', tileSize: 3, engine };
    const source = await createTileSource(model, 'deflection', options);
    const { grid, values } = await source.field({ z: 10, x: 5, y: 0 });
    expect(relativeError(values, (await gravityAt(model, 'deflection', grid.nodes())).north)).toBeLessThan(1e-9);
    expect(source.legend).toMatchObject({ title: expect.stringMatching(/, north$/), unit: 'arcsec' });
    await expect(createTileSource(model, 'deflection')).rejects.toThrow(/component of deflection must be one of "/);
  });

  test('bands of degrees add up to the whole', async () => {
    const bands = [{ lmax: 8 }, { lmin: 9 }, {}].map(async (band) => {
      const source = await createTileSource(model, 'height-anomaly', { ...band, engine, tileSize: 4 });
      return (await source.field({ z: 1, x: 1, y: 0 })).values;
    });
    const [low, high, whole] = await Promise.all(bands);
    expect(
      relativeError(
        low.map((value, pixel) => value + high[pixel]),
        whole,
      ),
    ).toBeLessThan(1e-9);
  });

  test('geographic tiles are two to the world at zoom 0', async () => {
    const source = await createTileSource(model, 'geoid', { engine, scheme: 'geographic', tileSize: 2 });
    const expected = await gravityAt(model, 'geoid', { lat: [45, 45, -45, -45], lon: [45, 135, 45, 135] });
    expect(relativeError((await source.field({ z: 0, x: 1, y: 0 })).values, expected)).toBeLessThan(1e-11);
  });

  test.each(['mercator', 'geographic'])('the buffer of a %s tile repeats its neighbours', async (scheme) => {
    const source = await createTileSource(model, 'geoid', { engine, scheme, tileSize: 8, buffer: 1 });
    const [tile, west, south] = await Promise.all(
      [
        [0, 0],
        [-1, 0],
        [0, 1],
      ].map(async ([x, y]) => (await source.field({ z: 2, x, y })).values),
    );
    const column = (values, index) => values.filter((_, pixel) => pixel % 10 === index);
    expect(largestError(column(tile, 0), column(west, 8))).toBeLessThan(1e-12);
    expect(largestError(column(tile, 1), column(west, 9))).toBeLessThan(1e-12);
    expect(largestError(tile.slice(80), south.slice(0, 20))).toBeLessThan(1e-12);
  });

  test('a caller who changes a result does not change the next', async () => {
    const first = await tiles.field({ z: 1, x: 1, y: 1 });
    const kept = [...first.values];
    first.values.fill(0);
    expect([...(await tiles.field({ z: 1, x: 1, y: 1 })).values]).toEqual(kept);
  });
});

describe('images', () => {
  const tile = { z: 1, x: 0, y: 1 };

  test.each([
    ['terrain-rgb', 0.1, (red, green, blue) => -10000 + (red * 256 * 256 + green * 256 + blue) * 0.1],
    ['terrarium', 1 / 256, (red, green, blue) => red * 256 + green + blue / 256 - 32768],
  ])('%s decodes to the nearest step, from pixels and from a PNG', async (encoding, step, unpack) => {
    const { values } = await tiles.field(tile);
    const { data } = await tiles.image(tile, { encoding });
    const decoded = values.map((_, pixel) => unpack(...data.subarray(4 * pixel)));
    expect(largestError(decoded, values)).toBeLessThanOrEqual(step / 2);
    expect(data.filter((_, byte) => byte % 4 === 3).every((alpha) => alpha === 255)).toBe(true);
    expect([...decode(await tiles.png(tile, { encoding })).data]).toEqual([...data]);
  });

  test('colours follow the legend, in the customary unit, and a PNG has the same', async () => {
    const range = [979000, 982000];
    const source = await createTileSource(model, 'gravity', { engine, tileSize: 16, range, colorMap: 'magma' });
    expect(source.legend).toMatchObject({ unit: 'mGal', range });
    const { values } = await source.field(tile);
    const { data, width, height } = await source.image(tile);
    const png = decode(await source.png(tile));
    expect([width, height, png.width, png.height]).toEqual([16, 16, 16, 16]);
    values.forEach((value, pixel) => {
      const step = Math.max(0, Math.min(254, Math.floor(((value * 1e5 - 979000) / 3000) * 255)));
      const color = [...Buffer.from(source.legend.colors[step].slice(1), 'hex')];
      expect([...data.subarray(4 * pixel, 4 * pixel + 4)]).toEqual([...color, 255]);
      expect(png.palette[png.data[pixel]]).toEqual(color);
    });
  });

  test('other colours share the computed tiles', async () => {
    await tiles.field(tile);
    const grey = tiles.withColors({ range: [-1000, -900], colorMap: 'grays' });
    expect(grey.cachedBytes).toBe(tiles.cachedBytes);
    expect(Math.min(...(await grey.image(tile)).data)).toBeGreaterThan(250);
    expect(tiles.legend.range[1]).toBeGreaterThan(0);
  });

  test('a value that an encoding cannot hold is refused, not clipped', async () => {
    const potential = await createTileSource(model, 'potential', { engine, tileSize: 2, precompute: false });
    await expect(potential.png(tile, { encoding: 'terrain-rgb' })).rejects.toEqual(
      errorLike(expect, 'not-representable', /m\^2\/s\^2 is outside .* -10000 to 1667721/),
    );
  });
});

describe('requests', () => {
  test('the cache keeps to its bound', async () => {
    const source = await createTileSource(model, 'geoid', {
      engine,
      tileSize: 4,
      maxCacheBytes: 300,
      precompute: false,
    });
    await Promise.all([...listTiles(source, { minZoom: 0, maxZoom: 1 })].map((tile) => source.field(tile)));
    expect(source.cachedBytes).toBe(256);
  });

  test('an aborted request rejects and computes nothing', async () => {
    const source = await createTileSource(model, 'geoid', { engine, precompute: false });
    const controller = new AbortController();
    const request = source.image({ z: 5, x: 1, y: 1 }, { signal: controller.signal });
    controller.abort('panned away');
    await expect(request).rejects.toBe('panned away');
    await source.field({ z: 5, x: 2, y: 1 });
    expect(source.cachedBytes).toBe(8 * 256 * 256);
  });

  test('progress rises to exactly 1', async () => {
    const seen = [];
    await createTileSource(model, 'geoid', { engine, onProgress: (fraction) => seen.push(fraction) });
    expect(seen).toEqual(seen.toSorted((left, right) => left - right));
    expect(seen.indexOf(1)).toBe(seen.length - 1);
  });

  test.each([
    [{ z: 25, x: 0, y: 0 }, /z must be at most 24/],
    [{ z: 1.5, x: 0, y: 0 }, /z must be a whole number/],
    [{ z: 2, x: '1', y: 0 }, /x must be a whole number/],
    [{ z: 2, x: 0, y: 4 }, /y must be below 4 at zoom 2/],
    [undefined, /The tile must be an object/],
  ])('the tile %o is refused', async (tile, message) => {
    await expect(tiles.field(tile)).rejects.toEqual(errorLike(expect, 'invalid-argument', message));
  });

  test.each([
    [{ scheme: 'tms' }, /scheme must be one of/],
    [{ tileSize: 1e5 }, /tileSize must be at most 2048/],
    [{ range: [1, 1] }, /range\[1\] must be above/],
    [{ maxCacheBytes: -1 }, /maxCacheBytes/],
    [{ component: 'up' }, /component of geoid must be left out/],
    [{ lmax: 21 }, /degree 20/],
  ])('the options %o are refused', async (options, message) => {
    await expect(createTileSource(model, 'geoid', options)).rejects.toEqual(
      errorLike(expect, 'invalid-argument', message),
    );
  });
});

describe('pyramids', () => {
  const list = (scheme, zoom, region) =>
    [...listTiles({ scheme }, { minZoom: zoom, maxZoom: zoom, region })].map(({ z, x, y }) => `${z}/${x}/${y}`);

  test('the world has 4^z tiles, or twice that', () => {
    expect(countTiles('mercator', { minZoom: 0, maxZoom: 2 })).toBe(21);
    expect(new Set(list('geographic', 2)).size).toBe(32);
    expect(new Set(list('mercator', 2, { west: 10, east: 370, south: -90, north: 90 })).size).toBe(16);
  });

  test('a region takes the tiles that it overlaps, across the antimeridian too', () => {
    expect(list('mercator', 1, { west: 0, east: 180, south: 0, north: 90 })).toEqual(['1/1/0']);
    expect(list('mercator', 2, { west: 170, east: -170, south: -20, north: -10 })).toEqual(['2/3/2', '2/0/2']);
    expect(list('mercator', 2, { west: 200, east: 200, south: -90, north: -90 })).toEqual(['2/0/3']);
  });

  test('TileJSON names the bounds, the unit and the scale', () => {
    const json = tileJson(tiles, { url: '{z}/{x}/{y}.png', minZoom: 1, maxZoom: 3 });
    expect(json).toMatchObject({ tilejson: '3.0.0', minzoom: 1, maxzoom: 3, tesseral: { unit: 'm', model: 'Test' } });
    expect(largestError(json.bounds, [-180, -85.0511287798066, 180, 85.0511287798066])).toBeLessThan(1e-12);
    expect(json.tesseral.range).toEqual(tiles.legend.range);
    expect(tileJson(tiles, { url: '', minZoom: 0, maxZoom: 0, encoding: 'terrain-rgb' }).encoding).toBe('mapbox');
  });
});
