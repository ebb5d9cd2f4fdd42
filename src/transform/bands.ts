// The mean over a band of latitude as a sum over rings: a Gauss rule in θ with nodes enough for full precision.
// Unlike the recurrences for integrals of P_lm, it loses nothing in narrow bands or near the poles.
import { cosLatitude, RADIANS_PER_DEGREE } from '../core/angles.js';
import { checkInstance } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { Grid } from '../core/grid.js';
import { latitudeGrid } from '../core/grids/grids.js';
import { gaussRule } from '../core/grids/quadrature.js';

/** Some of the nodes of every band. Ring i lies in row i mod rows of the cells. */
export interface Slab {
  readonly grid: Grid;
  /** What each ring contributes to the mean of its band. */
  readonly shares: Float64Array;
}

/** A slab has at most this many values, or else one node of each band. */
const SLAB_SIZE = 2 ** 20;

/** The height of the cells of a grid, in degrees. */
export function cellHeight(grid: Grid): number {
  checkInstance('grid', grid, Grid);
  const { registration, latitudeRange } = grid.geometry;
  if (registration === 'cell' && latitudeRange) return latitudeRange.step;
  throw new TesseralError(
    'grid-unsuitable',
    `Block means need rectangular cells, which ${grid} lacks. Use regularGrid({ step, registration: 'cell' }) or fejerGrid.`,
  );
}

export function slabsOf(grid: Grid, lmax: number): Slab[] {
  const { rows, columns, latitudes: centers } = grid;
  const { west, longitudeStep } = grid.geometry;
  const halfHeight = cellHeight(grid) / 2;
  const count = countNodes((lmax + 1) * halfHeight * RADIANS_PER_DEGREE);
  const { parallels, weights } = gaussRule(count);
  const latitudes = new Float64Array(count * rows);
  const shares = new Float64Array(count * rows);
  for (const [row, center] of centers.entries()) {
    let area = 0;
    for (let node = 0, ring = row; node < count; node++, ring += rows) {
      // Mirrored in the south, so that each slab shares its recurrences between the hemispheres.
      latitudes[ring] = center + (center < 0 ? -halfHeight : halfHeight) * parallels.cosine[node];
      shares[ring] = weights[node] * cosLatitude(latitudes[ring]);
      area += shares[ring];
    }
    for (let ring = row; ring < shares.length; ring += rows) shares[ring] /= area;
  }
  const ringsPerSlab = rows * Math.max(1, Math.floor(SLAB_SIZE / grid.size));
  return Array.from({ length: Math.ceil(shares.length / ringsPerSlab) }, (_, index) => {
    const part = (all: Float64Array): Float64Array => all.subarray(index * ringsPerSlab, (index + 1) * ringsPerSlab);
    return { grid: latitudeGrid({ latitudes: part(latitudes), columns, west, longitudeStep }), shares: part(shares) };
  });
}

/**
 * The nodes for a wave whose phase turns by ±ω across the band. The error of n nodes is at most
 * (2ω)^2n (n!)⁴ / ((2n + 1) ((2n)!)³) of its amplitude, and 1 + 2n/ω times that in a band at a pole.
 */
function countNodes(phase: number): number {
  for (let n = 1, logarithm = 0; ; n++) {
    logarithm += Math.log((phase * phase * n) / (2 * (2 * n - 1) ** 3));
    if (logarithm + Math.log((1 + (2 * n) / phase) / (2 * n + 1)) < Math.log(1e-14)) return n;
  }
}
