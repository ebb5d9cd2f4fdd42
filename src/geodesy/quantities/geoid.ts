import { TesseralError } from '../../core/errors.js';
import type { GeoidRecipe } from '../../core/models/gravity-model.js';
import type { GravityProblem } from '../evaluation/gravity-problem.js';
import { describeDatum, normalFieldOf, surfaceFieldOf } from './normal.js';
import { type Definition, type Entry, UNITS } from './quantity.js';

/** NGA removes the normal zonals J₂ to J₁₀. */
const LAST_NORMAL_ZONAL = 10;

const DEFINING_CONSTANTS = ['semiMajorAxis', 'flattening', 'gm', 'angularVelocity'] as const;

export const GEOID = {
  title: 'Geoid height',
  description: "height of the geoid above the ellipsoid, by the model's official recipe if it has one",
  ...UNITS.length,
  dependsOnHeight: false,
  define(problem) {
    const { geoidMethod = problem.model.geoidRecipe ? 'official' : 'equipotential' } = problem.options;
    return geoidMethod === 'official' ? official(problem, checkedRecipe(problem)) : equipotential(problem);
  },
} as const satisfies Entry<GravityProblem>;

/** (U + T − W₀)/γ₀, which on the ellipsoid is Bruns' estimate. */
function equipotential(problem: GravityProblem): Definition {
  const { ellipsoid } = problem;
  const level = ellipsoid.surfacePotential + problem.excessPotential;
  const normalAt = normalFieldOf(ellipsoid);
  const surfaceAt = surfaceFieldOf(ellipsoid);
  return {
    needs: [[problem.disturbing, 'value']],
    formula(place, sums, results) {
      results[0] = (normalAt(place).potential - level + sums[0]) / surfaceAt(place).gravity;
    },
    isAffine: true,
    isLevelSurface: true,
    method: 'equipotential: height of the surface W = W0 above the ellipsoid, without a correction for topography',
    zeroDegreeTerm: describeDatum(problem),
  };
}

function checkedRecipe({ model, ellipsoid, options }: GravityProblem): GeoidRecipe {
  const recipe = model.geoidRecipe;
  const refusal = (cause: string): TesseralError =>
    new TesseralError('invalid-argument', `${cause} Use the geoid method "equipotential".`);
  if (!recipe) throw refusal(`The model ${model.name} comes with no recipe for an official geoid.`);
  // The two methods differ by metres in high mountains, so other options must not switch between them.
  if (DEFINING_CONSTANTS.some((constant) => ellipsoid[constant] !== recipe.ellipsoid[constant])) {
    throw refusal(
      `The official geoid of ${model.name} is defined on ${recipe.ellipsoid.name} only, and the constants of ` +
        `${ellipsoid.name} differ.`,
    );
  }
  if (options.surfacePotential !== undefined) throw refusal(`The official geoid of ${model.name} has its own W0.`);
  return recipe;
}

/** The coefficients are paired with the ellipsoid's GM and radius without rescaling, as NGA's program does it. */
function official(problem: GravityProblem, recipe: GeoidRecipe): Definition {
  const { model, ellipsoid, disturbingLmin: lmin } = problem;
  const { correction } = recipe;
  const radius = ellipsoid.semiMajorAxis;
  const lmax = Math.min(problem.lmax, recipe.lmax);
  const zonals = new Float64Array(LAST_NORMAL_ZONAL + 1).map((_, degree) => ellipsoid.zonalCoefficient(degree));
  const factors = problem.band((degree) => (degree === 0 ? 0 : ellipsoid.gm / radius), lmin, lmax);
  const correctionFactors = problem.band(() => 1, lmin, Math.min(lmax, correction.lmax));
  const offset = lmin > 0 ? 0 : recipe.offset;
  const normalAt = normalFieldOf(ellipsoid);
  const isCut = lmin > 0 || lmax < recipe.lmax;
  const cut = isCut ? `; only degrees ${lmin} to ${lmax} of ${recipe.lmax}, so not the official values` : '';
  return {
    needs: [
      [{ coefficients: model.coefficients, factors, radius, zonals }, 'value'],
      [{ coefficients: correction, factors: correctionFactors, radius, isSurface: true }, 'value'],
    ],
    formula(place, sums, results) {
      results[0] = sums[0] / normalAt(place).gravity + sums[1] + offset;
    },
    isAffine: true,
    lmax,
    method: `official recipe (${recipe.name}): height anomaly, correction series and constant${cut}`,
    zeroDegreeTerm: lmin > 0 ? 'left out' : `the recipe's constant, ${offset} m`,
  };
}
