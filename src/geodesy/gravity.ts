import { checkChoice, checkFinite, checkInstance, checkObject, invalidArgument } from '../core/checks.js';
import { type Coordinate, countPoints, readCoordinate, readLatitudes } from '../core/coordinates.js';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import { GravityModel } from '../core/gravity-model.js';
import { Grid } from '../core/grid.js';
import { checkDegree, checkOutputSize } from '../core/limits.js';
import type { Metadata } from '../core/metadata.js';
import { checkRunOptions, partOf, type RunOptions } from '../engine/options.js';
import { Ellipsoid, WGS84 } from './ellipsoid.js';
import type { GeoidMethod } from './problem.js';
import { QUANTITIES, type Quantity, type QuantityName } from './quantities.js';
import { forEachRow, gridSites, pointSites, type Sites } from './sites.js';

/** The options of `gravityAt`. */
export interface GravityOptions extends RunOptions {
  /** Gives latitudes and heights their meaning, and supplies the normal field and the rotation. Default WGS84. */
  readonly ellipsoid?: Ellipsoid;
  /** Sums the model up to this degree. Default: all of it. */
  readonly lmax?: number;
  /** For `geoid`. Default: `official` if the model has a recipe, else `equipotential`. */
  readonly geoidMethod?: GeoidMethod;
}

/** The options of `gravityGrid`. */
export interface GravityGridOptions extends GravityOptions {
  /** Metres above the ellipsoid. Default 0. The geoid has none. */
  readonly height?: number;
}

/** Geodetic latitudes and longitudes in degrees, and heights above the ellipsoid in metres (default 0). */
export interface GeodeticPoints {
  readonly lat: Coordinate;
  readonly lon: Coordinate;
  readonly height?: Coordinate;
}

/** One value for each point. `metadata` is not enumerable, so the array compares and prints like any other. */
export type PointValues = Float64Array & { readonly metadata: Metadata };

/** How far, relative to the ellipsoid's, the GM and the radius of a model of the same body can be. */
const GM_TOLERANCE = 0.01;
const RADIUS_TOLERANCE = 0.25;

/** A quantity of a model on a grid, in SI units. The grid's latitudes are taken as geodetic. */
export async function gravityGrid(
  model: GravityModel,
  quantity: QuantityName,
  grid: Grid,
  options: GravityGridOptions = {},
): Promise<Field> {
  const { dependsOnHeight } = lookUp(quantity);
  checkInstance('grid', grid, Grid);
  checkRunOptions(options);
  const { height = 0 } = options;
  checkFinite('height', height);
  if (!dependsOnHeight && height !== 0) {
    throw new TesseralError(
      'invalid-argument',
      `The ${quantity} is a surface, so it has no value at a height of ${height} m. ` +
        'Leave the height out, or ask for height-anomaly.',
    );
  }
  checkOutputSize(grid.size, options.maxOutputBytes);
  const { values, metadata } = await solve(model, quantity, await gridSites(grid, height, options.signal), options);
  return new Field(grid, values, dependsOnHeight ? { ...metadata, height } : metadata);
}

/** A quantity of a model at points, in SI units. The geoid does not depend on their heights, and ignores them. */
export async function gravityAt(
  model: GravityModel,
  quantity: QuantityName,
  points: GeodeticPoints,
  options: GravityOptions = {},
): Promise<PointValues> {
  const { dependsOnHeight } = lookUp(quantity);
  checkObject('The points', points);
  checkRunOptions(options);
  if ((options as GravityGridOptions).height !== undefined) {
    throw new TesseralError('invalid-argument', 'Give heights with the points, as { lat, lon, height }.');
  }
  if ((points as { readonly radius?: unknown }).radius !== undefined) {
    throw new TesseralError(
      'invalid-argument',
      'Points are geodetic, { lat, lon, height }, and have no radius. For spherical coordinates use evaluate.',
    );
  }
  const { lat, lon, height = 0 } = points;
  const count = countPoints(dependsOnHeight ? { lat, lon, height } : { lat, lon });
  checkOutputSize(count, options.maxOutputBytes);
  const sites = pointSites(
    readLatitudes('lat', lat, count),
    readCoordinate('lon', lon, count),
    dependsOnHeight ? readCoordinate('height', height, count) : 0,
  );
  const { values, metadata } = await solve(model, quantity, sites, options);
  return Object.defineProperty(values, 'metadata', { value: metadata }) as PointValues;
}

function lookUp(quantity: QuantityName): Quantity {
  checkChoice('quantity', quantity, Object.keys(QUANTITIES));
  return QUANTITIES[quantity];
}

async function solve(
  model: GravityModel,
  quantity: QuantityName,
  sites: Sites,
  options: GravityOptions,
): Promise<{ values: Float64Array; metadata: Metadata }> {
  checkInstance('model', model, GravityModel);
  const { output } = options as { readonly output?: unknown };
  if (output !== undefined) throw invalidArgument('output', 'left out, as gravity functions return new memory', output);
  const { ellipsoid = WGS84, lmax = model.lmax, geoidMethod } = options;
  checkInstance('ellipsoid', ellipsoid, Ellipsoid);
  checkSameBody(model, ellipsoid);
  checkDegree('lmax', lmax);
  if (lmax > model.lmax) {
    throw new TesseralError(
      'invalid-argument',
      `lmax is ${lmax}, but the model ${model.name} ends at degree ${model.lmax}. Lower lmax, or leave it out.`,
    );
  }
  if (geoidMethod !== undefined) checkChoice('geoidMethod', geoidMethod, ['official', 'equipotential']);

  const { unit, formula } = QUANTITIES[quantity];
  const series = lmax < model.lmax ? model.coefficients.copy({ lmax }) : model.coefficients;
  const run = partOf(options, 0, 1);
  const { values, ...meaning } = await formula({ model, series, ellipsoid, sites, geoidMethod, run });
  await forEachRow(sites, run.signal, (start, end, latitude, height) => {
    for (let site = start; site < end; site++) {
      if (Number.isFinite(values[site])) continue;
      throw new TesseralError(
        'not-finite',
        `The ${quantity} overflows at index ${site} (latitude ${latitude}°, height ${height} m). Heights are in ` +
          'metres above the ellipsoid, and the series holds only outside the body.',
      );
    }
  });

  const { name, semimajorAxis, flattening } = ellipsoid;
  const reference = { ellipsoid: { name, semimajorAxis, flattening }, tideSystem: model.tideSystem };
  return { values, metadata: { quantity, unit, model: model.name, lmax, ...reference, ...meaning } };
}

function checkSameBody({ name, gm, radius }: GravityModel, ellipsoid: Ellipsoid): void {
  const massFits = Math.abs(gm / ellipsoid.gm - 1) <= GM_TOLERANCE;
  if (massFits && Math.abs(radius / ellipsoid.semimajorAxis - 1) <= RADIUS_TOLERANCE) return;
  throw new TesseralError(
    'invalid-argument',
    `The model ${name} (GM ${gm.toExponential()} m³/s², radius ${radius} m) does not describe the body of the ` +
      `ellipsoid ${ellipsoid.name} (GM ${ellipsoid.gm.toExponential()} m³/s², radius ${ellipsoid.semimajorAxis} m). ` +
      "Check that the model's constants are in SI units, or give its body as the option ellipsoid: " +
      'new Ellipsoid({ name, semimajorAxis, flattening, gm, angularVelocity }).',
  );
}
