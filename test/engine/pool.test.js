import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  analyze,
  Coefficients,
  createEngine,
  evaluate,
  Field,
  gaussGrid,
  regularGrid,
  synthesize,
} from '../../src/index.js';
import { errorLike, largestError, randomCoefficients, randomSource } from '../support/samples.js';
import { startWorker } from '../support/workers.js';

const random = randomSource(5);
const points = {
  lat: Float64Array.from({ length: 2500 }, () => 90 * random()),
  lon: Float64Array.from({ length: 2500 }, () => 180 * random()),
};
const unshared = ({ lmax, values }) => new Coefficients(lmax, Float64Array.from(values));
const expectSameBits = (actual, expected) =>
  expect(largestError(actual.values ?? actual, expected.values ?? expected)).toBe(0);

let alone;
beforeAll(async () => {
  alone = await createEngine({ workers: 0 });
});
afterEach(() => vi.unstubAllGlobals());

describe.each([
  { memory: 'shared', workers: 2 },
  { memory: 'shared', workers: 5 },
  { memory: "the caller's own", workers: 3 },
  { memory: 'transferred', workers: 1 },
  { memory: 'transferred', workers: 3 },
])('$workers workers with $memory memory give the bits of one thread', ({ memory, workers }) => {
  let engine;
  beforeAll(async () => {
    engine = await createEngine({ workers });
  });
  afterAll(() => engine.dispose());

  const prepare = (coefficients) => {
    if (memory === 'transferred') vi.stubGlobal('crossOriginIsolated', false);
    return memory === 'shared' ? coefficients : unshared(coefficients);
  };
  const options = (length) => ({
    engine,
    output: memory === "the caller's own" ? new Float64Array(length).fill(7) : undefined,
  });

  // The second is resampled. The third takes several passes, and has rings without a mirror image.
  test.each([
    [500, gaussGrid(500)],
    [420, regularGrid({ step: 0.18 })],
    [400, gaussGrid(1400, { columns: 31 })],
    [300, regularGrid({ step: 0.125, region: { west: 5, east: 25, south: -10, north: 60 } })],
  ])('in a synthesis of degree %i on %s', async (lmax, grid) => {
    const coefficients = prepare(randomCoefficients(lmax));
    const field = await synthesize(coefficients, grid, options(grid.size));
    expectSameBits(field, await synthesize(coefficients, grid, { engine: alone }));
    expect(field.values.buffer instanceof SharedArrayBuffer).toBe(memory === 'shared');
    expect(engine.usage.workers).toBeGreaterThan(Math.min(workers - 1, 1));
  });

  test.each([2 ** 28, 2 ** 21])('in an analysis with a heap of %i bytes', async (maxHeapBytes) => {
    const coefficients = prepare(randomCoefficients(400));
    const engines = await Promise.all([workers, 0].map((count) => createEngine({ workers: count, maxHeapBytes })));
    onTestFinished(() => engines[0].dispose());
    const field = await synthesize(coefficients, gaussGrid(400), options(401 * 802));
    const result = await analyze(field, { ...options(401 * 402), engine: engines[0] });
    expectSameBits(result, await analyze(field, { engine: engines[1] }));
    expect(largestError(result.values, coefficients.values)).toBeLessThan(1e-12);
  });

  test('at points', async () => {
    const coefficients = prepare(randomCoefficients(120));
    expectSameBits(
      await evaluate(coefficients, points, { ...options(2500), accuracy: 0 }),
      await evaluate(coefficients, points, { engine: alone, accuracy: 0 }),
    );
  });

  test('in batches', async () => {
    const batch = Array.from({ length: 20 }, (_, seed) => prepare(randomCoefficients(90 + seed, seed)));
    const grid = gaussGrid(110);
    const fields = await synthesize(batch, grid, options(20 * grid.size));
    const results = await analyze(fields, options(20 * 111 * 112));
    for (const [index, coefficients] of batch.entries()) {
      expectSameBits(fields[index], await synthesize(coefficients, grid, { engine: alone }));
      expectSameBits(results[index], await analyze(fields[index], { engine: alone }));
    }
  });

  test('in calls that overlap, one of which fails', async () => {
    const sets = [1, 2, 3, 4].map((seed) => prepare(randomCoefficients(300, seed)));
    sets[1].values[90000] = Number.NaN;
    const results = await Promise.allSettled(
      sets.map((coefficients) => synthesize(coefficients, gaussGrid(300), { engine })),
    );
    expect(results[1].reason).toEqual(errorLike(expect, 'not-finite', /degree \d+ and order \d+ is NaN/));
    for (const index of [0, 2, 3])
      expectSameBits(results[index].value, await synthesize(sets[index], gaussGrid(300), { engine: alone }));
  });
});

