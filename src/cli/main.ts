#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { messageOf, TesseralError } from '../core/errors.js';
import { analyzeCommand } from './analyze.js';
import { basinCommand } from './basin.js';
import { convertCommand } from './convert.js';
import { exploreCommand } from './explore.js';
import { gridCommand } from './grid.js';
import { heightsCommand } from './heights.js';
import { infoCommand } from './info.js';
import { interruptSignal } from './interrupt.js';
import { withFlags } from './messages.js';
import { missionCommand } from './mission.js';
import { modelsCommand } from './models.js';
import { orbitCommand } from './orbit.js';
import { pointsCommand } from './points.js';
import { spectrumCommand } from './spectrum.js';
import { synthesizeCommand } from './synthesize.js';
import { printable, report } from './terminal.js';
import { tilesCommand } from './tiles.js';

const EXIT_BAD_INPUT = 1;
const EXIT_BAD_USAGE = 2;

const COMMANDS = [
  gridCommand,
  pointsCommand,
  heightsCommand,
  tilesCommand,
  exploreCommand,
  infoCommand,
  convertCommand,
  modelsCommand,
  synthesizeCommand,
  analyzeCommand,
  spectrumCommand,
  basinCommand,
  orbitCommand,
  missionCommand,
];

function createProgram(signal: AbortSignal): Command {
  const program = new Command('tesseral')
    .description('Spherical harmonic transforms and spectra, gravity fields and geoids.')
    .version(TESSERAL_VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help for usage.')
    .configureOutput({ outputError: (message, write) => write(printable(message)) });
  for (const command of COMMANDS) {
    program.addCommand(command(signal).copyInheritedSettings(program));
  }
  return program;
}

/** Tells the user what went wrong, unless commander has, and gives the exit code. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_USAGE;
  if (error instanceof TesseralError) report(`error: ${withFlags(error.message)}`);
  else report(`error: this is a fault in Tesseral.\n${(error instanceof Error && error.stack) || messageOf(error)}`);
  return EXIT_BAD_INPUT;
}

// A reader that has seen enough, such as `head`, closes the pipe; that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') report(`error: Cannot write to standard output: ${error.message}.`);
  process.exit(error.code === 'EPIPE' ? 0 : EXIT_BAD_INPUT);
});
// Messages that nobody can read must not stop the work.
process.stderr.on('error', () => {});

try {
  await createProgram(interruptSignal()).parseAsync();
} catch (error) {
  process.exitCode = explain(error);
  // An open pipe on standard input would keep the process waiting for rows that it no longer wants.
  process.stdin.destroy();
}
