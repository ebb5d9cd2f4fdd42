import { checkInstance, checkObject, checkOptionNames, checkPositive } from '../checks.js';
import type { Coefficients } from '../coefficients.js';
import { TesseralError } from '../errors.js';
import { GravityModel } from '../models/gravity-model.js';
import { scaleCoefficients, sumCoefficients } from './coefficient-arithmetic.js';

/** The constants that give dimensionless coefficients their size. */
export interface Reference {
  /** m³/s². */
  readonly gm?: number;
  /** Metres. */
  readonly radius?: number;
}

/** The same field, with its sigmas and time terms, for the constants that are given. A geoid recipe is dropped. */
export function changeReference(model: GravityModel, reference: Reference): GravityModel {
  checkInstance('model', model, GravityModel);
  checkObject('The reference', reference);
  // Another model, or anything else with both constants, can serve as the reference.
  if (reference.gm === undefined || reference.radius === undefined) {
    checkOptionNames('changeReference', reference, ['gm', 'radius']);
  }
  const { gm = model.gm, radius = model.radius } = reference;
  checkPositive('gm', gm);
  checkPositive('radius', radius);
  if (gm === model.gm && radius === model.radius) return model;
  const factors = new Float64Array(model.lmax + 1).map(
    (_, degree) => (model.gm / gm) * (model.radius / radius) ** degree,
  );
  if (!factors.every((factor) => factor > 0 && factor < Number.POSITIVE_INFINITY)) {
    throw new TesseralError(
      'not-representable',
      `From a radius of ${model.radius} m to ${radius} m, degree ${model.lmax} leaves the range of float64. ` +
        'Check that both are in metres.',
    );
  }
  const timeTerms = model.timeTerms.map((term) => {
    const scale = ([cosine, sine]: readonly [number, number]) =>
      [cosine * factors[term.degree], sine * factors[term.degree]] as const;
    return { ...term, values: scale(term.values), sigmas: term.sigmas && scale(term.sigmas) };
  });
  const coefficients = scaleCoefficients(model.coefficients, '*', factors) as Coefficients;
  return new GravityModel({ ...model, gm, radius, coefficients, timeTerms, geoidRecipe: undefined });
}

/** Refuses a model that varies in time, for what needs one set of coefficients. */
export function checkStatic({ name, timeTerms }: GravityModel): void {
  if (timeTerms.length === 0) return;
  throw new TesseralError('incompatible', `The model ${name} varies in time. Choose a date first: model.at(date).`);
}

/** The permanent tide has cancelled in a residual model, so that fits any system. */
export function haveOneTideSystem(a: GravityModel, b: GravityModel): boolean {
  return a.tideSystem === b.tideSystem || a.isResidual || b.isResidual;
}

/** a + sign · b, with the constants of `a`. */
export function sumModels(a: GravityModel, sign: 1 | -1, b: unknown): GravityModel {
  checkInstance('b', b, GravityModel);
  checkStatic(a);
  checkStatic(b);
  if (a.body !== undefined && b.body !== undefined && a.body !== b.body) {
    throw new TesseralError('incompatible', `${a.name} describes the body ${a.body}, and ${b.name} ${b.body}.`);
  }
  if (!haveOneTideSystem(a, b)) {
    throw new TesseralError(
      'incompatible',
      `The tide system of ${a.name} is ${a.tideSystem} and that of ${b.name} is ${b.tideSystem}. Use ` +
        'convertTideSystem, or state one that is unknown: new GravityModel({ ...model, tideSystem }).',
    );
  }
  const { gm, radius } = a;
  const coefficients = sumCoefficients(a.coefficients, sign, changeReference(b, { gm, radius }).coefficients);
  return new GravityModel({
    name: `${a.name} ${sign > 0 ? '+' : '-'} ${b.name}`,
    gm,
    radius,
    coefficients: coefficients as Coefficients,
    tideSystem: a.isResidual && !b.isResidual ? b.tideSystem : a.tideSystem,
    angularVelocity: a.angularVelocity ?? b.angularVelocity,
    body: a.body ?? b.body,
  });
}
