// A model with the options of a call, validated: all that the definition of a quantity can ask for.
import { checkChoice, checkInstance, checkPositive, invalidArgument } from '../../core/checks.js';
import { type DateLike, formatDate } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import type { EllipsoidShape } from '../../core/grids/parallels.js';
import { checkDegree } from '../../core/limits.js';
import type { Metadata } from '../../core/metadata.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { MagneticModel } from '../../core/models/magnetic-model.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { bodyOf, fitsEllipsoid } from '../bodies.js';
import { Ellipsoid } from '../ellipsoid.js';
import type { SurfaceLoadOptions } from '../load.js';
import { FRAMES, type Frame } from './frames.js';
import type { Source } from './sources.js';

/** A model of either kind. */
export type Model = GravityModel | MagneticModel;

/** Whether a date changes the field of a model. */
export function variesInTime(model: Model): boolean {
  return model instanceof GravityModel ? model.timeTerms.length > 0 : model?.span !== undefined;
}

/** Which geoid: the producer's own, or the surface on which the gravity potential is W₀. */
export type GeoidMethod = 'official' | 'equipotential';

/** The options that gravity and magnetic functions share. */
export interface FunctionalOptions extends RunOptions {
  /** Gives latitudes and heights their meaning, and supplies the normal field. Default: that of the model's body. */
  readonly ellipsoid?: Ellipsoid;
  /** The lowest degree to sum. Default 0. */
  readonly lmin?: number;
  /** The highest. Default: the model's. */
  readonly lmax?: number;
  /** For a model that varies in time. Default for gravity: its epoch. */
  readonly date?: DateLike;
  /** The axes of vectors and tensors. Default `enu` for gravity, and `ned` for magnetic fields. */
  readonly frame?: Frame;
  /** Is told if a position lies where the series need not converge. Default `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** The options of `gravityAt`. */
export interface GravityOptions extends FunctionalOptions, SurfaceLoadOptions {
  /** For `geoid`. Default: `official` if the model has a recipe, else `equipotential`. */
  readonly geoidMethod?: GeoidMethod;
  /** False takes degree 0, the difference between the GM of model and ellipsoid, out of T. V keeps it. Default true. */
  readonly zeroDegreeTerm?: boolean;
  /** W₀ of the geoid and the height anomaly, in m²/s². Default: the ellipsoid's U₀. */
  readonly surfacePotential?: number;
}

/** The options of `magneticAt`. */
export interface MagneticOptions extends FunctionalOptions {
  /** Allows a date outside the model's span, where the field goes on in a straight line. Default false. */
  readonly extrapolate?: boolean;
}

/** The names of the options of both kinds of model, so that one object can serve either. */
export const OPTION_NAMES: readonly (keyof GravityOptions | keyof MagneticOptions)[] = [
  'ellipsoid',
  'lmin',
  'lmax',
  'date',
  'extrapolate',
  'frame',
  'geoidMethod',
  'zeroDegreeTerm',
  'surfacePotential',
  'loveNumbers',
  'waterDensity',
  'bodyDensity',
  'surfaceGravity',
  'onWarning',
  'signal',
  'onProgress',
  'engine',
  'maxOutputBytes',
];

/** The way out for the options that only grids have. */
export const WITH_THE_POINTS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ['height', 'Give heights with the points, as { lat, lon, height }.'],
  ['radius', 'Give radii with the points, as { geocentricLat, lon, radius }.'],
]);

export const DEFAULT_FRAMES = { gravity: 'enu', magnetic: 'ned' } as const;

/** The normal field's zonals beyond this degree are below rounding for a flattening up to 0.25. */
const LAST_NORMAL_ZONAL = 300;

/** What does not depend on the kind of the model. */
abstract class AnyProblem<Kind extends Model, Options extends FunctionalOptions> {
  readonly model: Kind;
  readonly options: Options;
  readonly lmin: number;
  readonly lmax: number;
  readonly frame: Frame;
  /** Absent for a body that is not known, if none was given. */
  readonly knownEllipsoid?: Ellipsoid;

  constructor(model: Kind, options: Options, defaultFrame: Frame) {
    const { ellipsoid = bodyOf(model)?.ellipsoid, lmin = 0, lmax = model.lmax, frame = defaultFrame } = options;
    checkDegree('lmin', lmin);
    checkDegree('lmax', lmax);
    if (lmax > model.lmax) {
      throw new TesseralError(
        'invalid-argument',
        `lmax is ${lmax}, but the model ${model.name} ends at degree ${model.lmax}. Lower lmax, or leave it out.`,
      );
    }
    if (lmin > lmax) throw invalidArgument('lmin', `at most lmax, ${lmax}`, lmin);
    checkChoice('frame', frame, Object.keys(FRAMES));
    if (ellipsoid !== undefined) checkSameBody(model, ellipsoid);
    this.model = model;
    this.options = options;
    this.lmin = lmin;
    this.lmax = lmax;
    this.frame = frame;
    this.knownEllipsoid = ellipsoid;
  }

