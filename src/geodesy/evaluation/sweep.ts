// Quantities at many sites: the kernels sum every series there, and then the formulas run row by row.
import { allocateValues } from '../../core/buffers.js';
import type { EllipsoidShape } from '../../core/grids/parallels.js';
import { inSlices } from '../../engine/breathe.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import { Place } from '../place.js';
import type { Definition } from '../quantities/quantity.js';
import { widthOf } from './calculation.js';
import { alongRows } from './rows.js';
import { forEachRow, SITES_PER_SLICE, type Sites } from './sites.js';
import { type BuiltSeries, countSums } from './sources.js';

/** The arrays of results of each definition. `series` were built from all their needs, in that sequence. */
export async function sweep(
  definitions: readonly Definition[],
  series: BuiltSeries,
  sites: Sites,
  shape: EllipsoidShape,
  run: RunOptions,
): Promise<Float64Array[][]> {
  const place = new Place(shape);
  const distinct = await sumSeries(series, sites, place, run);
  const { columns, longitudes } = sites;
  const [cosines, sines] = [0, 1].map(() => new Float64Array(longitudes.length));
  await inSlices(longitudes.length, SITES_PER_SLICE, run.signal, (first, end) => {
    for (let index = first; index < end; index++) {
      place.setLongitude(longitudes[index]);
      cosines[index] = place.cosLongitude;
      sines[index] = place.sinLongitude;
    }
  });

  const unread = series.indices.map((index) => distinct[index]);
  const tables = definitions.map((definition) => {
    const inputs = unread.splice(0, countSums(definition.needs));
    // Results take the memory of sums that nothing reads later.
    const outputs = Array.from({ length: widthOf(definition) }, (_, index) => {
      const input = inputs[index];
      const isFree = input && inputs.lastIndexOf(input) === index && !unread.includes(input);
      return isFree ? input : allocateValues(distinct[0].length);
    });
    return { inputs, outputs, columns, cosines, sines };
  });
  const formulas = definitions.map((definition, index) => alongRows(definition, tables[index]));
  await forEachRow(sites, place, run.signal, (row) => {
    for (const formula of formulas) formula(place, row * columns);
  });
  return tables.map(({ outputs }) => outputs);
}

async function sumSeries(
  { groups }: BuiltSeries,
  sites: Sites,
  place: Place,
  run: RunOptions,
): Promise<Float64Array[]> {
  const [cosine, sine, radii] = [0, 1, 2].map(() => new Float64Array(sites.rows));
  await forEachRow(sites, place, run.signal, (row) => {
    cosine[row] = place.sinGeocentric;
    sine[row] = place.cosGeocentric;
    radii[row] = place.radius;
  });
  const sums: Float64Array[] = [];
  for (const [index, { sets, radius }] of groups.entries()) {
    const radiusRatio = radius === undefined ? undefined : radii.map((own) => radius / own);
    const { height } = sites;
    const surface = height === undefined ? undefined : { ellipsoid: place.shape, height, referenceRadius: radius ?? 1 };
    sums.push(...(await sites.sum(sets, { cosine, sine, radiusRatio }, partOf(run, index, groups.length), surface)));
  }
  return sums;
}
