// Fields whose values tell where they belong, and every way to write them.
import { Field } from '../../../src/core/field.js';
import { FieldSeries } from '../../../src/core/field-series.js';
import * as io from '../../../src/io/grids/index.js';

export const WGS84 = { name: 'WGS84', semiMajorAxis: 6378137, flattening: 1 / 298.257223563 };

/** 1000 · latitude + longitude + `offset`. */
export function placeField(grid, metadata, offset = 0) {
  const { lat, lon } = grid.nodes();
  return new Field(
    grid,
    lat.map((latitude, node) => 1000 * latitude + lon[node] + offset),
    metadata,
  );
}

/** The largest difference from `placeField`, at the field's own coordinates. */
export function misplacement({ grid, values }, offset = 0) {
  const expected = placeField(grid, {}, offset).values;
  return values.reduce((worst, value, node) => Math.max(worst, Math.abs(value - expected[node])), 0);
}

export const MONTHS = [
  { date: '2002-04-16T12:00:00.500Z', start: '2002-04-01', end: '2002-05-01' },
  { date: '2002-05-16', start: '2002-05-01', end: '2002-06-01' },
  { date: '2019-12-16', start: '2019-12-01', end: '2020-01-01' },
];

/** Field number n is offset by n/4. */
export function placeSeries(grid, metadata) {
  const fields = MONTHS.map((_, time) => placeField(grid, metadata, time / 4));
  return new FieldSeries(
    fields,
    MONTHS.map(({ date }) => date),
    { spans: MONTHS },
  );
}

const text = (pieces) => Buffer.from([...pieces].join(''));

export const WRITERS = {
  geotiff: (data, options) => io.writeGeoTiff(data, options),
  netcdf: (data, options) => io.writeNetCdf(data, options),
  netcdf4: (data, options) => io.writeNetCdf(data, { ...options, format: 'netcdf4' }),
  npz: (data, options) => io.writeGridNpz(data, options),
  npy: (data, options) => io.writeGridNpy(data, options),
  gdf: async (data) => text(io.writeGdf(data)),
  csv: async (data) => text(io.writeGridTable(data)),
  xyz: async (data) => text(io.writeGridTable(data, { format: 'xyz' })),
  gtx: (data) => io.writeProjGrid(data, { format: 'gtx' }),
};

export const GDF = `           modelname     egm96
     max_used_degree           360
         tide_system     tide_free
          functional     gravity_ell   (centrifugal term included)
          refsysname     WGS84
        radiusrefpot     6378137.000 m
          flatrefpot      3.352810664747480E-03   (1/298.25722356300)
number_of_gridpoints             4
            gapvalue      999.0000
         grid_format     long_lat_value

  longitude latitude gravity_ell
   [deg.] [deg.] [mgal]
end_of_head =====
    0.0  45.0  1.000
  180.0  45.0  2.000
    0.0 -45.0  3.000
  180.0 -45.0  4.500
`;
