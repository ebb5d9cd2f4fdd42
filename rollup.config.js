// Two builds of one source: dist/web needs no resolver, so that a CDN can serve it as it is; dist/node leaves
// dependencies to Node. Both import the embedded files from dist/assets.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import esbuild from 'rollup-plugin-esbuild';
import { embedFiles, selectPlatform, workerSource } from './scripts/build/plugins.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const dependencies = Object.keys(manifest.dependencies);

const WEB_ENTRIES = {
  index: 'src/index.ts',
  io: 'src/io/index.ts',
  datasets: 'src/datasets/index.ts',
  plot: 'src/plot/index.ts',
};
const NODE_ENTRIES = { ...WEB_ENTRIES, node: 'src/node/index.ts', cli: 'src/cli/main.ts' };
const present = (entries) => Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));

function chunkName({ facadeModuleId, name }) {
  return facadeModuleId?.startsWith('\0embedded:')
    ? `assets/${basename(facadeModuleId)}`
    : `PLATFORM/chunks/${name}.js`;
}

function build(platform, input, { external, plugins = [] }) {
  return {
    input: present(input),
    external,
    plugins: [
      embedFiles(),
      selectPlatform(platform),
      esbuild({ target: 'es2022', define: { TESSERAL_VERSION: JSON.stringify(manifest.version) } }),
      nodeResolve({ browser: platform === 'web' }),
      commonjs(),
      ...plugins,
    ],
    output: {
      dir: 'dist',
      entryFileNames: `${platform}/[name].js`,
      chunkFileNames: (chunk) => chunkName(chunk).replace('PLATFORM', platform),
      hoistTransitiveImports: false,
      minifyInternalExports: false,
    },
  };
}

const emitNodeWorker = {
  name: 'emit-node-worker',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'node/worker.cjs', source: workerSource('node') });
  },
};

rmSync('dist', { recursive: true, force: true });

export default [
  build('web', WEB_ENTRIES, {}),
  build('node', NODE_ENTRIES, {
    plugins: [emitNodeWorker],
    external: (id) =>
      id.startsWith('node:') || (!id.includes('?') && dependencies.some((name) => `${id}/`.startsWith(`${name}/`))),
  }),
];
