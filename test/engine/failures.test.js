import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  analyze,
  Coefficients,
  createEngine,
  createPlan,
  evaluate,
  Field,
  gaussGrid,
  synthesize,
} from '../../src/index.js';
import { errorLike, largestError, randomCoefficients } from '../support/samples.js';
import { startWorker } from '../support/workers.js';

const coefficients = randomCoefficients(400);
const grid = gaussGrid(400);

async function engineWith(options) {
  const engine = await createEngine(options);
  onTestFinished(() => engine.dispose());
  return engine;
}

async function expectToWork(engine) {
  const back = await analyze(await synthesize(coefficients, grid, { engine }), { engine });
  expect(largestError(back.values, coefficients.values)).toBeLessThan(1e-12);
}

describe('a worker that fails rejects its calls, and the pool recovers', () => {
  const hoard = 'const all = []; for (;;) all.push(new Array(1e5).fill(0.5))';
  const refuse = () => {
    throw new Error('not allowed');
  };
  test.each([
    ['its file is missing', () => new Worker('./no-such-worker.cjs'), 'worker-failed', /did not start.*no-such-worker/],
    ['it cannot be made', refuse, 'worker-failed', /did not start: not allowed/],
    ['it throws on loading', () => startWorker('throw new Error("broken")'), 'worker-failed', /did not start: broken/],
    [
      'it never answers',
      () => new Worker('setInterval(() => {}, 1000)', { eval: true }),
      'worker-failed',
      /did not answer within 3 s/,
    ],
    ['it exits', () => startWorker('onTask(() => process.exit(3))'), 'worker-failed', /crashed.*exit code 3/],
    [
      'it runs out of memory',
      () => startWorker(`onTask(() => { ${hoard} })`, { resourceLimits: { maxOldGenerationSizeMb: 32 } }),
      'out-of-memory',
      /ran out of memory/,
    ],
  ])('%s', async (_, faulty, code, message) => {
    const made = [];
    let createWorker = () => made[made.push(faulty()) - 1];
    const engine = await engineWith({ workers: 2, startTimeout: 3000, createWorker: () => createWorker() });
    const points = { lat: new Float64Array(3000), lon: 0 };
    const results = await Promise.allSettled([
      synthesize(coefficients, grid, { engine }),
      evaluate(coefficients, points, { engine }),
    ]);
    for (const { reason } of results) expect(reason).toEqual(errorLike(expect, code, message));
    createWorker = startWorker;
    await Promise.all(made.map((worker) => worker.terminate())); // a replacement may be faulty too, and idle
    await expectToWork(engine);
  });

  test('one that dies while idle is replaced unnoticed', async () => {
    const workers = [];
    const engine = await engineWith({ workers: 1, createWorker: () => workers[workers.push(startWorker()) - 1] });
    await expectToWork(engine);
    await workers[0].terminate();
    await expectToWork(engine);
    expect(workers).toHaveLength(2);
  });
});

test('a call waits for a worker that is slow to start', async () => {
  const pause = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300)';
  await expectToWork(await engineWith({ workers: 2, createWorker: () => startWorker(pause) }));
});

test('an abort does not wait for a worker to start', async () => {
  const controller = new AbortController();
  const createWorker = () => new Promise(() => controller.abort(new Error('enough')));
  const engine = await engineWith({ workers: 1, createWorker });
  await expect(synthesize(coefficients, grid, { engine, signal: controller.signal })).rejects.toThrow('enough');
});

