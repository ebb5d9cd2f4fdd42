import { Command } from 'commander';

/** `tesseral explore`. */
export function exploreCommand(_signal: AbortSignal): Command {
  return new Command('explore');
}
