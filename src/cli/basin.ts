import { Command } from 'commander';

/** `tesseral basin`. */
export function basinCommand(_signal: AbortSignal): Command {
  return new Command('basin');
}
