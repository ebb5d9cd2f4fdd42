// The layers in the real map libraries, judged by screenshots. Functions given to `evaluate` run in the page.
import { decode } from 'fast-png';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { root, run } from '../package/workspace.js';
import { launchChromium } from './chromium.js';
import { LIBRARY_NAMES, openMaps, serveMaps } from './maps/serve.js';

const SIDE = 384;

/** Pixels on both sides of the centre, where four tiles meet, and elsewhere. */
const SPOTS = [0, 40, 111, 190, 191, 192, 193, 260, 383];
const PIXELS = SPOTS.flatMap((x) => SPOTS.map((y) => [x, y]));

/** Where the antimeridian meets an edge of tiles at every zoom from 3 on. */
const CORNER = [180, -40.97989806962013];

let browser;
let server;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), serveMaps()]);
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

async function visit(lmax = 60) {
  const { page, problems, foreign } = await openMaps(browser, server, { width: SIDE, height: SIDE });
  onTestFinished(async () => {
    await page.close();
    // Software rendering remarks on its own speed.
    expect(problems.filter((problem) => !/GPU stall|software WebGL/.test(problem))).toEqual([]);
    expect(foreign).toEqual([]);
  });
  await page.evaluate(async (lmax) => {
    globalThis.model = await datasets.loadModel('egm96', { lmax });
  }, lmax);
  return page;
}

/** Shows the geoid in greys that span the view, so that a tile in the wrong place cannot pass. */
function show(page, library, { center, zoom, source, layer }) {
  return page.evaluate(
    async ({ library, center, zoom, source, layer }) => {
      const world = await gis.createTileSource(model, 'geoid', source);
      const reach = 200 / 2 ** zoom;
      const lat = [-1, -1, 1, 1].map((side) => center[1] + side * reach);
      const lon = [-1, 1, -1, 1].map((side) => center[0] + side * reach);
      const corners = await tesseral.gravityAt(model, 'geoid', { lat, lon });
      globalThis.tiles = world.withColors({ colorMap: 'grays', range: [Math.min(...corners), Math.max(...corners)] });
      globalThis.view = await libraries[library](tiles, center, zoom, layer);
      await view.drawn;
    },
    { library, center, zoom, source, layer },
  );
}

/** Compares the screen with the colours of point values at the places that the map library gives its pixels. */
async function expectGeoidOnScreen(page) {
  const expected = await page.evaluate(async (pixels) => {
    const places = pixels.map(([x, y]) => view.locate([x + 0.5, y + 0.5]));
    const [lon, lat] = [0, 1].map((axis) => places.map((place) => place[axis]));
    const { range, colors } = tiles.legend;
    return Array.from(await tesseral.gravityAt(model, 'geoid', { lat, lon }), (value) => {
      const step = Math.floor(((value - range[0]) / (range[1] - range[0])) * colors.length);
      return Number.parseInt(colors[Math.max(0, Math.min(colors.length - 1, step))].slice(1, 3), 16);
    });
  }, PIXELS);
  const { data, channels } = decode(await page.screenshot());
  const errors = PIXELS.map(([x, y], index) => Math.abs(data[(y * SIDE + x) * channels] - expected[index]));
  expect(Math.max(...expected) - Math.min(...expected)).toBeGreaterThan(100);
  expect(Math.max(...errors)).toBeLessThanOrEqual(1);
}

describe.each(LIBRARY_NAMES)('%s', (library) => {
  test('shows the geoid across the antimeridian at zoom 14, and after a pan', async () => {
    const page = await visit(360);
    await show(page, library, { center: CORNER, zoom: 14 });
    await expectGeoidOnScreen(page);
    await page.evaluate(() => view.pan([-100, 90], 50).then(() => {}));
    await expectGeoidOnScreen(page);
  });

  test('leaves out the buffer, and cancels the tiles of a view that it has left', async () => {
    const page = await visit();
    await show(page, library, { center: [90, 0], zoom: 4, source: { buffer: 3 } });
    await expectGeoidOnScreen(page);
    const outcome = await page.evaluate(async (library) => {
      // Requests wait at a gate, so that the view changes while they are under way.
      const signals = [];
      const image = tiles.image.bind(tiles);
      const gate = Promise.withResolvers();
      tiles.image = (tile, options) => {
        signals.push(options.signal);
        return gate.promise.then(() => image(tile, options));
      };
      view.jump([-90, 0]);
      while (signals.length === 0) await new Promise(requestAnimationFrame);
      const left = [...signals];
      view.jump([0, 0]);
      // OpenLayers cancels a tile only once it drops it from its cache.
      if (library === 'openlayers') view.clear();
      const aborted = left.filter((signal) => signal.aborted).length;
      gate.resolve();
      await view.settle();
      return { aborted, left: left.length };
    }, library);
    expect(outcome.aborted).toBe(outcome.left);
  });
});

