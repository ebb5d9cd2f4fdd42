import type { RealArray } from '../../core/buffers.js';
import { checkChoice, checkInstance, checkObject, checkPositive } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { Field, upright } from '../../core/field.js';
import type { Metadata } from '../../core/metadata.js';
import { escapeXml } from '../../core/xml.js';
import { geoKeyTags } from './geotiff-keys.js';
import { encodeTiff } from './tiff.js';

/** How `writeGeoTiff` stores a field. */
export interface GeoTiffOptions {
  /** `float64` (default) loses nothing; `float32` halves the file and keeps seven digits. */
  readonly dataType?: 'float64' | 'float32';
  /** The radius in metres of the sphere for a field that names no ellipsoid. Default: the Earth's mean radius. */
  readonly sphereRadius?: number;
}

const TAG = { pixelScale: 33550, tiepoint: 33922, gdalMetadata: 42112, gdalNoData: 42113 } as const;
const MEAN_EARTH_RADIUS = 6371008.7714;

/**
 * The bytes of a GeoTIFF in longitude and latitude on the field's ellipsoid. Nodes are stored as PixelIsPoint and
 * cells as PixelIsArea; the unit and all other metadata are stored where GDAL reads them. NaN means no data.
 */
export async function writeGeoTiff(
  field: Field<RealArray>,
  options: GeoTiffOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkInstance('field', field, Field);
  checkObject('The options', options);
  const { dataType = 'float64', sphereRadius = MEAN_EARTH_RADIUS } = options;
  checkChoice('dataType', dataType, ['float64', 'float32']);
  checkPositive('sphereRadius', sphereRadius);
  const { grid, values, metadata } = upright(field, 'A GeoTIFF');
  const { registration, west, longitudeStep, latitudeRange } = grid.geometry;
  if (!latitudeRange) {
    throw new TesseralError(
      'grid-unsuitable',
      'A GeoTIFF needs equally spaced rows, and those of a Gauss grid are not. Compute the field on a regularGrid.',
    );
  }
  if (dataType === 'float32') checkFloat32Range(values);

  const ellipsoid = metadata.ellipsoid ?? { name: 'Sphere', semimajorAxis: sphereRadius, flattening: 0 };
  // Raster position (0, 0) is the first node under PixelIsPoint, and the first cell's outer corner under PixelIsArea.
  const outset = registration === 'cell' ? 0.5 : 0;
  const origin = [west - outset * longitudeStep, latitudeRange.north + outset * latitudeRange.step];
  const tags = geoKeyTags(ellipsoid, registration)
    .set(TAG.pixelScale, Float64Array.of(longitudeStep, latitudeRange.step, 0))
    .set(TAG.tiepoint, Float64Array.of(0, 0, 0, ...origin, 0))
    .set(TAG.gdalMetadata, gdalMetadata(metadata));
  if (values.includes(Number.NaN)) tags.set(TAG.gdalNoData, 'nan');
  const bytesPerSample = dataType === 'float32' ? 4 : 8;
  return encodeTiff({ rows: grid.rows, columns: grid.columns, values, bytesPerSample }, tags);
}

function checkFloat32Range(values: Float64Array): void {
  const index = values.findIndex((value) => Number.isFinite(value) && !Number.isFinite(Math.fround(value)));
  if (index < 0) return;
  throw new TesseralError(
    'not-representable',
    `The value ${values[index]} at index ${index} is too large for float32. Use the data type float64.`,
  );
}

function gdalMetadata(metadata: Metadata): string {
  // GDAL unescapes a value once in parsing the XML, and then once more.
  const item = (name: string, value: string, attributes = ''): string =>
    `<Item name="${escapeXml(name)}"${attributes}>${escapeXml(escapeXml(value))}</Item>`;
  const items = flatten(metadata).map(([name, value]) => item(name, value));
  if (metadata.unit) items.push(item('UNITTYPE', metadata.unit, ' sample="0" role="unittype"'));
  if (metadata.quantity) items.push(item('DESCRIPTION', metadata.quantity, ' sample="0" role="description"'));
  return `<GDALMetadata>${items.join('')}</GDALMetadata>`;
}

/** Nested records as pairs with snake-case names, such as `ellipsoid_semimajor_axis`. */
function flatten(record: object, prefix = ''): [string, string][] {
  return Object.entries(record).flatMap(([key, value]): [string, string][] => {
    const name = prefix + key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    if (value === undefined || value === null) return [];
    return typeof value === 'object' ? flatten(value, `${name}_`) : [[name, String(value)]];
  });
}
