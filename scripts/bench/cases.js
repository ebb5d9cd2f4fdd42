// What is measured. To add a case, add an entry here and a method of the same name to each peer that offers it.
//
// `setUp(tesseral, engine, lmax)` gives the `inputs` that every contestant gets, Tesseral's `output`, and two ways to
// fill it: `plan()` resolves to the function that is timed, and `call()` does the job once, as a script would.
// `targets` bounds Tesseral's time over a peer's, by peer and degree. Pages load this file too.

export const BATCH_SIZE = 16;

const GAUSS = {
  hasPlan: true,
  degrees: [63, 255, 1023, 2159],
  // Near a pole, half an ulp in a node's cosine moves the field by about lmax² ε, which is 1e-9 at degree 2159.
  tolerance: 1e-9,
  targets: { 'ducc-128': { 63: 1, 255: 0.9, 1023: 0.9, 2159: 0.9 }, libsharp: { 1023: 1.6, 2159: 2 } },
};

const OTHER = { degrees: [255, 1023], tolerance: 1e-10, targets: { 'ducc-128': { 255: 1, 1023: 1 } } };
const TOOLBOX = { ...OTHER, targets: { 'ducc-128': { 255: 1.5, 1023: 1.5 } } };
const BATCH = { degrees: [63, 255, 1023], tolerance: 1e-10 };

/** A case that times an asynchronous call from `count` sets to values, or back. */
function between({ count, isAnalysis = false, gridOf, transform }) {
  return (tesseral, engine, lmax) => {
    const { Coefficients, Field } = tesseral;
    const grid = gridOf(tesseral, lmax);
    const members = Array.from({ length: count }, () => (isAnalysis ? Field.zeros(grid) : Coefficients.zeros(lmax)));
    const length = isAnalysis ? (lmax + 1) * (lmax + 2) : grid.size;
    const output = new Float64Array(new SharedArrayBuffer(8 * count * length));
    const call = () => transform(tesseral, members, grid, { lmax, engine, output });
    return {
      inputs: members.map(({ values }, index) => fillRandomly(values, index)),
      output,
      plan: async () => call,
      call,
    };
  };
}

const gauss = ({ gaussGrid }, lmax) => gaussGrid(lmax);
const equiangular = ({ fejerGrid }, lmax) => fejerGrid({ rows: 2 * lmax + 2, columns: 2 * lmax + 2 });

function gaussSynthesis(options) {
  return ({ Coefficients, Field, createPlan, gaussGrid, synthesize }, engine, lmax) => {
    const coefficients = Coefficients.zeros(lmax);
    const field = Field.zeros(gaussGrid(lmax));
    return {
      inputs: [fillRandomly(coefficients.values)],
      output: field.values,
      async plan() {
        const plan = await createPlan(field.grid, { ...options, lmax, engine });
        return () => plan.synthesize(coefficients, field);
      },
      call: () => synthesize(coefficients, field.grid, { ...options, engine, output: field.values }),
    };
  };
}

/** A `transform` that calls the given one for each member, with that member's part of the output. */
function oneByOne(transform) {
  return async (tesseral, members, grid, options) => {
    const length = options.output.length / members.length;
    for (const [index, member] of members.entries()) {
      const output = options.output.subarray(index * length, (index + 1) * length);
      await transform(tesseral, member, grid, { ...options, output });
    }
  };
}

const synthesis = ({ synthesize }, given, grid, options) => synthesize(given, grid, options);
const analysis = ({ analyze }, given, _, options) => analyze(given, options);

/** What jobs/transforms.js times by default, by the names that `--cases` takes. */
export const SPEED_CASES = {
  synthesis: { ...GAUSS, title: 'Gauss synthesis', setUp: gaussSynthesis({}) },
  analysis: {
    ...GAUSS,
    title: 'Gauss analysis',
    setUp({ Coefficients, Field, analyze, createPlan, gaussGrid }, engine, lmax) {
      const coefficients = Coefficients.zeros(lmax);
      const field = Field.zeros(gaussGrid(lmax));
      return {
        inputs: [fillRandomly(field.values)],
        output: coefficients.values,
        async plan() {
          const plan = await createPlan(field.grid, { lmax, engine });
          return () => plan.analyze(field, coefficients);
        },
        call: () => analyze(field, { lmax, engine, output: coefficients.values }),
      };
    },
  },
  equiangular_synthesis: {
    ...OTHER,
    title: 'Equiangular synthesis',
    setUp: between({
      count: 1,
      gridOf: equiangular,
      transform: (tesseral, [set], grid, options) => synthesis(tesseral, set, grid, options),
    }),
  },
  equiangular_analysis: {
    ...OTHER,
    title: 'Equiangular analysis',
    // With more rows than it needs, an analysis has one right answer only for a field of that degree.
    async setUp(tesseral, engine, lmax) {
      const coefficients = tesseral.Coefficients.zeros(lmax);
      fillRandomly(coefficients.values);
      const field = await tesseral.synthesize(coefficients, equiangular(tesseral, lmax), { engine });
      const output = tesseral.Coefficients.zeros(lmax).values;
      const call = () => tesseral.analyze(field, { lmax, engine, output });
      return { inputs: [field.values], output, plan: async () => call, call };
    },
  },
  spin_synthesis: {
    ...OTHER,
    title: 'Spin-2 synthesis',
    setUp: between({
      count: 2,
      gridOf: gauss,
      transform: ({ synthesizeSpin }, [gradient, curl], grid, options) =>
        synthesizeSpin({ gradient, curl }, grid, { ...options, spin: 2 }),
    }),
  },
  spin_analysis: {
    ...OTHER,
    title: 'Spin-2 analysis',
    setUp: between({
      count: 2,
      isAnalysis: true,
      gridOf: gauss,
      transform: ({ analyzeSpin }, fields, _, options) => analyzeSpin(fields, { ...options, spin: 2 }),
    }),
  },
  vector_synthesis: {
    ...OTHER,
    title: 'Vector synthesis',
    setUp: between({
      count: 2,
      gridOf: gauss,
      transform: ({ synthesizeVector }, [spheroidal, toroidal], grid, options) =>
        synthesizeVector({ spheroidal, toroidal }, grid, options),
    }),
  },
  vector_analysis: {
    ...OTHER,
    title: 'Vector analysis',
    setUp: between({
      count: 2,
      isAnalysis: true,
      gridOf: gauss,
      transform: ({ analyzeVector }, [east, north], _, options) => analyzeVector({ east, north }, options),
    }),
  },
};

