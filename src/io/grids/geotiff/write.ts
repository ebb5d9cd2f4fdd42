import type { RealArray } from '../../../core/buffers.js';
import { checkOptionNames, checkPositive } from '../../../core/checks.js';
import { formatDate } from '../../../core/dates.js';
import { TesseralError } from '../../../core/errors.js';
import { type Field, upright } from '../../../core/field.js';
import { commonMetadata } from '../../../core/field-series.js';
import type { Grid } from '../../../core/grid.js';
import type { Metadata } from '../../../core/metadata.js';
import { type Attributes, toAttributes } from '../attributes.js';
import {
  bytesPerValue,
  evenRowsOf,
  type GridData,
  type Layers,
  layersOf,
  type PrecisionOptions,
} from '../grid-data.js';
import { formatGdalMetadata, type GdalMetadata } from './gdal-metadata.js';
import { geoKeyTags } from './keys.js';
import { encodeTiff, type TagValue } from './tiff.js';

/** How `writeGeoTiff` stores fields. */
export interface GeoTiffOptions extends PrecisionOptions {
  /** The radius in metres of the sphere for a field that names none, and no ellipsoid. Default: the Earth's mean. */
  readonly sphereRadius?: number;
}

const TAG = { pixelScale: 33550, tiepoint: 33922, gdalMetadata: 42112, gdalNoData: 42113 } as const;
const MEAN_EARTH_RADIUS = 6371008.7714;
const MAX_BANDS = 2 ** 16 - 1;

/**
 * The bytes of a GeoTIFF in longitude and latitude, with a band for each field and date. Nodes are stored as
 * PixelIsPoint and cells as PixelIsArea; all metadata are stored where GDAL reads them. NaN means no data.
 */
export async function writeGeoTiff(data: GridData, options: GeoTiffOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  checkOptionNames('writeGeoTiff', options, ['precision', 'sphereRadius']);
  const { layers, spans } = layersOf(data);
  const width = bytesPerValue(layers, options);
  const { sphereRadius } = options;
  if (sphereRadius !== undefined) checkPositive('sphereRadius', sphereRadius);
  const fields = layers.flatMap((layer) => layer.fields);
  return encodeGeoTiff(fields, describeBands({ layers, spans }), width, sphereRadius);
}

/** @internal What all bands have in common, and what each has of its own. */
export function describeBands({ layers, spans }: Pick<Layers, 'layers' | 'spans'>): GdalMetadata {
  const file = toAttributes(commonMetadata(layers.flatMap((layer) => layer.fields)));
  const bands = layers.flatMap(({ name, fields, isSeries }) =>
    fields.map(({ metadata }, time): Attributes => {
      const own = Object.entries(toAttributes(metadata)).filter(([key]) => !(key in file));
      const span = isSeries ? spans?.[time] : undefined;
      return {
        DESCRIPTION: name,
        ...(metadata.unit && { UNITTYPE: metadata.unit }),
        ...Object.fromEntries(own),
        ...(isSeries && { time_index: time }),
        ...(span && { span_start: formatDate(span.start), span_end: formatDate(span.end) }),
      };
    }),
  );
  return { file, bands };
}

/** @internal Fields on one grid, in the coordinate system of the first. */
export function encodeGeoTiff(
  fields: readonly Field<RealArray>[],
  items: GdalMetadata,
  bytesPerSample: 4 | 8,
  sphereRadius?: number,
): Uint8Array<ArrayBuffer> {
  if (fields.length > MAX_BANDS) {
    throw new TesseralError('limit-exceeded', `A TIFF holds ${MAX_BANDS} bands, not ${fields.length}. Write NetCDF.`);
  }
  const [{ grid, metadata }] = fields;
  const tags = geoTags(grid, metadata, items, sphereRadius);
  const bands = fields.map((field) => upright(field, 'A GeoTIFF').values);
  if (bands.some((values) => values.includes(Number.NaN))) markNoData(tags);
  return encodeTiff({ rows: grid.rows, columns: grid.columns, bands, bytesPerSample }, tags);
}

/** @internal The tags that say where the pixels lie and what they mean. */
export function geoTags(
  grid: Grid,
  metadata: Metadata,
  items: GdalMetadata,
  sphereRadius = MEAN_EARTH_RADIUS,
): Map<number, TagValue> {
  const { north, step } = evenRowsOf(grid, 'A GeoTIFF');
  const { registration, west, longitudeStep } = grid.geometry;
  const sphere = { name: 'Sphere', semiMajorAxis: metadata.radius ?? sphereRadius, flattening: 0 };
  // Raster position (0, 0) is the first node under PixelIsPoint, and the first cell's outer corner under PixelIsArea.
  const outset = registration === 'cell' ? 0.5 : 0;
  return geoKeyTags((metadata.radius === undefined && metadata.ellipsoid) || sphere, registration)
    .set(TAG.pixelScale, Float64Array.of(longitudeStep, step, 0))
    .set(TAG.tiepoint, Float64Array.of(0, 0, 0, west - outset * longitudeStep, north + outset * step, 0))
    .set(TAG.gdalMetadata, formatGdalMetadata(items));
}

/** @internal Declares that NaN means no data. */
export function markNoData(tags: Map<number, TagValue>): void {
  tags.set(TAG.gdalNoData, 'nan');
}
