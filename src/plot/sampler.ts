// The value of a field at a pixel. Every grid is a list of rings, so one interpolation serves them all.
import { RADIANS_PER_DEGREE } from '../core/angles.js';
import type { RealArray } from '../core/buffers.js';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import { nestedToRing } from '../core/grids/healpix.js';
import type { Region } from '../core/grids/regular-grid.js';
import { isCyclicAngle } from './cyclic.js';

/** The value at a latitude and longitude; NaN where there is none. */
export type Sampler = (latitude: number, longitude: number) => number;

/** The degrees of latitude and of longitude that a pixel spans. */
export interface PixelSize {
  readonly lat: number;
  readonly lon: number;
}

interface Ring {
  readonly latitude: number;
  readonly west: number;
  readonly step: number;
  readonly isCyclic: boolean;
  readonly values: RealArray;
}

/** The area that the values of a grid stand for, with `east` above `west`. */
export function coveredRegion(grid: Grid): Region {
  const { registration, longitudeStep, healpix } = grid.geometry;
  if (healpix) return { west: -180, east: 180, south: -90, north: 90 };
  const outset = registration === 'cell' ? 0.5 : 0;
  const west = grid.geometry.west - outset * longitudeStep;
  const east =
    west + (grid.period === grid.columns ? 360 : Math.min(360, (grid.columns - 1 + 2 * outset) * longitudeStep));
  const [south, north] = coveredLatitudes(grid, outset);
  if (!(east > west && north > south)) {
    throw new TesseralError(
      'grid-unsuitable',
      `A grid of ${grid.rows} × ${grid.columns} nodes covers no area, so it has no map. Widen the region.`,
    );
  }
  return { west, east, south, north };
}

function coveredLatitudes(grid: Grid, outset: number): [number, number] {
  const { kind, latitudeRange } = grid.geometry;
  if (kind === 'regular' && latitudeRange) {
    const { south, north, step } = latitudeRange;
    return [south - outset * step, north + outset * step];
  }
  if (kind !== 'latitudes') return [-90, 90];
  const sorted = grid.latitudes.toSorted();
  const last = sorted.length - 1;
  // An outer row reaches the pole if no further row would fit in between.
  const edge = (outer: number, inner: number): number =>
    Math.abs(2 * outer - inner) > 90 ? 90 * Math.sign(outer) : outer;
  return last === 0 ? [sorted[0], sorted[0]] : [edge(sorted[0], sorted[1]), edge(sorted[last], sorted[last - 1])];
}

/**
 * Interpolates linearly along and between rings. A grid finer than the pixels is averaged first, so that its detail
 * does not alias. A place has no value if most of its weight lies on nodes that have none.
 */
export function createSampler(field: Field<RealArray>, pixel: PixelSize): Sampler {
  if (!isCyclicAngle(field.metadata)) return linearSampler(field, pixel);
  const [sine, cosine] = [Math.sin, Math.cos].map((part) => {
    const values = field.values.map((angle) => part(angle * RADIANS_PER_DEGREE));
    return linearSampler(new Field(field.grid, values), pixel);
  });
  return (...place) => Math.atan2(sine(...place), cosine(...place)) / RADIANS_PER_DEGREE;
}

function linearSampler(field: Field<RealArray>, pixel: PixelSize): Sampler {
  const { west, east, south, north } = coveredRegion(field.grid);
  const rings = coarsened(ringsOf(field), pixel);
  const middle = (west + east) / 2;
  let row = 0;
  // In an object, since each number given to a captured variable would be allocated.
  const total = { sum: Number.NaN, weight: Number.NaN };

  const addNode = (value: number, share: number): void => {
    if (!Number.isFinite(value)) return;
    total.sum += share * value;
    total.weight += share;
  };
  const addRing = ({ values, west: first, step, isCyclic }: Ring, longitude: number, share: number): void => {
    const count = values.length;
    let position = (longitude - first) / step;
    position = isCyclic ? position - count * Math.floor(position / count) : Math.max(0, Math.min(count - 1, position));
    const column = Math.min(count - 1, Math.floor(position));
    addNode(values[column], share * (1 - position + column));
    addNode(values[column + 1 < count ? column + 1 : 0], share * (position - column));
  };

  return (latitude, anyLongitude) => {
    const longitude = anyLongitude - 360 * Math.round((anyLongitude - middle) / 360);
    if (!(latitude >= south && latitude <= north && longitude >= west && longitude <= east)) return Number.NaN;
    // Neighbouring pixels lie in neighbouring rows, so the search goes on from the last.
    while (row > 0 && rings[row].latitude < latitude) row--;
    while (row + 1 < rings.length && rings[row + 1].latitude >= latitude) row++;
    const above = rings[row];
    const below = rings[Math.min(row + 1, rings.length - 1)];
    const gap = above.latitude - below.latitude;
    const share = gap > 0 ? Math.max(0, (above.latitude - latitude) / gap) : 0;
    total.sum = 0;
    total.weight = 0;
    addRing(above, longitude, 1 - share);
    addRing(below, longitude, share);
    return total.weight >= 0.5 ? total.sum / total.weight : Number.NaN;
  };
}

