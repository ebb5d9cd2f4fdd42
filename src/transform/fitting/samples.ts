// The data of a fit, from a grid or from scattered points: values, weights, and the transform to their places.

import { sinLatitude } from '../../core/angles.js';
import type { RealArray } from '../../core/buffers.js';
import { checkChoice, checkFinite, checkPositive, invalidArgument } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { countPoints, readCoordinate, readLatitudes } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import type { Grid } from '../../core/grid.js';
import { checkOutputSize } from '../../core/limits.js';
import { inSlices } from '../../engine/breathe.js';
import type { RunOptions } from '../../engine/options.js';
import { evaluateSets, type PointOptions, projectPoints, type SphericalPoints } from '../points/points.js';
import { checkField } from '../routes/grid-transform.js';
import { describeSurface, placeOn, type SurfaceOptions } from '../routes/surface.js';
import { type AdjointOptions, projectFields, synthesizeSets } from '../synthesis.js';

/** Which samples count, and how much. Lists run as the values do. */
export interface WeightOptions {
  /** One for each sample, such as 1/σ², or `area` for each node's share of the sphere. Default 1; 0 masks a sample. */
  readonly weights?: ArrayLike<number> | 'area';
  /** True or 1 where a sample counts, false or 0 where it is left out and may be NaN. */
  readonly mask?: ArrayLike<number | boolean>;
}

/** Where samples lie. The components of a field with spin follow each other in one array. */
export interface Sites {
  readonly count: number;
  readonly grid?: Grid;
  /** R/r, of each row or point, if they are not on the unit sphere. */
  readonly radiusRatio?: Float64Array;
  forward(sets: readonly Coefficients[], options: AdjointOptions): Promise<unknown>;
  transpose(components: readonly Float64Array[], options: AdjointOptions): Promise<unknown>;
}

export interface Samples {
  readonly sites: Sites;
  readonly components: readonly ArrayLike<number>[];
}

/** Values and weights, each divided by its largest so that squares stay in range, and zero where masked. */
export interface WeightedValues {
  readonly values: Float64Array;
  readonly valueUnit: number;
  readonly weights: Float64Array;
  readonly weightUnit: number;
  /** Of one component. */
  readonly weightSum: number;
  /** How many values count. */
  readonly used: number;
}

const SLICE = 2 ** 16;

export function samplesOfFields(fields: readonly Field<RealArray>[], spin: number, options: SurfaceOptions): Samples {
  for (const field of fields) checkField(field, fields[0]?.grid);
  const { grid } = fields[0];
  describeSurface(options);
  const { ellipsoid, height, referenceRadius } = options;
  const surface = { ellipsoid, height, referenceRadius };
  const sites: Sites = {
    count: grid.size,
    grid,
    radiusRatio: placeOn(grid, surface).parallels?.radiusRatio,
    forward: (sets, run) => synthesizeSets(sets, grid, spin, { ...run, ...surface }),
    transpose: (components, run) =>
      projectFields(
        components.map((values) => new Field(grid, values)),
        spin,
        { ...run, ...surface },
      ),
  };
  return { sites, components: fields.map(({ values }) => values) };
}

export function samplesOfPoints(
  points: SphericalPoints,
  components: readonly ArrayLike<number>[],
  spin: number,
  { referenceRadius, accuracy }: PointOptions,
): Samples {
  const misplaced = ['weights', 'mask'].find((name) => name in points);
  if (misplaced) throw new TesseralError('invalid-argument', `Give ${misplaced} with the options, not with the data.`);
  const { lat, lon, radius } = points;
  const count = countPoints({ lat, lon, radius: radius ?? 1 });
  readLatitudes('lat', lat, count);
  readCoordinate('lon', lon, count);
  for (const values of components) checkList('values', values, count);
  if (radius !== undefined) checkPositive('referenceRadius', referenceRadius);
  const sites: Sites = {
    count,
    radiusRatio:
      radius === undefined
        ? undefined
        : readCoordinate('radius', radius, count).map((value) => Number(referenceRadius) / value),
    forward: (sets, run) => evaluateSets(sets, points, spin, { ...run, referenceRadius, accuracy }),
    transpose: (values, run) => projectPoints(values, points, spin, { ...run, referenceRadius, accuracy }),
  };
  return { sites, components };
}

function checkList(name: string, list: ArrayLike<unknown>, count: number): void {
  if (typeof list !== 'object' || !Number.isInteger(list?.length)) throw invalidArgument(name, 'an array', list);
  if (list.length !== count) {
    throw new TesseralError('size-mismatch', `${name} holds ${list.length} entries, but there are ${count} samples.`);
  }
}

