// Reads an ICGEM file laid out like EGM2008's, in Tesseral and in pyshtools. Each reading has a process of its own.
// Usage: node parse.js [LMAX]
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkAgreement, race } from '../race.js';

const ROUNDS = 2;
const MEBIBYTE = 2 ** 20;
const lmax = Number(process.argv[2] ?? 2190);
const script = (path) => fileURLToPath(new URL(path, import.meta.url));
const python = join(execFileSync(script('../../install-peers.sh'), { encoding: 'utf8' }).trim(), 'bin/python');
const COMMANDS = {
  tesseral: [process.execPath, script('../parse/tesseral.js')],
  pyshtools: [python, script('../parse/shtools.py')],
};

/** Coefficients of 15 digits that follow Kaula's rule, and standard deviations of 10. */
function writeModel(path) {
  const keywords = 'product_type gravity_field\nmodelname SAMPLE\nearth_gravity_constant 0.3986004415E+15\n';
  writeFileSync(path, `${keywords}radius 0.63781363E+07\nmax_degree ${lmax}\nerrors formal\nend_of_head\n`);
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  for (let degree = 0; degree <= lmax; degree++) {
    const size = 1e-5 / (degree + 1) ** 2;
    const value = (exists) => (exists ? size * (2 * random() - 1) : 0).toExponential(14).padStart(25);
    const sigma = (exists) => (exists ? size * random() : 0).toExponential(9).padStart(20);
    let rows = '';
    for (let order = 0; order <= degree; order++) {
      const indices = `${degree}`.padStart(6) + `${order}`.padStart(5);
      rows += `gfc${indices}${value(true)}${value(order > 0)}${sigma(true)}${sigma(order > 0)}\n`;
    }
    appendFileSync(path, rows);
  }
}

/** A probe prints its time and the growth of its peak memory, and saves its numbers in pyshtools' layout. */
function enter(name, path, sigmas) {
  const [program, probe] = COMMANDS[name];
  const saved = `${path}.${name}`;
  const contestant = {
    name,
    bytes: 0,
    get result() {
      return new Float64Array(new Uint8Array(readFileSync(saved)).buffer);
    },
    time() {
      const { milliseconds, bytes } = JSON.parse(execFileSync(program, [probe, path, sigmas, saved]));
      contestant.bytes = Math.max(contestant.bytes, bytes);
      return milliseconds;
    },
  };
  return contestant;
}

const folder = mkdtempSync(join(tmpdir(), 'tesseral-parse-'));
try {
  const path = join(folder, 'model.gfc');
  writeModel(path);
  const mebibytes = (bytes) => (bytes / MEBIBYTE).toFixed(0);
  const lines = [
    `Reading an ICGEM file of degree ${lmax} (${mebibytes(statSync(path).size)} MiB). The results are equal in every bit.\n`,
    "| Sigmas kept | Tesseral, ms | pyshtools, ms | Speed-up | Tesseral, MiB | pyshtools, MiB | Tesseral's memory over its result |",
    '| --- | --- | --- | --- | --- | --- | --- |',
  ];
  for (const sigmas of ['no', 'yes']) {
    const [ours, theirs] = Object.keys(COMMANDS).map((name) => enter(name, path, sigmas));
    const { tesseral, pyshtools } = await race([ours, theirs], ROUNDS);
    checkAgreement([ours, theirs], 0);
    const resultBytes = 8 * (lmax + 1) * (lmax + 2) * (sigmas === 'yes' ? 2 : 1);
    const times = [tesseral.toFixed(0), pyshtools.toFixed(0), (pyshtools / tesseral).toFixed(1)];
    const sizes = [mebibytes(ours.bytes), mebibytes(theirs.bytes), (ours.bytes / resultBytes).toFixed(2)];
    lines.push(`| ${[sigmas, ...times, ...sizes].join(' | ')} |`);
  }
  console.log(lines.join('\n'));
} finally {
  rmSync(folder, { recursive: true });
}
