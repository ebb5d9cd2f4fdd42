// `tesseral batch --dry-run`: what is left to do, and the memory and the disk that it takes. Nothing is written.
import { existsSync, statfsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, extname } from 'node:path';
import { TesseralError } from '../../core/errors.js';
import { latitudeGrid } from '../../core/grids/grids.js';
import { coefficientCount } from '../../core/layout.js';
import { formatBytes } from '../../core/limits.js';
import { layoutOf } from '../../gis/tiles/scheme.js';
import { samplerOf } from '../../gis/tiles/subject.js';
import { isFinished } from '../../node/batch/records.js';
import { createSealer, type Observer, type PlannedTask, placeOf, type Task } from '../../node/batch/task.js';
import { openSubject } from '../computation.js';
import { isFigure } from '../figures.js';
import {
  checkedGrid,
  computeGridFiles,
  type GridCommandFlags,
  rowsPerBandOf,
  type Workload,
  workloadOf,
} from '../grid-files.js';
import { MEBIBYTE } from '../grid-flags.js';
import type { TileFlags } from '../tiles.js';
import { flagsOf } from './flags.js';
import { InputCache } from './inputs.js';

/** Bytes, and a count. */
interface Needs {
  readonly memory: number;
  readonly disk: number;
  readonly files: number;
}

/** Node with the kernels, and each further thread. */
const PROCESS_BYTES = 128 * MEBIBYTE;
const THREAD_BYTES = 32 * MEBIBYTE;
/** The rows of tiles that are being filled, compressed and written. */
const TILE_ROWS_BYTES = 160 * MEBIBYTE;
/** Drawing a map, or fitting the surface series of a pyramid. */
const PREPARATION_BYTES = 128 * MEBIBYTE;
/** Arrays that are done with stay until they are collected. */
const GARBAGE_FACTOR = 2;
/** Headers, and the file system's last block. */
const FILE_BYTES = 4096;
const PICTURE_BYTES = 4 * MEBIBYTE;
/** The longest float64 in decimals, with a separator. */
const NUMBER_BYTES = 25;

/** The lines of a dry run. Tasks that could not run are told to `observer`. */
export async function estimate(
  tasks: readonly PlannedTask[],
  observer: Observer,
  { workers = availableParallelism(), signal }: { workers?: number; signal: AbortSignal },
): Promise<string[]> {
  const seal = createSealer();
  const needsOf = createEstimator(signal);
  let [finished, files, memory, disk] = [0, 0, 0, 0];
  for (const planned of tasks) {
    try {
      const task = await seal(planned);
      if (await isFinished(task)) {
        finished++;
        continue;
      }
      const needs = await needsOf(task);
      files += needs.files;
      disk += needs.disk;
      memory = Math.max(memory, needs.memory + PROCESS_BYTES + workers * THREAD_BYTES);
    } catch (error) {
      if (!(error instanceof TesseralError)) throw error;
      observer.onOutcome(planned, { status: 'failed', message: error.message });
    }
  }
  const free = tasks.length > 0 ? freeBytes(placeOf(tasks[0]).folder) : undefined;
  const room = free === undefined ? '' : `; ${disk > free ? 'only ' : ''}${formatBytes(free)} free`;
  return [
    `tasks:  ${tasks.length} (${finished} finished, ${tasks.length - finished} to do)`,
    `files:  ${files} to write`,
    `memory: about ${formatBytes(Math.ceil(memory / MEBIBYTE) * MEBIBYTE)} for each process`,
    `disk:   up to ${formatBytes(disk)}${room}`,
  ];
}

function createEstimator(signal: AbortSignal): (task: Task) => Promise<Needs> {
  const cache = new InputCache(0);
  let latest: { key: string; trial: ReturnType<typeof tryOut> } | undefined;
  return async (task) => {
    const flags = flagsOf(task);
    const { region, step, zoom, ...settings } = task.settings;
    const key = JSON.stringify([settings, task.inputs]);
    if (latest?.key !== key) latest = { key, trial: tryOut(task, cache, signal) };
    const { workload, modelBytes } = await latest.trial;
    const needs =
      task.command === 'grid'
        ? gridNeeds(flags as GridCommandFlags, workload)
        : tileNeeds(task, flags as TileFlags, workload);
    return { ...needs, memory: needs.memory + modelBytes };
  };
}

