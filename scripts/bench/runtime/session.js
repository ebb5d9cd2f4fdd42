// Tesseral's side of a race. It runs inside each runtime, a page too, and ../runtimes.js calls its methods.
import { CASES } from '../cases.js';
import { bestTime, SLOW, WARM_UP } from '../timing.js';
import { createPeakMeter } from './peak.js';
import { createStageClock } from './stages.js';

/** With `isProfiled`, the engine's kernels are timed, which costs a little. */
export async function createSession(tesseral, { isProfiled }) {
  const clock = createStageClock();
  const startEngine = () => tesseral.createEngine({ workers: 0 });
  const engine = await (isProfiled ? clock.watch(startEngine) : startEngine());
  const peak = await createPeakMeter(engine.binary === 'relaxed-simd');
  const jobs = new Map();

  return {
    binary: () => engine.binary,
    peak,

    /** Fills the case's output and warms up. Resolves to the milliseconds of the first call. */
    async prepare(name, lmax) {
      const { plan, output } = await CASES[name].setUp(tesseral, engine, lmax);
      const run = await plan();
      jobs.set(name, { run, output: output.fill(1) });
      const first = await bestTime(run, 0);
      if (first <= SLOW) await bestTime(run, WARM_UP);
      return first;
    },

    output: (name) => jobs.get(name).output,
    time: (name, duration) => bestTime(jobs.get(name).run, duration),
    stages: (name, duration) => clock.fastest(jobs.get(name).run, duration),
    clear: () => jobs.clear(),

    /** For a synchronous case. ../allocation.js finds this function in a heap profile by its name. */
    repeatCalls(name, count) {
      const { run } = jobs.get(name);
      for (let call = 0; call < count; call++) run();
    },
  };
}
