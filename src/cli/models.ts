import { Command } from 'commander';

/** `tesseral models`. */
export function modelsCommand(_signal: AbortSignal): Command {
  return new Command('models');
}
