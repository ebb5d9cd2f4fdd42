// A grid too large for memory, as bands of latitude that are computed and written one after the other.
import { promisify } from 'node:util';
import { constants, deflate } from 'node:zlib';
import type { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import { latitudeGrid } from '../core/grids/grids.js';
import { partOf, type RunOptions } from '../engine/options.js';
import { encodeTiledGeoTiff, type GridRows } from '../io/grids/geotiff/tiled.js';
import type { PlannedFile } from './atomic-write.js';

/** The options of `geoTiffInBands`. */
export interface BandOptions extends RunOptions {
  /** Rows that are computed together share their rounding, so this must follow from the job alone. */
  readonly rowsPerBand: number;
  readonly bigFrom?: number;
}

/** The fields on the rows of one band, by name. */
export type ComputeBand = (band: Grid, options: RunOptions) => Promise<Record<string, Field>>;

/**
 * The numbers of the rows in each band, from the poles to the equator. A band has its mirror image with it, since the
 * two share one recurrence. On a sphere the last band lies deepest in the body, so its warning holds for the grid.
 */
export function cutIntoBands(latitudes: Float64Array, rowsPerBand: number): number[][] {
  const rows = [...latitudes.keys()].sort((first, second) => Math.abs(latitudes[second]) - Math.abs(latitudes[first]));
  return Array.from({ length: Math.ceil(rows.length / rowsPerBand) }, (_, band) =>
    rows.slice(band * rowsPerBand, (band + 1) * rowsPerBand).sort((first, second) => first - second),
  );
}

/** A tiled, compressed GeoTIFF of a regular grid. Nothing is computed until it is written. */
export function geoTiffInBands(grid: Grid, compute: ComputeBand, options: BandOptions): PlannedFile['content'] {
  const { columns, west, longitudeStep } = grid.geometry;
  const bands = cutIntoBands(grid.latitudes, options.rowsPerBand);
  async function* parts(): AsyncGenerator<GridRows> {
    for (const [index, rows] of bands.entries()) {
      const band = latitudeGrid({ latitudes: rows.map((row) => grid.latitudes[row]), columns, west, longitudeStep });
      yield { rows, fields: await compute(band, partOf(options, index, bands.length)) };
    }
  }
  return encodeTiledGeoTiff(grid, parts(), { deflate: deflateRuns, bigFrom: options.bigFrom });
}

/**
 * After the predictor, runs are all that repeats. Looking for nothing else is faster, and uses none of the hash
 * functions that zlib chooses by processor. One chunk holds any result, so a tile needs the main thread only once.
 */
function deflateRuns(bytes: Uint8Array): Promise<Uint8Array> {
  return promisify(deflate)(bytes, { strategy: constants.Z_RLE, chunkSize: bytes.length + 1024 });
}
