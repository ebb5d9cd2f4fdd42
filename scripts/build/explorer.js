// Builds examples/explorer into dist/explorer. Tesseral is not bundled again: the site imports dist/web as it is,
// which src/cli/explorer-site.ts puts under tesseral/.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { mesh } from 'topojson-client';

const root = fileURLToPath(new URL('../..', import.meta.url));
const source = join(root, 'examples/explorer');
const out = join(root, 'dist/explorer');
const text = (path) => readFileSync(join(root, path), 'utf8');
const { exports } = JSON.parse(text('package.json'));

/** Leaves the libraries outside the bundle, and refuses any part of Tesseral but its public entries. */
const libraries = {
  name: 'libraries',
  setup({ onResolve }) {
    onResolve({ filter: /^maplibre-gl$/ }, () => ({ path: './maplibre-gl.js', external: true }));
    onResolve({ filter: /^tesseral(\/|$)|^\.\.\// }, ({ path }) => {
      const file = exports[path.replace('tesseral', '.')]?.default;
      if (!file?.startsWith('./dist/web/')) return { errors: [{ text: `${path} is no public entry for pages.` }] };
      return { path: file.replace('./dist/', './tesseral/'), external: true };
    });
  },
};

/** Natural Earth's 1:50 million coastlines, cut at the antimeridian, across which MapLibre would draw the long way. */
function coastlines() {
  const lines = mesh(JSON.parse(text('node_modules/world-atlas/land-50m.json'))).coordinates.flatMap((line) => {
    const parts = [];
    line.forEach((position, index) => {
      if (index === 0 || Math.abs(position[0] - line[index - 1][0]) > 180) parts.push([]);
      parts.at(-1).push(position.map((angle) => Math.round(angle * 1000) / 1000));
    });
    return parts;
  });
  const isCoast = (line) => line.length > 1 && line.some(([, latitude]) => latitude > -89);
  return { type: 'MultiLineString', coordinates: lines.filter(isCoast) };
}

await build({
  entryPoints: ['main.ts', 'style.css'].map((file) => join(source, file)),
  outdir: out,
  bundle: true,
  format: 'esm',
  target: 'es2022',
  plugins: [libraries],
  logLevel: 'warning',
});
for (const file of ['index.html', 'icon.svg']) copyFileSync(join(source, file), join(out, file));
// Some static hosts do not serve .mjs as JavaScript. The source maps stay behind.
for (const name of ['maplibre-gl', 'maplibre-gl-worker']) {
  const script = text(`node_modules/maplibre-gl/dist/${name}.mjs`).replace(/^\/\/# sourceMappingURL=.*$/m, '');
  writeFileSync(join(out, `${name}.js`), script);
}
writeFileSync(join(out, 'coastlines.json'), JSON.stringify(coastlines()));

const licenses = {
  Tesseral: 'LICENSE',
  'MapLibre GL JS': 'node_modules/maplibre-gl/LICENSE.txt',
  'The models': 'data/README.md',
  'Packages within Tesseral': 'dist/THIRD-PARTY-NOTICES.txt',
  'The licence of FFTW': 'LICENSES/GPL-2.0-or-later.txt',
};
const sections = Object.entries(licenses).map(([title, path]) => `${'#'.repeat(80)}\n${title}\n\n${text(path)}`);
writeFileSync(join(out, 'licences.txt'), sections.join('\n'));
