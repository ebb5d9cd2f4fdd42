import { Command, Option } from 'commander';
import { show } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { type GravityOptions, gravityAt } from '../geodesy/index.js';
import { geoidHeights, shiftGeoJson } from '../gis/heights/convert.js';
import { rewriteNumbers } from '../gis/heights/geojson-text.js';
import { checkGravityModel } from '../gis/heights/model.js';
import { createGeoidInterpolator, type Geoid, type GeoJson } from '../gis/index.js';
import { formatCsv } from '../io/points/csv.js';
import { readPointTable } from '../io/points/point-table.js';
import { decodeTable, type TextOptions } from '../io/points/table-text.js';
import { checkDestination, writeFileAtomically } from '../node/atomic-write.js';
import { nameFile } from '../node/file-errors.js';
import { readChunks } from '../node/read-file.js';
import { spool } from '../node/spool.js';
import { parsePositive } from './arguments.js';
import { type ComputationFlags, computingCommand, withModel } from './computation.js';
import { chooseHeightColumn, type HeightKind, unusedName } from './heights-columns.js';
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
  readonly bytes: AsyncIterable<Uint8Array>;
  readonly text: TextOptions;
  readonly flags: Flags;
}

/** The flags of the computing commands that bear on a geoid. */
const GEOID_FLAGS = ['--lmax', '--ellipsoid', '--geoid-method', '--date', '--allow-gaps', '--workers'];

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
    .option('--tolerance <metres>', 'interpolate within this, which is faster for many points', parsePositive)
    .option('--encoding <name>', 'code page of the input, such as windows-1251 (default: detected)');
  for (const option of computingCommand('heights').options) {
    if (GEOID_FLAGS.includes(option.long ?? '')) command.addOption(option);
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
  const { bytes, isJson } = await sniff(path === '-' ? process.stdin : readChunks(path));
  if (out !== undefined && !(isJson ? /\.(geo)?json$/i : /\.csv$/i).test(out)) {
    const kind = isJson ? 'GeoJSON, so --out must end in .geojson or .json' : 'a table, so --out must end in .csv';
    throw new TesseralError('invalid-argument', `${name} is ${kind}.`);
  }
  const onAssumedEncoding = (assumed: string): void =>
    report(`warning: ${name} is not UTF-8, and is read as ${assumed}. If its text comes out wrong, give --encoding.`);

  await withModel(source, { ...flags, quantity: 'geoid' }, signal, async (model, given) => {
    checkGravityModel(model);
    // This also finds a model without a geoid before any fault could be blamed on the input.
    const { metadata } = await gravityAt(model, 'geoid', { lat: 0, lon: 0 }, given);
    const onProgress = (fraction: number): void => showProgress('geoid', fraction);
    const interpolator =
      tolerance === undefined ? undefined : await createGeoidInterpolator(model, { ...given, tolerance, onProgress });
    const options = { ...(interpolator ? { signal } : given), onProgress };
    const job = { geoid: interpolator ?? model, options, bytes, text: { encoding, onAssumedEncoding }, flags };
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

/** Whether the first printable character opens JSON. Byte-order marks and the zeros of UTF-16 are not printable. */
async function sniff(
  source: AsyncIterable<Uint8Array>,
): Promise<{ bytes: AsyncIterable<Uint8Array>; isJson: boolean }> {
  const iterator = source[Symbol.asyncIterator]();
  const head: Uint8Array[] = [];
  let first: number | undefined;
  while (first === undefined) {
    const { done, value } = await iterator.next();
    if (done) break;
    head.push(value);
    first = value.find((byte) => byte > 0x20 && byte < 0x7f);
  }
  async function* bytes(): AsyncGenerator<Uint8Array> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { bytes: bytes(), isJson: first === '{'.charCodeAt(0) };
}

async function* convertTable({ geoid, options, bytes, text, flags: { to, column } }: Job): AsyncGenerator<string> {
  const [from, sign] = to === 'orthometric' ? (['ellipsoidal', -1] as const) : (['orthometric', 1] as const);
  const chooseValue = (candidates: readonly string[]): string => {
    const chosen = chooseHeightColumn(candidates, from, column);
    report(`${from} heights from the column ${show(chosen)}`);
    return chosen;
  };
  const { names, batches } = await readPointTable(bytes, { ...text, ignoreHeight: true, chooseValue });
  yield formatCsv([[...names, unusedName('geoid_m', names), unusedName(`${to}_height_m`, names)]]);
  for await (const { rows, lat, lon, value } of batches) {
    const heights = await geoidHeights(geoid, { lat, lon }, options);
    yield formatCsv(rows.map((cells, row) => [...cells, heights[row], value[row] + sign * heights[row]]));
  }
}

async function* convertGeoJson({ geoid, options, bytes, text, flags: { to, column } }: Job): AsyncGenerator<string> {
  if (column !== undefined) {
    throw new TesseralError('invalid-argument', 'GeoJSON has its heights in its positions. Leave --column out.');
  }
  let whole = '';
  for await (const piece of decodeTable(bytes, text)) {
    whole += piece;
    if (whole.length > MAX_GEOJSON_CHARACTERS) {
      throw new TesseralError('limit-exceeded', 'GeoJSON is limited to 128 MiB. Split it, or save it as CSV.');
    }
  }
  yield await rewriteNumbers(whole, (root: GeoJson) =>
    shiftGeoJson(to === 'orthometric' ? -1 : 1, geoid, root, options),
  );
}
