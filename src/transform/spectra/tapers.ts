// Slepian's problem on a spherical cap: Wieczorek and Simons (2005); Simons, Dahlen and Wieczorek (2006).

import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import { checkFinite, checkInteger, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { TesseralError } from '../../core/errors.js';
import { gaussRule, type QuadratureRule } from '../../core/grids/quadrature.js';
import { coefficientCount } from '../../core/layout.js';
import { checkOutputSize } from '../../core/limits.js';
import { eigenvector, type Tridiagonal } from '../../core/numerics/tridiagonal.js';
import { createBreather } from '../../engine/breathe.js';
import type { RunOptions } from '../../engine/options.js';
import { legendreFunctions } from '../functions/legendre.js';
import { rotate } from '../rotation/rotation.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';
import { type CapOptions, capShare, readCap } from './cap.js';

/** `lmax` is the bandwidth of the tapers. */
export interface TaperOptions extends CapOptions {
  /** How many tapers, of (lmax+1)². */
  readonly count?: number;
  /** Without `count`: all tapers that are at least this concentrated. Default 0.99. */
  readonly minConcentration?: number;
}

/** Orthogonal windows with a mean square of 1, the best concentrated first. */
export interface CapTapers {
  readonly tapers: readonly Coefficients[];
  /** The share of each taper's power that lies within the cap. */
  readonly concentrations: Float64Array;
  /** Each taper's order about the centre: m for cos mλ, and −m for sin mλ, which comes first. */
  readonly orders: Int32Array;
  /** The sum of all concentrations, and about the number of tapers above one half. */
  readonly shannonNumber: number;
}

/** A taper about the north pole. */
interface PolarTaper {
  readonly order: number;
  /** How many tapers of this order are better concentrated. */
  readonly rank: number;
  /** The coefficients of the degrees from |order| on. */
  readonly column: Float64Array;
  /** The power outside the cap over that within. It still ranks tapers whose concentration rounds to 1. */
  readonly leakage: number;
}

/** The band-limited functions that are best concentrated within a cap, for `multitaperSpectrum`. */
export async function capTapers(options: TaperOptions): Promise<CapTapers> {
  checkTransformOptions('capTapers', options, 'count', 'minConcentration', OPTIONS.cap);
  const { radius, lmax, lat, lon, convention } = readCap(options);
  const { signal, engine, maxOutputBytes, onProgress } = options;
  const shannonNumber = (lmax + 1) ** 2 * capShare(radius);
  const chosen = await choosePolarTapers(radius, lmax, readSelection(options), { signal, engine, maxOutputBytes });
  const tapers: Coefficients[] = [];
  for (const { order, column } of chosen) {
    const polar = Coefficients.zeros(lmax);
    for (const [index, value] of column.entries()) polar.set(Math.abs(order) + index, order, value);
    const angles = { alpha: 0, beta: lat - 90, gamma: -lon };
    const taper = lat === 90 && lon === 0 ? polar : await rotate(polar, { ...angles, signal, engine });
    tapers.push(taper.convert(convention));
    onProgress?.(tapers.length / chosen.length);
  }
  return {
    tapers,
    concentrations: Float64Array.from(chosen, ({ leakage }) => 1 / (1 + leakage)),
    orders: Int32Array.from(chosen, ({ order }) => order),
    shannonNumber,
  };
}

interface Selection {
  readonly count: number;
  readonly minConcentration: number;
}

function readSelection({ lmax, count, minConcentration, maxOutputBytes }: TaperOptions): Selection {
  const total = (lmax + 1) ** 2;
  if (count === undefined) {
    const least = minConcentration ?? 0.99;
    checkFinite('minConcentration', least);
    if (least < 0 || least >= 1) throw invalidArgument('minConcentration', 'from 0 to below 1', least);
    return { count: total, minConcentration: least };
  }
  if (minConcentration !== undefined)
    throw new TesseralError('invalid-argument', 'Give count or minConcentration, not both.');
  checkInteger('count', count, 1);
  if (count > total) throw invalidArgument('count', `at most ${total}, the number of tapers of lmax ${lmax}`, count);
  checkOutputSize(count * coefficientCount(lmax), maxOutputBytes);
  return { count, minConcentration: 0 };
}

/** The concentration falls with the rank within an order, and the best of each order with the order. */
async function choosePolarTapers(
  radius: number,
  lmax: number,
  { count, minConcentration }: Selection,
  options: RunOptions,
): Promise<PolarTaper[]> {
  const breathe = createBreather(options.signal);
  const rule = gaussRule(lmax + 1);
  const chosen: PolarTaper[] = [];
  for (let order = 0; order <= lmax; order++) {
    const solve = await createSolver(radius, lmax, order, rule, options);
    let rank = 0;
    for (; rank <= lmax - order; rank++) {
      await breathe();
      const taper = solve(rank);
      if (1 / (1 + taper.leakage) < minConcentration) {
        if (chosen.length === 0) throw noneConcentrated(minConcentration, taper);
        break;
      }
      const later = chosen.findIndex((other) => compareTapers(other, taper) > 0);
      if (later < 0 && chosen.length === count) break;
      chosen.splice(later < 0 ? chosen.length : later, 0, ...(order > 0 ? [{ ...taper, order: -order }] : []), taper);
      chosen.splice(count);
      checkOutputSize(chosen.length * coefficientCount(lmax), options.maxOutputBytes);
    }
    if (rank === 0) break;
  }
  return chosen;
}

/** Beyond this, and its inverse, a leakage is rounding noise. */
const LEAST_LEAKAGE = 1e-20;

/** Best first. Where leakages say nothing, tapers fall into the shells 2·rank + |order| of a harmonic oscillator. */
function compareTapers(a: PolarTaper, b: PolarTaper): number {
  const bounded = ({ leakage }: PolarTaper): number => Math.min(Math.max(leakage, LEAST_LEAKAGE), 1 / LEAST_LEAKAGE);
  const shell = ({ rank, order }: PolarTaper): number => 2 * rank + Math.abs(order);
  return bounded(a) - bounded(b) || shell(a) - shell(b) || a.rank - b.rank;
}

function noneConcentrated(minConcentration: number, { leakage }: PolarTaper): TesseralError {
  return new TesseralError(
    'invalid-argument',
    `No taper reaches a concentration of ${minConcentration}; the best has ${(1 / (1 + leakage)).toPrecision(4)}. ` +
      'Raise lmax or the radius, or lower minConcentration.',
  );
}

/** Gives the tapers of one order by their rank, from 0. Each is positive next to the centre. */
async function createSolver(
  radius: number,
  lmax: number,
  order: number,
  rule: QuadratureRule,
  options: RunOptions,
): Promise<(rank: number) => PolarTaper> {
  const matrix = grunbaumMatrix(radius, lmax, order);
  const lat = [...capLatitudes(radius, rule), ...capLatitudes(180 - radius, rule).map((latitude) => -latitude)];
  const { stride, values: legendre } = await legendreFunctions({ lat }, { ...options, lmax, order });
  return (rank) => {
    const column = eigenvector(matrix, rank);
    const profile = lat.map((_, node) =>
      column.reduce((sum, value, index) => sum + value * legendre[node * stride + index], 0),
    );
    const [within, outside] = [capShare(radius), capShare(180 - radius)].map(
      (share, side) =>
        share * rule.weights.reduce((sum, weight, node) => sum + weight * profile[side * (lmax + 1) + node] ** 2, 0),
    );
    const sign = Math.sign(profile.find((value) => Math.abs(value) > ABOVE_ROUNDING) ?? 1);
    return { order, rank, column: column.map((value) => sign * value), leakage: outside / within };
  };
}

const ABOVE_ROUNDING = 1e-6;

/** The nodes of a Gauss rule on a cap about the north pole, where it is exact for the square of a taper. */
function capLatitudes(radius: number, { latitudes }: QuadratureRule): Float64Array {
  const halfSine = (colatitude: number): number => Math.sin((colatitude * RADIANS_PER_DEGREE) / 2);
  return latitudes.map(
    (latitude) => 90 - (2 * Math.asin(halfSine(radius) * halfSine(90 - latitude))) / RADIANS_PER_DEGREE,
  );
}

/**
 * The matrix of Grünbaum, Longhi and Perlstadt (1982). It commutes with that of the concentration, whose eigenvalues
 * crowd at 0 and 1; its own lie apart, and in the opposite sequence.
 */
function grunbaumMatrix(radius: number, lmax: number, order: number): Tridiagonal {
  const degrees = Float64Array.from({ length: lmax + 1 - order }, (_, index) => order + index);
  return {
    diagonal: degrees.map((l) => -l * (l + 1) * Math.cos(radius * RADIANS_PER_DEGREE)),
    offDiagonal: degrees
      .subarray(0, -1)
      .map(
        (l) => (l * (l + 2) - lmax * (lmax + 2)) * Math.sqrt(((l + 1) ** 2 - order ** 2) / ((2 * l + 1) * (2 * l + 3))),
      ),
  };
}
