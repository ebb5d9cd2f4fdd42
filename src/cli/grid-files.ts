// From the flags of `tesseral grid` to the content of its files: held in memory, or made in bands.
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import { checkOutputSize, DEFAULT_MAX_OUTPUT_BYTES } from '../core/limits.js';
import type { Metadata } from '../core/metadata.js';
import type { RunOptions } from '../engine/options.js';
import { problemOf } from '../geodesy/evaluation/problem.js';
import { requestOf } from '../geodesy/evaluation/request.js';
import { type AnyOptions, fieldsOnGrid, type KeptSeries, type LevelOptions } from '../geodesy/evaluation/solve.js';
import { countSums } from '../geodesy/evaluation/sources.js';
import type { Model, QuantityName } from '../geodesy/index.js';
import type { PlannedFile } from '../node/atomic-write.js';
import { type ComputationFlags, columnName, toCustomaryUnit } from './computation.js';
import { type GridFlags, MEBIBYTE, regularGridOf } from './grid-flags.js';

/** The flags of `tesseral grid`. */
export interface GridCommandFlags extends ComputationFlags<readonly QuantityName[]>, GridFlags, LevelOptions {}

/** How much a computation holds for each node. */
export interface Workload {
  /** The values of the result. */
  readonly components: number;
  /** The series that are summed. */
  readonly series: number;
  /** All values that are in memory at once. */
  readonly arrays: number;
}

/** A result above this size goes in bands, if its format allows. */
const BANDED_FROM_BYTES = 128 * MEBIBYTE;
/** The default limit of such a result. More is a slip of the finger, and would fill the disk. */
const MAX_BANDED_BYTES = 2 ** 40;
/** For all arrays of a band. Each band sets up the recurrences anew, so smaller ones cost time. */
const BAND_BYTES = 96 * MEBIBYTE;
/** The kernels take rings in groups of eight pairs. */
const ROWS_PER_GROUP = 16;
/** The heights at which a level surface of the Earth is sampled. */
const TYPICAL_LEVELS = 5;

function allowsBands({ out }: GridFlags): boolean {
  return out.length === 1 && /(?<!\.proj)\.tif$|\.tiff$/i.test(out[0].path);
}

/** The grid that the flags describe. Refuses one that is too large with so many values at each node. */
export function checkedGrid(flags: GridFlags, components = 1): Grid {
  const grid = regularGridOf(flags);
  try {
    checkOutputSize(grid.size * components, limitOf(flags));
  } catch (cause) {
    if (allowsBands(flags) || flags.maxOutputMib !== undefined || !(cause instanceof TesseralError)) throw cause;
    throw new TesseralError(cause.code, `${cause.message} Written to one .tif alone, it needs little memory.`, {
      cause,
    });
  }
  return grid;
}

function limitOf(flags: GridFlags): number {
  if (flags.maxOutputMib !== undefined) return flags.maxOutputMib * MEBIBYTE;
  return allowsBands(flags) ? MAX_BANDED_BYTES : DEFAULT_MAX_OUTPUT_BYTES;
}

/** Computes nothing, but refuses quantities and options that do not suit the model. */
export function workloadOf(model: Model, quantities: readonly QuantityName[], options: AnyOptions): Workload {
  const problem = problemOf(model, options);
  const requests = quantities.map((quantity) => requestOf(problem, quantity));
  const components = requests.flatMap(({ metadata }) => metadata).length;
  const series = countSums(requests.flatMap(({ needs }) => needs));
  const levels = requests.some(({ isLevelSurface }) => isLevelSurface) ? TYPICAL_LEVELS - 1 : 0;
  return { components, series, arrays: Math.max(components, series) + levels };
}

/** The rows of a band, or undefined for a grid that is computed whole. It depends on the job, not on the machine. */
export function rowsPerBandOf(grid: Grid, flags: GridFlags, { components, arrays }: Workload): number | undefined {
  const rowBytes = grid.columns * Float64Array.BYTES_PER_ELEMENT;
  if (!allowsBands(flags) || grid.rows * rowBytes * components <= BANDED_FROM_BYTES) return undefined;
  // Each component is also there as tiles, before and after compression.
  const groupBytes = ROWS_PER_GROUP * rowBytes * (arrays + 2 * components);
  return ROWS_PER_GROUP * Math.max(1, Math.floor(BAND_BYTES / groupBytes));
}

/**
 * The files that the flags ask for. One in bands is computed as it is written, so the engine must last until then.
 * `onResults` is told what the values mean, once all are computed.
 */
export async function computeGridFiles(
  model: Model,
  flags: GridCommandFlags,
  options: AnyOptions,
  onResults: (results: readonly Metadata[]) => void,
): Promise<PlannedFile[]> {
  const { quantity: quantities, height, radius, out } = flags;
  const workload = workloadOf(model, quantities, options);
  const grid = checkedGrid(flags, workload.components);
  let rowsLeft = grid.rows;
  const compute = async (part: Grid, { onProgress }: RunOptions, kept?: KeptSeries): Promise<Record<string, Field>> => {
    const own = { ...options, height, radius, maxOutputBytes: limitOf(flags), onProgress };
    const fields = (await fieldsOnGrid(model, quantities, part, own, kept)).map(
      ({ values, metadata }) => new Field(part, values, toCustomaryUnit(values, metadata)),
    );
    rowsLeft -= part.rows;
    if (rowsLeft === 0) onResults(fields.map(({ metadata }) => metadata));
    return Object.fromEntries(fields.map((field) => [columnName(field.metadata), field]));
  };

  const rowsPerBand = rowsPerBandOf(grid, flags, workload);
  if (rowsPerBand !== undefined) {
    const { geoTiffInBands } = await import('../node/bands.js');
    const kept: KeptSeries = [];
    const content = geoTiffInBands(grid, (band, run) => compute(band, run, kept), { ...options, rowsPerBand });
    return [{ path: out[0].path, content }];
  }
  const named = Object.entries(await compute(grid, options)).map(([name, field]) => ({ name, field }));
  const files: PlannedFile[] = [];
  for (const { path, encode } of out) files.push({ path, content: await encode(named) });
  return files;
}
