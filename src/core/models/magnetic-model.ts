import { checkChoice, checkFinite, checkObject, checkOptionNames, checkPositive, invalidArgument } from '../checks.js';
import { Coefficients } from '../coefficients.js';
import type { Convention } from '../conventions.js';
import { type DateLike, decimalYear } from '../dates.js';
import { TesseralError } from '../errors.js';

/** The convention of Gauss coefficients. */
export const SCHMIDT: Convention = { normalization: 'schmidt', condonShortley: false };

/** The reference radius of IGRF, WMM and other models of the Earth's field, in metres. */
export const GEOMAGNETIC_RADIUS = 6371200;

/** The coefficients as a polynomial in time, from `epoch` until the next piece begins. */
export interface MagneticPiece {
  /** A decimal year. */
  readonly epoch: number;
  /** The factors of (t − epoch)⁰, (t − epoch)¹, …, in nT, nT/yr, …: the field, its secular variation, and so on. */
  readonly terms: readonly Coefficients[];
}

/** Decimal years, with both ends included. */
export interface YearSpan {
  readonly start: number;
  readonly end: number;
}

/** What makes a magnetic model: `coefficients` if it is static, and else `pieces` and `span`. */
export interface MagneticModelParameters {
  readonly name: string;
  /** The reference radius of the series, in metres. */
  readonly radius: number;
  /** The body that it describes, in lower case: `earth`, `moon`, `mars`, … */
  readonly body?: string;
  /** In nT, with g as the cosine and h as the sine terms. Any convention will do. */
  readonly coefficients?: Coefficients;
  /** In the order of time. */
  readonly pieces?: readonly MagneticPiece[];
  /** When the model holds. */
  readonly span?: YearSpan;
}

/** A model at one date. Both series are Schmidt semi-normalised. */
export interface MagneticSnapshot {
  /** In nT. */
  readonly coefficients: Coefficients;
  /** In nT per year. */
  readonly rates: Coefficients;
  /** Whether the date lies outside the model's span. */
  readonly isExtrapolated: boolean;
}

/** The potential of an internal magnetic field, V = R Σ (R/r)^(l+1) (g_lm cos mλ + h_lm sin mλ) P_lm(sin φ). */
export class MagneticModel implements MagneticModelParameters {
  readonly name: string;
  readonly radius: number;
  readonly body?: string;
  /** The highest degree. */
  readonly lmax: number;
  /** Only a static model has them. Schmidt semi-normalised, as is every series of a model. */
  readonly coefficients?: Coefficients;
  /** Empty for a static model. */
  readonly pieces: readonly MagneticPiece[];
  /** Absent for a static model. */
  readonly span?: YearSpan;

  /** Shares values that are in the model's convention, and converts others. Accepts a structured clone of a model. */
  constructor(parameters: MagneticModelParameters) {
    checkObject('The model', parameters);
    const { name, radius, body, coefficients, pieces = [], span } = parameters;
    if (typeof name !== 'string') throw invalidArgument('name', 'a string', name);
    if (body !== undefined && typeof body !== 'string') throw invalidArgument('body', 'a string', body);
    if (!Array.isArray(pieces)) throw invalidArgument('pieces', 'an array', pieces);
    checkPositive('radius', radius);
    const isStatic = pieces.length === 0;
    if (isStatic !== (coefficients !== undefined) || isStatic !== (span === undefined)) {
      throw new TesseralError('invalid-argument', 'A magnetic model needs either coefficients, or pieces and a span.');
    }
    this.name = name;
    this.radius = radius;
    this.body = body;
    this.coefficients = coefficients === undefined ? undefined : gaussSeries('coefficients', coefficients);
    this.pieces = checkedPieces(pieces);
    this.span = span === undefined ? undefined : checkedSpan(span);
    this.lmax = (this.coefficients ?? this.pieces[0].terms[0]).lmax;
  }

  /**
   * The coefficients and their rates at a date, which a static model does not need. Where two pieces meet, the rates
   * are those of the later one. A date outside the span is an error unless `extrapolate` is set, which continues the
   * field in a straight line from the nearer end.
   */
  at(date?: DateLike, options: { readonly extrapolate?: boolean } = {}): MagneticSnapshot {
    checkOptionNames('at', options, ['extrapolate']);
    const { extrapolate = false } = options;
    checkChoice('extrapolate', extrapolate, [true, false]);
    const year = date === undefined ? undefined : decimalYear(date);
    const coefficients = this.coefficients?.copy() ?? Coefficients.zeros(this.lmax, SCHMIDT);
    const rates = Coefficients.zeros(this.lmax, SCHMIDT);
    if (!this.span) return { coefficients, rates, isExtrapolated: false };

    const { start, end } = this.span;
    const validity = `${this.name} holds from ${start} to ${end}`;
    if (year === undefined) throw new TesseralError('invalid-argument', `${validity} and varies in time. Give a date.`);
    const inside = Math.min(Math.max(year, start), end);
    if (inside !== year && !extrapolate) {
      throw new TesseralError(
        'out-of-span',
        `${validity}, but the date is ${year}. Use a model that covers it, or set extrapolate.`,
      );
    }
    const { epoch, terms } = this.pieces.findLast((piece) => piece.epoch <= inside) ?? this.pieces[0];
    const elapsed = inside - epoch;
    for (let index = 0; index < rates.values.length; index++) {
      // Horner's scheme, for the polynomial and its derivative.
      let value = 0;
      let rate = 0;
      for (let power = terms.length - 1; power >= 0; power--) {
        rate = rate * elapsed + value;
        value = value * elapsed + terms[power].values[index];
      }
      coefficients.values[index] = value + rate * (year - inside);
      rates.values[index] = rate;
    }
    return { coefficients, rates, isExtrapolated: inside !== year };
  }
}

function checkedSpan(span: YearSpan): YearSpan {
  checkObject('span', span);
  const { start, end } = span;
  checkFinite('span.start', start);
  checkFinite('span.end', end);
  if (end < start) throw invalidArgument('span.end', 'no earlier than span.start', end);
  return { start, end };
}

function checkedPieces(pieces: readonly MagneticPiece[]): MagneticPiece[] {
  return pieces.map((piece, index) => {
    const name = `pieces[${index}]`;
    checkObject(name, piece);
    const { epoch } = piece;
    checkFinite(`${name}.epoch`, epoch);
    if (epoch <= pieces[index - 1]?.epoch) throw invalidArgument(`${name}.epoch`, 'later than the one before', epoch);
    if (!Array.isArray(piece.terms) || piece.terms.length === 0) {
      throw invalidArgument(`${name}.terms`, 'an array of one or more Coefficients', piece.terms);
    }
    const terms = piece.terms.map((term, power) => gaussSeries(`${name}.terms[${power}]`, term));
    const { lmax } = pieces[0].terms[0];
    const other = terms.find((term) => term.lmax !== lmax);
    if (other) throw invalidArgument(`The lmax of every term in ${name}`, `${lmax}, as in the first`, other.lmax);
    return { epoch, terms };
  });
}

function gaussSeries(name: string, given: Coefficients): Coefficients {
  if (!ArrayBuffer.isView(given?.values)) throw invalidArgument(name, 'a Coefficients object', given);
  const series = new Coefficients(given.lmax, given.values, given, given.sigmas?.values);
  const flawed = series.values.find((value) => !Number.isFinite(value));
  if (flawed !== undefined) checkFinite(`Every number in ${name}`, flawed);
  return series.normalization === 'schmidt' && !series.condonShortley ? series : series.convert(SCHMIDT);
}
