// What is measured. To add a case, add an entry here and a method of the same name to each peer that offers it.
//
// `setUp(tesseral, engine, lmax)` returns the `inputs` that every contestant gets, Tesseral's `output`, and two ways to
// fill it: `plan()` resolves to the function that is timed, and `call()` does the job once, as a script would.
// A target bounds Tesseral's time over a peer's, at `degrees` or else at all.

const TRANSFORM = {
  degrees: [255, 1023, 2159],
  // Near a pole, half an ulp in a node's cosine moves the field by about lmax² ε, which is 1e-9 at degree 2159.
  tolerance: 1e-9,
  targets: [
    { peer: 'ducc-128', atMost: 1.3 },
    { peer: 'libsharp', atMost: 2.3, degrees: [1023] },
    { peer: 'shtools', atMost: 1 / 8 },
  ],
};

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
function fillRandomly(values) {
  let state = 0x2545f491;
  for (let index = 0; index < values.length; index++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    values[index] = state / 2 ** 31;
  }
  return values;
}
