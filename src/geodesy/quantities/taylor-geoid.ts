// The geoid of any body as SHTOOLS' MakeGeoidGridDH defines it (Wieczorek 2007): the gravity potential is expanded in
// the radius about one sphere, and the geoid is the root of that polynomial.

import { checkChoice, checkFinite, checkInstance, checkObject, checkPositive } from '../../core/checks.js';
import type { DateLike } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { checkEllipsoidShape, type EllipsoidShape } from '../../core/grids/parallels.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import type { LevelEllipsoid } from '../../core/models/level-ellipsoid.js';
import type { RunOptions } from '../../engine/options.js';
import { checkTransformOptions, OPTIONS } from '../../transform/routes/option-names.js';
import { findRoots } from '../evaluation/roots.js';
import { forEachRow, gridSites } from '../evaluation/sites.js';
import { fieldsOnGrid } from '../evaluation/solve.js';
import { weighted } from '../evaluation/sources.js';
import { Place } from '../place.js';
import { type Quantity, UNITS } from './quantity.js';
import { quantityOf } from './table.js';

/** The options of `taylorGeoid`. */
export interface TaylorGeoidOptions extends RunOptions {
  /** W₀, the gravity potential on the geoid, in m²/s². */
  readonly surfacePotential: number;
  /** The order of the expansion. Default 2. */
  readonly taylorOrder?: 1 | 2 | 3;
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

/** Of the root, which is relative to the radius. */
const TOLERANCE = 1e-14;

/** Geoid heights in metres, on a grid in geocentric latitudes such as `driscollHealyGrid(lmax, { sampling })`. */
export async function taylorGeoid(model: GravityModel, grid: Grid, options: TaylorGeoidOptions): Promise<Field> {
  checkTransformOptions(
    'taylorGeoid',
    options,
    'surfacePotential',
    'taylorOrder',
    'radius',
    'angularVelocity',
    'ellipsoid',
    'lmax',
    'date',
    OPTIONS.run,
  );
  checkInstance('model', model, GravityModel);
  checkObject('The options', options);
  const { surfacePotential, taylorOrder = 2, radius = model.radius, angularVelocity: given, ...rest } = options;
  const { ellipsoid = { semiMajorAxis: radius, flattening: 0 }, ...run } = rest;
  checkPositive('surfacePotential', surfacePotential);
  checkChoice('taylorOrder', taylorOrder, [1, 2, 3]);
  checkPositive('radius', radius);
  checkEllipsoidShape('ellipsoid', ellipsoid);
  if (given !== undefined) checkFinite('angularVelocity', given);
  const angularVelocity = given ?? model.angularVelocity ?? (ellipsoid as Partial<LevelEllipsoid>).angularVelocity;
  const method =
    `Taylor series of order ${taylorOrder} about r = ${radius} m; radial height above the ellipsoid with ` +
    `a = ${ellipsoid.semiMajorAxis} m and f = ${ellipsoid.flattening}`;
  const terms = Array.from({ length: taylorOrder + 1 }, (_, power) =>
    termOf(power, surfacePotential, angularVelocity, method),
  );
  // The sphere is only the centre of an expansion, so its depth is no cause for a warning.
  const fields = await fieldsOnGrid(model, terms, grid, { ...run, radius, onWarning: () => {} });
  const { engine, signal } = run;
  const heights = await findRoots({ terms: fields.map(({ values }) => values) }, TOLERANCE, { engine, signal });
  if (heights.includes(Number.NaN)) {
    throw new TesseralError(
      'ill-posed',
      'The Taylor series does not reach surfacePotential. Choose a radius nearer to that surface, or a lower lmax.',
    );
  }
  const sites = await gridSites(grid, { radius }, signal);
  const place = new Place(ellipsoid);
  await forEachRow(sites, place, signal, (row) => {
    const { semiMajorAxis, flattening } = ellipsoid;
    const surface = semiMajorAxis / Math.hypot(place.cosGeocentric, place.sinGeocentric / (1 - flattening));
    const end = (row + 1) * sites.columns;
    for (let site = end - sites.columns; site < end; site++) heights[site] = radius - surface + radius * heights[site];
  });
  return new Field(grid, heights, fields[0].metadata);
}

/** The coefficient of ((r − radius)/radius)^power in W − W₀, with the metadata of the geoid. */
function termOf(power: number, level: number, angularVelocity: number | undefined, description: string): Quantity {
  return quantityOf('geoid', 'gravity', {
    title: 'Geoid height',
    description,
    ...UNITS.length,
    define(problem) {
      problem.requireWholeField();
      const rate = angularVelocity ?? problem.angularVelocity;
      return {
        needs: [[weighted(problem.potential, (degree) => binomial(-degree - 1, power)), 'value']],
        formula({ fromAxis }, sums, results) {
          results[0] = sums[0] + ((binomial(2, power) * (rate * fromAxis) ** 2) / 2 - (power === 0 ? level : 0));
        },
        isAffine: true,
        zeroDegreeTerm: `included; W0 = ${level} m^2/s^2`,
      };
    },
  });
}

function binomial(top: number, count: number): number {
  return count === 0 ? 1 : (binomial(top, count - 1) * (top - count + 1)) / count;
}