  /** The ellipsoid, for what cannot do without. */
  get ellipsoid(): Ellipsoid {
    return this.requireEllipsoid();
  }

  requireEllipsoid(): Ellipsoid {
    if (this.knownEllipsoid) return this.knownEllipsoid;
    throw new TesseralError(
      'invalid-argument',
      `The model ${this.model.name} (${describeConstants(this.model)}) describes no body that Tesseral knows, so ` +
        `there is no ellipsoid for heights and the normal field. ${GIVE_ELLIPSOID}`,
    );
  }

  /** What "up" refers to: the ellipsoid, or else the model's sphere. */
  get shape(): EllipsoidShape {
    return this.knownEllipsoid ?? { semiMajorAxis: this.model.radius, flattening: 0 };
  }

  /** The height below which a position is surely among the sources of the field. */
  get lowestHeight(): number {
    return -this.shape.semiMajorAxis / 500;
  }

  /** What every result records. */
  get metadata(): Metadata {
    const { model, lmin, lmax, knownEllipsoid: known } = this;
    const ellipsoid = known && { name: known.name, semiMajorAxis: known.semiMajorAxis, flattening: known.flattening };
    const body = model.body ?? bodyOf(model)?.name;
    return { model: model.name, body, lmin: lmin || undefined, lmax, ellipsoid };
  }

  /** Factors that keep the band of degrees from `lmin`, up to `lmax` at most. */
  band(factor: (degree: number) => number, lmin: number = this.lmin, lmax: number = this.lmax): Float64Array {
    return new Float64Array(Math.min(lmax, this.lmax) + 1).map((_, degree) => (degree < lmin ? 0 : factor(degree)));
  }
}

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

/** A magnetic model at one date. */
export class MagneticProblem extends AnyProblem<MagneticModel, MagneticOptions> {
  readonly field = 'magnetic';
  /** The potential V in nT m, and its rate per year. */
  readonly potential: Source;
  readonly rate: Source;
  readonly #isExtrapolated: boolean;

  constructor(model: MagneticModel, options: MagneticOptions) {
    super(model, options, DEFAULT_FRAMES.magnetic);
    const { coefficients, rates, isExtrapolated } = model.at(options.date, { extrapolate: options.extrapolate });
    const { radius } = model;
    this.potential = { coefficients, radius, factors: this.band((degree) => radius / Math.sqrt(2 * degree + 1)) };
    this.rate = { ...this.potential, coefficients: rates };
    this.#isExtrapolated = isExtrapolated;
  }

  /** The Earth's field up to degree 20 comes from its core, and holds down to there. */
  override get lowestHeight(): number {
    return this.lmax <= 20 && bodyOf(this.model)?.name === 'earth' ? -2.9e6 : super.lowestHeight;
  }

  override get metadata(): Metadata {
    const { span } = this.model;
    const { date } = this.options;
    const warning = this.#isExtrapolated
      ? `Extrapolated: the model holds from ${span?.start} to ${span?.end}.`
      : undefined;
    return { ...super.metadata, date: span && date !== undefined ? formatDate(date) : undefined, warning };
  }
}

export type Problem = GravityProblem | MagneticProblem;

/** Validates a model and the options of a call. */
export function problemOf(model: Model, options: GravityOptions & MagneticOptions): Problem {
  checkRunOptions(options);
  const { output } = options as { readonly output?: unknown };
  if (output !== undefined) throw invalidArgument('output', 'left out, as functionals return new memory', output);
  if (options.onWarning !== undefined && typeof options.onWarning !== 'function') {
    throw invalidArgument('onWarning', 'a function', options.onWarning);
  }
  if (model instanceof MagneticModel) return new MagneticProblem(model, options);
  if (model instanceof GravityModel) return new GravityProblem(model, options);
  throw invalidArgument('model', 'a GravityModel or a MagneticModel', model);
}

const GIVE_ELLIPSOID =
  "Check that the model's constants are in SI units, or give its body as the option ellipsoid: " +
  'new Ellipsoid({ name, semiMajorAxis, flattening, gm, angularVelocity }).';

function describeConstants({ gm, radius }: { readonly gm?: number; readonly radius: number }): string {
  return `${gm === undefined ? '' : `GM ${gm.toExponential()} m³/s², `}radius ${radius} m`;
}

function checkSameBody(model: Model, ellipsoid: Ellipsoid): void {
  checkInstance('ellipsoid', ellipsoid, Ellipsoid);
  if (fitsEllipsoid(model, ellipsoid)) return;
  const constants = describeConstants({ gm: ellipsoid.gm, radius: ellipsoid.semiMajorAxis });
  throw new TesseralError(
    'incompatible',
    `The model ${model.name} (${describeConstants(model)}) does not describe the body of the ellipsoid ` +
      `${ellipsoid.name} (${constants}). ${GIVE_ELLIPSOID}`,
  );
}
