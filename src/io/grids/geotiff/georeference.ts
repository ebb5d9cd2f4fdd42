// Where the pixels of a GeoTIFF lie.

import type { GeoTIFFImage } from 'geotiff';
import { TesseralError } from '../../../core/errors.js';
import { MAX_GRID_SIDE } from '../../../core/limits.js';
import { type Arrangement, arrangementOf } from '../arrange.js';
import { type Attributes, EARTH_SEMI_MAJOR_AXIS, ellipsoidAttributes, INVERSE_FLATTENING } from '../attributes.js';
import { MODEL_GEOGRAPHIC } from './keys.js';

const PIXEL_IS_POINT = 2;
const EPSG = { wgs84: [4326, 4979], degree: [9102, 9122], greenwich: 8901 };

function unsuitable(cause: string): TesseralError {
  const advice = 'Resample it to longitude and latitude: gdalwarp -t_srs EPSG:4326.';
  return new TesseralError('grid-unsuitable', `The GeoTIFF ${cause}. ${advice}`);
}

/** The grid and the ellipsoid of an image in degrees of longitude and latitude. */
export async function georeferenceOf(
  image: GeoTIFFImage,
  notes: string[],
): Promise<{ arrangement: Arrangement; ellipsoid: Attributes }> {
  const keys = image.getGeoKeys() ?? {};
  if (keys.ProjectedCSTypeGeoKey !== undefined || (keys.GTModelTypeGeoKey ?? MODEL_GEOGRAPHIC) !== MODEL_GEOGRAPHIC) {
    throw unsuitable('is in a projection');
  }
  if (!EPSG.degree.includes(keys.GeogAngularUnitsGeoKey ?? EPSG.degree[0])) throw unsuitable('is not in degrees');
  if (Number(keys.GeogPrimeMeridianLongGeoKey ?? 0) !== 0) throw unsuitable('has its own prime meridian');
  if (keys.GTModelTypeGeoKey === undefined)
    notes.push('The TIFF names no coordinate system, and is taken to be in degrees.');

  const [west, columnStep, north, rowStep] = await transformOf(image);
  const [rows, columns] = [image.getHeight(), image.getWidth()];
  if (Math.max(rows, columns) > MAX_GRID_SIDE) {
    throw new TesseralError('limit-exceeded', `The grid has more than ${MAX_GRID_SIDE} rows or columns.`);
  }
  const areCells = keys.GTRasterTypeGeoKey !== PIXEL_IS_POINT;
  const axis = (length: number, origin: number, step: number): Float64Array =>
    Float64Array.from({ length }, (_, index) => origin + (index + (areCells ? 0.5 : 0)) * step);
  const arrangement = arrangementOf(axis(rows, north, rowStep), axis(columns, west, columnStep), areCells);

  if (EPSG.wgs84.includes(keys.GeographicTypeGeoKey)) {
    return { arrangement, ellipsoid: ellipsoidAttributes(EARTH_SEMI_MAJOR_AXIS, INVERSE_FLATTENING.WGS84) };
  }
  const [major, minor] = [Number(keys.GeogSemiMajorAxisGeoKey), Number(keys.GeogSemiMinorAxisGeoKey)];
  const inverseFlattening = Number(keys.GeogInvFlatteningGeoKey ?? major / (major - minor));
  return { arrangement, ellipsoid: ellipsoidAttributes(major, inverseFlattening) };
}

/** The longitude of raster position 0 and its step, then the same for latitude. */
async function transformOf({ fileDirectory }: GeoTIFFImage): Promise<number[]> {
  const [matrix, tiepoint, scale] = await Promise.all(
    (['ModelTransformation', 'ModelTiepoint', 'ModelPixelScale'] as const).map((tag) => fileDirectory.loadValue(tag)),
  );
  if (tiepoint && scale) {
    // GDAL ignores the sign that the standard gives a meaning, so files of both kinds exist.
    if (scale[1] < 0) throw unsuitable('has a negative scale, which leaves open which way its rows run');
    const [column, row, , longitude, latitude] = tiepoint;
    return [longitude - column * scale[0], scale[0], latitude + row * scale[1], -scale[1]];
  }
  if (matrix) {
    if (matrix[1] !== 0 || matrix[4] !== 0) throw unsuitable('is rotated');
    return [matrix[3], matrix[0], matrix[7], matrix[5]];
  }
  if (tiepoint) throw unsuitable('is placed by control points');
  throw new TesseralError('grid-unsuitable', 'The TIFF has no coordinates. Give it some: gdal_translate -a_ullr.');
}
