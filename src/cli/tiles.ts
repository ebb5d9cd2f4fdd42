import { Command } from 'commander';

/** `tesseral tiles`. */
export function tilesCommand(_signal: AbortSignal): Command {
  return new Command('tiles');
}
