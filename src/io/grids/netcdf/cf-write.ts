// Fields as a dataset of the CF conventions 1.8.
import type { Metadata } from '../../../core/metadata.js';
import { type Attributes, standardEllipsoid, toAttributes } from '../attributes.js';
import { checkRectangular, type Layers, plainNames } from '../grid-data.js';
import type { NewDataset, NewVariable } from './dataset.js';

const RESERVED = ['lat', 'lon', 'time', 'lat_bnds', 'lon_bnds', 'time_bnds', 'bnds', 'crs'];
const WGS84_WKT =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
  'UNIT["degree",0.0174532925199433],AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]';

/** Each layer is a variable over (time,) lat and lon, with its metadata as attributes. */
export function toDataset({ grid, layers, dates, spans }: Layers, bytesPerValue: 4 | 8): NewDataset {
  checkRectangular(grid, 'NetCDF');
  const dimensions = new Map<string, number>();
  const variables: NewVariable[] = [];
  const add = (name: string, along: string[], values: ArrayLike<number>, attributes: Attributes = {}): void => {
    variables.push({ name, dimensions: along, attributes, bytesPerValue: 8, parts: [Float64Array.from(values)] });
  };
  const addAxis = (name: string, values: ArrayLike<number>, attributes: Attributes, edges?: number[]): void => {
    dimensions.set(name, values.length);
    add(name, [name], values, edges ? { ...attributes, bounds: `${name}_bnds` } : attributes);
    if (!edges) return;
    dimensions.set('bnds', 2);
    add(`${name}_bnds`, [name, 'bnds'], edges);
  };

  if (dates) {
    const seconds = (date: Date): number => date.getTime() / 1000;
    const scale = { units: 'seconds since 1970-01-01 00:00:00', calendar: 'proleptic_gregorian' };
    const edges = spans?.flatMap(({ start, end }) => [seconds(start), seconds(end)]);
    addAxis('time', dates.map(seconds), { standard_name: 'time', axis: 'T', ...scale }, edges);
  }
  const { registration, latitudeRange, longitudeStep, rowOrder } = grid.geometry;
  const edgesOf = (centers: Float64Array, step: number): number[] | undefined =>
    registration === 'cell' ? [...centers].flatMap((center) => [center - step / 2, center + step / 2]) : undefined;
  const rowStep = (latitudeRange?.step ?? 0) * (rowOrder === 'south-first' ? 1 : -1);
  const { latitudes, longitudes } = grid;
  addAxis(
    'lat',
    latitudes,
    { standard_name: 'latitude', units: 'degrees_north', axis: 'Y' },
    edgesOf(latitudes, rowStep),
  );
  addAxis(
    'lon',
    longitudes,
    { standard_name: 'longitude', units: 'degrees_east', axis: 'X' },
    edgesOf(longitudes, longitudeStep),
  );

  const mappings = layers.map(({ metadata }) => JSON.stringify(gridMapping(metadata)));
  const mapping = gridMapping(layers[0].metadata);
  if (mapping) add('crs', [], [0], mapping);
  for (const [index, name] of plainNames(layers, RESERVED).entries()) {
    const { fields, metadata, isSeries } = layers[index];
    const { unit, ...rest } = metadata;
    const attributes = toAttributes({
      longName: [metadata.quantity, metadata.component].filter(Boolean).join(', ') || undefined,
      units: unit,
      gridMapping: mapping && mappings[index] === mappings[0] ? 'crs' : undefined,
      ...rest,
    });
    variables.push({
      name,
      dimensions: isSeries ? ['time', 'lat', 'lon'] : ['lat', 'lon'],
      attributes: { _FillValue: Number.NaN, ...attributes },
      bytesPerValue,
      parts: fields.map(({ values }) => values),
    });
  }
  return { dimensions, variables, attributes: { Conventions: 'CF-1.8', source: 'Tesseral' } };
}

function gridMapping({ ellipsoid, radius }: Metadata): Attributes | undefined {
  const grid_mapping_name = 'latitude_longitude';
  const sphereRadius = radius ?? (ellipsoid?.flattening === 0 ? ellipsoid.semiMajorAxis : undefined);
  if (sphereRadius !== undefined) return { grid_mapping_name, earth_radius: sphereRadius };
  if (!ellipsoid) return undefined;
  return {
    grid_mapping_name,
    semi_major_axis: ellipsoid.semiMajorAxis,
    inverse_flattening: 1 / ellipsoid.flattening,
    ...(standardEllipsoid(ellipsoid) === 'WGS84' && { crs_wkt: WGS84_WKT }),
  };
}
