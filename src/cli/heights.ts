import { Command } from 'commander';

/** `tesseral heights`. */
export function heightsCommand(_signal: AbortSignal): Command {
  return new Command('heights');
}
