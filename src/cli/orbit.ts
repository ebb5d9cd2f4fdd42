import { Command } from 'commander';

/** `tesseral orbit`. */
export function orbitCommand(_signal: AbortSignal): Command {
  return new Command('orbit');
}
