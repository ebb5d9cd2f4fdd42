// What is measured. To add a case, add an entry here and a method of the same name to each peer that offers it.
//
// `setUp(tesseral, engine, lmax)` returns the `inputs` that every contestant gets, Tesseral's `output`, and two ways to
// fill it: `plan()` resolves to the function that is timed, and `call()` does the job once, as a script would.
// A target bounds Tesseral's time over a peer's, at `degrees` or else at all.

const TRANSFORM = {
  measuresMemory: true,
  degrees: [255, 1023, 2159],
  // Near a pole, half an ulp in a node's cosine moves the field by about lmax² ε, which is 1e-9 at degree 2159.
  tolerance: 1e-9,
  targets: [
    { peer: 'ducc-128', atMost: 1.3 },
    { peer: 'libsharp', atMost: 2.3, degrees: [1023] },
    { peer: 'shtools', atMost: 1 / 8 },
  ],
};

const TOOLBOX = { degrees: [255, 1023], tolerance: 1e-10, targets: [{ peer: 'ducc-128', atMost: 1.5 }] };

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

/** By the names that `--cases` takes. */
export const CASES = {
  synthesis: {
    ...TRANSFORM,
    title: 'Gauss synthesis',
    setUp({ Coefficients, Field, createPlan, gaussGrid, synthesize }, engine, lmax) {
      const coefficients = Coefficients.zeros(lmax);
      const field = Field.zeros(gaussGrid(lmax));
      return {
        inputs: [fillRandomly(coefficients.values)],
        output: field.values,
        async plan() {
          const plan = await createPlan(field.grid, { lmax, engine });
          return () => plan.synthesize(coefficients, field);
        },
        call: () => synthesize(coefficients, field.grid, { engine, output: field.values }),
      };
    },
  },
  analysis: {
    ...TRANSFORM,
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
    ...TOOLBOX,
    title: 'Synthesis on 2·lmax + 2 equal rows',
    targets: [],
    setUp: between({
      count: 1,
      gridOf: ({ fejerGrid }, lmax) => fejerGrid({ rows: 2 * lmax + 2, columns: 2 * lmax + 2 }),
      transform: ({ synthesize }, [set], grid, options) => synthesize(set, grid, options),
    }),
  },
  spin_synthesis: {
    ...TOOLBOX,
    title: 'Spin-2 synthesis',
    setUp: between({
      count: 2,
      gridOf: gauss,
      transform: ({ synthesizeSpin }, [gradient, curl], grid, options) =>
        synthesizeSpin({ gradient, curl }, grid, { ...options, spin: 2 }),
    }),
  },
  spin_analysis: {
    ...TOOLBOX,
    title: 'Spin-2 analysis',
    setUp: between({
      count: 2,
      isAnalysis: true,
      gridOf: gauss,
      transform: ({ analyzeSpin }, fields, _, options) => analyzeSpin(fields, { ...options, spin: 2 }),
    }),
  },
  vector_synthesis: {
    ...TOOLBOX,
    title: 'Vector synthesis',
    setUp: between({
      count: 2,
      gridOf: gauss,
      transform: ({ synthesizeVector }, [spheroidal, toroidal], grid, options) =>
        synthesizeVector({ spheroidal, toroidal }, grid, options),
    }),
  },
  vector_analysis: {
    ...TOOLBOX,
    title: 'Vector analysis',
    setUp: between({
      count: 2,
      isAnalysis: true,
      gridOf: gauss,
      transform: ({ analyzeVector }, [east, north], _, options) => analyzeVector({ east, north }, options),
    }),
  },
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
    targets: [{ peer: 'ducc-128', atMost: 2 }],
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
    title: 'Rotation',
    degrees: [255, 1023],
    tolerance: 1e-11,
    targets: [{ peer: 'ducc-128', atMost: 1.5 }],
    setUp({ Coefficients, rotate }, engine, lmax) {
      const coefficients = Coefficients.zeros(lmax);
      const output = Coefficients.zeros(lmax).values;
      const call = () => rotate(coefficients, { alpha: 20, beta: 50, gamma: 110, body: true, engine, output });
      return { inputs: [fillRandomly(coefficients.values)], output, plan: async () => call, call };
    },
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
