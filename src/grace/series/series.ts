import {
  checkChoice,
  checkInstance,
  checkObject,
  checkOptionNames,
  checkPositive,
  invalidArgument,
} from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { STANDARD_CONVENTION, sameConvention } from '../../core/conventions.js';
import { type DateLike, formatDate, type TimeSpan, toDate } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { TIDE_SYSTEMS, type TideSystem } from '../../core/metadata.js';
import { GRACE_GM, GRACE_RADIUS } from '../constants.js';
import { SERIES_QUANTITIES, type SeriesQuantity } from './quantities.js';
import { describeSpan, lengthOf, middleOf, overlapOf } from './spans.js';

/** A coefficient that was taken from a table. */
export interface Replacement {
  readonly degree: number;
  /** Negative for a sine term. */
  readonly order: number;
  /** The table's name. */
  readonly table: string;
  /** The span of its record. */
  readonly span: TimeSpan;
  readonly original: number;
  readonly value: number;
}

/** One solution of a series. */
export interface Epoch {
  /** Where it came from, such as a file's name. */
  readonly name: string;
  readonly span: TimeSpan;
  /** 4π-normalised, without the Condon–Shortley phase. */
  readonly coefficients: Coefficients;
  readonly replacements: readonly Replacement[];
}

/** An epoch as the constructor of a series takes it. */
export interface EpochParameters {
  readonly name?: string;
  readonly span: TimeSpan<DateLike>;
  readonly coefficients: Coefficients;
  readonly replacements?: readonly Replacement[];
}

/** What the epochs of a series have in common. */
export interface SeriesProperties {
  /** Default `stokes`. */
  readonly quantity?: SeriesQuantity;
  /** In m³/s². Default 3.986004415e14. */
  readonly gm?: number;
  /** In metres. Default 6378136.3. */
  readonly radius?: number;
  /** Default `unknown`. */
  readonly tideSystem?: TideSystem;
  /** The name of the filter that it has passed, if any. */
  readonly filter?: string;
  /** What was done to it, one step a line. */
  readonly history?: readonly string[];
}

const PROPERTY_NAMES = ['quantity', 'gm', 'radius', 'tideSystem', 'filter', 'history'];

/** Which part of a series to keep. */
export interface SeriesSelection {
  /** Keeps the epochs whose middle is at this date or later. */
  readonly from?: DateLike;
  /** Keeps those whose middle is before this date. */
  readonly to?: DateLike;
  readonly where?: (epoch: Epoch, index: number) => boolean;
  /** Cuts the coefficients at this degree. */
  readonly lmax?: number;
}

/** Solutions that share this much of the shorter span are the same month. Real neighbours share up to 63 %. */
const DUPLICATE_SHARE = 0.8;

/** Sets of coefficients of one degree through time, in the sequence of their middles. Gaps and overlaps may occur. */
export class CoefficientSeries implements SeriesProperties {
  readonly epochs: readonly Epoch[];
  readonly lmax: number;
  readonly quantity: SeriesQuantity;
  readonly gm: number;
  readonly radius: number;
  readonly tideSystem: TideSystem;
  readonly filter?: string;
  readonly history: readonly string[];

  /** Sorts the epochs, and shares their coefficients. Refuses mixed degrees and a month that comes twice. */
  constructor(epochs: readonly EpochParameters[], properties: SeriesProperties = {}) {
    if (!Array.isArray(epochs) || epochs.length === 0) throw invalidArgument('epochs', 'a list of one or more', epochs);
    checkObject('The properties', properties);
    // Another series can serve as the properties.
    if (!('epochs' in properties)) checkOptionNames('A series', properties, PROPERTY_NAMES);
    const { quantity = 'stokes', gm = GRACE_GM, radius = GRACE_RADIUS, tideSystem = 'unknown' } = properties;
    checkChoice('quantity', quantity, Object.keys(SERIES_QUANTITIES));
    checkPositive('gm', gm);
    checkPositive('radius', radius);
    checkChoice('tideSystem', tideSystem, TIDE_SYSTEMS);
    this.epochs = epochs.map(readEpoch).sort((a, b) => middleOf(a.span).getTime() - middleOf(b.span).getTime());
    for (let index = 1; index < epochs.length; index++) checkNeighbors(this.epochs[index - 1], this.epochs[index]);
    this.lmax = this.epochs[0].coefficients.lmax;
    this.quantity = quantity;
    this.gm = gm;
    this.radius = radius;
    this.tideSystem = tideSystem;
    this.filter = properties.filter;
    this.history = properties.history ?? [];
  }

  /** The number of epochs. */
  get length(): number {
    return this.epochs.length;
  }

  get spans(): TimeSpan[] {
    return this.epochs.map(({ span }) => span);
  }

  /** The middle of each span. */
  get dates(): Date[] {
    return this.epochs.map(({ span }) => middleOf(span));
  }

  /** The times between the first start and the last end that no epoch covers. */
  get gaps(): TimeSpan[] {
    const spans = this.spans.sort((a, b) => a.start.getTime() - b.start.getTime());
    const gaps: TimeSpan[] = [];
    let reached = spans[0].end;
    for (const { start, end } of spans) {
      if (start > reached) gaps.push({ start: reached, end: start });
      if (end > reached) reached = end;
    }
    return gaps;
  }

  /** The times that an epoch shares with the one before it. */
  get overlaps(): TimeSpan[] {
    return this.spans.flatMap((span, index, spans) => {
      const overlap = index > 0 ? overlapOf(spans[index - 1], span) : 0;
      if (overlap <= 0) return [];
      const start = Math.max(spans[index - 1].start.getTime(), span.start.getTime());
      return [{ start: new Date(start), end: new Date(start + overlap) }];
    });
  }

