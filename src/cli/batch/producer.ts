// The content of a task's files, by the code that `grid` and `tiles` run.
import type { Metadata } from '../../core/metadata.js';
import { createEngine } from '../../engine/engine.js';
import type { TileSource } from '../../gis/index.js';
import type { Producer } from '../../node/batch/perform.js';
import { mayPass, type Task } from '../../node/batch/task.js';
import { openSubject } from '../computation.js';
import { computeGridFiles, type GridCommandFlags } from '../grid-files.js';
import { describePyramid, leftoversWarning, openTiles, type TileFlags } from '../tiles.js';
import { flagsOf } from './flags.js';
import type { InputCache } from './inputs.js';

/** Runs `job` with a producer that has an engine of its own. */
export async function withProducer(
  { workers, cache, signal }: { workers?: number; cache: InputCache; signal: AbortSignal },
  job: (produce: Producer) => Promise<void>,
): Promise<void> {
  // Not every machine has fused multiply-add, and the files must not tell which one made them.
  const engine = await createEngine({ workers, relaxedSimd: false });
  const subjectOf = async (task: Task, flags: (GridCommandFlags | TileFlags) & { model: string }) => {
    const { model, options } = await openSubject(flags.model, flags, signal, cache.loaderFor(task, flags.model));
    return { model, options: { ...options, engine } };
  };

  const produceGrid: Producer = async (task, { onProgress, onWarning }) => {
    const flags = flagsOf<GridCommandFlags>(task);
    const { model, options } = await subjectOf(task, flags);
    const warn = (results: readonly Metadata[]): void => warnOf(results, onWarning);
    return async () => (await computeGridFiles(model, flags, { ...options, onProgress }, warn))[0].content;
  };

  const openPyramid = async (task: Task, flags: TileFlags & { model: string }): Promise<TileSource> => {
    const { model, options } = await subjectOf(task, flags);
    return openTiles(model, flags, options);
  };
  // The tasks of one pyramid follow each other. They share its colour scale and its surface series, or its fault.
  let latest: { key: string; tiles: Promise<TileSource> } | undefined;
  const produceTiles: Producer = async (task, { onWarning }) => {
    const flags = flagsOf<TileFlags>(task);
    const { zoom, region, url, ...settings } = task.settings;
    const key = JSON.stringify([settings, task.inputs, task.sha256]);
    if (latest?.key !== key) latest = { key, tiles: openPyramid(task, flags) };
    const tiles = await latest.tiles.catch((error) => {
      if (mayPass(error)) latest = undefined;
      throw error;
    });
    warnOf([tiles.metadata], onWarning);
    return async (tile) => {
      if (tile) return tiles.png(tile, { encoding: flags.encoding, signal });
      const description = describePyramid(tiles, flags);
      const leftovers = await leftoversWarning(task.out, description);
      if (leftovers) onWarning?.(leftovers);
      return description;
    };
  };

  try {
    await job((task, options) => (task.command === 'grid' ? produceGrid : produceTiles)(task, options));
  } finally {
    await engine.dispose();
  }
}

function warnOf(results: readonly Metadata[], onWarning?: (warning: string) => void): void {
  for (const { model, warning } of results) if (warning) onWarning?.(`${model}: ${warning}`);
}
