// Where the time goes, function by function, from V8's sampling profiler and a binary that keeps its names.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import * as tesseral from '../../../dist/node/index.js';
import { CASES } from '../cases.js';
import { beside, install } from '../files.js';
import { runJob } from '../flags.js';
import { geoidCases, gravityCases } from '../gravity/grids.js';
import { modelOf } from '../gravity/model.js';
import { batchCases } from '../gravity/points.js';
import { printTable, report } from '../report.js';
import { bestTime, WARM_UP } from '../timing.js';

const BINARY = 'build/named/kernels.wasm';

/** Milliseconds of samples for each job. */
const DURATION = 4000;

/** A wasm function belongs to the first part that matches its name. */
const PARTS = {
  Sums: /^(add|project)_/,
  Recurrence: /^(tabulate_|run_steps)/,
  'Start-up': /^(advance_stride|begin_order|run_band|create_sweep|prepare_recurrence)/,
  Rotations: /^((lower|raise)_series|prepare_rotations)/,
  FFT: /^([nt]\dfv_|apply|fft|convolve)/,
  Roots: /^(improve|divide_differences|polynomial_roots)/,
  Transposes: /./,
};
const OUTSIDE = 'Copies, JavaScript';

const transform = (name, lmax, title = CASES[name].title) => ({
  title,
  lmax,
  prepare: async (engine) => (await CASES[name].setUp(tesseral, engine, lmax)).plan(),
});
const gravity = (title, lmax, pick) => ({ title, lmax, prepare: (engine) => pick(modelOf(lmax), engine).run });

const JOBS = [
  ...[255, 1023, 2159].map((lmax) => transform('synthesis', lmax)),
  transform('analysis', 2159),
  transform('batch_synthesis', 1023, 'Synthesis of 16 fields'),
  ...[255, 1023, 2159].map((lmax) => transform('float32_synthesis', lmax)),
  gravity('Potential and gravity vector', 360, (...given) => gravityCases(...given)[0]),
  gravity('Geoid by a Taylor series', 360, (...given) => geoidCases(...given)[1]),
  gravity('Equipotential geoid', 360, (...given) => geoidCases(...given)[1].companion),
  gravity('Potential at 2,000 points', 360, (...given) => batchCases(...given)[0]),
];

function buildNamedBinary() {
  const make = (...parameters) => execFileSync('make', ['-s', ...parameters], { cwd: beside('../..') });
  install('../install-toolchain.sh');
  make('fftw');
  make('-f', 'native/build.mk', 'VARIANT=simd', 'OUT=build/named', 'LINK_FLAGS=--profiling-funcs', BINARY);
  return readFileSync(beside(`../../${BINARY}`));
}

const partOf = ({ url, functionName }) =>
  url.startsWith('wasm:') ? Object.keys(PARTS).find((part) => PARTS[part].test(functionName)) : OUTSIDE;

async function* measure() {
  const engine = await tesseral.createEngine({ workers: 0, wasm: buildNamedBinary() });
  const inspector = new Session();
  inspector.connect();
  await inspector.post('Profiler.enable');
  for (const { title, lmax, prepare } of JOBS) {
    const run = await prepare(engine);
    await bestTime(run, WARM_UP);
    await inspector.post('Profiler.start');
    await bestTime(run, DURATION);
    const { nodes, samples } = (await inspector.post('Profiler.stop')).profile;
    const parts = new Map(nodes.map(({ id, callFrame }) => [id, partOf(callFrame)]));
    const percent = (part) => (100 * samples.filter((id) => parts.get(id) === part).length) / samples.length;
    if (percent('Sums') === 0) throw new Error(`No function that matches ${PARTS.Sums} ran in "${title}".`);
    yield [title, lmax, ...[...Object.keys(PARTS), OUTSIDE].map((part) => percent(part).toFixed(0))];
  }
}

await runJob('Profiles transforms and gravity by function.', [], () =>
  report(measure(), (rows) =>
    printTable(
      `Percentages of the time in Node ${process.versions.node}, on one thread. "Transposes" are all the rest of the ` +
        'wasm code, which moves and scales numbers between the other parts. Use Node 20: later ones inline functions.',
      ['Job', 'lmax', ...Object.keys(PARTS), OUTSIDE],
      rows,
    ),
  ),
);