/** Computes a few nodes, which refuses all that the whole task would but its size. */
async function tryOut(
  task: Task,
  cache: InputCache,
  signal: AbortSignal,
): Promise<{ workload: Workload; modelBytes: number }> {
  const flags = flagsOf(task);
  const { model, options } = await openSubject(flags.model, flags, signal, cache.loaderFor(task, flags.model));
  if (task.command === 'grid') {
    const coarse = { ...(flags as GridCommandFlags), step: 90, region: undefined };
    // A map holds any grid, and takes long to draw.
    await computeGridFiles(
      model,
      { ...coarse, out: coarse.out.filter(({ path }) => !isFigure(path)) },
      options,
      () => {},
    );
  } else {
    const { quantity, height, component } = flags as TileFlags;
    const node = latitudeGrid({ latitudes: [45], columns: 1 });
    await samplerOf(model, quantity, { ...options, height, component })(node, {});
  }
  const workload = workloadOf(model, [flags.quantity].flat(), options);
  // A difference holds three models, and derivatives are built from one more series than is summed.
  const copies = (flags.minus === undefined ? 1 : 3) + GARBAGE_FACTOR * (workload.series + 1);
  return { workload, modelBytes: copies * Float64Array.BYTES_PER_ELEMENT * coefficientCount(model.lmax) };
}

function gridNeeds(flags: GridCommandFlags, workload: Workload): Needs {
  const { components, arrays } = workload;
  const grid = checkedGrid(flags, components);
  const rowBytes = grid.columns * Float64Array.BYTES_PER_ELEMENT;
  const { path } = flags.out[0];
  const extension = extname(path).toLowerCase();
  const isText = ['.csv', '.xyz', '.gdf'].includes(extension);
  const isPicture = isFigure(path);
  // Some binary formats also hold the two axes.
  let disk = grid.rows * rowBytes * components + (grid.rows + grid.columns) * Float64Array.BYTES_PER_ELEMENT;
  if (/\.(gtx|proj\.tif)$/i.test(path)) disk /= 2;
  if (isText) disk = grid.size * (components + 2) * NUMBER_BYTES;
  if (isPicture) disk = components * PICTURE_BYTES;

  const rowsPerBand = rowsPerBandOf(grid, flags, workload);
  // One more array holds the amplitudes between the stages of a transform.
  const values = (rowsPerBand ?? grid.rows) * rowBytes * (arrays + 1);
  const encoding = isPicture ? PREPARATION_BYTES : isText ? 0 : disk;
  const memory = rowsPerBand ? GARBAGE_FACTOR * values + TILE_ROWS_BYTES : values + encoding;
  return { memory, disk: disk + 4 * FILE_BYTES, files: 1 };
}

function tileNeeds({ block }: Task, flags: TileFlags, { arrays }: Workload): Needs {
  const pixels = layoutOf({ scheme: flags.scheme, tileSize: flags.tileSize }).tileSize ** 2;
  const memory = PREPARATION_BYTES + 4 * GARBAGE_FACTOR * pixels * arrays * Float64Array.BYTES_PER_ELEMENT;
  if (!block) return { memory, disk: 4 * FILE_BYTES, files: 1 };
  const files = block.columns * block.rows;
  // Before compression: a palette's index, or three channels that hold a number.
  const pixelBytes = flags.encoding.startsWith('terra') ? 3 : 1;
  return { memory, disk: files * (pixels * pixelBytes + FILE_BYTES), files };
}

function freeBytes(folder: string): number | undefined {
  if (!existsSync(folder) && folder !== dirname(folder)) return freeBytes(dirname(folder));
  try {
    const { bavail, bsize } = statfsSync(folder);
    return bavail * bsize;
  } catch {
    return undefined;
  }
}
