import { Command, Option } from 'commander';
import { show } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { type GravityOptions, gravityAt } from '../geodesy/index.js';
import { geoidHeights, shiftGeoJson } from '../gis/heights/convert.js';
import type { HeightKind } from '../gis/heights/geojson-system.js';
import { rewriteValues } from '../gis/heights/geojson-text.js';
import { checkGravityModel } from '../gis/heights/model.js';
import { createGeoidInterpolator, type Geoid, type GeoJson } from '../gis/index.js';
import { formatCsv } from '../io/points/csv.js';
import { findHeader, HEADER_SEARCH } from '../io/points/point-header.js';
import { readPointTable } from '../io/points/point-table.js';
import { decodeTable } from '../io/points/table-text.js';
import { checkDestination, writeFileAtomically } from '../node/atomic-write.js';
import { nameFile } from '../node/file-errors.js';
import { readChunks } from '../node/read-file.js';
import { spool } from '../node/spool.js';
import { parsePositive } from './arguments.js';
import { type ComputationFlags, computingCommand, withModel } from './computation.js';
import { warnOfEncoding } from './file-input.js';
import { chooseHeightColumn, unusedName } from './heights-columns.js';
import { describeResult } from './messages.js';
import { print, report, showProgress } from './terminal.js';

interface Flags extends Omit<ComputationFlags, 'quantity'> {
  readonly to: HeightKind;
  readonly in?: string;
  readonly out?: string;
  readonly column?: string;
  readonly tolerance?: number;
  readonly encoding?: string;
}

/** All that the conversion of either kind of file needs. */
interface Job {
  readonly geoid: Geoid;
  readonly options: GravityOptions;
  readonly input: Input;
  readonly flags: Flags;
}

/** A text, of which the beginning has been read. */
interface Input {
  readonly head: string;
  /** All of it, the head too. */
  readonly pieces: AsyncIterable<string>;
}

/** The flags of the computing commands that have no place in a geoid of heights. */
const FOREIGN_FLAGS = ['--quantity', '--lmin', '--minus', '--frame', '--love', '--extrapolate'];

/** GeoJSON is held in memory several times over. */
const MAX_GEOJSON_CHARACTERS = 2 ** 27;

/** `tesseral heights`. */
export function heightsCommand(signal: AbortSignal): Command {
  const command = new Command('heights')
    .description('convert heights between the ellipsoid and sea level, in CSV or GeoJSON')
    .argument('[model]', 'a gravity model, as a file or by name', 'egm96')
    .addOption(
      new Option('--to <kind>', 'above the geoid (sea level), or above the ellipsoid')
        .choices(['orthometric', 'ellipsoidal'])
        .default('orthometric'),
    )
    .option('--in <file>', 'GeoJSON, or a table with the columns lat, lon and height (default: stdin)')
    .option('--out <file>', 'a file of the same kind to write (default: stdout)')
    .option('--column <name>', "the table's column of heights (default: found by its name)")
    .option('--tolerance <meters>', 'interpolate within this, which is faster for many points', parsePositive)
    .option('--encoding <name>', 'code page of the input, such as windows-1251 (default: detected)');
  for (const option of computingCommand('heights').options) {
    if (!FOREIGN_FLAGS.includes(option.long ?? '')) command.addOption(option);
  }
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
  const isJson = input.head.trimStart().startsWith('{');
  if (out !== undefined && !(isJson ? /\.(geo)?json$/i : /\.csv$/i).test(out)) {
    const kind = isJson ? 'GeoJSON, so --out must end in .geojson or .json' : 'a table, so --out must end in .csv';
    throw new TesseralError('invalid-argument', `${name} is ${kind}.`);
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
        yield* isJson ? convertGeoJson(job) : convertTable(job);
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

async function* convertTable({ geoid, options, input, flags: { to, column } }: Job): AsyncGenerator<string> {
  const [from, sign] = to === 'orthometric' ? (['ellipsoidal', -1] as const) : (['orthometric', 1] as const);
  const { names, columns } = findHeader(input.head, {});
  const others = names.filter(
    (name, index) => name.trim() && index !== columns.lat?.index && index !== columns.lon?.index,
  );
  const chosen = chooseHeightColumn(others, from, column);
  report(`${from} heights from the column ${show(chosen)}`);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for await (const piece of input.pieces) yield Buffer.from(piece);
  }
  // The reader rewrites a cell's decimal mark, so no column may be read both as the height and as the value.
  const isHeight = names.indexOf(chosen) === columns.height?.index;
  const { batches } = await readPointTable(bytes(), isHeight ? {} : { ignoreHeight: true, valueColumn: chosen });
  yield formatCsv([[...names, unusedName('geoid_m', names), unusedName(`${to}_height_m`, names)]]);
  for await (const batch of batches) {
    const given = isHeight ? batch.positions.height : batch.values;
    const undulations = await geoidHeights(geoid, batch.positions, options);
    yield formatCsv(batch.rows.map((cells, row) => [...cells, undulations[row], given[row] + sign * undulations[row]]));
  }
}

async function* convertGeoJson({ geoid, options, input, flags: { to, column } }: Job): AsyncGenerator<string> {
  if (column !== undefined) {
    throw new TesseralError('invalid-argument', 'GeoJSON has its heights in its positions. Leave --column out.');
  }
  let whole = '';
  for await (const piece of input.pieces) {
    whole += piece;
    if (whole.length > MAX_GEOJSON_CHARACTERS) {
      throw new TesseralError('limit-exceeded', 'GeoJSON is limited to 128 MiB. Split it, or save it as CSV.');
    }
  }
  yield await rewriteValues(whole, (root: GeoJson) =>
    shiftGeoJson(to === 'orthometric' ? -1 : 1, geoid, root, options),
  );
}
