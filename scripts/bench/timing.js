// The stopwatch, for Node and for pages. peers/serve.py does the same for the peers.

/** V8 replaces its first, slow code for a wasm function only after the function has run for this many milliseconds. */
export const WARM_UP = 500;

/** A job whose first call takes more milliseconds than this is not called again: the checked call is the timed one. */
export const SLOW = 3000;

/** Short calls are timed in groups of this many milliseconds, since a page's clock ticks every 5 µs. */
const GROUP = 1;

/** The shortest time of `run` in milliseconds, among as many calls as fill `duration`, and at least one. */
export async function bestTime(run, duration) {
  const deadline = performance.now() + duration;
  let best = Number.POSITIVE_INFINITY;
  do {
    const start = performance.now();
    let calls = 0;
    let elapsed = 0;
    while (elapsed < GROUP) {
      const outcome = run();
      if (outcome instanceof Promise) await outcome;
      calls++;
      elapsed = performance.now() - start;
    }
    best = Math.min(best, elapsed / calls);
  } while (performance.now() < deadline);
  return best;
}
