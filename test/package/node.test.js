import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { roundingError } from '../transform/high-degree-checks.js';
import { readCases } from '../transform/reference-values.js';
import { expectCommand, expectGeoidProgram } from './programs.js';
import { installApplication, installTools, remove, run, scratchFolder } from './workspace.js';

let tools;
let application;

beforeAll(async () => {
  tools = await installTools();
  application = await installApplication('test/package/application');
});

afterAll(() => remove(application));

describe.each([
  [20, 'simd'],
  [22, 'relaxed-simd'],
  [24, 'relaxed-simd'],
])('Node %i', (major, binary) => {
  let env;

  beforeAll(async () => {
    env = { PATH: [join(tools, `node_modules/node-${major}/bin`), process.env.PATH].join(delimiter) };
    expect((await run(application, ['node', '--version'], env)).stdout).toMatch(`v${major}.`);
  });

  test(`computes the geoid on the binary ${binary}, and exits with its workers still there`, async () => {
    expect(await expectGeoidProgram(application, ['node', 'geoid.js'], env)).toBe(binary);
  });

  test('runs the command line', async () => {
    await expectCommand(application, env);
    const outputs = ['--out', `${major}.tif`, '--out', `${major}.png`];
    await run(application, ['node_modules/.bin/tesseral', 'grid', '--step', '2', '--workers', '2', ...outputs], env);
    expect(readFileSync(join(application, `${major}.tif`)).toString('latin1', 0, 3)).toBe('II*');
    expect(readFileSync(join(application, `${major}.png`)).toString('latin1', 1, 4)).toBe('PNG');
  });

  test('agrees with mpmath at degree 2190, and analyses what it has synthesised', async () => {
    const { degree, orders, rows } = readCases('high-degree').find((each) => each.degree === 2190);
    const task = JSON.stringify({ degree, orders, latitudes: rows.map(({ latitude }) => latitude) });
    const report = JSON.parse((await run(application, ['node', 'accuracy.js', task], env)).stdout);
    expect(report).toMatchObject({ binary, workers: 2 });
    for (const [index, { latitude, values }] of rows.entries()) {
      const error = Math.abs(report.sums[index] - values.reduce((sum, value) => sum + value));
      expect(error, `${latitude}° N`).toBeLessThan(
        roundingError(degree, latitude) * Math.max(1, Math.hypot(...values)),
      );
    }
    expect(report.roundTrip).toBeLessThan(1e-10);
  });
});

test.each(['esm', 'cjs'])('an application that esbuild bundles into one %s file gets workers', async (format) => {
  const folder = scratchFolder();
  onTestFinished(() => remove(folder));
  const outfile = join(folder, format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
  const entryPoints = [join(application, 'geoid.js')];
  expect(buildSync({ entryPoints, outfile, format, bundle: true, platform: 'node' }).warnings).toEqual([]);
  await expectGeoidProgram(dirname(outfile), ['node', outfile]);
});

describe('importing, as server rendering does', () => {
  const effectsOf = async (specifiers) =>
    JSON.parse((await run(application, ['node', 'side-effects.js', ...specifiers])).stdout);

  test.each(['node', 'default'])('has no side effects for any entry under the condition %s', async (condition) => {
    const { exports } = JSON.parse(readFileSync(join(application, 'node_modules/tesseral/package.json'), 'utf8'));
    const files = Object.values(exports).flatMap((entry) => (entry.types ? [entry[condition] ?? entry.default] : []));
    expect(files.length).toBeGreaterThanOrEqual(5);
    expect(await effectsOf(files.map((file) => `./node_modules/tesseral/${file}`))).toEqual([]);
  });

  test('would be caught with a global, a timer, a worker or a compilation', async () => {
    const source = `import { Worker } from 'node:worker_threads';
      globalThis.leak = setTimeout(() => {});
      new Worker('', { eval: true });
      await WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0));`;
    writeFileSync(join(application, 'noisy.js'), source);
    const expected = ['globalThis leak', 'Timeout', 'WORKER', 'WebAssembly.compile'];
    expect(await effectsOf(['./noisy.js'])).toEqual(expect.arrayContaining(expected));
  });
});
