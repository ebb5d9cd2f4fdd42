#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { messageOf, TesseralError } from '../core/errors.js';
import { interruptSignal } from './interrupt.js';
import { withFlags } from './messages.js';
import { printable, report } from './terminal.js';

const EXIT_BAD_INPUT = 1;
const EXIT_BAD_USAGE = 2;

const COMMANDS: Readonly<Record<string, () => Promise<(signal: AbortSignal) => Command>>> = {
  grid: async () => (await import('./grid.js')).gridCommand,
  points: async () => (await import('./points.js')).pointsCommand,
  heights: async () => (await import('./heights.js')).heightsCommand,
  tiles: async () => (await import('./tiles.js')).tilesCommand,
  explore: async () => (await import('./explore.js')).exploreCommand,
  info: async () => (await import('./info.js')).infoCommand,
  convert: async () => (await import('./convert.js')).convertCommand,
  models: async () => (await import('./models.js')).modelsCommand,
  synthesize: async () => (await import('./synthesize.js')).synthesizeCommand,
  analyze: async () => (await import('./analyze.js')).analyzeCommand,
  spectrum: async () => (await import('./spectrum.js')).spectrumCommand,
  basin: async () => (await import('./basin.js')).basinCommand,
  orbit: async () => (await import('./orbit.js')).orbitCommand,
  mission: async () => (await import('./mission.js')).missionCommand,
};

async function run(signal: AbortSignal): Promise<void> {
  const program = new Command('tesseral')
    .description('Spherical harmonic transforms and spectra, gravity fields and geoids.')
    .version(TESSERAL_VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help for usage.')
    .configureOutput({ outputError: (message, write) => write(printable(message)) });
  // Loading one command and not all of them shortens every start.
  const [, , name] = process.argv;
  for (const load of Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS)) {
    program.addCommand((await load())(signal).copyInheritedSettings(program));
  }
  await program.parseAsync();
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

// No top-level await: the commands import from this module, and would wait for it to finish.
run(interruptSignal()).catch((error) => {
  process.exitCode = explain(error);
  // An open pipe on standard input would keep the process waiting for rows that it no longer wants.
  process.stdin.destroy();
});
