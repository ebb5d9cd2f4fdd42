// The three routes to a quantity, each as a list of rows: one for each position, with an entry for each component.
import { fieldsOnGrid, valuesAtPoints } from '../../src/geodesy/evaluation/solve.js';
import { createEvaluator } from '../../src/index.js';

const toRows = (columns) => Array.from(columns[0], (_, row) => columns.map((column) => column[row]));

export async function byGrid(model, quantities, grid, options) {
  return toRows((await fieldsOnGrid(model, quantities, grid, options)).map(({ values }) => values));
}

export async function byPoints(model, quantities, positions, options) {
  const lists = Object.keys(positions[0]).map((name) => [name, positions.map((position) => position[name])]);
  return toRows(await valuesAtPoints(model, quantities, Object.fromEntries(lists), options));
}

export async function byEvaluator(model, quantities, positions, options) {
  const evaluator = await createEvaluator(model, quantities, options);
  return positions.map((position) => [...evaluator.at(position)]);
}

export function positionsOf(grid, height) {
  const { lat, lon } = grid.nodes();
  return Array.from(lat, (_, node) => ({ lat: lat[node], lon: lon[node], height }));
}

/** The largest difference over the largest expected value. NaN anywhere gives NaN. */
export function relativeError(rows, expected) {
  const [found, wanted] = [rows.flat(), expected.flat()];
  if (found.length !== wanted.length) return Number.NaN;
  return Math.max(...found.map((value, at) => Math.abs(value - wanted[at]))) / Math.max(...wanted.map(Math.abs));
}