test('an abort does not wait for the workers that another call holds', async () => {
  const engine = await engineWith({ workers: 1, startTimeout: 2 ** 30, createWorker: () => new Promise(() => {}) });
  const points = { lat: new Float64Array(3000), lon: 0 };
  const first = evaluate(coefficients, points, { engine, accuracy: 0 }).catch((error) => error);
  const signal = AbortSignal.timeout(200);
  await expect(evaluate(coefficients, points, { engine, accuracy: 0, signal })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  await engine.dispose();
  expect(await first).toEqual(errorLike(expect, 'engine-unavailable', /disposed/));
});

test('startTimeout covers createWorker, and a worker that comes too late is ended', async () => {
  let deliver;
  const createWorker = () =>
    new Promise((resolve) => {
      deliver = resolve;
    });
  const engine = await engineWith({ workers: 1, startTimeout: 50, createWorker });
  await expect(synthesize(coefficients, grid, { engine })).rejects.toThrow(
    errorLike(expect, 'worker-failed', /not created within 0.05 s/),
  );
  await new Promise((terminate) => deliver({ terminate }));
});

describe.each([0, 2])('with %i workers', (workers) => {
  const calls = {
    synthesize: (options) => synthesize(coefficients, grid, options),
    analyze: (options) => analyze(Field.zeros(grid), options),
    evaluate: (options) => evaluate(coefficients, { lat: new Float64Array(8000), lon: 0 }, { ...options, accuracy: 0 }),
    interpolate: (options) => evaluate(coefficients, gaussGrid(200).nodes(), options),
    batch: (options) => synthesize(Array(30).fill(randomCoefficients(100)), gaussGrid(100), options),
  };

  test.each(Object.keys(calls))('%s reports progress that rises to 1', async (name) => {
    const seen = [];
    await calls[name]({ engine: await engineWith({ workers }), onProgress: (fraction) => seen.push(fraction) });
    expect(seen.length).toBeGreaterThan(3);
    expect(seen).toEqual([...new Set(seen)].sort((left, right) => left - right));
    expect([seen[0] > 0, seen.at(-2) > 0.7, seen.at(-1)]).toEqual([true, true, 1]);
  });

  test.each(Object.keys(calls))('%s stops on abort, and the engine goes on', async (name) => {
    const engine = await engineWith({ workers });
    const controller = new AbortController();
    let reached = 0;
    const onProgress = (fraction) => {
      reached = fraction;
      controller.abort();
    };
    await expect(calls[name]({ engine, onProgress, signal: controller.signal })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(reached).toBeLessThan(0.9);
    await expect(calls[name]({ engine, signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
    await expectToWork(engine);
  });

  test('an error in onProgress rejects the call', async () => {
    const engine = await engineWith({ workers });
    const onProgress = () => {
      throw new Error('mine');
    };
    await expect(calls.synthesize({ engine, onProgress })).rejects.toThrow('mine');
    await expectToWork(engine);
  });

  test('disposal rejects calls under way and later ones, and can be repeated', async () => {
    const engine = await createEngine({ workers });
    const plan = await createPlan(grid, { lmax: 400, engine });
    const disposed = errorLike(expect, 'engine-unavailable', /disposed/);
    const results = await Promise.allSettled([
      calls.synthesize({ engine, onProgress: () => engine.dispose() }),
      calls.analyze({ engine }),
    ]);
    expect(results.map(({ reason }) => reason)).toEqual([disposed, disposed]);
    await engine.dispose();
    await expect(calls.evaluate({ engine })).rejects.toThrow(disposed);
    expect(() => plan.synthesize(coefficients, Field.zeros(grid))).toThrow(disposed);
    expect(engine.usage).toEqual({ workers: 0, heapBytes: 0 });
  });

  test('a job beyond maxHeapBytes is refused, and smaller ones go on', async () => {
    const engine = await engineWith({ workers, maxHeapBytes: 2 ** 21 });
    await expect(synthesize(coefficients, gaussGrid(15, { columns: 2 ** 16 }), { engine })).rejects.toThrow(
      errorLike(expect, 'out-of-memory', /maxHeapBytes is 2 MiB/),
    );
    await expectToWork(engine);
  });
});

describe('the option wasm', () => {
  test('takes bytes, a module or a URL', async () => {
    const bytes = readFileSync(new URL('../../wasm/simd.wasm', import.meta.url));
    for (const wasm of [
      bytes,
      new WebAssembly.Module(bytes),
      `data:application/wasm;base64,${bytes.toString('base64')}`,
    ]) {
      const [value] = await evaluate(
        new Coefficients(0, Float64Array.of(3, 0)),
        { lat: 1, lon: 2 },
        { engine: await createEngine({ wasm }) },
      );
      expect(value).toBe(3);
    }
  });

  test('refuses other binaries', async () => {
    const empty = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
    await expect(createEngine({ wasm: empty })).rejects.toThrow(
      errorLike(expect, 'engine-unavailable', /not one of Tesseral's/),
    );
    await expect(createEngine({ wasm: new Uint8Array(9) })).rejects.toThrow(
      errorLike(expect, 'engine-unavailable', /did not load/),
    );
  });
});

test.each([
  { workers: -1 },
  { workers: 1.5 },
  { workers: 1e6 },
  { maxHeapBytes: 0 },
  { startTimeout: 2 ** 31 },
  { createWorker: 'worker.js' },
])('%o is refused', async (options) => {
  await expect(createEngine(options)).rejects.toThrow(errorLike(expect, 'invalid-argument', Object.keys(options)[0]));
});
