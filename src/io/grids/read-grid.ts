import { checkOptionNames, show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import type { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import type { ByteReader } from '../byte-reader.js';
import { SOURCE_OPTIONS, type Source, type SourceOptions, withContent } from '../source.js';
import {
  checkReadGridOptions,
  type GridFile,
  READ_GRID_OPTIONS,
  type ReadGridOptions,
  type StoredFile,
} from './grid-file.js';
import { GRID_SIGNATURE_BYTES, gridFormatOf } from './recognize.js';
import { readSelection, type Wanted } from './select.js';

const FIELD_OPTIONS = [...new Set([...READ_GRID_OPTIONS, ...SOURCE_OPTIONS])];

/** Reads one field of a file of grids, in any format that `read` knows. If the file has several, `variable` and `date` or `timeIndex` choose. */
export async function readField(source: Source, options: ReadGridOptions & SourceOptions = {}): Promise<Field> {
  checkOptionNames('readField', options, FIELD_OPTIONS);
  const { variables } = await withContent(source, options, (content) => readGridContent(content, options, 'one-field'));
  return Object.values(variables)[0] as Field;
}

/** Reads one variable of a file of grids, at all its dates. If the file has several, `variable` chooses. */
export async function readFieldSeries(
  source: Source,
  options: Omit<ReadGridOptions, 'date' | 'timeIndex'> & SourceOptions = {},
): Promise<FieldSeries> {
  checkOptionNames(
    'readFieldSeries',
    options,
    FIELD_OPTIONS.filter((name) => !['date', 'timeIndex'].includes(name)),
  );
  const { variables } = await withContent(source, options, (content) =>
    readGridContent(content, options, 'one-series'),
  );
  const [[name, series]] = Object.entries(variables);
  if (series instanceof FieldSeries) return series;
  throw new TesseralError('invalid-file', `${show(name)} is one field, and no series. Read it with readField.`);
}

/** @internal The grids in unpacked content of any format. Text that shows none is taken as a table. */
export async function readGridContent(
  content: ByteReader,
  options: ReadGridOptions = {},
  wanted: Wanted = 'all',
): Promise<GridFile> {
  checkReadGridOptions(options);
  const file = await openFile(content, options);
  try {
    return await readSelection(file, options, wanted);
  } finally {
    file.close?.();
  }
}

async function openFile(content: ByteReader, options: ReadGridOptions): Promise<StoredFile> {
  const format = gridFormatOf(await content.peek(GRID_SIGNATURE_BYTES));
  switch (format) {
    case 'geotiff':
      return (await import('./geotiff/read.js')).openGeoTiff(content, options);
    case 'netcdf':
    case 'netcdf4':
      return (await import('./netcdf/read.js')).openNetCdf(content, options, format);
    case 'npy':
      return (await import('./numpy-read.js')).openNpy(content, options);
    case 'npz':
      return (await import('./numpy-read.js')).openNpz(content, options);
    case 'gtx':
      return (await import('./gtx.js')).openGtx(content, options);
    case 'gdf':
      return (await import('./gdf-read.js')).openGdf(content, options);
    default:
      return (await import('./table-read.js')).openTable(content, options);
  }
}