/** The values at the nodes in a region. If it lies between nodes, those nearest around it. */
export function valuesWithin(field: Field<RealArray>, { west, east, south, north }: Region): RealArray {
  const covered = coveredRegion(field.grid);
  const spansColumns = east - west > 360 - 1e-9 || (west <= covered.west && east >= covered.east);
  if (spansColumns && south <= covered.south && north >= covered.north) return field.values;
  const rings = ringsOf(field);
  const select = (rowMargin: number, columnMargin: number): RealArray[] =>
    rings
      .filter(({ latitude }) => latitude >= south - rowMargin && latitude <= north + rowMargin)
      .map((ring) => {
        const margin = columnMargin * ring.step + 1e-9;
        const offset = (column: number): number =>
          (((ring.west + column * ring.step - west + margin) % 360) + 360) % 360;
        return ring.values.filter((_, column) => offset(column) <= east - west + 2 * margin);
      });
  let rows = select(1e-9, 0);
  if (rows.length < 2 || rows[0].length < 2) rows = select((1.5 * (covered.north - covered.south)) / rings.length, 1);
  const values = new Float64Array(rows.reduce((count, { length }) => count + length, 0));
  if (values.length === 0) {
    throw new TesseralError(
      'invalid-argument',
      `The map shows no part of ${field.grid}. Choose another region or projection.`,
    );
  }
  let end = 0;
  for (const row of rows) {
    values.set(row, end);
    end += row.length;
  }
  return values;
}

/** From north to south, without columns that repeat the first ones. */
function ringsOf(field: Field<RealArray>): Ring[] {
  const { grid } = field;
  const values = inRingOrdering(field);
  const rings = Array.from(grid.latitudes, (latitude, row) => {
    const { offset, columns, west, step } = grid.ring(row);
    const period = grid.isRectangular ? (grid.period ?? Number.POSITIVE_INFINITY) : columns;
    return {
      latitude,
      west,
      step,
      isCyclic: period <= columns,
      values: values.subarray(offset, offset + Math.min(columns, period)),
    };
  });
  return rings.sort((a, b) => b.latitude - a.latitude);
}

function inRingOrdering({ grid, values }: Field<RealArray>): RealArray {
  const { healpix } = grid.geometry;
  if (healpix?.ordering !== 'nested') return values;
  const reordered = new Float64Array(values.length);
  for (let pixel = 0; pixel < values.length; pixel++) reordered[nestedToRing(healpix.nside, pixel)] = values[pixel];
  return reordered;
}

/** Rings within one pixel of each other become one. */
function coarsened(rings: readonly Ring[], pixel: PixelSize): Ring[] {
  const groups: Ring[][] = [];
  for (const ring of rings) {
    const last = groups.at(-1);
    if (last && last[0].latitude - ring.latitude < 0.75 * pixel.lat) last.push(ring);
    else groups.push([ring]);
  }
  return groups.map((group) => merged(group, pixel.lon));
}

function merged(group: readonly Ring[], pixelWidth: number): Ring {
  const coarsest = group.reduce((a, b) => (b.step > a.step ? b : a));
  const { west, isCyclic } = coarsest;
  const stride = Math.ceil((0.75 * pixelWidth) / coarsest.step);
  if (group.length === 1 && stride === 1) return coarsest;
  const steps = coarsest.values.length - (isCyclic ? 0 : 1);
  const count = Math.ceil(steps / stride) + (isCyclic ? 0 : 1);
  const step = (coarsest.step * steps) / Math.ceil(steps / stride) || coarsest.step;
  const sums = new Float64Array(count);
  const weights = new Float64Array(count);
  // Each node is shared between the two coarse nodes beside it, which keeps features in their place.
  for (const ring of group) {
    for (let column = 0; column < ring.values.length; column++) {
      const value = ring.values[column];
      if (!Number.isFinite(value)) continue;
      const position = (ring.west + column * ring.step - west) / step;
      const before = Math.floor(position);
      const share = position - before;
      const left = (before + count) % count;
      const right = (left + 1) % count;
      sums[left] += (1 - share) * value;
      weights[left] += 1 - share;
      sums[right] += share * value;
      weights[right] += share;
    }
  }
  const latitude = group.reduce((total, ring) => total + ring.latitude, 0) / group.length;
  const values = sums.map((total, column) => (weights[column] > 1e-6 ? total / weights[column] : Number.NaN));
  return { latitude, west, step, isCyclic, values };
}
