// Rollup plugins that the package build and the test runner share.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, buildSync } from 'esbuild';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const BASE64 = '?base64';
const PLATFORMS = { web: 'src/engine/web-platform.ts', node: 'src/node/platform.ts' };
const WORKERS = { web: 'src/engine/web-worker.ts', node: 'src/node/worker.ts' };

/** Resolves `./file?base64` to a module that holds the file. Unlike a URL, a module survives every bundler. */
export function embedFiles() {
  const prefix = '\0embedded:';
  return {
    name: 'embed-files',
    enforce: 'pre',
    async resolveId(source, importer) {
      if (!source.endsWith(BASE64)) return null;
      const name = source.slice(0, -BASE64.length);
      const path = name.startsWith('.') ? resolve(dirname(importer), name) : resolve(root, 'node_modules', name);
      return `${prefix}${path}.js`;
    },
    load(id) {
      if (!id.startsWith(prefix)) return null;
      return `export default '${readFileSync(id.slice(prefix.length, -'.js'.length), 'base64')}';\n`;
    },
  };
}

/**
 * Leaves libraries to esbuild, which takes a tenth of Rollup's time for them, and makes one file of each for both
 * platforms if they share the plugin. Rollup sees a stand-in, so only `import()` may load them.
 */
export function prebundle(exportsByPackage) {
  const idOf = (name) => `\0prebundled:/${name}.js`;
  const packageOf = (id) => Object.keys(exportsByPackage).find((name) => idOf(name) === id);
  const bundles = {};
  const bundleOf = (name) =>
    (bundles[name] ??= build({
      stdin: { contents: `export { ${exportsByPackage[name]} } from '${name}';`, resolveDir: root },
      absWorkingDir: root,
      bundle: true,
      minify: true,
      metafile: true,
      write: false,
      charset: 'utf8',
      format: 'esm',
      target: 'es2022',
    }));
  return {
    name: 'prebundle',
    resolveDynamicImport: (source) => (Object.hasOwn(exportsByPackage, source) ? idOf(source) : null),
    load: (id) => exportsByPackage[packageOf(id)]?.map((name) => `export let ${name} = globalThis.${name};`).join('\n'),
    async generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle)) {
        const name = packageOf(chunk.facadeModuleId);
        if (!name) continue;
        const { outputFiles, metafile } = await bundleOf(name);
        chunk.code = outputFiles[0].text;
        // The notices are collected from this list.
        const used = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
          ([, part]) => part.bytesInOutput > 0,
        );
        chunk.moduleIds = used.map(([path]) => resolve(root, path));
      }
    },
  };
}

/** The worker of a platform as one classic script without imports. */
export function workerSource(platform) {
  return buildSync({
    entryPoints: [resolve(root, WORKERS[platform])],
    absWorkingDir: root,
    bundle: true,
    minify: true,
    write: false,
    target: 'es2022',
    format: 'iife',
    platform: platform === 'node' ? 'node' : 'browser',
    mainFields: ['module', 'main'],
  }).outputFiles[0].text;
}

/** Resolves `#platform`, `#worker-source` and `#worker-url` for `web` or `node`. */
export function selectPlatform(platform) {
  const ids = {
    '#platform': resolve(root, PLATFORMS[platform]),
    '#worker-source': '\0worker-source.js',
    '#worker-url': '\0worker-url.js',
  };
  return {
    name: 'select-platform',
    enforce: 'pre',
    resolveId: (source) => (source.startsWith('#') ? ids[source] : null),
    load(id) {
      if (id === ids['#worker-source']) return `export default ${JSON.stringify(workerSource(platform))};\n`;
      if (id !== ids['#worker-url']) return null;
      // Rollup writes `new URL(…, import.meta.url)`, the form in which other bundlers see a file to copy.
      const file = this.emitFile({ type: 'asset', fileName: 'web/worker.js', source: workerSource(platform) });
      return `export default () => import.meta.ROLLUP_FILE_URL_${file};\n`;
    },
  };
}
