import type { Terms } from '../covariance/block-matrix.js';
import { type Matrix, matrixOf } from '../linalg/matrix.js';
import type { InclinationFunctions } from '../observation/inclination-functions.js';
import type { Lines, Sensor } from '../observation/sensor.js';

/** The observation equations of a block. */
export interface DesignBlock {
  /** Rising. Each has two equations: of its cosine amplitude, and of its sine amplitude. */
  readonly harmonics: Float64Array;
  /** A row for each term and a column for each equation: the transpose of the design matrix. */
  readonly partials: Matrix;
}

/** The equations of `terms`, each multiplied by `weightOf` its harmonic. */
export function designBlock(
  sensor: Sensor,
  { lmax, byDegree }: InclinationFunctions,
  { degrees, orders }: Terms,
  weightOf: (harmonic: number) => number,
): DesignBlock {
  const lines = new Map<number, Lines>();
  const reached = new Set<number>();
  // Degrees rise within an order, so the two at the end of its terms reach all of its lines.
  degrees.forEach((degree, row) => {
    if (orders[row + 2] === orders[row]) return;
    const order = Math.abs(orders[row]);
    const own = lines.get(order) ?? sensor.linesOf(order, lmax);
    lines.set(order, own);
    for (let k = sensor.offset - degree; k <= degree; k += 2) reached.add(Math.abs(own.harmonics[lmax + k]));
  });
  const harmonics = Float64Array.from(reached)
    .filter((harmonic) => !sensor.drops(harmonic))
    .sort();
  const weights = harmonics.map(weightOf);
  const ranks = new Map(Array.from(harmonics, (harmonic, rank) => [harmonic, rank]));
  const partials = matrixOf(degrees.length, 2 * harmonics.length);

  for (let first = 0, end = 0; first < degrees.length; first = end) {
    while (end < degrees.length && orders[end] === orders[first]) end++;
    const order = Math.abs(orders[first]);
    const own = lines.get(order) as Lines;
    const targets = targetsOf(own, orders[first] < 0, ranks, weights);
    for (let row = first; row < end; row++) {
      const degree = degrees[row];
      const functions = byDegree[degree].subarray(order * (2 * degree + 1));
      const output = partials.values.subarray(row * partials.stride);
      addTerm(degree, sensor.offset, sensor.attenuation(degree), functions, own, targets, output);
    }
  }
  return { harmonics, partials };
}

/** For each line: its first equation, or −1, and its factors in that and the next. */
interface Targets {
  readonly columns: Int32Array;
  readonly cosine: Float64Array;
  readonly sine: Float64Array;
}

/** With Z = w (C − iS), the cosine amplitude is Re Z, and the sine amplitude is −Im Z at a positive frequency. */
function targetsOf(lines: Lines, isSine: boolean, ranks: ReadonlyMap<number, number>, weights: Float64Array): Targets {
  const { harmonics, real, imaginary } = lines;
  const columns = new Int32Array(harmonics.length).fill(-1);
  const [cosine, sine] = [new Float64Array(harmonics.length), new Float64Array(harmonics.length)];
  for (let line = 0; line < harmonics.length; line++) {
    const rank = ranks.get(Math.abs(harmonics[line]));
    if (rank === undefined) continue;
    columns[line] = 2 * rank;
    cosine[line] = weights[rank] * (isSine ? imaginary[line] : real[line]);
    sine[line] = weights[rank] * Math.sign(harmonics[line]) * (isSine ? real[line] : -imaginary[line]);
  }
  return { columns, cosine, sine };
}

function addTerm(
  degree: number,
  offset: number,
  scale: number,
  functions: Float64Array,
  { constant, perDegree }: Lines,
  { columns, cosine, sine }: Targets,
  output: Float64Array,
): void {
  const lowest = (columns.length >> 1) - degree;
  for (let index = offset; index <= 2 * degree; index += 2) {
    const line = lowest + index;
    const column = columns[line];
    if (column < 0) continue;
    const transfer = scale * (constant[line] + perDegree[line] * (degree + 1)) * functions[index];
    output[column] += transfer * cosine[line];
    output[column + 1] += transfer * sine[line];
  }
}
