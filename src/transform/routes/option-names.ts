// The options that each transform takes, as lists that can be checked at run time.
import { checkOptionNames } from '../../core/checks.js';
import { RUN_OPTIONS as RUN } from '../../engine/options.js';

const ORDERS = ['mmax', 'mres'];
const CONVENTION = ['normalization', 'condonShortley'];
const SYNTHESIS = ['lmax', ...ORDERS, 'precision', 'output', ...RUN];
const ANALYSIS = ['lmax', ...ORDERS, ...CONVENTION, 'output', ...RUN];

/** The names of the options by the kind of transform, and in the groups that some transforms add. */
export const OPTIONS = {
  run: RUN,
  convention: CONVENTION,
  synthesis: SYNTHESIS,
  analysis: ANALYSIS,
  analysisAdjoint: SYNTHESIS.filter((name) => name !== 'lmax'),
  evaluation: ['lmax', ...ORDERS, 'accuracy', 'output', ...RUN],
  evaluationAdjoint: ['accuracy', ...ANALYSIS],
  order: ['order', 'lmax', ...RUN],
  fit: ['weights', 'mask', 'damping', 'tolerance', 'maxIterations', ...ANALYSIS],
  cap: ['radius', 'lmax', 'lat', 'lon', ...CONVENTION, ...RUN],
  legendre: ['lmax', 'derivatives', ...CONVENTION, ...RUN],
  rotation: ['alpha', 'beta', 'gamma', 'sequence', 'axis', 'angle', 'body', ...RUN],
  spectrum: ['kind', 'base'],
  surface: ['ellipsoid', 'height', 'referenceRadius'],
  vector: ['radius', 'robertForm'],
};

const ON_SPHERE = 'It works on the unit sphere: scale the coefficients by degree, or use gravityGrid or gravityAt.';
const OWN_CONVENTION = 'Coefficients carry their convention: state it where you make them, or convert them.';

const ADVICE = /* @__PURE__ */ new Map([
  ['spin', 'The functions with Spin or Complex in their name take one.'],
  ['lmin', 'slice(coefficients, { degrees: { first } }) clears the lower degrees.'],
  ['normalization', OWN_CONVENTION],
  ['condonShortley', OWN_CONVENTION],
  ['ellipsoid', ON_SPHERE],
  ['referenceRadius', ON_SPHERE],
  ['mask', 'fit takes one.'],
]);

/** Refuses the options that are in none of the groups. */
export function checkTransformOptions(
  callee: string,
  options: unknown,
  ...groups: (string | readonly string[])[]
): void {
  // A scalar transform is that of spin 0.
  const isScalar = (options as { readonly spin?: unknown } | undefined)?.spin === 0;
  checkOptionNames(callee, isScalar ? { ...(options as object), spin: undefined } : options, groups.flat(), ADVICE);
}

/**
 * The options without those that only repeat the degree or the convention of the input, so that one object can serve a
 * transform and its adjoint. `input` is a set of coefficients, or a list or a record of them.
 */
export function beyondInput(options: unknown, input: unknown): unknown {
  if (typeof options !== 'object' || options === null || typeof input !== 'object' || input === null) return options;
  const sets = ('lmax' in input ? [input] : Object.values(input)).filter((set) => set !== undefined);
  const repeats = ([name, value]: [string, unknown]): boolean =>
    ['lmax', ...CONVENTION].includes(name) && sets.every((set) => set?.[name] === value);
  return Object.fromEntries(Object.entries(options).filter((entry) => !repeats(entry)));
}
