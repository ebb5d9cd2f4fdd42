// Figures of a covariance. The plotting code is loaded when the first is drawn.

import { checkInstance, checkObject, checkOptionNames, invalidArgument, pickOptions } from '../../core/checks.js';
import { Field } from '../../core/field.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import type { DegreeSpectrum, FigureOptions, MapOptions, TriangleOptions } from '../../plot/index.js';
import { FIGURE_OPTIONS, MAP_OPTIONS, TRIANGLE_OPTIONS } from '../../plot/option-names.js';
import { spectrum } from '../../transform/spectra/spectra.js';
import { Covariance } from '../covariance/covariance.js';
import { degreeErrors } from '../covariance/propagate.js';
import { ERROR_OPTIONS, type ErrorOptions, resolveQuantity } from '../covariance/quantities.js';
import { ERROR_QUANTITIES, type ErrorQuantity } from '../covariance/quantity-table.js';
import { quietly } from '../linalg/tasks.js';
import { checkSameBody } from '../orbit/body.js';
import type { RepeatOrbitParameters } from '../orbit/repeat-orbit.js';
import { type TrackOptions, tracksOf } from './orbits.js';

/** These stand out from the default colour map, and from the coastlines. */
const TRACK_COLORS = ['#e8590c', '#f7a8d8', '#9c36b5', '#8c8c8c'];

/** What `plotDegreeErrors` shows. Default: the geoid, from degree 2. */
export interface DegreeErrorOptions extends ErrorOptions, FigureOptions {
  /** A field whose signal is drawn beside the errors. */
  readonly model?: GravityModel;
}

/** What `plotErrorMap` shows. */
export interface ErrorMapOptions extends MapOptions, TrackOptions {
  /** Whose ground tracks are drawn over the map. */
  readonly orbits?: readonly RepeatOrbitParameters[];
}

/** The degree amplitudes of the errors of one covariance, or of several by their labels, as an SVG document. */
export async function plotDegreeErrors(
  covariances: Covariance | Readonly<Record<string, Covariance>>,
  options: DegreeErrorOptions = {},
): Promise<string> {
  checkOptionNames('plotDegreeErrors', options, ['model', ...ERROR_OPTIONS, ...FIGURE_OPTIONS]);
  checkObject('covariances', covariances);
  const entries = Object.entries(covariances instanceof Covariance ? { Error: covariances } : covariances);
  if (entries.length === 0) throw invalidArgument('covariances', 'one or more', covariances);
  for (const [label, covariance] of entries) checkInstance(label, covariance, Covariance);
  const { model, quantity = 'geoid', lmin = 2 } = options;
  const { loveNumbers, waterDensity, bodyDensity, surfaceGravity } = options;
  const load = { loveNumbers, waterDensity, bodyDensity, surfaceGravity };
  const chosen = { ...quietly(options), ...load, quantity, lmin, lmax: options.lmax };
  const longest = entries.map(([, covariance]) => covariance).reduce((a, b) => (b.lmax > a.lmax ? b : a));
  const { title, display, factors } = await resolveQuantity(longest, chosen);
  const lmax = factors.length - 1;
  const spectra: DegreeSpectrum[] = [];
  for (const [label, covariance] of entries) {
    const { amplitude } = await degreeErrors(covariance, { ...chosen, lmax: Math.min(lmax, covariance.lmax) });
    spectra.push({ label, values: amplitude.map((value) => value * display.factor) });
  }
  if (model !== undefined) {
    checkInstance('model', model, GravityModel);
    checkSameBody(model, longest, 'the covariance');
    const rescaling = (degree: number): number => (model.gm / longest.gm) * (model.radius / longest.radius) ** degree;
    const values = spectrum(model.coefficients)
      .slice(0, lmax + 1)
      .map((power, degree) => Math.sqrt(power) * rescaling(degree) * Math.abs(factors[degree]) * display.factor);
    spectra.push({ label: `Signal of ${model.name}`, values, color: 'black', style: 'dashed' });
  }
  const { plotSpectra } = await import('../../plot/index.js');
  const words = { title: `Error of the ${title} by degree`, label: 'Degree amplitude', unit: display.name };
  return plotSpectra(spectra, { ...words, ...pickOptions(options, FIGURE_OPTIONS), lmin, lmax });
}

/** The standard deviation of each coefficient by degree and order, as an SVG document. */
export async function plotErrorTriangle(covariance: Covariance, options: TriangleOptions = {}): Promise<string> {
  checkOptionNames('plotErrorTriangle', options, TRIANGLE_OPTIONS);
  checkInstance('covariance', covariance, Covariance);
  const { plotTriangle } = await import('../../plot/index.js');
  return plotTriangle(covariance.sigmas(), {
    title: 'Errors of the coefficients',
    label: 'Standard deviation',
    ...options,
  });
}

/** A result of `errorGrid`, with ground tracks if asked, as an SVG document. */
export async function plotErrorMap(field: Field, options: ErrorMapOptions = {}): Promise<string> {
  checkOptionNames('plotErrorMap', options, ['orbits', 'revolutions', ...MAP_OPTIONS]);
  checkInstance('field', field, Field);
  const { orbits = [], overlays = [] } = options;
  const { quantity = '', unit = '' } = field.metadata;
  const known = Object.hasOwn(ERROR_QUANTITIES, quantity) ? ERROR_QUANTITIES[quantity as ErrorQuantity] : undefined;
  const words = { title: known ? `Error of the ${known.title}` : 'Error', label: 'Standard deviation' };
  const tracks = tracksOf(orbits, options).map((track, index) => ({ ...track, color: TRACK_COLORS[index] }));
  const { plotMap } = await import('../../plot/index.js');
  return plotMap(field, {
    ...words,
    displayUnit: known?.unit === unit ? known.display : undefined,
    ...pickOptions(options, MAP_OPTIONS),
    overlays: [...tracks, ...overlays],
  });
}
