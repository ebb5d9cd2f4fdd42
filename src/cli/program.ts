import { Command, CommanderError } from 'commander';
import { messageOf, TesseralError } from '../core/errors.js';
import { withFlags } from './messages.js';
import { printable, report, withoutLogins } from './terminal.js';

export const EXIT_BAD_INPUT = 1;
const EXIT_BAD_USAGE = 2;

const EXAMPLES = `
Examples:
  tesseral grid --quantity geoid --step 15m --out geoid.tif
  tesseral heights --in track.gpx --out sea-level.gpx
  tesseral explore`;

/** Each command, loaded on demand. */
export const COMMANDS: Readonly<Record<string, () => Promise<(signal: AbortSignal) => Command>>> = {
  grid: async () => (await import('./grid.js')).gridCommand,
  points: async () => (await import('./points.js')).pointsCommand,
  heights: async () => (await import('./heights/heights.js')).heightsCommand,
  tiles: async () => (await import('./tiles.js')).tilesCommand,
  batch: async () => (await import('./batch/batch.js')).batchCommand,
  worker: async () => (await import('./batch/worker.js')).workerCommand,
  explore: async () => (await import('./explore.js')).exploreCommand,
  info: async () => (await import('./info.js')).infoCommand,
  convert: async () => (await import('./convert.js')).convertCommand,
  models: async () => (await import('./models.js')).modelsCommand,
  synthesize: async () => (await import('./synthesize.js')).synthesizeCommand,
  analyze: async () => (await import('./analyze.js')).analyzeCommand,
  spectrum: async () => (await import('./spectrum.js')).spectrumCommand,
  wind: async () => (await import('./wind/wind.js')).windCommand,
  basin: async () => (await import('./basin/basin.js')).basinCommand,
  orbit: async () => (await import('./orbit.js')).orbitCommand,
  mission: async () => (await import('./mission/mission.js')).missionCommand,
};

async function run(parameters: readonly string[], signal: AbortSignal): Promise<void> {
  const program = new Command('tesseral')
    .description('Spherical harmonic transforms and spectra, gravity fields and geoids.')
    .addHelpText('after', EXAMPLES)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .version(TESSERAL_VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help for usage.')
    .configureOutput({ outputError: (message, write) => write(printable(withoutLogins(message))) });
  // Loading one command and not all of them shortens every start.
  const [name] = parameters;
  for (const load of Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS)) {
    program.addCommand((await load())(signal).copyInheritedSettings(program));
  }
  await program.parseAsync(parameters, { from: 'user' });
}

/** Tells the user what went wrong, unless commander has, and gives the exit code. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_USAGE;
  if (error instanceof TesseralError) report(`error: ${withFlags(error.message)}`);
  else report(`error: this is a fault in Tesseral.\n${(error instanceof Error && error.stack) || messageOf(error)}`);
  return EXIT_BAD_INPUT;
}

/** Runs the command that `parameters` name, and gives its exit code. */
export function runProgram(parameters: readonly string[], signal: AbortSignal): Promise<number> {
  return run(parameters, signal).then(() => 0, explain);
}
