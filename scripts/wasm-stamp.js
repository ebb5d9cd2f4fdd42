// Ties the committed binaries to the sources and flags they came from.
//   write    copies fresh binaries from build/ to wasm/ and stamps them
//   check    fails if the sources or the binaries have changed since
//   compare  fails if the same compilers have just built other bytes
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';

const STAMP = 'wasm/stamp.json';
const VARIANTS = ['simd', 'relaxed'];

const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const hashVariants = (pathOf) => Object.fromEntries(VARIANTS.map((name) => [name, sha256(readFileSync(pathOf(name)))]));
const committed = (name) => `wasm/${name}.wasm`;
const built = (name) => `build/${name}/kernels.wasm`;
const isSame = (left, right) => JSON.stringify(left) === JSON.stringify(right);

function hashSources() {
  const paths = readdirSync('native', { recursive: true }).map((path) => `native/${path}`);
  const files = [...paths.filter((path) => statSync(path).isFile()).sort(), 'scripts/fetch-fftw.sh'];
  return sha256(files.map((path) => `${sha256(readFileSync(path))} ${path}\n`).join(''));
}

function compilers() {
  const firstLines = execSync('emcc --version | sed -n 1p; clang-19 --version 2>/dev/null | sed -n 1p');
  return firstLines.toString().trim().split('\n');
}

function fail(message) {
  console.error(`${message} Run \`make wasm\` and commit wasm/.`);
  process.exit(1);
}

const command = process.argv[2];
if (command === 'write') {
  for (const name of VARIANTS) writeFileSync(committed(name), readFileSync(built(name)));
  const stamp = { sources: hashSources(), compilers: compilers(), binaries: hashVariants(committed) };
  writeFileSync(STAMP, `${JSON.stringify(stamp, null, 2)}\n`);
} else if (command === 'check') {
  const stamp = JSON.parse(readFileSync(STAMP, 'utf8'));
  if (stamp.sources !== hashSources()) fail('The binaries are stale: native/ has changed since they were built.');
  if (!isSame(stamp.binaries, hashVariants(committed))) fail('The binaries in wasm/ are not the stamped ones.');
} else if (command === 'compare') {
  const stamp = JSON.parse(readFileSync(STAMP, 'utf8'));
  if (isSame(stamp.binaries, hashVariants(built))) console.log('The rebuilt binaries equal the committed ones.');
  else if (isSame(stamp.compilers, compilers())) fail('The same sources and compilers gave other binaries.');
  else console.log('The build works. These compilers are not the stamped ones, so the bytes differ.');
} else {
  console.error('Usage: node scripts/wasm-stamp.js write | check | compare');
  process.exit(2);
}