test('small jobs start no worker', async () => {
  const engine = await createEngine({ workers: 2 });
  await analyze(await synthesize(randomCoefficients(30), gaussGrid(30), { engine }), { engine });
  expect(engine.usage.workers).toBe(0);
});

test.each([200, 2500])('a call for %i points does not wait for the end of a long one', async (count) => {
  const engine = await createEngine({ workers: 2 });
  onTestFinished(() => engine.dispose());
  const coefficients = randomCoefficients(400);
  const onEquator = (length, options) =>
    evaluate(coefficients, { lat: new Float64Array(length), lon: 0 }, { engine, accuracy: 0, ...options });
  const controller = new AbortController();
  let short;
  let reached = 0;
  const onProgress = (fraction) => {
    reached = fraction;
    short ??= onEquator(count).then(() => controller.abort());
  };
  await onEquator(100_000, { onProgress, signal: controller.signal }).catch(() => {});
  await short;
  expect(reached).toBeLessThan(0.5);
});

describe('without shared memory', () => {
  async function watchedEngine() {
    vi.stubGlobal('crossOriginIsolated', false);
    const calls = { keep: 0, forget: 0 };
    const createWorker = () => {
      const worker = startWorker();
      const post = worker.postMessage.bind(worker);
      worker.postMessage = (message, transfer) => {
        if (message.path?.[0] in calls) calls[message.path[0]]++;
        post(message, transfer);
      };
      return worker;
    };
    const engine = await createEngine({ workers: 1, createWorker });
    onTestFinished(() => engine.dispose());
    return { engine, calls };
  }

  test('a model is sent once, and again when it has changed', async () => {
    const { engine, calls } = await watchedEngine();
    const coefficients = randomCoefficients(300);
    await synthesize(coefficients, gaussGrid(300), { engine });
    await synthesize(coefficients.copy(), gaussGrid(320), { engine });
    await evaluate(coefficients, points, { engine, accuracy: 0 });
    expect(calls.keep).toBe(1);
    coefficients.values[coefficients.values.length - 1] += 1;
    expectSameBits(
      await synthesize(coefficients, gaussGrid(300), { engine }),
      await synthesize(coefficients, gaussGrid(300), { engine: alone }),
    );
    expect(calls.keep).toBe(2);
  });

  test('calls that overlap send their model once', async () => {
    const { engine, calls } = await watchedEngine();
    const coefficients = randomCoefficients(100);
    await Promise.all([1, 2, 3].map(() => evaluate(coefficients, points, { engine, accuracy: 0 })));
    expect(calls.keep).toBe(1);
  });

  test('a worker keeps at most 16 models', async () => {
    const { engine, calls } = await watchedEngine();
    for (let seed = 0; seed < 20; seed++)
      await evaluate(randomCoefficients(100, seed), points, { engine, accuracy: 0 });
    expect(calls).toEqual({ keep: 20, forget: 4 });
  });
});

test('a field that was transferred away is refused', async () => {
  const field = new Field(gaussGrid(3), new Float64Array(32));
  structuredClone(field.values, { transfer: [field.values.buffer] });
  await expect(analyze(field)).rejects.toThrow(errorLike(expect, 'size-mismatch', /holds 0 numbers/));
});
