import type { Command } from 'commander';
import { TesseralError } from '../core/errors.js';
import type { Metadata } from '../core/metadata.js';
import { gravityAt, QUANTITIES } from '../geodesy/index.js';
import { formatCsv } from '../io/points/csv.js';
import { type PointBatch, type PointTable, readPointTable } from '../io/points/point-table.js';
import { checkDestination, writeFileAtomically } from '../node/atomic-write.js';
import { nameFile } from '../node/file-errors.js';
import { readChunks } from '../node/read-file.js';
import { spool } from '../node/spool.js';
import { parseCsvPath } from './arguments.js';
import { type ComputationFlags, columnName, computingCommand, toCustomaryUnit, withModel } from './computation.js';
import { describeResult } from './messages.js';
import { print, report, showProgress } from './terminal.js';

interface PointsFlags extends ComputationFlags {
  readonly in?: string;
  readonly out?: string;
  readonly encoding?: string;
}

/** A table being read. */
interface Input extends PointTable {
  /** The share of the file that has been read; 0 for a pipe. */
  readonly shareRead: () => number;
}

/** `tesseral points`. */
export function pointsCommand(signal: AbortSignal): Command {
  return computingCommand('points')
    .description('add a quantity to a CSV table of points')
    .option('--in <file>', 'table with the columns lat, lon and, optionally, height (default: stdin)')
    .option('--out <file>', 'a .csv file to write (default: stdout)', parseCsvPath)
    .option('--encoding <name>', 'code page of the table, such as windows-1251 (default: detected)')
    .action((source: string, flags: PointsFlags, command: Command) => {
      if (flags.in === undefined && process.stdin.isTTY) command.error('error: give --in FILE, or pipe a table in');
      return run(source, flags, signal);
    });
}

async function run(source: string, flags: PointsFlags, signal: AbortSignal): Promise<void> {
  const { quantity, out } = flags;
  if (out !== undefined) checkDestination(out);
  const input = await openInput(flags);
  let metadata: Metadata | undefined;

  await withModel(source, flags, signal, (model, options) => {
    async function* results(): AsyncGenerator<string> {
      yield formatCsv([[...input.names, columnName(quantity)]]);
      let end = 0;
      for await (const batch of input.batches) {
        // A pipe has no known length, so there the bar starts again with each batch.
        const start = end;
        end = input.shareRead();
        const onProgress = (fraction: number): void =>
          showProgress(
            `${quantity}, to line ${batch.lines.at(-1)}`,
            end > 0 ? start + fraction * (end - start) : fraction,
          );
        const values = await gravityAt(model, quantity, batch, { ...options, onProgress }).catch((error) => {
          throw nameLine(batch, error);
        });
        metadata = toCustomaryUnit(quantity, values, values.metadata);
        yield formatCsv(batch.rows.map((cells, row) => [...cells, values[row]]));
      }
    }
    return out === undefined ? print(spool(results())) : writeFileAtomically(out, results(), { signal });
  });
  report(metadata ? describeResult(metadata) : 'warning: the table has a header, but no points.');
}

async function openInput({ in: path = '-', quantity, encoding }: PointsFlags): Promise<Input> {
  const name = path === '-' ? 'stdin' : path;
  const { dependsOnHeight } = QUANTITIES[quantity];
  let share = 0;
  const onProgress = (fraction: number): void => {
    share = fraction;
  };
  const table = await readPointTable(path === '-' ? process.stdin : readChunks(path, onProgress), {
    encoding,
    ignoreHeight: !dependsOnHeight,
    onAssumedEncoding: (assumed) =>
      report(`warning: ${name} is not UTF-8, and is read as ${assumed}. If its text comes out wrong, give --encoding.`),
  }).catch((error) => {
    throw nameFile(name, error);
  });
  if (dependsOnHeight && !table.hasHeight) {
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
