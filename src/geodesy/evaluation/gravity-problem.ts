// The potentials V and T of a gravity model, and the constants that go with them.
import { checkChoice, checkPositive } from '../../core/checks.js';
import { formatDate } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import type { Metadata } from '../../core/metadata.js';
import type { GravityModel } from '../../core/models/gravity-model.js';
import { AnyProblem, GIVE_ELLIPSOID } from './any-problem.js';
import { DEFAULT_FRAMES, type GravityOptions } from './options.js';
import type { Source } from './sources.js';

/** The normal field's zonals beyond this degree are below rounding for a flattening up to 0.25. */
const LAST_NORMAL_ZONAL = 300;

/** A gravity model at one date. */
export class GravityProblem extends AnyProblem<GravityModel, GravityOptions> {
  readonly field = 'gravity';
  /** The gravitational potential V. */
  readonly potential: Source;
  /** The lowest degree of T. */
  readonly disturbingLmin: number;
  #disturbing?: Source;

  constructor(given: GravityModel, options: GravityOptions) {
    const { date, geoidMethod, zeroDegreeTerm = true, surfacePotential } = options;
    if (geoidMethod !== undefined) checkChoice('geoidMethod', geoidMethod, ['official', 'equipotential']);
    checkChoice('zeroDegreeTerm', zeroDegreeTerm, [true, false]);
    if (surfacePotential !== undefined) checkPositive('surfacePotential', surfacePotential);
    super(date === undefined ? given : given.at(date), options, DEFAULT_FRAMES.gravity);
    this.disturbingLmin = Math.max(this.lmin, zeroDegreeTerm ? 0 : 1);
    const { coefficients, gm, radius } = this.model;
    this.potential = { coefficients, radius, factors: this.band(() => gm / radius) };
  }

  /** The disturbing potential T: V less the normal field in the same degrees. A residual model is its own T. */
  get disturbing(): Source {
    const { gm, radius, isResidual } = this.model;
    if (isResidual) this.#checkResidual();
    this.#disturbing ??= {
      ...this.potential,
      factors: this.band(() => gm / radius, this.disturbingLmin),
      zonals: isResidual ? undefined : this.#normalZonals(),
    };
    return this.#disturbing;
  }

  /** ω in rad/s, for the quantities of W. */
  get angularVelocity(): number {
    this.requireWholeField();
    const rate = this.model.angularVelocity ?? this.knownEllipsoid?.angularVelocity;
    if (rate !== undefined) return rate;
    throw new TesseralError(
      'invalid-argument',
      `The model ${this.model.name} has no rate of rotation, which gravity needs. Give it an angularVelocity, or ask ` +
        `for gravitation. ${GIVE_ELLIPSOID}`,
    );
  }

  /** The centrifugal part has cancelled in a difference, and would dwarf it. */
  requireWholeField(): void {
    if (!this.model.isResidual) return;
    this.#checkResidual();
    throw new TesseralError(
      'incompatible',
      `The model ${this.model.name} is a residual (its C00 is near 0), so it has no gravity or gravity potential of its ` +
        'own. Ask for gravity-disturbance, disturbance-vector, disturbing-potential or height-anomaly.',
    );
  }

  /** W₀ − U₀. */
  get excessPotential(): number {
    const { surfacePotential } = this.options;
    return surfacePotential === undefined ? 0 : surfacePotential - this.ellipsoid.surfacePotential;
  }

  override get metadata(): Metadata {
    const { tideSystem, epoch } = this.model;
    return { ...super.metadata, tideSystem, date: epoch === undefined ? undefined : formatDate(epoch) };
  }

  #normalZonals(): Float64Array {
    const { model, ellipsoid } = this;
    const rate = model.angularVelocity ?? ellipsoid.angularVelocity;
    if (Math.abs(Math.abs(rate) - Math.abs(ellipsoid.angularVelocity)) > 1e-5 * Math.abs(rate)) {
      throw new TesseralError(
        'incompatible',
        `The model ${model.name} rotates at ${rate} rad/s and the ellipsoid ${ellipsoid.name} at ` +
          `${ellipsoid.angularVelocity}, but a normal field must turn with its body. ${GIVE_ELLIPSOID}`,
      );
    }
    const scale = ellipsoid.semiMajorAxis / model.radius;
    return new Float64Array(Math.min(this.lmax, LAST_NORMAL_ZONAL) + 1).map(
      (_, degree) => (ellipsoid.gm / model.gm) * scale ** degree * ellipsoid.zonalCoefficient(degree),
    );
  }

  /** A whole field that only lacks its degree 0 would pass for a residual, and come out kilometres wrong. */
  #checkResidual(): void {
    const { model, knownEllipsoid } = this;
    const flattening = knownEllipsoid?.flattening ? knownEllipsoid.zonalCoefficient(2) : Number.NaN;
    if (model.lmax < 2 || !(Math.abs(model.coefficients.get(2, 0) / flattening - 1) < 0.1)) return;
    throw new TesseralError(
      'invalid-argument',
      `The model ${model.name} has the C20 of the whole body, but its C00 is ${model.coefficients.get(0, 0)}. ` +
        'Set C00 to 1, or remove a reference field.',
    );
  }
}
