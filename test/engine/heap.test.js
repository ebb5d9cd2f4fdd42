import { expect, onTestFinished, test } from 'vitest';
import { analyze, createEngine, createPlan, evaluate, Field, gaussGrid, synthesize } from '../../src/index.js';
import { randomCoefficients } from '../support/samples.js';

test('the heap stays flat over 10,000 synchronous calls', async () => {
  const engine = await createEngine({ workers: 0 });
  const coefficients = randomCoefficients(31);
  const plan = await createPlan(gaussGrid(31), { lmax: 31, engine });
  const field = plan.synthesize(coefficients, Field.zeros(plan.grid));
  const { heapBytes } = engine.usage;
  for (let call = 0; call < 10_000; call++) plan.analyze(plan.synthesize(coefficients, field), coefficients);
  expect(engine.usage.heapBytes).toBe(heapBytes);
});

test('the heap stays flat over 10,000 calls with 400 FFT lengths, failures and aborts', async () => {
  const engine = await createEngine({ workers: 0 });
  const coefficients = randomCoefficients(8);
  const spoilt = coefficients.copy();
  spoilt.values[20] = Number.NaN;
  const round = async (columns) => {
    const grid = gaussGrid(8, { columns });
    await analyze(await synthesize(coefficients, grid, { engine }), { engine });
    await evaluate(coefficients, { lat: 1, lon: 2 }, { engine });
    await expect(synthesize(spoilt, grid, { engine })).rejects.toThrow('NaN');
    const controller = new AbortController();
    const options = { engine, signal: controller.signal, onProgress: () => controller.abort('stop') };
    await expect(synthesize(coefficients, grid, options)).rejects.toBe('stop');
  };
  for (let columns = 400; columns > 0; columns--) await round(columns);
  const { heapBytes } = engine.usage;
  for (let index = 0; index < 2000; index++) await round(1 + (index % 400));
  expect(engine.usage.heapBytes).toBe(heapBytes);
});

test('the cache of FFT plans is bounded', async () => {
  const engine = await createEngine({ workers: 0 });
  const powers = (base) => Array.from({ length: 15 }, (_, exponent) => base ** exponent);
  const smooth = [2, 3, 5, 7].reduce(
    (lengths, prime) => lengths.flatMap((length) => powers(prime).map((power) => length * power)),
    [1],
  );
  const lengths = smooth.filter((length) => length > 4000 && length < 16_000);
  for (const columns of lengths) await synthesize(randomCoefficients(1), gaussGrid(1, { columns }), { engine });
  // Kept for ever, their tables would take 16 to 32 bytes a point.
  expect(16 * lengths.reduce((sum, length) => sum + length)).toBeGreaterThan(2 ** 24);
  expect(engine.usage.heapBytes).toBeLessThan(2 ** 24);
});

test("the workers' heaps stay flat over 10,000 transforms", async () => {
  const engine = await createEngine({ workers: 2 });
  onTestFinished(() => engine.dispose());
  const batch = Array(1000).fill(randomCoefficients(15));
  await synthesize(batch, gaussGrid(15), { engine });
  const before = engine.usage;
  for (let round = 0; round < 10; round++) await synthesize(batch, gaussGrid(15), { engine });
  expect(engine.usage).toEqual({ ...before, workers: 2 });
});

test('results outlive growth of the heap', async () => {
  const engine = await createEngine({ workers: 0 });
  const { values } = await synthesize(randomCoefficients(5), gaussGrid(5), { engine });
  const [copy, { heapBytes }] = [values.slice(), engine.usage];
  await synthesize(randomCoefficients(600), gaussGrid(600), { engine });
  expect(engine.usage.heapBytes).toBeGreaterThan(heapBytes);
  expect(values).toEqual(copy);
});

test('the event loop turns during a long call in the calling thread', async () => {
  const engine = await createEngine({ workers: 0 });
  let turns = 0;
  const timer = setInterval(() => turns++, 0);
  await synthesize(randomCoefficients(1400), gaussGrid(1400), { engine });
  clearInterval(timer);
  expect(turns).toBeGreaterThan(1);
});
