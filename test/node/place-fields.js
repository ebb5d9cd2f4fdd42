// Fields whose values tell where they belong.
import { Field } from '../../src/core/field.js';

export const placeValue = (lat, lon) => 1000 * lat + lon;

/** `place`, and `north`: the latitude, with no data on the equator. */
export async function placeFields(grid) {
  const { lat, lon } = grid.nodes();
  const place = lat.map((latitude, node) => placeValue(latitude, lon[node]));
  const north = lat.map((latitude) => latitude || Number.NaN);
  return { place: new Field(grid, place, { unit: 'm' }), north: new Field(grid, north, { unit: 'degree' }) };
}
