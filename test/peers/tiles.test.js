// Tiles of real models against sums at points, which share neither the Fourier stage nor any shortcut with them.
import { expect, test } from 'vitest';
import { loadLoveNumbers, loadModel } from '../../src/datasets/index.js';
import { createTileSource } from '../../src/gis/index.js';
import { gravityAt, magneticAt, QUANTITIES } from '../../src/index.js';
import { mercatorPixels } from '../gis/support.js';
import { largestError } from '../support/samples.js';

/** The world, the Himalaya, and both sides of the antimeridian. */
const TILES = [
  [0, 0, 0],
  [6, 47, 26],
  [14, 16383, 9000],
  [14, 0, 3000],
].map(([z, x, y]) => ({ z, x, y }));

/** These are differences of terms of this size, g and W/g, whose rounding is all that a tile near zero can match. */
const TERMS = { 'gravity-anomaly': 9.8, geoid: 6.4e6 };

async function expectPointValues(model, quantity, options, size) {
  const { modelKind, components } = QUANTITIES[quantity];
  const component = components?.at(-1);
  const source = await createTileSource(model, quantity, { ...options, component, tileSize: size });
  for (const tile of TILES) {
    const { lat, lon, indices } = mercatorPixels(tile, size, size + 3);
    const result = await (modelKind === 'gravity' ? gravityAt : magneticAt)(model, quantity, { lat, lon }, options);
    const { values, metadata } = await source.field(tile);
    const found = indices.map((pixel) => values[pixel]);
    const expected = component ? result[component] : result;
    const largest = Math.max(...expected.map(Math.abs));
    expect(largestError(found, expected)).toBeLessThan(1e-9 * largest + 4 * Number.EPSILON * (TERMS[quantity] ?? 0));
    expect([metadata.quantity, metadata.component]).toEqual([quantity, component]);
  }
}

test.each(Object.keys(QUANTITIES))('tiles of %s equal point values', async (quantity) => {
  const [model, options] =
    QUANTITIES[quantity].modelKind === 'gravity'
      ? [await loadModel('egm96', { lmax: 40 }), { loveNumbers: await loadLoveNumbers() }]
      : [await loadModel('igrf14'), { date: 2025.5 }];
  await expectPointValues(model, quantity, options, 64);
});

test.each(['geoid', 'height-anomaly', 'gravity-anomaly'])('so do those of %s at degree 360', async (quantity) => {
  await expectPointValues(await loadModel('egm2008-360'), quantity, {}, 256);
});
