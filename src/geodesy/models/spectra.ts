import { scaleCoefficients } from '../../core/arithmetic/coefficient-arithmetic.js';
import { checkChoice, checkInstance, checkObject, checkPositive } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import type { DateLike } from '../../core/dates.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { MagneticModel } from '../../core/models/magnetic-model.js';
import { checkTransformOptions, OPTIONS } from '../../transform/routes/option-names.js';
import { type SpectrumOptions, spectrum } from '../../transform/spectra/spectra.js';
import { SPHERE_FACTORS, type SphereFactor } from '../sphere-factors.js';

const FACTORS = {
  geoid: SPHERE_FACTORS.geoid,
  potential: SPHERE_FACTORS.potential,
  radial: SPHERE_FACTORS['gravity-disturbance'],
  total: (degree, gm, radius) => (gm / radius ** 2) * Math.sqrt((degree + 1) * (2 * degree + 1)),
} satisfies Record<string, SphereFactor>;

/** A value for each degree from 0, and the same of the sigmas where the model has them. */
export interface ModelSpectrum {
  readonly values: Float64Array;
  readonly errors?: Float64Array;
}

function spectrumOf(
  series: Coefficients,
  factor: (degree: number) => number,
  { kind, base }: SpectrumOptions,
): ModelSpectrum {
  const options = { kind, base };
  const factors = new Float64Array(series.lmax + 1).map((_, degree) => factor(degree));
  const scaled = scaleCoefficients(series, '*', factors) as Coefficients;
  return { values: spectrum(scaled, options), errors: scaled.sigmas && spectrum(scaled.sigmas, options) };
}

/**
 * The spectrum on the model's sphere of the geoid (m), the potential (m²/s²), or the radial component or the whole
 * vector of gravitation (m/s²). Powers have the squares of these units. No normal field is removed.
 */
export function gravitySpectrum(
  model: GravityModel,
  quantity: 'geoid' | 'potential' | 'radial' | 'total',
  options: SpectrumOptions = {},
): ModelSpectrum {
  checkTransformOptions('gravitySpectrum', options, OPTIONS.spectrum);
  checkInstance('model', model, GravityModel);
  checkChoice('quantity', quantity, Object.keys(FACTORS));
  return spectrumOf(model.coefficients, (degree) => FACTORS[quantity](degree, model.gm, model.radius), options);
}

/** The options of `lowesSpectrum`. */
export interface LowesOptions extends SpectrumOptions {
  /** For a model that varies in time. */
  readonly date?: DateLike;
  /** Allows a date outside the model's span. Default false. */
  readonly extrapolate?: boolean;
  /** The radius of the sphere, in metres. Default: the model's. */
  readonly radius?: number;
  /** Takes the secular variation, per year, in place of the field. Default false. */
  readonly rate?: boolean;
}

/** The mean of B² over a sphere, by degree, in nT² (Lowes 1974): (l+1) (R/r)^(2l+4) Σ (g² + h²). */
export function lowesSpectrum(model: MagneticModel, options: LowesOptions = {}): ModelSpectrum {
  checkTransformOptions('lowesSpectrum', options, 'date', 'extrapolate', 'radius', 'rate', OPTIONS.spectrum);
  checkInstance('model', model, MagneticModel);
  checkObject('The options', options);
  const { date, radius = model.radius, rate = false } = options;
  checkPositive('radius', radius);
  checkChoice('rate', rate, [true, false]);
  const { coefficients, rates } = model.at(date, { extrapolate: options.extrapolate });
  return spectrumOf(
    rate ? rates : coefficients,
    (degree) => Math.sqrt((degree + 1) * (2 * degree + 1)) * (model.radius / radius) ** (degree + 2),
    options,
  );
}
