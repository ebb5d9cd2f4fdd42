import { Command, InvalidArgumentError, Option } from 'commander';
import { TesseralError } from '../core/errors.js';
import { BODIES } from '../geodesy/bodies.js';
import { formatCsv } from '../io/points/csv.js';
import type { BodyName, CentralBody, OrbitShape, RepeatOrbit } from '../mission/index.js';
import { checkDestination, type PlannedFile, writeFilesAtomically } from '../node/atomic-write.js';
import { parseCount, parseNumber } from './arguments.js';
import { figureFile, isFigure } from './figures.js';
import { print, report } from './terminal.js';

type Library = typeof import('../mission/index.js');

interface OrbitFlags {
  readonly repeat?: Pick<RepeatOrbit, 'revolutions' | 'days'>;
  readonly heightsKm?: readonly number[];
  readonly maxDays: number;
  readonly inclination: number;
  readonly eccentricity?: number;
  readonly body?: BodyName | CentralBody;
  readonly json?: true;
  readonly out?: readonly string[];
}

/** What a run prints, and what it writes to a .csv file or draws. */
interface Result {
  readonly json: unknown;
  readonly text: string;
  table(): string;
  draw(): Promise<string>;
}

const SECONDS_PER_DAY = 86400;

/** `tesseral orbit`. */
export function orbitCommand(signal: AbortSignal): Command {
  const command = new Command('orbit')
    .description('find the orbit of a repeating ground track, or all of them between two heights')
    .option('--repeat <revolutions/days>', 'such as 457/30', parseRepeat)
    .addOption(
      new Option('--heights-km <low/high>', 'search between these heights, such as 300/600')
        .argParser(parseHeights)
        .conflicts('repeat'),
    )
    .addOption(
      new Option('--max-days <count>', 'the longest repeat of a search')
        .argParser(parseCount)
        .default(30)
        .conflicts('repeat'),
    )
    .requiredOption('--inclination <degrees>', 'from 0 to 180', parseNumber)
    .option('--eccentricity <number>', '(default: 0)', parseNumber)
    .option(
      '--body <name>',
      `${Object.keys(BODIES).join(', ')}, or GM/RADIUS/J2/OMEGA in SI units (default: earth)`,
      parseBody,
    )
    .option('--json', 'print JSON, in SI units and degrees')
    .option(
      '--out <file>',
      'the ground track, or the results of a search (.csv, .svg, .png); may be repeated',
      collectPath,
    );
  return command.action((flags: OrbitFlags) => {
    if (!flags.repeat && !flags.heightsKm)
      command.error('error: Give --repeat, such as 457/30, or --heights-km to search.');
    return run(flags, signal);
  });
}

async function run(flags: OrbitFlags, signal: AbortSignal): Promise<void> {
  const { repeat, inclination, eccentricity, body, out = [] } = flags;
  for (const path of out) checkDestination(path);
  const library = await import('../mission/index.js');
  const shape = { inclination, eccentricity, body };
  const result = repeat
    ? describe(library, library.repeatOrbit({ ...shape, ...repeat }))
    : search(library, shape, flags);
  const files: PlannedFile[] = [];
  for (const path of out)
    files.push(isFigure(path) ? await figureFile(path, await result.draw()) : { path, content: result.table() });
  await writeFilesAtomically(files, signal);
  await print([flags.json ? `${JSON.stringify(result.json, undefined, 2)}\n` : result.text]);
  if (out.length > 0) report(`Wrote ${out.join(', ')}`);
}

function describe(library: Library, orbit: RepeatOrbit): Result {
  const rates = library.secularRates(orbit);
  const spacing = (2 * Math.PI * orbit.body.radius) / orbit.revolutions;
  const facts = {
    Repeat: `${orbit.revolutions} revolutions in ${orbit.days} nodal days`,
    Inclination: `${orbit.inclination}°`,
    'Semi-major axis': `${orbit.semiMajorAxis.toFixed(3)} m`,
    Height: `${orbit.height.toFixed(3)} m above the reference radius`,
    'Nodal period': `${orbit.nodalPeriod.toFixed(4)} s`,
    'Repeat period': `${(orbit.repeatPeriod / SECONDS_PER_DAY).toFixed(6)} days`,
    'Track spacing': `${orbit.trackSpacing.toPrecision(6)}°, ${(spacing / 1000).toPrecision(6)} km on the equator`,
    'Node drift': `${(rates.node * SECONDS_PER_DAY).toFixed(6)}° a day`,
    'Periapsis drift': `${(rates.argumentOfPeriapsis * SECONDS_PER_DAY).toFixed(6)}° a day`,
  };
  return {
    json: { ...orbit, rates },
    text: Object.entries(facts)
      .map(([name, value]) => `${name.padEnd(17)}${value}\n`)
      .join(''),
    table() {
      const { times, lat, lon } = library.groundTrack(orbit);
      return formatCsv([
        ['time_s', 'lat', 'lon'],
        ...Array.from(times, (time, index) => [time, lat[index], lon[index]]),
      ]);
    },
    draw: () => library.plotGroundTracks([orbit]),
  };
}

function search(library: Library, shape: OrbitShape, { heightsKm = [], maxDays }: OrbitFlags): Result {
  const [minHeight, maxHeight] = heightsKm.map((height) => 1000 * height);
  const orbits = library.findRepeatOrbits({ ...shape, minHeight, maxHeight, maxDays });
  const none = `No track repeats within ${maxDays} days from ${heightsKm.join(' to ')} km. Widen the heights, or raise --max-days.`;
  if (orbits.length === 0) report(`note: ${none}`);
  const text = formatCsv([
    ['revolutions', 'days', 'height_m', 'semi_major_axis_m', 'nodal_period_s', 'repeat_period_s'],
    ...orbits.map((each) => [
      each.revolutions,
      each.days,
      each.height,
      each.semiMajorAxis,
      each.nodalPeriod,
      each.repeatPeriod,
    ]),
  ]);
  return {
    json: orbits,
    text,
    table: () => text,
    draw() {
      if (orbits.length === 0) throw new TesseralError('invalid-argument', 'There is no orbit to draw.');
      return library.plotRepeatOrbits(orbits);
    },
  };
}

function parseRepeat(text: string): OrbitFlags['repeat'] {
  const [, revolutions, days] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (!days) throw new InvalidArgumentError('Give revolutions and nodal days, such as 457/30.');
  return { revolutions: Number(revolutions), days: Number(days) };
}

function parseHeights(text: string): number[] {
  const heights = text.split('/').map(parseNumber);
  if (heights.length === 2 && heights[0] >= 0 && heights[0] <= heights[1]) return heights;
  throw new InvalidArgumentError('Give the lowest and the highest height in kilometres, such as 300/600.');
}

function parseBody(text: string): OrbitFlags['body'] {
  if (Object.hasOwn(BODIES, text.toLowerCase())) return text.toLowerCase() as BodyName;
  const parts = text.split('/');
  if (parts.length !== 4)
    throw new InvalidArgumentError(`Give ${Object.keys(BODIES).join(', ')}, or GM/RADIUS/J2/OMEGA.`);
  const [gm, radius, j2, angularVelocity] = parts.map(parseNumber);
  return { gm, radius, j2, angularVelocity };
}

function collectPath(path: string, earlier: readonly string[] = []): string[] {
  if (isFigure(path) || /\.csv$/i.test(path)) return [...earlier, path];
  throw new InvalidArgumentError('The extension gives the format, and must be .csv, .svg or .png.');
}
