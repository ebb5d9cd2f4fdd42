import { checkChoice, checkFinite, checkInstance, checkOptionNames } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import type { TideSystem } from '../../core/metadata.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { bodyOf, EARTH } from '../bodies.js';

/** The size of the permanent tide. The defaults are the Earth's, as ICGEM uses them. */
export interface TideOptions {
  /** The permanent tidal potential on the reference sphere, as a 4π-normalised C₂₀. Default −1.39e-8. */
  readonly permanentTide?: number;
  /** The tidal Love number k₂₀. Default 0.3. */
  readonly loveNumber?: number;
}

const KNOWN = ['tide-free', 'zero-tide', 'mean-tide'] as const;

/**
 * The model in another tide system. Only C₂₀ changes: zero-tide adds the permanent deformation to tide-free, and
 * mean-tide adds the tidal potential too, which holds only near the surface. A geoid recipe is dropped.
 */
export function convertTideSystem(
  model: GravityModel,
  tideSystem: Exclude<TideSystem, 'unknown'>,
  options: TideOptions = {},
): GravityModel {
  checkOptionNames('convertTideSystem', options, ['permanentTide', 'loveNumber']);
  checkInstance('model', model, GravityModel);
  checkChoice('tideSystem', tideSystem, KNOWN);
  if (model.tideSystem === tideSystem) return model;
  if (model.tideSystem === 'unknown') {
    throw new TesseralError(
      'incompatible',
      `The tide system of ${model.name} is unknown, so it cannot be converted. If you know it, state it: ` +
        'new GravityModel({ ...model, tideSystem }).',
    );
  }
  if (bodyOf(model) !== EARTH && (options.permanentTide === undefined || options.loveNumber === undefined)) {
    throw new TesseralError('incompatible', `${model.name} is not of the Earth. Give permanentTide and loveNumber.`);
  }
  const { permanentTide = -1.39e-8, loveNumber = 0.3 } = options;
  checkFinite('permanentTide', permanentTide);
  checkFinite('loveNumber', loveNumber);
  const share = { 'tide-free': 0, 'zero-tide': loveNumber, 'mean-tide': 1 + loveNumber };
  // The tide has cancelled in a difference, and a series that ends before degree 2 never held it.
  const holdsTide = !model.isResidual && model.lmax >= 2;
  const change = holdsTide ? permanentTide * (share[tideSystem] - share[model.tideSystem]) : 0;
  const coefficients = model.coefficients.copy();
  if (holdsTide) coefficients.set(2, 0, coefficients.get(2, 0) + change);
  const timeTerms = model.timeTerms.map((term) =>
    term.kind === 'offset' && term.degree === 2 && term.order === 0
      ? { ...term, values: [term.values[0] + change, 0] as const }
      : term,
  );
  return new GravityModel({ ...model, coefficients, timeTerms, tideSystem, geoidRecipe: undefined });
}
