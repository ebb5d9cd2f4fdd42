// A world whose water storage is known: patches with seasons and trends of their own, and a basin among them.

import {
  analyzeLoads,
  basinMask,
  basinMean,
  basinSeries,
  convertSeries,
  gaussianFilter,
  removeMean,
} from '../../src/grace/index.js';
import { Field, FieldSeries, regularGrid } from '../../src/index.js';
import { box, month, polygon, radians, sequence } from './samples.js';

/** Latitude, longitude and width in degrees; amplitude in metres; phase in radians; trend in metres a year. */
const PATCHES = [
  [-4, 299, 9, 0.25, 0, 0.01],
  [1, 304, 4, 0.15, 0.5, -0.02],
  [14, 295, 6, 0.2, 2.6, 0],
  [-22, 303, 7, 0.12, -0.9, 0.015],
  [-6, 318, 5, 0.15, 0.6, -0.01],
];

export const BASIN = polygon([
  [-73, -12],
  [-58, -16],
  [-49, -8],
  [-51, 4],
  [-64, 7],
  [-74, 1],
]);
export const LAND = polygon(box(-95, -25, -45, 35));

/**
 * Storage about its mean. `flaw` makes it a model of that: weaker, late, and uneven from patch to patch. With `isQuiet`
 * the basin holds a uniform hundredth of the first patch, and the others lie outside it only.
 */
function storage({ months, step, flaw = 0, isQuiet = false }) {
  const grid = regularGrid({ step, registration: 'cell' });
  const { lat, lon } = grid.nodes();
  const shapes = PATCHES.map(([north, east, width]) =>
    lat.map((latitude, cell) => {
      const distance = Math.hypot(latitude - north, (lon[cell] - east) * Math.cos(radians(north)));
      return Math.exp(-0.5 * (distance / width) ** 2);
    }),
  );
  if (isQuiet) {
    const inside = basinMask(BASIN, grid).values;
    for (const [patch, shape] of shapes.entries()) {
      shapes[patch] = inside.map((cover, cell) => (patch === 0 ? cover / 100 : (1 - cover) * shape[cell]));
    }
  }
  const fields = sequence(months, (index) => {
    const year = (index - (months - 1) / 2) / 12;
    const values = new Float64Array(grid.size);
    for (const [patch, [, , , amplitude, phase, trend]] of PATCHES.entries()) {
      const size = amplitude * (1 - flaw * (patch % 2 ? 1.5 : 0.7));
      const level = size * Math.cos(2 * Math.PI * year - phase - flaw) + (1 - 2 * flaw) * trend * year;
      for (let cell = 0; cell < values.length; cell++) values[cell] += level * shapes[patch][cell];
    }
    return new Field(grid, values, { unit: 'm' });
  });
  const spans = sequence(months, month);
  return new FieldSeries(
    fields,
    spans.map(({ start }) => start),
    { spans },
  );
}

/** The Stokes coefficients of the truth, a flawed model of it, and the error of a basin series in metres. */
export async function closedLoop({ lmax, ...world }) {
  const { months } = world;
  const truth = storage(world);
  const series = removeMean(await convertSeries(await analyzeLoads(truth, { lmax }), 'stokes'));
  const means = basinMean(truth, BASIN);
  const level = means.reduce((sum, value) => sum + value) / months;
  const rms = (values) =>
    Math.sqrt(values.reduce((sum, value, index) => sum + (value - means[index] + level) ** 2, 0) / months);
  return {
    truth,
    series,
    model: storage({ ...world, flaw: 0.2 }),
    signal: rms(means.map(() => 0)),
    error: async (options) => rms((await basinSeries(series, BASIN, options)).values),
  };
}

/** The series with each field changed. */
export const remake = ({ fields, dates, spans }, change) => new FieldSeries(fields.map(change), dates, { spans });

/** The setting in which the leakage corrections are compared. */
export const filter = gaussianFilter(6e5);
export const lmax = 40;
export const standardLoop = () => closedLoop({ months: 24, step: 2, lmax });
export const valuesOf = async (series, leakage, given = filter) =>
  (await basinSeries(series, BASIN, { filter: given, leakage })).values;
