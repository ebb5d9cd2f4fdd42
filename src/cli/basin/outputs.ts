// What `tesseral basin` prints and writes.

import { extname } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { formatDate } from '../../core/dates.js';
import type { FieldSeries } from '../../core/field-series.js';
import type { BasinSeries, Estimate, SeasonalFit } from '../../grace/index.js';
import type { FileContent } from '../../node/atomic-write.js';
import { encodeFigure } from '../figures.js';

/** A file that `--out` asks for. */
export type BasinOutput = { readonly path: string } & (
  | { readonly kind: 'table' | 'plot'; readonly encode: (basins: readonly Column[]) => Promise<FileContent> }
  | { readonly kind: 'grids'; readonly encode: (grids: FieldSeries) => Promise<FileContent> }
);

/** A basin's values in the unit that was asked for. */
export type Column = Omit<BasinSeries, 'quantity'> & { readonly label: string };

/** More lines than this cannot be told apart in a legend. */
const MAX_LABELS = 12;

/** Start, end, and a column for each basin. */
export async function formatTable(columns: readonly Column[]): Promise<string> {
  const { formatCsv } = await import('../../io/points/csv.js');
  const counts = new Map([
    ['start', 1],
    ['end', 1],
  ]);
  const titles = columns.map(({ name }) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  });
  const rows = columns[0].spans.map(({ start, end }, epoch) => [
    formatDate(start),
    formatDate(end),
    ...columns.map(({ values }) => values[epoch]),
  ]);
  return formatCsv([['start', 'end', ...titles], ...rows]);
}

async function drawing(columns: readonly Column[]): Promise<string> {
  const { plotTimeSeries } = await import('../../plot/index.js');
  const [{ name, label, unit }] = columns;
  const isListed = columns.length > 1 && columns.length <= MAX_LABELS;
  return plotTimeSeries(
    columns.map((column) => ({
      dates: column.dates,
      values: column.values,
      label: isListed ? column.name : undefined,
    })),
    { title: columns.length === 1 ? name : `${columns.length} basins`, label, unit },
  );
}

const writers = (): Promise<typeof import('../../io/grids/index.js')> => import('../../io/grids/index.js');

/** Adds one `--out` to those before it. */
export function collectBasinOutput(path: string, earlier: readonly BasinOutput[] = []): BasinOutput[] {
  return [...earlier, outputOf(path)];
}

export const OUTPUT_HELP =
  'the table (.csv), its plot (.svg, .png), or monthly grids (.nc, .nc4, .h5, .npz); may be repeated';

function outputOf(path: string): BasinOutput {
  switch (extname(path).toLowerCase()) {
    case '.csv':
      return { path, kind: 'table', encode: formatTable };
    case '.svg':
    case '.png':
      return { path, kind: 'plot', encode: async (columns) => encodeFigure(path, await drawing(columns)) };
    case '.nc':
      return { path, kind: 'grids', encode: async (grids) => (await writers()).writeNetCdf(grids) };
    case '.nc4':
    case '.h5':
      return {
        path,
        kind: 'grids',
        encode: async (grids) => (await writers()).writeNetCdf(grids, { format: 'netcdf4' }),
      };
    case '.npz':
      return { path, kind: 'grids', encode: async (grids) => (await writers()).writeGridNpz(grids) };
    default:
      throw new InvalidArgumentError(`The extension tells what to write: ${OUTPUT_HELP}.`);
  }
}

/** One line on the trend and the annual cycle of a basin. */
export function describeFit({ name, unit }: Column, { trend, cycles: [annual] }: SeasonalFit): string {
  const show = ({ value, standardError: error }: Estimate): string =>
    `${Number(value.toPrecision(4))} ± ${Number(error.toPrecision(2))}`;
  const parts = [`annual amplitude ${show(annual.amplitude)} ${unit}`, `phase ${show(annual.phase)}°`];
  return `${name}: ${[...(trend ? [`trend ${show(trend)} ${unit}/yr`] : []), ...parts].join(', ')}`;
}