/** What else it can time. */
export const TOOLBOX_CASES = {
  healpix_synthesis: {
    ...TOOLBOX,
    title: 'HEALPix synthesis, nside (lmax + 1)/2',
    setUp: between({
      count: 1,
      gridOf: ({ healpixGrid }, lmax) => healpixGrid(Math.ceil(lmax / 2)),
      transform: ({ synthesize }, [set], grid, options) => synthesize(set, grid, options),
    }),
  },
  healpix_adjoint: {
    ...TOOLBOX,
    title: 'HEALPix adjoint',
    setUp: between({
      count: 1,
      isAnalysis: true,
      gridOf: ({ healpixGrid }, lmax) => healpixGrid(Math.ceil(lmax / 2)),
      transform: ({ synthesizeAdjoint }, [field], _, options) => synthesizeAdjoint(field, options),
    }),
  },
  points: {
    title: 'A million points to 1e-10',
    degrees: [2190],
    // The accuracy is a root mean square, and this bounds the largest difference.
    tolerance: 1e-9,
    targets: { 'ducc-128': { 2190: 2 } },
    setUp({ Coefficients, evaluate }, engine, lmax) {
      const coefficients = Coefficients.zeros(lmax);
      const lat = fillRandomly(new Float64Array(1e6), 1).map((sine) => (Math.asin(sine) * 180) / Math.PI);
      const lon = fillRandomly(new Float64Array(1e6), 2).map((value) => 180 * (value + 1));
      const output = new Float64Array(1e6);
      const call = () => evaluate(coefficients, { lat, lon }, { accuracy: 1e-10, engine, output });
      return { inputs: [fillRandomly(coefficients.values), lat, lon], output, plan: async () => call, call };
    },
  },
  rotation: {
    ...TOOLBOX,
    title: 'Rotation',
    tolerance: 1e-11,
    setUp({ Coefficients, rotate }, engine, lmax) {
      const coefficients = Coefficients.zeros(lmax);
      const output = Coefficients.zeros(lmax).values;
      const call = () => rotate(coefficients, { alpha: 20, beta: 50, gamma: 110, body: true, engine, output });
      return { inputs: [fillRandomly(coefficients.values)], output, plan: async () => call, call };
    },
  },
};

const batchCase = (title, options) => ({
  ...BATCH,
  title,
  setUp: between({ count: BATCH_SIZE, gridOf: gauss, ...options }),
});

/** With those that have no peer, and race against another case of Tesseral's. */
export const CASES = {
  ...SPEED_CASES,
  ...TOOLBOX_CASES,
  batch_synthesis: batchCase('Synthesis', { transform: synthesis }),
  serial_synthesis: batchCase('Synthesis, one by one', { transform: oneByOne(synthesis) }),
  batch_analysis: batchCase('Analysis', { isAnalysis: true, transform: analysis }),
  serial_analysis: batchCase('Analysis, one by one', { isAnalysis: true, transform: oneByOne(analysis) }),
  float32_synthesis: {
    title: 'Gauss synthesis in float32',
    degrees: [255, 1023, 2159],
    // About one step of a map's 256 colours. The job reports the error itself.
    tolerance: 1e-2,
    setUp: gaussSynthesis({ arithmetic: 'float32' }),
  },
};

/** Uniform in (−1, 1), and the same in every run: Marsaglia's xorshift. */
function fillRandomly(values, stream = 0) {
  let state = Math.imul(0x2545f491, 2 * stream + 1);
  for (let index = 0; index < values.length; index++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    values[index] = state / 2 ** 31;
  }
  return values;
}
