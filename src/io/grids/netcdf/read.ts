import type { ByteReader } from '../../byte-reader.js';
import { readWhole } from '../../whole-file.js';
import type { ReadGridOptions, StoredFile } from '../grid-file.js';
import { gridVariables } from './cf-read.js';
import { openClassic } from './classic-read.js';
import { openHdf5 } from './hdf5.js';

/** Opens a file of either form. */
export async function openNetCdf(
  content: ByteReader,
  options: ReadGridOptions,
  format: 'netcdf' | 'netcdf4',
): Promise<StoredFile> {
  const bytes = await readWhole(content, options.maxOutputBytes);
  const dataset = await (format === 'netcdf' ? openClassic(bytes) : openHdf5(bytes));
  try {
    return { format, ...gridVariables(dataset, options), close: dataset.close };
  } catch (error) {
    dataset.close?.();
    throw error;
  }
}
