// From a job file to its tasks, with every check that needs no model.
import { TesseralError } from '../../core/errors.js';
import { blocksOf } from '../../gis/tiles/pyramid.js';
import { tilesAround } from '../../gis/tiles/scheme.js';
import { checkTaskCount, combine } from '../../node/batch/combinations.js';
import { readJob } from '../../node/batch/job-file.js';
import { cutIntoBlocks, type PlannedTask } from '../../node/batch/task.js';
import { nameFile } from '../../node/file-errors.js';
import { idleFlagWarnings } from '../computation.js';
import { checkedGrid, type GridCommandFlags } from '../grid-files.js';
import { checkedPyramid, type TileFlags } from '../tiles.js';
import { flagsOf, vocabularyOf, withKeys } from './flags.js';

/** The tasks of a job, in a sequence that depends on the job alone. */
export async function planJob(path: string): Promise<{ folder: string; tasks: PlannedTask[]; warnings: string[] }> {
  const job = await readJob(path, vocabularyOf);
  const tasks: PlannedTask[] = [];
  const warnings = new Set<string>();
  try {
    for (const { run, origin } of combine(job)) {
      try {
        const flags = flagsOf(run);
        for (const warning of idleFlagWarnings(flags)) warnings.add(withKeys(warning));
        if (run.command === 'grid') checkedGrid(flags as GridCommandFlags);
        for (const task of run.command === 'grid' ? [run] : splitPyramid(run, flags as TileFlags)) {
          checkTaskCount(tasks.push(task));
        }
      } catch (error) {
        throw job.axes.length > 0 ? nameFile(origin, error) : error;
      }
    }
  } catch (error) {
    if (!(error instanceof TesseralError)) throw error;
    throw nameFile(path, new TesseralError(error.code, withKeys(error.message), { cause: error }));
  }
  return { folder: job.folder, tasks, warnings: [...warnings] };
}

/** A tile does not depend on the extent of its pyramid, so a job that goes deeper keeps the tiles that it has. */
function* splitPyramid(run: PlannedTask, flags: TileFlags): Generator<PlannedTask> {
  const { zoom, region, url, ...settings } = run.settings;
  if (zoom === undefined) throw new TesseralError('invalid-file', 'Tiles need a zoom, such as "zoom": "0-8".');
  for (const level of blocksOf(flags.scheme, checkedPyramid(flags))) {
    for (const block of cutIntoBlocks(level, tilesAround(flags.scheme, level.z))) yield { ...run, settings, block };
  }
  yield run;
}
