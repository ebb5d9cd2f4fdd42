// The geoid of any body as SHTOOLS' MakeGeoidGridDH defines it (Wieczorek 2007): the gravity potential is expanded in
// the radius about one sphere, and the geoid is the root of that polynomial.

import { checkChoice, checkFinite, checkInstance, checkObject, checkPositive } from '../../core/checks.js';
import type { DateLike } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import type { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { checkEllipsoidShape, type EllipsoidShape } from '../../core/grids/parallels.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import type { LevelEllipsoid } from '../../core/models/level-ellipsoid.js';
import type { RunOptions } from '../../engine/options.js';
import { checkTransformOptions, OPTIONS } from '../../transform/routes/option-names.js';
import { fieldsOnGrid } from '../evaluation/solve.js';
import { weighted } from '../evaluation/sources.js';
import { type Formula, UNITS } from './quantity.js';
import { quantityOf } from './table.js';

/** The options of `taylorGeoid`. */
export interface TaylorGeoidOptions extends RunOptions {
  /** W₀, the gravity potential on the geoid, in m²/s². */
  readonly surfacePotential: number;
  /** The order of the expansion. Default 2. */
  readonly order?: 1 | 2 | 3;
  /** The radius of the sphere of the expansion, in metres. Default: the model's. */
  readonly radius?: number;
  /** In rad/s; 0 for none. Default: the model's, or else that of the ellipsoid or of the body. */
  readonly angularVelocity?: number;
  /** Heights are measured from it, along the radius. Default: the sphere of the expansion. */
  readonly ellipsoid?: EllipsoidShape;
  /** The highest degree to sum. Default: the model's. */
  readonly lmax?: number;
  /** For a model that varies in time. Default: its epoch. */
  readonly date?: DateLike;
}

const MAX_ITERATIONS = 30;

/** Geoid heights in metres, on a grid in geocentric latitudes such as `driscollHealyGrid(lmax, { sampling })`. */
export async function taylorGeoid(model: GravityModel, grid: Grid, options: TaylorGeoidOptions): Promise<Field> {
  checkTransformOptions(
    'taylorGeoid',
    options,
    'surfacePotential',
    'order',
    'radius',
    'angularVelocity',
    'ellipsoid',
    'lmax',
    'date',
    OPTIONS.run,
  );
  checkInstance('model', model, GravityModel);
  checkObject('The options', options);
  const { surfacePotential, order = 2, radius = model.radius, angularVelocity: given, ...rest } = options;
  const { ellipsoid = { semiMajorAxis: radius, flattening: 0 }, ...run } = rest;
  checkPositive('surfacePotential', surfacePotential);
  checkChoice('order', order, [1, 2, 3]);
  checkPositive('radius', radius);
  checkEllipsoidShape('ellipsoid', ellipsoid);
  if (given !== undefined) checkFinite('angularVelocity', given);
  const angularVelocity = given ?? model.angularVelocity ?? (ellipsoid as Partial<LevelEllipsoid>).angularVelocity;
  const quantity = quantityOf('geoid', 'gravity', {
    title: 'Geoid height',
    description:
      `Taylor series of order ${order} about r = ${radius} m; radial height above the ellipsoid with ` +
      `a = ${ellipsoid.semiMajorAxis} m and f = ${ellipsoid.flattening}`,
    ...UNITS.length,
    define(problem) {
      problem.requireWholeField();
      return {
        // The n-th term in (r − radius)/radius has the factors binomial(−l−1, n).
        needs: Array.from({ length: order + 1 }, (_, term) => [
          weighted(problem.potential, (degree) => binomial(-degree - 1, term)),
          'value',
        ]),
        formula: rootFormula(surfacePotential, angularVelocity ?? problem.angularVelocity, ellipsoid),
        zeroDegreeTerm: `included; W0 = ${surfacePotential} m^2/s^2`,
      };
    },
  });
  // The sphere is only the centre of an expansion, so its depth is no cause for a warning.
  const [field] = await fieldsOnGrid(model, [quantity], grid, { ...run, radius, onWarning: () => {} });
  return field;
}

function binomial(top: number, count: number): number {
  return count === 0 ? 1 : (binomial(top, count - 1) * (top - count + 1)) / count;
}

function rootFormula(level: number, angularVelocity: number, { semiMajorAxis, flattening }: EllipsoidShape): Formula {
  return (place, terms, results) => {
    const centrifugal = (angularVelocity * place.fromAxis) ** 2 / 2;
    terms[0] += centrifugal - level;
    terms[1] += 2 * centrifugal;
    if (terms.length > 2) terms[2] += centrifugal;
    const surface = semiMajorAxis / Math.sqrt(place.cosGeocentric ** 2 + (place.sinGeocentric / (1 - flattening)) ** 2);
    results[0] = place.radius - surface + place.radius * nearestRoot(terms);
  };
}

/** Newton's method from zero. */
function nearestRoot(terms: Float64Array): number {
  for (let iteration = 0, root = 0; iteration < MAX_ITERATIONS; iteration++) {
    let value = 0;
    let slope = 0;
    for (let power = terms.length - 1; power >= 0; power--) {
      slope = slope * root + value;
      value = value * root + terms[power];
    }
    root -= value / slope;
    if (Math.abs(value / slope) < 1e-14) return root;
  }
  throw new TesseralError(
    'ill-posed',
    'The Taylor series does not reach surfacePotential. Choose a radius nearer to that surface, or a lower lmax.',
  );
}
