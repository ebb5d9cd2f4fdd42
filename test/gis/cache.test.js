import { expect, test } from 'vitest';
import { TileCache } from '../../src/gis/tiles/cache.js';

/** A cache for two tiles, whose computations the test finishes. */
function setUp() {
  const cache = new TileCache(16);
  const started = [];
  const request = (key, signal) =>
    cache.obtain(
      key,
      (own) =>
        new Promise((resolve, reject) => {
          own.addEventListener('abort', () => reject(own.reason));
          started.push({ key, signal: own, reject, finish: () => resolve({ key, values: new Float64Array(1) }) });
        }),
      signal,
    );
  const untilStarted = (count) => expect.poll(() => started.length, { interval: 1 }).toBe(count);
  return { cache, started, request, untilStarted };
}

test('callers share one computation, which goes on while any of them waits', async () => {
  const { started, request, untilStarted } = setUp();
  const controller = new AbortController();
  const [first, second] = [request('a', controller.signal), request('a')];
  await untilStarted(1);
  controller.abort('gone');
  await expect(first).rejects.toBe('gone');
  expect(started[0].signal.aborted).toBe(false);
  started[0].finish();
  expect((await second).key).toBe('a');
});

test('work that nobody waits for stops, or never starts, and frees its turn', async () => {
  const { started, request, untilStarted } = setUp();
  const controller = new AbortController();
  const dropped = Promise.allSettled(['a', 'b', 'c'].map((key) => request(key, controller.signal)));
  const wanted = request('d');
  await untilStarted(2);
  controller.abort();
  await dropped;
  await untilStarted(3);
  expect(started.map(({ key, signal }) => [key, signal.aborted])).toEqual([
    ['a', true],
    ['b', true],
    ['d', false],
  ]);
  started[2].finish();
  await wanted;
});

test('a failure is not kept', async () => {
  const { started, request, untilStarted } = setUp();
  const failed = request('a');
  await untilStarted(1);
  started[0].reject('fault');
  await expect(failed).rejects.toBe('fault');
  const again = request('a');
  await untilStarted(2);
  started[1].finish();
  expect((await again).key).toBe('a');
});

test('the tile that was used longest ago goes first', async () => {
  const cache = new TileCache(16);
  const computed = [];
  for (const key of 'abacab') {
    await cache.obtain(key, async () => {
      computed.push(key);
      return { values: new Float64Array(1) };
    });
  }
  expect(computed.join('')).toBe('abcb');
  expect(cache.bytes).toBe(16);
});
