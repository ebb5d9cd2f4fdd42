// What a page downloads to run the engine, from the import graph of the web build. Fails above the budget.
// Usage: node scripts/check-size.js [DIST]
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const BUDGET = 250_000;
const ENTRY = 'web/index.js';

const dist = resolve(process.argv[2] ?? 'dist');
const gzippedSize = (file) => gzipSync(readFileSync(resolve(dist, file))).length;
const total = (files) => files.reduce((sum, file) => sum + gzippedSize(file), 0);
const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

// Every module that the entry can reach, by static or by dynamic import.
const { metafile } = buildSync({
  entryPoints: [ENTRY],
  absWorkingDir: dist,
  bundle: true,
  format: 'esm',
  metafile: true,
  write: false,
});
const modules = Object.keys(metafile.inputs);

const binaries = modules.filter((file) => /^assets\/(simd|relaxed)\.wasm\.js$/.test(file));
if (binaries.length !== 2) throw new Error(`${ENTRY} should reach two binaries, but reaches ${binaries.length}.`);

// A page loads one binary. It may load the worker twice: as a file, and as the module from which a blob is made.
const parts = {
  wasm: Math.max(...binaries.map(gzippedSize)),
  JavaScript: total(modules.filter((file) => !binaries.includes(file))),
  worker: gzippedSize('web/worker.js'),
};
const size = Object.values(parts).reduce((sum, bytes) => sum + bytes);
const details = Object.entries(parts).map(([name, bytes]) => `${name} ${kilobytes(bytes)}`);
console.log(`Engine download: ${kilobytes(size)} gzipped (${details.join(', ')}); budget ${kilobytes(BUDGET)}`);
if (size > BUDGET) {
  console.error('The engine is over its budget.');
  process.exitCode = 1;
}
