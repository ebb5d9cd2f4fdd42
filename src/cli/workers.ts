import { Option } from 'commander';
import { createEngine, type Engine } from '../engine/engine.js';
import { parseCount } from './arguments.js';

/** `--workers`, for every command that runs a transform. */
export function workersOption(): Option {
  const description = 'worker threads; 0 for none (default: all cores, for large jobs)';
  return new Option('--workers <count>', description).argParser(parseCount);
}

/** Runs `job` on an engine of its own. */
export async function withEngine<Result>(
  workers: number | undefined,
  job: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  const engine = await createEngine({ workers });
  try {
    return await job(engine);
  } finally {
    await engine.dispose();
  }
}
