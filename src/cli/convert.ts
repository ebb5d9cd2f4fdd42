import { Command } from 'commander';

/** `tesseral convert`. */
export function convertCommand(_signal: AbortSignal): Command {
  return new Command('convert');
}