/** The share of the sphere of the band around each row, which reaches half way to its neighbours. */
function bandShares(latitudes: Float64Array): Float64Array {
  const rows = Array.from(latitudes.keys()).sort((first, second) => latitudes[first] - latitudes[second]);
  const shares = new Float64Array(rows.length);
  const heightOf = (latitude: number): number => sinLatitude(Math.max(-90, Math.min(90, latitude)));
  rows.forEach((row, rank) => {
    const below = latitudes[row] - latitudes[rows[rank - 1]];
    const above = latitudes[rows[rank + 1]] - latitudes[row];
    const [south, north] = [below || above || 360, above || below || 360];
    shares[row] = (heightOf(latitudes[row] + north / 2) - heightOf(latitudes[row] - south / 2)) / 2;
  });
  return shares;
}

/** The share of the sphere of the node with an index. Columns that repeat a meridian have none. */
function areasOf(grid: Grid | undefined): (index: number) => number {
  if (!grid) throw invalidArgument('weights', 'an array, since scattered points have no area', 'area');
  if (!grid.isRectangular) return () => 1 / grid.size;
  const { columns, period = Infinity, weights = bandShares(grid.latitudes) } = grid;
  const width = grid.geometry.longitudeStep / 360;
  return (index) => (index % columns < period ? weights[Math.floor(index / columns)] * width : 0);
}

/** Validates the samples and their weights. An error names the index at fault. */
export async function weigh(
  { sites: { count, grid }, components }: Samples,
  { weights: given, mask, signal, maxOutputBytes }: WeightOptions & RunOptions,
): Promise<WeightedValues> {
  if (typeof given === 'string') checkChoice('weights', given, ['area']);
  const listed = given === 'area' ? undefined : given;
  const areaAt = given === 'area' ? areasOf(grid) : undefined;
  if (listed !== undefined) checkList('weights', listed, count);
  if (mask !== undefined) checkList('mask', mask, count);
  checkOutputSize(components.length * count, maxOutputBytes);
  const values = new Float64Array(components.length * count);
  const weights = new Float64Array(values.length);
  let [valueUnit, weightUnit, weightSum, used] = [0, 0, 0, 0];
  await inSlices(count, SLICE, signal, (first, end) => {
    for (let index = first; index < end; index++) {
      const flag = mask ? mask[index] : true;
      if (flag === 0 || flag === false) continue;
      if (flag !== 1 && flag !== true) throw invalidArgument(`mask[${index}]`, '0, 1, false or true', flag);
      const factor = listed ? listed[index] : 1;
      if (!(Number.isFinite(factor) && factor >= 0)) refuseWeight(`weights[${index}]`, factor);
      if (factor === 0) continue;
      const weight = areaAt ? areaAt(index) : factor;
      weightUnit = Math.max(weightUnit, weight);
      for (let component = 0; component < components.length; component++) {
        const value = components[component][index];
        if (!Number.isFinite(value)) refuseValue(value, index, components.length > 1 ? component : undefined, grid);
        if (weight === 0) continue;
        values[component * count + index] = value;
        weights[component * count + index] = weight;
        valueUnit = Math.max(valueUnit, Math.abs(value));
        used++;
      }
    }
  });
  if (used === 0) throw new TesseralError('ill-posed', 'No sample is left to fit. Check the mask and the weights.');
  valueUnit ||= 1;
  await inSlices(values.length, SLICE, signal, (first, end) => {
    for (let index = first; index < end; index++) {
      values[index] /= valueUnit;
      weights[index] /= weightUnit;
      weightSum += weights[index] / components.length;
    }
  });
  return { values, valueUnit, weights, weightUnit, weightSum, used };
}

/** Throws for a weight or a damping that is not a finite number, 0 or more. */
export function refuseWeight(name: string, value: unknown): never {
  checkFinite(name, value);
  throw invalidArgument(name, '0 or more', value);
}

function refuseValue(value: unknown, index: number, component?: number, grid?: Grid): never {
  const place = grid?.isRectangular ? ` (row ${Math.floor(index / grid.columns)}, column ${index % grid.columns})` : '';
  const name = `The value at index ${index}${place}${component === undefined ? '' : ` of component ${component}`}`;
  if (typeof value !== 'number') throw invalidArgument(name, 'a number', value);
  throw new TesseralError('not-finite', `${name} is ${value}. Fill the gap, or leave it out with the mask of fit.`);
}
