import { checkChoice, checkFinite, checkInstance, checkObject, checkPositive, invalidArgument } from '../checks.js';
import { Coefficients } from '../coefficients.js';
import { GRAVITATIONAL_CONSTANT } from '../constants.js';
import { STANDARD_CONVENTION } from '../conventions.js';
import { type DateLike, type TimeSpan, toYear } from '../dates.js';
import { pairIndex } from '../layout.js';
import { checkDegree } from '../limits.js';
import { TIDE_SYSTEMS, type TideSystem } from '../metadata.js';
import { checkLevelEllipsoid, type LevelEllipsoid } from './level-ellipsoid.js';
import { applyTimeTerms, checkTimeTerms, type TimeTerm } from './time-terms.js';

/**
 * How a producer turns its model into its official geoid, in the manner of NGA: the height anomaly on the ellipsoid,
 * with the ellipsoid's GM and radius and without degree 0, plus a correction series, plus a constant.
 */
export interface GeoidRecipe {
  /** For example `NGA EGM96`. */
  readonly name: string;
  /** The only ellipsoid on which the recipe holds. */
  readonly ellipsoid: LevelEllipsoid;
  /** The degree to which the official geoid is summed. */
  readonly lmax: number;
  /** From height anomaly to geoid height, in metres: a surface series in geocentric latitude. */
  readonly correction: Coefficients;
  /** The zero-degree term, in metres. */
  readonly offset: number;
}

/** What makes a gravity model. */
export interface GravityModelParameters {
  readonly name: string;
  /** The gravitational constant times the mass, in m³/s². */
  readonly gm: number;
  /** The reference radius of the series, in metres. */
  readonly radius: number;
  /** Dimensionless, with C₀₀ = 1 for the whole mass. Any convention will do. */
  readonly coefficients: Coefficients;
  /** Default `unknown`. */
  readonly tideSystem?: TideSystem;
  /** The body's rate of rotation, in rad/s. Default: that of the ellipsoid, where one is needed. */
  readonly angularVelocity?: number;
  /** The body that it describes, in lower case: `earth`, `moon`, `mars`, … */
  readonly body?: string;
  readonly geoidRecipe?: GeoidRecipe;
  /** The decimal year at which `coefficients` hold. Required with `timeTerms`. */
  readonly epoch?: number;
  /** A coefficient that has terms is their sum at any date. */
  readonly timeTerms?: readonly TimeTerm[];
  /** For a mean over time, such as a GRACE month: from `start` up to but excluding `end`. */
  readonly span?: TimeSpan;
}

/** A gravitational potential, V = GM/r Σ (R/r)^l (C_lm cos mλ + S_lm sin mλ) P_lm(sin φ). */
export class GravityModel implements GravityModelParameters {
  readonly name: string;
  readonly gm: number;
  readonly radius: number;
  /** Always 4π-normalised, without the Condon–Shortley phase. */
  readonly coefficients: Coefficients;
  readonly tideSystem: TideSystem;
  readonly angularVelocity?: number;
  readonly body?: string;
  readonly geoidRecipe?: GeoidRecipe;
  readonly epoch?: number;
  /** Empty for a static model. */
  readonly timeTerms: readonly TimeTerm[];
  readonly span?: TimeSpan;

  /** Shares coefficients that are in the model's convention, and converts others. */
  constructor(parameters: GravityModelParameters) {
    checkObject('The model', parameters);
    const { name, gm, radius, coefficients, tideSystem = 'unknown', geoidRecipe } = parameters;
    const { angularVelocity, body, epoch, timeTerms = [], span } = parameters;
    if (typeof name !== 'string') throw invalidArgument('name', 'a string', name);
    if (body !== undefined && typeof body !== 'string') throw invalidArgument('body', 'a string', body);
    if (angularVelocity !== undefined) checkFinite('angularVelocity', angularVelocity);
    if (epoch !== undefined || timeTerms.length > 0) checkFinite('epoch', epoch);
    if (span !== undefined && !(toYear(span?.start, 'span.start') <= toYear(span.end, 'span.end'))) {
      throw invalidArgument('span.end', 'no earlier than span.start', span.end.toJSON());
    }
    checkPositive('gm', gm);
    checkPositive('radius', radius);
    checkChoice('tideSystem', tideSystem, TIDE_SYSTEMS);
    this.name = name;
    this.gm = gm;
    this.radius = radius;
    this.coefficients = standardSeries('coefficients', coefficients);
    this.tideSystem = tideSystem;
    this.geoidRecipe = geoidRecipe === undefined ? undefined : checkedRecipe(geoidRecipe);
    checkTimeTerms(timeTerms, this.lmax);
    this.angularVelocity = angularVelocity;
    this.body = body;
    this.epoch = epoch;
    this.timeTerms = timeTerms;
    this.span = span;
  }

  /** The static model at a date. One that is static already is returned as it is. */
  at(date: DateLike): GravityModel {
    const epoch = toYear(date);
    if (this.timeTerms.length === 0) return this;
    const coefficients = this.coefficients.copy();
    applyTimeTerms(coefficients, this.timeTerms, epoch);
    return new GravityModel({ ...this, coefficients, epoch, timeTerms: [] });
  }

  /** The highest degree. */
  get lmax(): number {
    return this.coefficients.lmax;
  }

  /** Whether it holds a part of a field, such as a difference, and not the body's mass: C₀₀ is then near 0, not 1. */
  get isResidual(): boolean {
    return Math.abs(this.coefficients.get(0, 0)) < 0.5;
  }

  /** C₀₀ GM/G, in kilograms. */
  get mass(): number {
    return (this.coefficients.get(0, 0) * this.gm) / GRAVITATIONAL_CONSTANT;
  }

  /** In metres, from degree 1. For a residual model, how far it shifts that of the whole body. */
  get centerOfMass(): { readonly x: number; readonly y: number; readonly z: number } {
    const series = this.coefficients.copy({ lmax: 1 });
    const scale = (Math.sqrt(3) * this.radius) / (this.isResidual ? 1 : series.get(0, 0));
    return { x: scale * series.get(1, 1), y: scale * series.get(1, -1), z: scale * series.get(1, 0) };
  }
}

function checkedRecipe(recipe: GeoidRecipe): GeoidRecipe {
  checkObject('geoidRecipe', recipe);
  const { name, lmax, offset } = recipe;
  if (typeof name !== 'string') throw invalidArgument('geoidRecipe.name', 'a string', name);
  checkDegree('geoidRecipe.lmax', lmax);
  checkFinite('geoidRecipe.offset', offset);
  const ellipsoid = checkLevelEllipsoid('geoidRecipe.ellipsoid', recipe.ellipsoid);
  return { name, ellipsoid, lmax, correction: standardSeries('geoidRecipe.correction', recipe.correction), offset };
}

function standardSeries(name: string, series: Coefficients): Coefficients {
  checkInstance(name, series, Coefficients);
  const { lmax, values } = series;
  for (let order = 0; order <= lmax; order++) {
    for (let degree = order, index = pairIndex(lmax, order, order); degree <= lmax; degree++, index += 2) {
      if (Number.isFinite(values[index]) && (order === 0 || Number.isFinite(values[index + 1]))) continue;
      checkFinite(`The cosine term of degree ${degree} and order ${order} in ${name}`, values[index]);
      checkFinite(`The sine term of degree ${degree} and order ${order} in ${name}`, values[index + 1]);
    }
  }
  return series.normalization === '4pi' && !series.condonShortley ? series : series.convert(STANDARD_CONVENTION);
}
