// Where the time of a transform goes, from a clock around the exports of the wasm instance.

const STAGES = { legendre: /^(legendre|meridian)_/, fourier: /^fourier_/ };

export function createStageClock() {
  const spent = { legendre: 0, fourier: 0 };

  function timed([name, exported]) {
    const stage = Object.keys(STAGES).find((each) => STAGES[each].test(name));
    if (!stage) return [name, exported];
    function kernel(...parameters) {
      const start = performance.now();
      const status = exported(...parameters);
      spent[stage] += performance.now() - start;
      return status;
    }
    return [name, kernel];
  }

  return {
    /** Times the instances that are made during `start`. */
    async watch(start) {
      const { instantiate } = WebAssembly;
      WebAssembly.instantiate = async (...parameters) => {
        const { exports } = await instantiate(...parameters);
        return { exports: Object.fromEntries(Object.entries(exports).map(timed)) };
      };
      try {
        return await start();
      } finally {
        WebAssembly.instantiate = instantiate;
      }
    },

    /** The milliseconds, in all and by stage, of the fastest among as many calls as fill `duration`. */
    async fastest(run, duration) {
      const deadline = performance.now() + duration;
      let best = { total: Number.POSITIVE_INFINITY };
      do {
        spent.legendre = spent.fourier = 0;
        const start = performance.now();
        await run();
        const total = performance.now() - start;
        if (total < best.total) best = { total, ...spent };
      } while (performance.now() < deadline);
      if (!(best.legendre > 0)) throw new Error(`No export that matches ${STAGES.legendre} was timed.`);
      return best;
    },
  };
}
