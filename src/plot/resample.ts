import type { Field } from '../core/field.js';
import type { Region } from '../core/regular-grid.js';
import type { Raster } from './image.js';
import { isCyclic } from './map-frame.js';

/** The nodes that make up one pixel along one axis, and their shares. */
type Taps = { readonly node: number; readonly weight: number }[];

/**
 * `factor` times the field at the pixels of an equirectangular image of `region`. A tent filter interpolates linearly
 * where the grid is coarser than the image, and averages where it is finer, so that detail does not alias.
 */
export function resample(field: Field, factor: number, region: Region, width: number, height: number): Raster {
  const { grid } = field;
  const { west, longitudeStep } = grid.geometry;
  const { columns, rows, latitudes } = grid;
  const pixelWidth = (region.east - region.west) / width;
  const pixelHeight = (region.north - region.south) / height;
  const toColumn = isCyclic(grid) ? (node: number) => ((node % columns) + columns) % columns : clampTo(columns);
  const columnTaps = Array.from({ length: width }, (_, x) =>
    tent((region.west + (x + 0.5) * pixelWidth - west) / longitudeStep, columns / width, toColumn),
  );
  const values = new Float64Array(width * height);
  const line = new Float64Array(columns);
  for (let y = 0; y < height; y++) {
    const centre = fractionalRow(latitudes, region.north - (y + 0.5) * pixelHeight);
    line.fill(0);
    for (const { node, weight } of tent(centre, rows / height, clampTo(rows))) {
      for (let column = 0; column < columns; column++) line[column] += weight * field.values[node * columns + column];
    }
    for (let x = 0; x < width; x++) {
      let sum = 0;
      for (const { node, weight } of columnTaps[x]) sum += weight * line[node];
      values[y * width + x] = factor * sum;
    }
  }
  return { width, height, values };
}

function clampTo(count: number): (node: number) => number {
  return (node) => Math.max(0, Math.min(count - 1, node));
}

function tent(centre: number, nodesPerPixel: number, toNode: (index: number) => number): Taps {
  const radius = Math.max(1, nodesPerPixel);
  const taps: Taps = [];
  for (let index = Math.floor(centre - radius) + 1; index < centre + radius; index++) {
    taps.push({ node: toNode(index), weight: radius - Math.abs(index - centre) });
  }
  const total = taps.reduce((sum, { weight }) => sum + weight, 0);
  return taps.map(({ node, weight }) => ({ node, weight: weight / total }));
}

/** Rows need not be equally spaced. Beyond the outer rows, their values hold. */
function fractionalRow(latitudes: Float64Array, latitude: number): number {
  const below = latitudes.findIndex((candidate) => candidate <= latitude);
  if (below <= 0) return below === 0 ? 0 : latitudes.length - 1;
  return below - (latitude - latitudes[below]) / (latitudes[below - 1] - latitudes[below]);
}
