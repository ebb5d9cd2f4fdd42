// The coordinate system of a GeoTIFF, as the keys of OGC GeoTIFF 1.1 (19-008r4).
import type { Metadata } from '../../../core/metadata.js';
import { standardEllipsoid } from '../attributes.js';
import type { TagValue } from './tiff.js';

type Ellipsoid = NonNullable<Metadata['ellipsoid']>;

/** A code, a measure, or text. */
type KeyValue = number | { readonly measure: number } | string;

const TAG = { directory: 34735, measures: 34736, text: 34737 } as const;
const KEY = {
  modelType: 1024,
  rasterType: 1025,
  geodeticCrs: 2048,
  citation: 2049,
  datum: 2050,
  primeMeridian: 2051,
  angularUnits: 2054,
  ellipsoid: 2056,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  inverseFlattening: 2059,
} as const;
export const MODEL_GEOGRAPHIC = 2;
const RASTER_TYPE = { cell: 1, node: 2 } as const; // PixelIsArea, PixelIsPoint
const USER_DEFINED = 32767;
const EPSG = { wgs84: 4326, grs80Ellipsoid: 7019, greenwich: 8901, degree: 9102 } as const;

/** The tags that place longitude and latitude on `ellipsoid`. */
export function geoKeyTags(ellipsoid: Ellipsoid, registration: 'node' | 'cell'): Map<number, TagValue> {
  const keys: [number, KeyValue][] = [
    [KEY.modelType, MODEL_GEOGRAPHIC],
    [KEY.rasterType, RASTER_TYPE[registration]],
    [KEY.angularUnits, EPSG.degree],
    ...systemKeys(ellipsoid),
  ];
  const directory = [1, 1, 0, keys.length];
  const measures: number[] = [];
  let text = '';
  for (const [key, value] of keys.sort(([first], [second]) => first - second)) {
    if (typeof value === 'number') {
      directory.push(key, 0, 1, value);
    } else if (typeof value === 'string') {
      directory.push(key, TAG.text, value.length + 1, text.length);
      text += `${value}|`;
    } else {
      directory.push(key, TAG.measures, 1, measures.length);
      measures.push(value.measure);
    }
  }
  const tags = new Map<number, TagValue>([[TAG.directory, Uint16Array.from(directory)]]);
  if (measures.length > 0) tags.set(TAG.measures, Float64Array.from(measures));
  if (text) tags.set(TAG.text, text);
  return tags;
}

/** Only WGS84 implies a datum: GRS80 serves hundreds. */
function systemKeys({ name, semiMajorAxis, flattening }: Ellipsoid): [number, KeyValue][] {
  const standard = standardEllipsoid({ semiMajorAxis, flattening });
  if (standard === 'WGS84') return [[KEY.geodeticCrs, EPSG.wgs84]];
  // GDAL reads names from a citation of this form, which is ASCII and gives | and = a meaning.
  const label = name.replace(/[^ -~]|[|=]/g, '_').slice(0, 80);
  const keys: [number, KeyValue][] = [
    [KEY.geodeticCrs, USER_DEFINED],
    [KEY.citation, `GCS Name = ${label}|Datum = Unknown based on ${label}|Ellipsoid = ${label}|Primem = Greenwich|`],
    [KEY.datum, USER_DEFINED],
    [KEY.primeMeridian, EPSG.greenwich],
    [KEY.ellipsoid, standard === 'GRS80' ? EPSG.grs80Ellipsoid : USER_DEFINED],
    [KEY.semiMajorAxis, { measure: semiMajorAxis }],
  ];
  if (flattening === 0) keys.push([KEY.semiMinorAxis, { measure: semiMajorAxis }]);
  else keys.push([KEY.inverseFlattening, { measure: 1 / flattening }]);
  return keys;
}
