// The flags with which a command chooses one field of a grid file.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { TesseralError } from '../core/errors.js';
import type { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import { clenshawCurtisGrid, driscollHealyGrid, fejerGrid, type GridSize, gaussGrid } from '../core/grids/grids.js';
import type { ReadGridOptions } from '../io/grids/grid-file.js';
import { nameFile } from '../node/file-errors.js';
import { parseCount, parseNumber } from './arguments.js';
import { rethrowWithFlags, withFileFlags } from './messages.js';
import { report, showProgress } from './terminal.js';

/** The flags of `withGridInputFlags`. */
export interface GridInputFlags
  extends Pick<ReadGridOptions, 'variable' | 'date' | 'timeIndex' | 'columns' | 'gapValue' | 'encoding'> {
  readonly index?: ReadGridOptions['indices'];
  readonly grid?: keyof typeof ARRAY_GRIDS;
  readonly west?: number;
  readonly southFirst?: true;
}

/** The global grids that the shape of a bare array can complete. */
const ARRAY_GRIDS = {
  nodes: clenshawCurtisGrid,
  cells: fejerGrid,
  gauss: (size: GridSize): Grid => gaussGrid(size.rows - 1, size),
  'driscoll-healy': ({ rows, columns, ...rest }: GridSize): Grid =>
    driscollHealyGrid(Math.floor(rows / 2) - 1, {
      sampling: columns > rows ? 2 : 1,
      extended: rows % 2 === 1,
      ...rest,
    }),
};

export function withGridInputFlags(command: Command): Command {
  return command
    .option('--variable <name>', 'the variable, band or column, if there are several')
    .addOption(new Option('--date <date>', 'the field of this date, in a series').conflicts('timeIndex'))
    .option('--time-index <n>', 'the field at this place in a series, from 0', parseCount)
    .option('--index <name=n>', 'the place on a further dimension of NetCDF, from 0; may be repeated', collectIndex)
    .option('--columns <names>', 'the columns of a table without a header, such as lon,lat,value', (text) =>
      text.split(','),
    )
    .option('--gap-value <value>', 'the value of nodes that a table leaves out or that have no data', parseNumber)
    .option('--encoding <name>', 'code page of a table, such as windows-1251 (default: detected)')
    .addOption(new Option('--grid <kind>', 'the global grid of a NumPy array').choices(Object.keys(ARRAY_GRIDS)))
    .option('--west <degrees>', "with --grid: the first column's longitude (default: 0)", parseNumber)
    .option('--south-first', 'with --grid: the rows run from south to north');
}

function collectIndex(text: string, earlier: ReadGridOptions['indices'] = {}): ReadGridOptions['indices'] {
  const match = /^(.+)=(\d+)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Give a dimension and a place on it, such as level=2.');
  return { ...earlier, [match[1]]: Number(match[2]) };
}

/** The options of the readers that the flags of `withGridInputFlags` ask for. */
export function gridOptions(flags: GridInputFlags): ReadGridOptions {
  const { variable, date, timeIndex, index: indices, columns, gapValue, encoding, grid: kind, west } = flags;
  const rowOrder = flags.southFirst ? 'south-first' : 'north-first';
  return {
    ...{ variable, date, timeIndex, indices, columns, gapValue, encoding },
    grid: kind && ((rows, width) => ARRAY_GRIDS[kind]({ rows, columns: width, west, rowOrder })),
  };
}

/** The field that the flags choose from a file or URL, or from stdin for `-`. It has a value at every node. */
export async function readChosenField(source: string, flags: GridInputFlags, signal: AbortSignal): Promise<Field> {
  const { readField } = await import('../io/grids/read-grid.js');
  const field = await readField(source === '-' ? process.stdin : source, {
    ...gridOptions(flags),
    signal,
    onWarning: (note) => report(`warning: ${withFileFlags(note)}`),
    onProgress: (fraction) => showProgress('reading', fraction),
  }).catch((error) => rethrowWithFlags(source === '-' ? nameFile('stdin', error) : error));
  fillGaps(field, flags.gapValue);
  return field;
}

/** Gives nodes without data the value of `--gap-value`, and refuses them without it. */
export function fillGaps({ values }: Field, gapValue: number | undefined): void {
  let gaps = 0;
  for (let node = 0; node < values.length; node++) {
    if (!Number.isNaN(values[node])) continue;
    values[node] = gapValue ?? Number.NaN;
    gaps++;
  }
  if (gaps === 0 || gapValue !== undefined) return;
  throw new TesseralError('not-finite', `${gaps} of ${values.length} nodes have no data. Give --gap-value, such as 0.`);
}
