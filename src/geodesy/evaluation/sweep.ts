// Quantities at many sites: the kernels sum every series there, and then the formulas run site by site.
import { allocateValues } from '../../core/buffers.js';
import type { EllipsoidShape } from '../../core/grids/parallels.js';
import { inSlices } from '../../engine/breathe.js';
import { partOf, type RunOptions } from '../../engine/options.js';
import { Place } from '../place.js';
import type { Calculation } from './calculation.js';
import { forEachRow, SITES_PER_SLICE, type Sites } from './sites.js';
import type { BuiltSeries } from './sources.js';

/** An array for each result of a calculation, whose needs `series` were built from. */
export async function sweep(
  calculation: Calculation,
  series: BuiltSeries,
  sites: Sites,
  shape: EllipsoidShape,
  run: RunOptions,
): Promise<Float64Array[]> {
  const place = new Place(shape);
  const distinct = await sumSeries(series, sites, place, run);
  const inputs = series.indices.map((index) => distinct[index]);
  // All sums of a site are read before its results are written, so the results can take their memory.
  const outputs = Array.from(calculation.results, (_, index) => distinct[index] ?? allocateValues(distinct[0].length));

  const { columns, longitudes } = sites;
  const [cosines, sines] = [0, 1].map(() => new Float64Array(longitudes.length));
  await inSlices(longitudes.length, SITES_PER_SLICE, run.signal, (first, end) => {
    for (let index = first; index < end; index++) {
      place.setLongitude(longitudes[index]);
      cosines[index] = place.cosLongitude;
      sines[index] = place.sinLongitude;
    }
  });
  const { sums, results } = calculation;
  await forEachRow(sites, place, run.signal, (row) => {
    const start = row * columns;
    for (let site = start, column = start % cosines.length; site < start + columns; site++, column++) {
      place.cosLongitude = cosines[column];
      place.sinLongitude = sines[column];
      for (let index = 0; index < inputs.length; index++) sums[index] = inputs[index][site];
      calculation.apply(place);
      for (let index = 0; index < outputs.length; index++) outputs[index][site] = results[index];
    }
  });
  return outputs;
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
    sums.push(...(await sites.sum(sets, { cosine, sine, radiusRatio }, partOf(run, index, groups.length))));
  }
  return sums;
}
