import { checkFinite, checkInstance, checkObject } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { pairIndex } from '../../core/layout.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import type { CoefficientSet } from './coefficient-set.js';
import { describeSet, factsIn } from './tsh-header.js';

/** What can be written: a model, bare coefficients, or what `read` gives for a file of either. */
export type WritableCoefficients =
  Coefficients | CoefficientSet | { readonly model: GravityModel; readonly sigmaKind?: string };

/** A set that has been checked for writing. */
export interface WritableSet extends CoefficientSet {
  readonly isPotential: boolean;
}

/** Coefficients can change after a model is made, so all are checked again. */
export function toWritableSet(value: WritableCoefficients): WritableSet {
  checkObject('What is to be written', value);
  const given = 'model' in value ? value.model : value;
  const sigmaKind = 'sigmaKind' in value ? value.sigmaKind : undefined;
  const isPotential = given instanceof GravityModel;
  const set: CoefficientSet = given instanceof Coefficients ? { coefficients: given } : given;
  const { coefficients, timeTerms = [], geoidRecipe } = set;
  checkInstance('coefficients', coefficients, Coefficients);
  if (!isPotential && (timeTerms.length > 0 || geoidRecipe)) {
    throw new TesseralError('invalid-argument', 'Time terms and a geoid recipe can be written only in a GravityModel.');
  }
  if (geoidRecipe?.correction.sigmas) {
    throw new TesseralError('not-representable', "No format holds the standard deviations of a geoid's correction.");
  }
  checkSeries(coefficients, 'The coefficient');
  if (coefficients.sigmas) checkSeries(coefficients.sigmas, 'The standard deviation');
  const checked = { ...(isPotential ? new GravityModel(given) : set), sigmaKind, isPotential };
  factsIn({ ...describeSet(checked), kind: 'coefficients', blockBytes: [] });
  return checked;
}

function checkSeries({ lmax, values }: Coefficients, name: string): void {
  for (let order = 0; order <= lmax; order++) {
    for (let degree = order, index = pairIndex(lmax, order, order); degree <= lmax; degree++, index += 2) {
      const value = order > 0 && Number.isFinite(values[index]) ? values[index + 1] : values[index];
      if (!Number.isFinite(value)) checkFinite(`${name} of degree ${degree} and order ${order}`, value);
    }
  }
}
