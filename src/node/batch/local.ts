import { TesseralError } from '../../core/errors.js';
import { type Producer, performTask } from './perform.js';
import { createSealer, type Observer, type PlannedTask } from './task.js';

/** Does tasks one after the other. One that fails stops no other, unless the disk is full. */
export async function runLocally(
  tasks: readonly PlannedTask[],
  produce: Producer,
  { onOutcome, onProgress, onWarning }: Observer,
  signal: AbortSignal,
): Promise<void> {
  const seal = createSealer();
  for (const task of tasks) {
    try {
      onOutcome(task, { status: await performTask(await seal(task), produce, { signal, onProgress, onWarning }) });
    } catch (error) {
      if (!(error instanceof TesseralError)) throw error;
      onOutcome(task, { status: 'failed', message: error.message });
      if (['ENOSPC', 'EDQUOT'].includes((error.cause as NodeJS.ErrnoException | undefined)?.code ?? '')) return;
    }
  }
}
