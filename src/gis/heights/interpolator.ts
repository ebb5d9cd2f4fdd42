// The geoid at once, from a grid that is sharpened for a Kaiser–Bessel window, as `evaluate` does it for many points.

import { checkFinite, checkLatitude, checkObject, checkOptionNames, checkPositive } from '../../core/checks.js';
import type { Geodetic } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { fejerGrid } from '../../core/grids/grids.js';
import { checkOutputSize, MAX_DEGREE } from '../../core/limits.js';
import type { Metadata } from '../../core/metadata.js';
import type { GravityModel } from '../../core/models/gravity-model.js';
import { checkRunOptions, partOf } from '../../engine/options.js';
import { OPTION_NAMES } from '../../geodesy/evaluation/options.js';
import { type GravityOptions, gravityAt, gravityGrid } from '../../geodesy/index.js';
import { createWindow, MAX_WIDTH, type Window } from '../../transform/points/window.js';
import { toGrid } from '../../transform/routes/grid-transform.js';
import { fitSurfaceSeries, type Sampler, surfaceDegree } from '../surface-series.js';
import { checkGravityModel } from './model.js';
import { amplitudeBounds, fillWeights, interpolationBound } from './window-error.js';

/** The options of `createGeoidInterpolator`. `maxOutputBytes` bounds its grid. */
export interface InterpolatorOptions extends GravityOptions {
  /** The most by which a look-up may differ from the sum of the model, in metres. Default 0.001. */
  readonly tolerance?: number;
}

/** Between the nodes of a grid that resolves it, the residual of the surface series counts this many times. */
const RESIDUAL_MARGIN = 2;

/** Multiples of the model's degree to try. An equipotential geoid holds products of the series, which need more. */
const DEGREE_FACTORS = [1, 1.5, 2.1];

/** A geoid that answers without waiting. Make one with `createGeoidInterpolator`. Angles are degrees, heights metres. */
export class GeoidInterpolator {
  /** The most by which `heightAt` differs from the sum of the model, in metres. It is within the tolerance. */
  readonly errorBound: number;
  /** Which geoid it is. */
  readonly metadata: Metadata;
  readonly #window: Window;
  /** Cell-centred, from the north and from longitude 0. */
  readonly #nodes: Float64Array;
  readonly #along: Float64Array;
  readonly #across: Float64Array;

  /** @internal */
  constructor(window: Window, nodes: Float64Array, errorBound: number, metadata: Metadata) {
    this.errorBound = errorBound;
    this.metadata = metadata;
    this.#window = window;
    this.#nodes = nodes;
    this.#along = new Float64Array(window.width);
    this.#across = new Float64Array(window.width);
  }

  /** The memory that it holds. */
  get bytes(): number {
    return this.#nodes.byteLength;
  }

  /** The height N of the geoid above the ellipsoid. */
  heightAt(point: Pick<Geodetic, 'lat' | 'lon'>): number {
    checkObject('point', point);
    const { lat, lon } = point;
    checkLatitude('lat', lat);
    checkFinite('lon', lon);
    const { length, width } = this.#window;
    const nodes = this.#nodes;
    const along = this.#along;
    const across = this.#across;
    const half = length >> 1;
    const firstRow = fillWeights(this.#window, ((90 - lat) * length) / 360 - 0.5, along);
    const turns = (Math.abs(lon) < 360 ? lon : lon % 360) / 360;
    // Two circles more keep the index positive, for western longitudes too.
    const firstColumn = fillWeights(this.#window, turns * length, across) + 2 * length;
    let total = 0;
    for (let step = 0; step < width; step++) {
      // Beyond a pole lies the opposite meridian.
      const row = firstRow + step;
      const isBeyond = row < 0 || row >= half;
      const start = (row < 0 ? -1 - row : isBeyond ? length - 1 - row : row) * length;
      let column = (isBeyond ? firstColumn + half : firstColumn) % length;
      let sum = 0;
      for (let node = 0; node < width; node++) {
        sum += across[node] * nodes[start + column];
        if (++column === length) column = 0;
      }
      total += along[step] * sum;
    }
    return total;
  }

  /** H = h − N, from a height above the ellipsoid. */
  toOrthometric(point: Required<Geodetic>): number {
    checkFinite('height', point?.height);
    return point.height - this.heightAt(point);
  }

  /** h = H + N, from a height above the geoid. */
  toEllipsoidal(point: Required<Geodetic>): number {
    checkFinite('height', point?.height);
    return point.height + this.heightAt(point);
  }
}

/** Computes the grid from which a model's geoid is then looked up within `tolerance`, anywhere and synchronously. */
export async function createGeoidInterpolator(
  model: GravityModel,
  options: InterpolatorOptions = {},
): Promise<GeoidInterpolator> {
  checkOptionNames('createGeoidInterpolator', options, ['tolerance', ...OPTION_NAMES]);
  checkGravityModel(model);
  checkRunOptions(options);
  const { tolerance = 1e-3, onProgress: _, ...geoidOptions } = options;
  checkPositive('tolerance', tolerance);
  const { metadata } = await gravityAt(model, 'geoid', { lat: 0, lon: 0 }, geoidOptions);
  const sample: Sampler = (grid, run) => gravityGrid(model, 'geoid', grid, { ...geoidOptions, ...run });

  const parts = DEGREE_FACTORS.length + 1;
  let best = Number.POSITIVE_INFINITY;
  for (const [attempt, factor] of DEGREE_FACTORS.entries()) {
    const degree = surfaceDegree(factor * (metadata.lmax ?? model.lmax), metadata.ellipsoid?.flattening ?? 0);
    if (degree > MAX_DEGREE) break;
    // Oversampling by 1.6 or a little more, on a length that suits the FFT.
    const length = 64 * Math.ceil(degree / 20);
    checkOutputSize(length ** 2 / 2, options.maxOutputBytes);
    const { coefficients, residual } = await fitSurfaceSeries(sample, degree, partOf(options, attempt, parts));
    const amplitudes = amplitudeBounds(coefficients);
    for (let width = 4; width <= MAX_WIDTH; width += 2) {
      const window = createWindow(degree, length, width);
      const bound = RESIDUAL_MARGIN * residual + interpolationBound(window, amplitudes);
      best = Math.min(best, bound);
      if (bound > tolerance) continue;
      const grid = fejerGrid({ rows: length / 2, columns: length });
      const operator = { rule: 'sample', spin: 0, grid, place: () => ({ filter: window.filter }) } as const;
      const [nodes] = await toGrid(operator, [coefficients], partOf(options, parts - 1, parts));
      return new GeoidInterpolator(window, nodes as Float64Array, bound, metadata);
    }
  }
  throw new TesseralError(
    'limit-exceeded',
    `The geoid of ${model.name} cannot be interpolated within ${tolerance} m; the best bound is ` +
      `${best.toPrecision(2)} m. Raise the tolerance, or convert with the model itself, which is exact.`,
  );
}
