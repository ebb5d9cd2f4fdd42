import { Command, Option } from 'commander';
import { TesseralError } from '../../core/errors.js';
import { gravityAt } from '../../geodesy/index.js';
import { checkGravityModel } from '../../gis/heights/model.js';
import { createGeoidInterpolator } from '../../gis/index.js';
import { HEADER_SEARCH } from '../../io/points/point-header.js';
import { decodeTable, isXml } from '../../io/points/table-text.js';
import { checkDestination, writeFileAtomically } from '../../node/atomic-write.js';
import { nameFile } from '../../node/file-errors.js';
import { readChunks } from '../../node/read-file.js';
import { spool } from '../../node/spool.js';
import { parsePositive } from '../arguments.js';
import { computingCommand, withModel } from '../computation.js';
import { columnsOption, warnOfEncoding } from '../file-input.js';
import { describeResult } from '../messages.js';
import { print, report, showProgress } from '../terminal.js';
import { type Flags, FORMATS, type Input } from './formats.js';

/** The flags of the computing commands that have no place in a geoid of heights. */
const FOREIGN_FLAGS = ['--quantity', '--lmin', '--minus', '--frame', '--love', '--extrapolate'];

/** `tesseral heights`. */
export function heightsCommand(signal: AbortSignal): Command {
  const command = new Command('heights')
    .description('convert heights between the ellipsoid and sea level, in GPX, CSV or GeoJSON')
    .argument('[model]', 'a gravity model, as a file or by name', 'egm96')
    .addOption(
      new Option('--to <kind>', 'above the geoid (sea level), or above the ellipsoid')
        .choices(['orthometric', 'ellipsoidal'])
        .default('orthometric'),
    )
    .option('--in <file>', 'GPX, GeoJSON, or a table with the columns lat, lon and height (default: stdin)')
    .option('--out <file>', 'a file of the same kind to write, or .csv from GPX (default: stdout)')
    .option(
      '--column <name>',
      "the table's column of heights (default: found by its name); in GPX, ele or ele+geoidheight",
    )
    .addOption(columnsOption())
    .option('--tolerance <meters>', 'interpolate within this, which is faster for many points', parsePositive)
    .option('--encoding <name>', 'code page of the input, such as windows-1251 (default: detected)');
  for (const option of computingCommand('heights').options) {
    if (!FOREIGN_FLAGS.includes(option.long ?? '')) command.addOption(option);
  }
  command.addHelpText('after', '\nExample:\n  tesseral heights --in track.gpx --out sea-level.gpx');
  return command.action((source: string, flags: Flags) => {
    if (flags.in === undefined && process.stdin.isTTY) command.error('error: give --in FILE, or pipe a file in');
    return run(source, flags, signal);
  });
}

async function run(source: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const { in: path = '-', out, tolerance, encoding } = flags;
  const name = path === '-' ? 'stdin' : path;
  if (out !== undefined) checkDestination(out);
  const text = decodeTable(path === '-' ? process.stdin : readChunks(path), {
    encoding,
    onWarning: warnOfEncoding(name),
    signal,
  });
  const input = await openInput(text).catch((error) => {
    throw nameFile(name, error);
  });
  const format = FORMATS[input.head.trimStart().startsWith('{') ? 'geoJson' : isXml(input.head) ? 'gpx' : 'table'];
  if (out !== undefined && !format.extensions.some((extension) => out.toLowerCase().endsWith(extension))) {
    const message = `${name} is ${format.title}, so --out must end in ${format.extensions.join(' or ')}.`;
    throw new TesseralError('invalid-argument', message);
  }

  await withModel(source, { ...flags, quantity: 'geoid' }, signal, async (model, given) => {
    checkGravityModel(model);
    // This also finds a model without a geoid before any fault could be blamed on the input.
    const { metadata } = await gravityAt(model, 'geoid', { lat: 0, lon: 0 }, given);
    const onProgress = (fraction: number): void => showProgress('geoid', fraction);
    const interpolator =
      tolerance === undefined ? undefined : await createGeoidInterpolator(model, { ...given, tolerance, onProgress });
    const options = { ...(interpolator ? { signal } : given), onProgress };
    const job = { geoid: interpolator ?? model, options, input, flags };
    async function* pieces(): AsyncGenerator<string> {
      try {
        yield* format.convert(job);
      } catch (error) {
        throw nameFile(name, error);
      }
    }
    await (out === undefined ? print(spool(pieces())) : writeFileAtomically(out, pieces(), { signal }));
    report(describeResult(metadata));
    if (interpolator) report(`  interpolated within ${interpolator.errorBound.toPrecision(2)} m`);
  });
}

async function openInput(text: AsyncGenerator<string>): Promise<Input> {
  let head = '';
  while (head.length < HEADER_SEARCH.characters) {
    const { done, value } = await text.next();
    if (done) break;
    head += value;
  }
  async function* pieces(): AsyncGenerator<string> {
    yield head;
    yield* text;
  }
  return { head, pieces: pieces() };
}
