// One quantity's formula along a row of sites.
import type { Place } from '../place.js';
import { asItIs, type Definition } from '../quantities/quantity.js';

/** The arrays of all sites. A site's sums are read before its results are written, so the two may share memory. */
export interface Table {
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  readonly columns: number;
  /** Of the longitudes. Site number i has number i modulo their count. */
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
}

/** Writes the results of the row that begins at site `start`, and on whose parallel `place` lies. */
export type RowFormula = (place: Place, start: number) => void;

/** In shorter rows, reading an affine map off the formula would take longer than it saves. */
const LONG_ROW = 16;

/** A sum so large that the constant of an affine map is lost beside it. */
const PROBE = 2 ** 200;

export function alongRows(definition: Definition, table: Table): RowFormula {
  if (!(definition.isAffine || definition.formula === asItIs) || table.columns < LONG_ROW)
    return siteBySite(definition, table);
  const { inputs, outputs } = table;
  const sums = new Float64Array(inputs.length);
  const constants = new Float64Array(outputs.length);
  const images = inputs.map(() => new Float64Array(outputs.length));
  const apply = outputs.length === 1 ? mapScalars : mapVectors;
  return (place, start) => {
    place.setLongitude(0);
    definition.formula(place, sums.fill(0), constants);
    images.forEach((image, input) => {
      sums.fill(0)[input] = PROBE;
      definition.formula(place, sums, image);
      for (let output = 0; output < image.length; output++) image[output] = (image[output] - constants[output]) / PROBE;
    });
    apply(table, start, images, constants);
  };
}

function siteBySite({ formula }: Definition, table: Table): RowFormula {
  const sums = new Float64Array(table.inputs.length);
  const results = new Float64Array(table.outputs.length);
  return (place, start) => {
    const { inputs, outputs, columns, cosines, sines } = table;
    for (let site = start, column = start % cosines.length; site < start + columns; site++, column++) {
      place.cosLongitude = cosines[column];
      place.sinLongitude = sines[column];
      for (let index = 0; index < inputs.length; index++) sums[index] = inputs[index][site];
      formula(place, sums, results);
      for (let index = 0; index < outputs.length; index++) outputs[index][site] = results[index];
    }
  };
}

function mapScalars(
  { inputs, outputs, columns }: Table,
  start: number,
  images: Float64Array[],
  [constant]: Float64Array,
): void {
  const [output] = outputs;
  const end = start + columns;
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index];
    const factor = images[index][0];
    if (index > 0) for (let site = start; site < end; site++) output[site] += factor * input[site];
    else if (factor !== 1 || constant !== 0 || input !== output) {
      for (let site = start; site < end; site++) output[site] = factor * input[site] + constant;
    }
  }
}

function mapVectors(table: Table, start: number, images: Float64Array[], [a0, b0, c0]: Float64Array): void {
  const { columns, cosines, sines } = table;
  const [xs, ys, zs] = table.inputs;
  const [first, second, third] = table.outputs;
  const [[ax, bx, cx], [ay, by, cy], [az, bz, cz]] = images;
  for (let column = 0, site = start; column < columns; column++, site++) {
    const outward = cosines[column] * xs[site] + sines[column] * ys[site];
    const east = cosines[column] * ys[site] - sines[column] * xs[site];
    const polar = zs[site];
    first[site] = ax * outward + ay * east + az * polar + a0;
    second[site] = bx * outward + by * east + bz * polar + b0;
    third[site] = cx * outward + cy * east + cz * polar + c0;
  }
}
