import { formatDate } from '../../core/dates.js';
import type { Metadata } from '../../core/metadata.js';
import type { MagneticModel } from '../../core/models/magnetic-model.js';
import { bodyOf } from '../bodies.js';
import { AnyProblem } from './any-problem.js';
import { DEFAULT_FRAMES, type MagneticOptions } from './options.js';
import type { Source } from './sources.js';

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
