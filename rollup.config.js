// Two builds of one source: dist/web needs no resolver, so that a CDN can serve it as it is; dist/node leaves
// dependencies to Node. Both import the embedded files from dist/assets.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import esbuild from 'rollup-plugin-esbuild';
import { thirdPartyNotices } from './scripts/build/notices.js';
import { embedFiles, prebundle, selectPlatform, workerSource } from './scripts/build/plugins.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const notices = thirdPartyNotices();

/** Large libraries that are loaded on demand, with what is used of each. */
const PREBUNDLED = {
  '@observablehq/plot': ['areaY', 'axisX', 'axisY', 'dot', 'frame', 'gridX', 'gridY', 'line', 'plot', 'ruleX', 'text'],
  h5wasm: ['Dataset', 'File', 'Group', 'ready'],
  geotiff: ['fromArrayBuffer', 'getDecoder'],
};

const libraries = prebundle(PREBUNDLED);

const WEB_ENTRIES = {
  index: 'src/index.ts',
  io: 'src/io/index.ts',
  datasets: 'src/datasets/index.ts',
  plot: 'src/plot/index.ts',
  gis: 'src/gis/index.ts',
  grace: 'src/grace/index.ts',
  mission: 'src/mission/index.ts',
};
const NODE_ENTRIES = { ...WEB_ENTRIES, node: 'src/node/index.ts', cli: 'src/cli/main.ts' };

function chunkName(platform, { facadeModuleId, name }) {
  if (/^\0(embedded|prebundled):/.test(facadeModuleId)) return `assets/${basename(facadeModuleId)}`;
  // Some static hosts hide files whose names start with an underscore.
  return `${platform}/chunks/${name.replace(/^_/, '')}.js`;
}

function build(platform, input, { external, plugins = [] }) {
  return {
    input,
    external,
    plugins: [
      embedFiles(),
      libraries,
      selectPlatform(platform),
      esbuild({ target: 'es2022', define: { TESSERAL_VERSION: JSON.stringify(manifest.version) } }),
      nodeResolve({ browser: platform === 'web' }),
      commonjs(),
      notices,
      ...plugins,
    ],
    output: {
      dir: 'dist',
      entryFileNames: `${platform}/[name].js`,
      chunkFileNames: (chunk) => chunkName(platform, chunk),
      hoistTransitiveImports: false,
      minifyInternalExports: false,
    },
  };
}

const emitWorkerEntry = {
  name: 'emit-worker-entry',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'node/worker.cjs', source: workerSource('node') });
    // `tesseral/worker` exports nothing on either platform.
    for (const fileName of ['web/worker.d.ts', 'node/worker.d.cts']) {
      this.emitFile({ type: 'asset', fileName, source: 'export {};\n' });
    }
  },
};

export default [
  build('web', WEB_ENTRIES, {}),
  build('node', NODE_ENTRIES, {
    plugins: [emitWorkerEntry],
    external: (id) =>
      id.startsWith('node:') || (!id.includes('?') && dependencies.some((name) => `${id}/`.startsWith(`${name}/`))),
  }),
];
