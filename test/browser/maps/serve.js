// A page with the build in dist/ and the three map libraries, for tests and for the benchmark.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { openPage } from '../chromium.js';
import { pageOf, policy, serve } from '../server.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

const LIBRARIES = {
  '/maplibre.js': "export * from 'maplibre-gl';",
  '/maplibre-worker.js': "import 'maplibre-gl/dist/maplibre-gl-worker.mjs';",
  '/leaflet.js': "export * from 'leaflet/dist/leaflet-src.esm.js';",
  '/openlayers.js': `export { default as OpenMap } from 'ol/Map.js';
    export { default as View } from 'ol/View.js';
    export { default as TileLayer } from 'ol/layer/Tile.js';
    export { default as ImageTile } from 'ol/source/ImageTile.js';
    export { fromLonLat, toLonLat } from 'ol/proj.js';`,
};

export const LIBRARY_NAMES = ['maplibre', 'leaflet', 'openlayers'];

/** A server for the page, under a policy without eval. */
export async function serveMaps(headers = {}) {
  const routes = { '/index.html': pageOf('/test/browser/maps/page.js') };
  for (const [path, contents] of Object.entries(LIBRARIES)) {
    const options = { bundle: true, format: 'esm', write: false, ignoreAnnotations: true };
    routes[path] = (await build({ ...options, stdin: { contents, resolveDir: ROOT } })).outputFiles[0].text;
  }
  return serve(ROOT, { ...policy({ workers: "'self' blob:" }), ...headers }, routes);
}

/** The page, filled by its map. `foreign` collects requests to any other origin. */
export async function openMaps(browser, server, viewport) {
  const { page, problems } = await openPage(browser, server.origin);
  const foreign = [];
  page.on('request', (request) => {
    if (!request.url().includes(server.origin) && !request.url().startsWith('data:')) foreign.push(request.url());
  });
  await page.setViewportSize(viewport);
  for (const sheet of ['leaflet/dist/leaflet.css', 'maplibre-gl/dist/maplibre-gl.css']) {
    await page.addStyleTag({ path: join(ROOT, 'node_modules', sheet) });
  }
  return { page, problems, foreign };
}
