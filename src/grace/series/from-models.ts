// From solutions as they are published to one consistent series.

import { scaleDegrees } from '../../core/arithmetic/coefficient-arithmetic.js';
import { checkInstance, checkOptionNames, invalidArgument } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { checkDegree } from '../../core/limits.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { CoefficientSeries, isWholeField } from './series.js';

/** The constants to which Stokes coefficients refer. */
export interface Reference {
  readonly gm: number;
  readonly radius: number;
}

/** Tide systems lie 4e-9 apart in C₂₀, and its real changes stay below 1e-9. */
const TIDE_SIZED_DIFFERENCE = 2e-9;

/**
 * A series of monthly solutions, such as GSM, GAC or GAD files, in any sequence. All are rescaled to the GM and radius
 * of the earliest. Duplicate months and mixed tide systems are refused, and so are mixed degrees unless `lmax` cuts them.
 */
export function seriesFromModels(
  models: readonly GravityModel[],
  options: { readonly lmax?: number } = {},
): CoefficientSeries {
  checkOptionNames('seriesFromModels', options, ['lmax']);
  if (!Array.isArray(models) || models.length === 0) throw invalidArgument('models', 'a list of one or more', models);
  const { lmax } = options;
  if (lmax !== undefined) checkDegree('lmax', lmax);
  const dated = (models as readonly GravityModel[]).map((model, index) => {
    checkInstance(`models[${index}]`, model, GravityModel);
    const { name, span } = model;
    if (!span) throw new TesseralError('incompatible', `${name} has no time span, so it is not a monthly solution.`);
    if (lmax !== undefined && lmax > model.lmax) {
      throw new TesseralError('incompatible', `lmax is ${lmax}, but ${name} ends at degree ${model.lmax}. Lower lmax.`);
    }
    return { model, span };
  });
  const { model: first } = dated.reduce((earliest, next) => (next.span.start < earliest.span.start ? next : earliest));
  const tidal = models.find(({ tideSystem }) => tideSystem !== 'unknown') ?? first;
  for (const model of models) checkSameKind(tidal, model);
  const { gm, radius } = first;
  const rescaled = models.filter((model) => model.gm !== gm || model.radius !== radius).length;
  return new CoefficientSeries(
    dated.map(({ model, span }) => ({
      name: model.name,
      span,
      coefficients: rescale(model.coefficients, model, first, lmax),
    })),
    {
      gm,
      radius,
      tideSystem: tidal.tideSystem,
      history: rescaled > 0 ? [`rescaled ${rescaled} of ${models.length} epochs to GM ${gm} and radius ${radius}`] : [],
    },
  );
}

function checkSameKind(a: GravityModel, b: GravityModel): void {
  if (a.lmax < 2 || b.lmax < 2) return;
  if (isWholeField(a.coefficients) !== isWholeField(b.coefficients)) {
    const [whole, change] = isWholeField(a.coefficients) ? [a, b] : [b, a];
    throw new TesseralError(
      'incompatible',
      `${whole.name} is a whole gravity field, but ${change.name} is a change of it, as GAC and GAD files are. ` +
        'Make a series of each kind.',
    );
  }
  if (isWholeField(a.coefficients)) checkSameTides(a, b);
}

/** Refuses two whole fields whose labels, or else whose C₂₀, show different tide systems. */
export function checkSameTides(...pair: Pick<GravityModel, 'name' | 'tideSystem' | 'coefficients'>[]): void {
  const [a, b] = pair;
  if (a.tideSystem === b.tideSystem) return;
  const isUnlabeled = a.tideSystem === 'unknown' || b.tideSystem === 'unknown';
  if (isUnlabeled && Math.abs(a.coefficients.get(2, 0) - b.coefficients.get(2, 0)) < TIDE_SIZED_DIFFERENCE) return;
  throw new TesseralError(
    'incompatible',
    `The tide systems are mixed: that of ${a.name} is ${a.tideSystem} and that of ${b.name} is ${b.tideSystem}` +
      `${isUnlabeled ? ', with a C20 that is too far off' : ''}. Use fields of one tide system.`,
  );
}

/** The factor (GM₁/GM₂)(R₁/R₂)^l that takes Stokes coefficients from one reference to another. */
export function rescalingFactor(from: Reference, to: Reference, degree: number): number {
  return (from.gm / to.gm) * (from.radius / to.radius) ** degree;
}

/** A copy for another reference, cut or padded to `lmax`. */
export function rescale(given: Coefficients, from: Reference, to: Reference, lmax = given.lmax): Coefficients {
  const result = given.copy({ lmax });
  if (from.gm !== to.gm || from.radius !== to.radius) {
    const factors = Float64Array.from({ length: lmax + 1 }, (_, degree) => rescalingFactor(from, to, degree));
    scaleDegrees(result, '*', factors);
    if (result.sigmas) scaleDegrees(result.sigmas, '*', factors);
  }
  // The Earth's mass does not change: C₀₀ of a whole field is a convention, and some centres leave it out.
  if (isWholeField(given)) result.set(0, 0, 1);
  return result;
}