test.each(['leaflet', 'openlayers'])('%s shows geographic tiles', async (library) => {
  const page = await visit();
  await show(page, library, { center: [180, 0], zoom: 3, source: { scheme: 'geographic' } });
  await expectGeoidOnScreen(page);
});

test.each(['leaflet', 'maplibre'])('%s refuses tiles that it would put in the wrong place', async (library) => {
  const source = { scheme: 'geographic' };
  const layer = library === 'leaflet' ? { crs: 'EPSG3857' } : {};
  const shown = show(await visit(), library, { center: [0, 0], zoom: 3, source, layer });
  await expect(shown).rejects.toThrow(/TesseralError: .*geographic/);
});

test('a MapLibre layer outlives a change of style, and can be removed twice', async () => {
  const page = await visit();
  await show(page, 'maplibre', { center: CORNER, zoom: 6, layer: { id: 'geoid' } });
  await page.evaluate(async () => {
    view.map.setStyle({ version: 8, sources: {}, layers: [{ id: 'ground', type: 'background' }] });
    await view.settle();
  });
  await expectGeoidOnScreen(page);
  const style = await page.evaluate(() => {
    view.layer.remove();
    view.layer.remove();
    return view.map.getStyle();
  });
  expect([style.sources, style.layers.map(({ id }) => id)]).toEqual([{}, ['ground']]);
});

test.each([
  ['terrain-rgb', 0.1],
  ['terrarium', 1 / 256],
])('MapLibre reads the geoid back from %s as terrain', async (encoding, step) => {
  const page = await visit();
  const center = [78.8, 4.7];
  await show(page, 'maplibre', { center, zoom: 12, layer: { encoding } });
  const [read, exact] = await page.evaluate(async ([lon, lat]) => {
    view.map.removeLayer(view.layer.id);
    view.map.setTerrain({ source: view.layer.id });
    await view.settle();
    return [view.map.queryTerrainElevation([lon, lat]), (await tesseral.gravityAt(model, 'geoid', { lat, lon }))[0]];
  }, center);
  expect(exact).toBeLessThan(-100);
  expect(Math.abs(read - exact)).toBeLessThan(step);
});

test('tiles from the workers equal point values to 1e-9, on both sides of the antimeridian', async () => {
  const page = await visit(360);
  const { error, workers } = await page.evaluate(async () => {
    const engine = await tesseral.createEngine({ workers: 2 });
    const source = await gis.createTileSource(model, 'geoid', { engine });
    const errors = [];
    for (const [z, x, y] of [
      [2, 3, 1],
      [2, 4, 1],
      [14, 16383, 9000],
      [14, 16384, 9000],
    ]) {
      const { grid, values } = await source.field({ z, x, y });
      const thin = (list) => list.filter((_, pixel) => pixel % 255 === 0);
      const { lat, lon } = grid.nodes();
      const exact = await tesseral.gravityAt(model, 'geoid', { lat: thin(lat), lon: thin(lon) }, { engine });
      errors.push(...thin(values).map((value, point) => Math.abs(value / exact[point] - 1)));
    }
    return { error: Math.max(...errors), workers: engine.usage.workers };
  });
  expect(workers).toBe(2);
  expect(error).toBeLessThan(1e-9);
});

test("the layers' types fit those of the libraries", async () => {
  const flags = '--noEmit --strict --skipLibCheck --module preserve --target es2022 --types geojson'.split(' ');
  expect((await run(root, ['node_modules/.bin/tsc', ...flags, 'test/browser/maps/typed.ts'])).stdout).toBe('');
});
