import type { Command } from 'commander';
import { TesseralError } from '../core/errors.js';
import type { Metadata } from '../core/metadata.js';
import { valuesAtDatedPoints } from '../geodesy/evaluation/dated-points.js';
import { variesInTime } from '../geodesy/evaluation/options.js';
import type { AnyOptions } from '../geodesy/evaluation/solve.js';
import { type Model, QUANTITIES, type QuantityName } from '../geodesy/index.js';
import { formatCsv } from '../io/points/csv.js';
import { type PointBatch, type PointTable, readPointTable } from '../io/points/point-table.js';
import { checkDestination, writeFileAtomically } from '../node/atomic-write.js';
import { nameFile } from '../node/file-errors.js';
import { readChunks } from '../node/read-file.js';
import { spool } from '../node/spool.js';
import { parseCsvPath } from './arguments.js';
import { type ComputationFlags, columnName, computingCommand, toCustomaryUnit, withModel } from './computation.js';
import { columnsOption, warnOfEncoding } from './file-input.js';
import { describeResults } from './messages.js';
import { print, report, showProgress } from './terminal.js';

interface Flags extends ComputationFlags<readonly QuantityName[]> {
  readonly in?: string;
  readonly out?: string;
  readonly columns?: readonly string[];
  readonly encoding?: string;
}

/** A table being read. */
interface Input extends PointTable {
  /** The share of the file that has been read; 0 for a pipe. */
  readonly shareRead: () => number;
}

/** `tesseral points`. */
export function pointsCommand(signal: AbortSignal): Command {
  return computingCommand('points', { takesSeveral: true })
    .description('add quantities to a table of points')
    .option('--in <file>', 'GPX, GeoJSON, or a table with lat, lon and, optionally, height and date (default: stdin)')
    .option('--out <file>', 'a .csv file to write (default: stdout)', parseCsvPath)
    .addOption(columnsOption())
    .option('--encoding <name>', 'code page of the table, such as windows-1251 (default: detected)')
    .action((source: string, flags: Flags, command: Command) => {
      if (flags.in === undefined && process.stdin.isTTY) command.error('error: give --in FILE, or pipe a table in');
      return run(source, flags, signal);
    });
}

async function run(source: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const { out } = flags;
  if (out !== undefined) checkDestination(out);
  await withModel(source, flags, signal, async (model, options) => {
    const input = await openInput(flags, variesInTime(model) && flags.date === undefined);
    const told: Metadata[] = [];
    const text = resultText(model, flags.quantity, input, options, told);
    await (out === undefined ? print(spool(text)) : writeFileAtomically(out, text, { signal }));
    report(told.length > 0 ? describeResults(told) : 'warning: the table has a header, but no points.');
    if (input.hasDates) report("  date: each row's own");
  });
}

/** The table with its new columns. `told` receives their metadata, and keeps a warning that any batch had. */
async function* resultText(
  model: Model,
  quantities: readonly QuantityName[],
  input: Input,
  options: AnyOptions,
  told: Metadata[],
): AsyncGenerator<string> {
  const header = (columns: readonly Metadata[]): string => formatCsv([[...input.names, ...columns.map(columnName)]]);
  let end = 0;
  for await (const batch of input.batches) {
    // A pipe has no known length, so there the bar starts again with each batch.
    const start = end;
    end = input.shareRead();
    const onProgress = (fraction: number): void =>
      showProgress(`to line ${batch.lines.at(-1)}`, end > 0 ? start + fraction * (end - start) : fraction);
    const points = { ...batch.positions, date: input.hasDates ? batch.dates : undefined };
    const columns = await valuesAtDatedPoints(model, quantities, points, { ...options, onProgress }).catch((error) => {
      throw nameLine(batch, error);
    });
    const metadata = columns.map((values) => toCustomaryUnit(values, values.metadata));
    if (told.length === 0) yield header(metadata);
    if (!told.some(({ warning }) => warning)) told.splice(0, told.length, ...metadata);
    yield formatCsv(batch.rows.map((cells, row) => [...cells, ...columns.map((values) => values[row])]));
  }
  if (told.length > 0) return;
  const none = await valuesAtDatedPoints(
    model,
    quantities,
    { x: [], y: [], z: [], date: input.hasDates ? [] : undefined },
    options,
  );
  yield header(none.map((values) => toCustomaryUnit(values, values.metadata)));
}

async function openInput({ in: path = '-', quantity, columns, encoding }: Flags, dates: boolean): Promise<Input> {
  const name = path === '-' ? 'stdin' : path;
  const needsHeight = quantity.some((one) => QUANTITIES[one].dependsOnHeight);
  let share = 0;
  const onProgress = (fraction: number): void => {
    share = fraction;
  };
  const table = await readPointTable(path === '-' ? process.stdin : readChunks(path, onProgress), {
    columns,
    encoding,
    dates,
    geocentric: true,
    ignoreHeight: !needsHeight,
    onWarning: warnOfEncoding(name),
  }).catch((error) => {
    throw nameFile(name, error);
  });
  if (needsHeight && !table.hasHeight) {
    report(`warning: ${name} has no column "height" (metres above the ellipsoid), so all points are at height 0.`);
  }
  async function* batches(): AsyncGenerator<PointBatch> {
    try {
      yield* table.batches;
    } catch (error) {
      throw nameFile(name, error);
    }
  }
  return { ...table, batches: batches(), shareRead: () => share };
}

/** The library counts points within a batch; a user needs the line. */
function nameLine({ lines }: PointBatch, error: unknown): unknown {
  if (!(error instanceof TesseralError)) return error;
  const message = error.message.replace(/at index (\d+)/, (_, index) => `on line ${lines[Number(index)]}`);
  return new TesseralError(error.code, message, { cause: error });
}
