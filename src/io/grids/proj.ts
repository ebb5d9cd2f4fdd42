// Grids for PROJ's vgridshift.

import type { RealArray } from '../../core/buffers.js';
import { checkChoice, checkInstance, checkOptionNames } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { Grid } from '../../core/grid.js';
import { toAttributes } from './attributes.js';
import { encodeGeoTiff } from './geotiff/write.js';
import { bytesPerValue, layersOf } from './grid-data.js';
import { encodeGtx } from './gtx.js';

/** How `writeProjGrid` stores a geoid. */
export interface ProjGridOptions {
  /** `geotiff` (default) needs PROJ 7 and keeps the metadata; `gtx` also suits older software. */
  readonly format?: 'geotiff' | 'gtx';
}

/** The bytes of a vertical grid for PROJ, from geoid heights in metres. Both forms hold float32. */
export async function writeProjGrid(
  geoid: Field<RealArray>,
  options: ProjGridOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkOptionNames('writeProjGrid', options, ['format']);
  checkInstance('geoid', geoid, Field);
  const { format = 'geotiff' } = options;
  checkChoice('format', format, ['geotiff', 'gtx']);
  const { grid, values, metadata } = geoid;
  if ((metadata.unit ?? 'm') !== 'm') {
    throw new TesseralError(
      'incompatible',
      `PROJ's vertical grids hold heights in m, but the field is in ${metadata.unit}.`,
    );
  }
  if (Math.min(grid.rows, grid.columns) < 2) {
    throw new TesseralError(
      'grid-unsuitable',
      `PROJ interpolates, and needs two rows and two columns: ${grid} has fewer.`,
    );
  }
  const width = bytesPerValue(layersOf(geoid).layers, { precision: 'float32' });
  if (format === 'gtx') return encodeGtx(geoid);
  // To PROJ every value is a node.
  const nodes = new Field(new Grid({ ...grid.geometry, registration: 'node' }), values, metadata);
  const file = { ...toAttributes(metadata), TYPE: 'VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL' };
  return encodeGeoTiff([nodes], { file, bands: [{ DESCRIPTION: 'geoid_undulation', UNITTYPE: 'metre' }] }, width);
}
