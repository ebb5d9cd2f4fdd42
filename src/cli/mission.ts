import { Command } from 'commander';

/** `tesseral mission`. */
export function missionCommand(_signal: AbortSignal): Command {
  return new Command('mission');
}
