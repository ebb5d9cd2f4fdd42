import { TesseralError } from '../core/errors.js';
import type { GeoidRecipe } from '../core/gravity-model.js';
import { partOf } from '../engine/options.js';
import { equipotentialHeight } from './equipotential.js';
import type { Problem, Solution } from './problem.js';
import { forEachRow, parallelsOf } from './sites.js';

/** NGA removes the normal zonals J₂ to J₁₀. */
const LAST_NORMAL_ZONAL = 10;

const DEFINING_CONSTANTS = ['semimajorAxis', 'flattening', 'gm', 'angularVelocity'] as const;

/** The geoid height in metres, for sites on the ellipsoid: the official one if the model has a recipe. */
export function geoid(problem: Problem): Promise<Solution> {
  const { model, ellipsoid, geoidMethod = model.geoidRecipe ? 'official' : 'equipotential' } = problem;
  if (geoidMethod === 'equipotential') return equipotentialHeight(problem);
  const recipe = model.geoidRecipe;
  if (!recipe) {
    throw new TesseralError(
      'invalid-argument',
      `The model ${model.name} comes with no recipe for an official geoid. Use the geoid method "equipotential".`,
    );
  }
  // The two methods differ by metres in high mountains, so the choice of ellipsoid must not switch between them.
  if (DEFINING_CONSTANTS.some((constant) => ellipsoid[constant] !== recipe.ellipsoid[constant])) {
    throw new TesseralError(
      'invalid-argument',
      `The official geoid of ${model.name} is defined on ${recipe.ellipsoid.name} only, and the constants of ` +
        `${ellipsoid.name} differ. Use ${recipe.ellipsoid.name}, or the geoid method "equipotential".`,
    );
  }
  return officialGeoid(problem, recipe);
}

/** The coefficients are paired with the ellipsoid's GM and radius without rescaling, as NGA's program does it. */
async function officialGeoid({ series, ellipsoid, sites, run }: Problem, recipe: GeoidRecipe): Promise<Solution> {
  const lmax = Math.min(series.lmax, recipe.lmax);
  const disturbing = series.copy({ lmax });
  disturbing.set(0, 0, 0);
  for (let degree = 2; degree <= Math.min(lmax, LAST_NORMAL_ZONAL); degree += 2) {
    disturbing.set(degree, 0, disturbing.get(degree, 0) - ellipsoid.zonalCoefficient(degree));
  }
  const correction = recipe.correction.lmax > lmax ? recipe.correction.copy({ lmax }) : recipe.correction;

  const parallels = await parallelsOf(sites, ellipsoid, ellipsoid.semimajorAxis, run.signal);
  const values = await sites.sum(disturbing, parallels, partOf(run, 0, 2));
  const corrections = await sites.sum(
    correction,
    { cosine: parallels.cosine, sine: parallels.sine },
    partOf(run, 1, 2),
  );
  const { offset } = recipe;
  await forEachRow(sites, run.signal, (start, end, latitude) => {
    const scale = ellipsoid.gm / ellipsoid.semimajorAxis / ellipsoid.normalGravity(latitude);
    for (let site = start; site < end; site++) values[site] = scale * values[site] + corrections[site] + offset;
  });

  const cut = lmax < recipe.lmax ? `; truncated at degree ${lmax} of ${recipe.lmax}, so not the official values` : '';
  return {
    values,
    lmax,
    method: `official recipe (${recipe.name}): height anomaly, correction series and constant${cut}`,
    zeroDegreeTerm: `the recipe's constant, ${offset} m`,
  };
}
