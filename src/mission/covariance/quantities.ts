// From the options of a propagation to a factor for each degree.

import {
  checkChoice,
  checkFinite,
  checkInstance,
  checkObject,
  checkOptionNames,
  invalidArgument,
} from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { checkDegree } from '../../core/limits.js';
import type { Metadata } from '../../core/metadata.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { bodyOf, EARTH } from '../../geodesy/bodies.js';
import {
  bodyConstants,
  SURFACE_LOAD_OPTIONS,
  type SurfaceLoadOptions,
  type SurfaceLoadQuantity,
  surfaceLoadFactors,
} from '../../geodesy/load.js';
import { Covariance } from './covariance.js';
import { ERROR_QUANTITIES, type ErrorQuantity, type Quantity } from './quantity-table.js';

const OFF_SPHERE = ['height', 'radius', 'ellipsoid'];

/** Which quantity, and which degrees. A load on the Earth takes the Love numbers of `loadLoveNumbers()` unless told. */
export interface ErrorOptions extends RunOptions, SurfaceLoadOptions {
  /** A name, or a factor for each degree from 0. Default `coefficients`, which has the factor 1. */
  readonly quantity?: ErrorQuantity | ArrayLike<number>;
  /** Default 0. */
  readonly lmin?: number;
  /** Default: the covariance's. */
  readonly lmax?: number;
}

export const ERROR_OPTIONS = ['quantity', 'lmin', 'lmax', ...RUN_OPTIONS, ...SURFACE_LOAD_OPTIONS];

/** @internal */
export interface ResolvedQuantity extends Omit<Quantity, 'factor'> {
  /** From degree 0 to the last that counts. */
  readonly factors: Float64Array;
  readonly metadata: Metadata;
}

/** @internal */
export async function resolveQuantity(covariance: Covariance, options: ErrorOptions): Promise<ResolvedQuantity> {
  checkInstance('covariance', covariance, Covariance);
  checkRunOptions(options);
  const { quantity = 'coefficients', lmin = 0, lmax = covariance.lmax } = options;
  checkDegree('lmin', lmin);
  checkDegree('lmax', lmax);
  if (lmax > covariance.lmax) throw invalidArgument('lmax', `at most the covariance's, ${covariance.lmax}`, lmax);
  if (lmin > lmax) throw invalidArgument('lmin', `at most lmax, ${lmax}`, lmin);
  const isNamed = typeof quantity !== 'object' || quantity === null;
  if (isNamed) checkChoice('quantity', quantity, Object.keys(ERROR_QUANTITIES));
  const { factor, ...words }: Quantity = isNamed ? ERROR_QUANTITIES[quantity] : listed(quantity, lmax);
  const { gm, radius } = covariance;
  const factors = factor
    ? new Float64Array(lmax + 1).map((_, degree) => (degree < lmin ? 0 : factor(degree, gm, radius)))
    : surfaceLoadFactors(quantity as SurfaceLoadQuantity, {
        ...(await loadOptionsOf(covariance, options)),
        radius,
        lmin,
        lmax,
      });
  const metadata: Metadata = {
    ...(isNamed && { quantity }),
    component: 'standard deviation',
    ...(words.unit && { unit: words.unit }),
    ...(lmin > 0 && { lmin }),
    lmax,
    radius,
    body: bodyOf(covariance)?.name,
    method: 'propagated from the covariance, in spherical approximation',
  };
  return { ...words, factors, metadata };
}

/** @internal */
export function checkErrorOptions(callee: string, options: ErrorOptions): void {
  checkObject('The options', options);
  checkOnSphere(options);
  checkOptionNames(callee, options, ERROR_OPTIONS);
}

/** @internal Refuses what `gravityGrid` and `gravityAt` take to leave the sphere: ignored, it would give other numbers. */
export function checkOnSphere(given: object): void {
  const found = Object.entries(given).find(([key, value]) => OFF_SPHERE.includes(key) && value !== undefined);
  if (!found) return;
  throw new TesseralError(
    'invalid-argument',
    `These errors hold on the sphere of the reference radius, and take no ${found[0]}. ` +
      'Pass gravityGrid or gravityAt through propagateErrors.',
  );
}

function listed(factors: ArrayLike<number>, lmax: number): Quantity {
  if (!(factors.length > lmax)) {
    throw new TesseralError(
      'size-mismatch',
      `quantity holds ${factors.length} factors, but degrees 0 to ${lmax} need ${lmax + 1}.`,
    );
  }
  for (let degree = 0; degree <= lmax; degree++) checkFinite(`quantity[${degree}]`, factors[degree]);
  return { title: 'value', unit: '', display: { name: '', factor: 1 }, factor: (degree) => factors[degree] };
}

async function loadOptionsOf(covariance: Covariance, options: ErrorOptions): Promise<SurfaceLoadOptions> {
  const { loveNumbers, waterDensity, bodyDensity, surfaceGravity, signal } = options;
  if (bodyOf(covariance) === EARTH) {
    const table =
      loveNumbers ?? (await (await import('../../datasets/love-tables.js')).loadLoveNumbers(undefined, { signal }));
    return { loveNumbers: table, waterDensity, bodyDensity, surfaceGravity };
  }
  if (!loveNumbers) {
    throw new TesseralError('invalid-argument', "A load on another body than the Earth needs that body's loveNumbers.");
  }
  return { loveNumbers, waterDensity, ...bodyConstants(covariance, options) };
}
