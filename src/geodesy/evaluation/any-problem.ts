// The degrees, the frame and the ellipsoid of a call.
import { checkChoice, checkInstance, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import type { EllipsoidShape } from '../../core/grids/parallels.js';
import { checkDegree } from '../../core/limits.js';
import type { Metadata } from '../../core/metadata.js';
import { bodyOf, fitsEllipsoid } from '../bodies.js';
import { Ellipsoid } from '../ellipsoid.js';
import { FRAMES, type Frame } from './frames.js';
import type { FunctionalOptions, Model } from './options.js';

export const GIVE_ELLIPSOID =
  "Check that the model's constants are in SI units, or give its body as the option ellipsoid: " +
  'new Ellipsoid({ name, semiMajorAxis, flattening, gm, angularVelocity }).';

/** What does not depend on the kind of the model. */
export abstract class AnyProblem<Kind extends Model, Options extends FunctionalOptions> {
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
