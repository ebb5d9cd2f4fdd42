import { Command, Option } from 'commander';
import { DEFAULT_MAX_OUTPUT_BYTES } from '../../core/limits.js';
import { ERROR_QUANTITIES } from '../../mission/covariance/quantity-table.js';
import { parseCount, parseCsvPath, parsePositive, parseStep } from '../arguments.js';
import { collectFilter, FILTER_HELP } from '../basin/filters.js';
import { isFigure, parseFigurePath } from '../figures.js';
import { collectOutput, GRID_EXTENSIONS } from '../grid-formats.js';
import { workersOption } from '../workers.js';
import type { MissionFlags } from './run.js';

/** `tesseral mission`. */
export function missionCommand(signal: AbortSignal): Command {
  const command = new Command('mission')
    .description("tabulate and draw the formal errors of a gravity mission's solution")
    .argument('<config>', 'a JSON file with lmax and observations')
    .option('--lmax <degree>', "highest degree of the solution (default: the file's)", parseCount)
    .addOption(
      new Option('--quantity <name>', 'what the errors are of').choices(Object.keys(ERROR_QUANTITIES)).default('geoid'),
    )
    .option('--filter <filter>', 'see below; may be repeated', collectFilter)
    .option('--ddk <file>', "the data of DDK: l3py's wheel, or a published matrix")
    .option('--basin <file>', 'also the errors of the means over these outlines: GeoJSON or a shapefile')
    .option('--json', 'print JSON in place of the table by degree')
    .option('--sigmas <file>', 'write the standard deviation of each coefficient (.csv)', parseCsvPath)
    .option('--out <file>', 'draw the degree amplitudes (.svg, .png)', parseFigurePath)
    .option('--triangle <file>', 'draw the errors by degree and order (.svg, .png)', parseFigurePath)
    .option('--map <file>', `write the map of errors (${GRID_EXTENSIONS}); may be repeated`, collectOutput)
    .option('--step <angle>', 'the spacing of the map', parseStep, 1)
    .option('--tracks', 'draw the ground tracks on a .svg or .png map')
    .option(
      '--max-output-mib <MiB>',
      'refuse a matrix or map larger than this',
      parsePositive,
      DEFAULT_MAX_OUTPUT_BYTES / 2 ** 20,
    )
    .addOption(workersOption())
    .addHelpText('after', FILTER_HELP);
  return command.action(async (path: string, flags: MissionFlags) => {
    if (flags.filter?.some(({ needsDdk }) => needsDdk) ? !flags.ddk : flags.ddk) {
      command.error("error: --filter ddk:LEVEL and --ddk go together. The data are in l3py's wheel.");
    }
    if (flags.tracks && !flags.map?.some((map) => isFigure(map.path))) {
      command.error('error: --tracks needs --map with a .svg or .png file.');
    }
    if (!flags.map && command.getOptionValueSource('step') === 'cli') command.error('error: --step needs --map.');
    await (await import('./run.js')).runMission(path, flags, signal);
  });
}
