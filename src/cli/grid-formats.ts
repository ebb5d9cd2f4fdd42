import { extname } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { TesseralError } from '../core/errors.js';
import { Field } from '../core/field.js';
import type { FieldSeries } from '../core/field-series.js';
import type { FileContent } from '../node/atomic-write.js';
import { encodeFigure } from './figures.js';

/** A field or a series, with the name of its column, band or variable. */
export interface NamedField {
  readonly name: string;
  readonly field: Field | FieldSeries;
}

/** A file that `--out` asks for. */
export interface GridOutput {
  readonly path: string;
  readonly encode: (fields: readonly NamedField[]) => Promise<FileContent>;
}

type Encoder = GridOutput['encode'];

const writers = (): Promise<typeof import('../io/grids/index.js')> => import('../io/grids/index.js');

function byName(fields: readonly NamedField[]): Record<string, Field | FieldSeries> {
  return Object.fromEntries(fields.map(({ name, field }) => [name, field]));
}

function withoutTime({ field }: NamedField): Field {
  if (field instanceof Field) return field;
  throw new TesseralError('not-representable', 'This format has no time axis. Give --date or --time-index.');
}

function projGrid(format: 'geotiff' | 'gtx'): Encoder {
  return async (fields) => {
    if (fields.length === 1) return (await writers()).writeProjGrid(withoutTime(fields[0]), { format });
    const message = `A grid for PROJ holds one field, not ${fields.length}. Ask for the geoid alone, or write .tif or .nc.`;
    throw new TesseralError('not-representable', message);
  };
}

function map(extension: string): Encoder {
  return async (fields) => {
    const { plotMap, plotPanels } = await import('../plot/index.js');
    const drawing = fields.length === 1 ? plotMap(withoutTime(fields[0])) : plotPanels(fields.map(withoutTime));
    return encodeFigure(extension, await drawing);
  };
}

const geoTiff: Encoder = async (fields) => (await writers()).writeGeoTiff(byName(fields));
const netCdf4: Encoder = async (fields) => (await writers()).writeNetCdf(byName(fields), { format: 'netcdf4' });

const FORMATS = new Map<string, Encoder>([
  ['.tif', geoTiff],
  ['.tiff', geoTiff],
  ['.nc', async (fields) => (await writers()).writeNetCdf(byName(fields))],
  ['.nc4', netCdf4],
  ['.h5', netCdf4],
  ['.gdf', async (fields) => (await writers()).writeGdf(byName(fields))],
  ['.npy', async (fields) => (await writers()).writeGridNpy(byName(fields))],
  ['.npz', async (fields) => (await writers()).writeGridNpz(byName(fields))],
  ['.csv', async (fields) => (await writers()).writeGridTable(byName(fields))],
  ['.xyz', async (fields) => (await writers()).writeGridTable(byName(fields), { format: 'xyz' })],
  ['.gtx', projGrid('gtx')],
  ['.proj.tif', projGrid('geotiff')],
  ['.png', map('.png')],
  ['.svg', map('.svg')],
]);

/** The extensions that a grid can be written under, for messages. */
export const GRID_EXTENSIONS = [...FORMATS.keys()].join(', ');

/** Adds one `--out` to those before it. */
export function collectOutput(path: string, earlier: readonly GridOutput[] = []): GridOutput[] {
  const encode = FORMATS.get(/\.proj\.tif$/i.test(path) ? '.proj.tif' : extname(path).toLowerCase());
  if (!encode) throw new InvalidArgumentError(`The extension gives the format, and must be one of ${GRID_EXTENSIONS}.`);
  return [...earlier, { path, encode }];
}