  /** One coefficient through time. A negative order names the sine term. */
  coefficient(degree: number, order: number): Float64Array {
    return Float64Array.from(this.epochs, ({ coefficients }) => coefficients.get(degree, order));
  }

  /** A part of the series. Refused if nothing is left. */
  select(selection: SeriesSelection): CoefficientSeries {
    checkOptionNames('select', selection, ['from', 'to', 'where', 'lmax']);
    checkObject('The selection', selection);
    const { where = () => true, lmax = this.lmax } = selection;
    if (typeof where !== 'function') throw invalidArgument('where', 'a function', where);
    if (lmax > this.lmax) throw invalidArgument('lmax', `at most the series' degree, ${this.lmax}`, lmax);
    const from = selection.from === undefined ? -Infinity : toDate(selection.from, 'from').getTime();
    const to = selection.to === undefined ? Infinity : toDate(selection.to, 'to').getTime();
    const kept = this.epochs.filter((epoch, index) => {
      const middle = middleOf(epoch.span).getTime();
      return middle >= from && middle < to && where(epoch, index);
    });
    if (kept.length === 0) {
      const whole = describeSpan({ start: this.epochs[0].span.start, end: this.epochs[this.length - 1].span.end });
      const since = selection.from === undefined ? '' : ` from ${formatDate(new Date(from))}`;
      const until = selection.to === undefined ? '' : ` to ${formatDate(new Date(to))}`;
      const cause = `The selection${since}${until} holds no epoch of the series, which covers ${whole}.`;
      throw new TesseralError('out-of-span', cause);
    }
    const cut = (epoch: Epoch): Epoch => ({ ...epoch, coefficients: epoch.coefficients.copy({ lmax }) });
    return new CoefficientSeries(lmax === this.lmax ? kept : kept.map(cut), this);
  }

  /** The series with other coefficients. `step` says what was done, for the history. */
  map(step: string, change: (epoch: Epoch, index: number) => Coefficients): CoefficientSeries {
    return this.with(step, this.epochs.map(change));
  }

  /** @internal */
  with(step: string, sets: readonly Coefficients[], changes: SeriesProperties = {}): CoefficientSeries {
    return new CoefficientSeries(
      this.epochs.map((epoch, index) => ({ ...epoch, coefficients: sets[index] })),
      { ...this, ...changes, history: [...this.history, step] },
    );
  }
}

function readEpoch(given: EpochParameters, index: number): Epoch {
  const place = `epochs[${index}]`;
  checkObject(place, given);
  const { name = place, coefficients, replacements = [] } = given;
  checkInstance(`${place}.coefficients`, coefficients, Coefficients);
  const [start, end] = (['start', 'end'] as const).map((edge) => toDate(given.span?.[edge], `${place}.span.${edge}`));
  if (end < start) throw invalidArgument(`${place}.span.end`, 'no earlier than its start', end.toJSON());
  const isStandard = sameConvention(coefficients, STANDARD_CONVENTION);
  const standard = isStandard ? coefficients : coefficients.convert(STANDARD_CONVENTION);
  return { name, span: { start, end }, coefficients: standard, replacements };
}

function checkNeighbors(a: Epoch, b: Epoch): void {
  if (a.coefficients.lmax !== b.coefficients.lmax) {
    const [first, second] = [a.coefficients.lmax, b.coefficients.lmax];
    throw new TesseralError(
      'incompatible',
      `The degrees are mixed: ${a.name} (${describeSpan(a.span)}) ends at degree ${first}, and ` +
        `${b.name} (${describeSpan(b.span)}) at ${second}. ` +
        `Cut all to the lower with lmax ${Math.min(first, second)}.`,
    );
  }
  const overlap = overlapOf(a.span, b.span);
  const shorter = Math.min(lengthOf(a.span), lengthOf(b.span));
  if (shorter > 0 ? overlap < DUPLICATE_SHARE * shorter : +middleOf(a.span) !== +middleOf(b.span)) return;
  throw new TesseralError(
    'incompatible',
    `A month comes twice: ${a.name} (${describeSpan(a.span)}) and ${b.name} (${describeSpan(b.span)}) ` +
      'are duplicates in time. Leave one of them out.',
  );
}

/** Whether Stokes coefficients hold the Earth's flattening, and so are a whole field and not a change of it. */
export function isWholeField(coefficients: Coefficients): boolean {
  return coefficients.lmax >= 2 && Math.abs(coefficients.get(2, 0)) > 1e-4;
}

/** Refuses a series that is not of Stokes coefficients. `purpose` begins the message. */
export function checkStokes(series: CoefficientSeries, purpose: string): void {
  checkInstance('series', series, CoefficientSeries);
  if (series.quantity === 'stokes') return;
  throw new TesseralError(
    'incompatible',
    `${purpose} needs Stokes coefficients, but the series holds ${series.quantity}. Convert it afterwards.`,
  );
}

/** Refuses a filtered series, from which an unfiltered signal would take too much. `purpose` begins the message. */
export function checkUnfiltered({ filter }: CoefficientSeries, purpose: string): void {
  if (filter === undefined) return;
  throw new TesseralError(
    'incompatible',
    `${purpose} needs an unfiltered series, but this one has passed a filter (${filter}). Filter it afterwards.`,
  );
}

/** Refuses a series that still holds the static field. `purpose` begins the message. */
export function checkAnomalies(series: CoefficientSeries, purpose: string): void {
  checkInstance('series', series, CoefficientSeries);
  if (series.quantity !== 'stokes' || !isWholeField(series.epochs[0].coefficients)) return;
  throw new TesseralError(
    'incompatible',
    `${purpose} needs changes of the field, but the series holds the whole field. Use removeMean first.`,
  );
}
