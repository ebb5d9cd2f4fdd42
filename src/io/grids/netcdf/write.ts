import { checkChoice, checkOptionNames } from '../../../core/checks.js';
import { bytesPerValue, type GridData, layersOf, type PrecisionOptions } from '../grid-data.js';
import { toDataset } from './cf-write.js';
import { encodeClassic } from './classic-write.js';

/** How `writeNetCdf` stores fields. */
export interface NetCdfOptions extends PrecisionOptions {
  /** `classic` (default) opens everywhere. `netcdf4` is compressed, is also an HDF5 file, and loads a 4 MB library. */
  readonly format?: 'classic' | 'netcdf4';
}

/** The bytes of a NetCDF file of the CF conventions. Any rectangular grid will do, and NaN means no data. */
export async function writeNetCdf(data: GridData, options: NetCdfOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  checkOptionNames('writeNetCdf', options, ['format', 'precision']);
  const content = layersOf(data);
  const dataset = toDataset(content, bytesPerValue(content.layers, options));
  const { format = 'classic' } = options;
  checkChoice('format', format, ['classic', 'netcdf4']);
  return format === 'classic' ? encodeClassic(dataset) : (await import('./hdf5.js')).encodeHdf5(dataset);
}
