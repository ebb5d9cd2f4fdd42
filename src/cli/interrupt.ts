import { constants } from 'node:os';
import { clearProgress } from './terminal.js';

/** A signal that aborts on Ctrl-C or a request to end, so that drafts are removed. The process then ends at once. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => {
      controller.abort();
      clearProgress();
      // Dying by the signal tells a shell loop to stop too. Process 1 of a container cannot, and exits instead.
      if (process.platform !== 'win32') process.kill(process.pid, name);
      process.exit(128 + constants.signals[name]);
    });
  }
  return controller.signal;
}
