import { extname } from 'node:path';
import { InvalidArgumentError } from 'commander';
import type { Field } from '../core/field.js';
import type { FileContent } from '../node/atomic-write.js';

/** A field with the name of its column, band or variable. */
export interface NamedField {
  readonly name: string;
  readonly field: Field;
}

/** A file that `--out` asks for. */
export interface GridOutput {
  readonly path: string;
  readonly encode: (fields: readonly NamedField[]) => Promise<FileContent>;
}

const geoTiff: GridOutput['encode'] = async ([{ field }]) =>
  (await import('../io/grids/geotiff.js')).writeGeoTiff(field);

const FORMATS = new Map<string, GridOutput['encode']>([
  ['.tif', geoTiff],
  ['.tiff', geoTiff],
  [
    '.png',
    async ([{ field }]) => {
      const { plotMap, renderPng } = await import('../plot/index.js');
      return renderPng(await plotMap(field));
    },
  ],
  ['.svg', async ([{ field }]) => (await import('../plot/index.js')).plotMap(field)],
  ['.csv', async ([{ field, name }]) => (await import('../io/grids/grid-csv.js')).formatGridCsv(field, name)],
]);

/** The extensions that a grid can be written under, for messages. */
export const GRID_EXTENSIONS = [...FORMATS.keys()].join(', ');

/** Adds one `--out` to those before it. */
export function collectOutput(path: string, earlier: readonly GridOutput[] = []): GridOutput[] {
  const encode = FORMATS.get(extname(path).toLowerCase());
  if (!encode) throw new InvalidArgumentError(`The extension gives the format, and must be one of ${GRID_EXTENSIONS}.`);
  return [...earlier, { path, encode }];
}
