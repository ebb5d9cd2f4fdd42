import { allocateValues } from '../../core/buffers.js';
import { checkFinite, checkValues, show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { checkDegree, checkOutputSize } from '../../core/limits.js';
import type { CallJob } from '../../engine/calls.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { execute } from '../routes/execute.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';

const VALUES_PER_CALL = 2 ** 18;
const MILLISECONDS_PER_VALUE = 2e-5;

/** A real square matrix whose rows and columns are the orders −l … l of one degree. */
export class WignerMatrix {
  readonly degree: number;
  /** Row by row, each from order −l up. */
  readonly values: Float64Array;

  /** Wraps `values`, (2l+1)² numbers, without copying them. */
  constructor(degree: number, values: Float64Array) {
    checkDegree('degree', degree);
    checkValues('values', values, (2 * degree + 1) ** 2, `degree ${degree}`);
    this.degree = degree;
    this.values = values;
  }

  /** The element in the row of order m′ and the column of order m. */
  get(row: number, column: number): number {
    const { degree } = this;
    if (Number.isInteger(row) && Number.isInteger(column) && Math.max(Math.abs(row), Math.abs(column)) <= degree) {
      return this.values[(row + degree) * (2 * degree + 1) + column + degree];
    }
    throw new TesseralError(
      'invalid-argument',
      `There is no element in row ${show(row)} and column ${show(column)}: orders run from ${-degree} to ${degree}.`,
    );
  }
}

/** Wigner's real matrix d^l_m′m(β) = ⟨l m′| exp(−iβ J_y) |l m⟩, with β in degrees. So d¹₁₀ = −sin β / √2. */
export async function wignerSmallD(degree: number, beta: number, options: RunOptions = {}): Promise<WignerMatrix> {
  checkTransformOptions('wignerSmallD', options, OPTIONS.run);
  checkDegree('degree', degree);
  checkFinite('beta', beta);
  checkRunOptions(options);
  const size = 2 * degree + 1;
  checkOutputSize(size * size, options.maxOutputBytes);
  const values = allocateValues(size * size);
  const rowsPerCall = Math.ceil(VALUES_PER_CALL / size);
  const calls = Array.from({ length: Math.ceil((degree + 1) / rowsPerCall) }, (_, index) => {
    const first = index * rowsPerCall;
    const end = Math.min(first + rowsPerCall, degree + 1);
    return { first, end, length: (end - first) * size };
  });
  const job: CallJob = {
    kind: 'calls',
    costs: calls.map(({ length }) => length * MILLISECONDS_PER_VALUE),
    prepare(index) {
      const { first, end, length } = calls[index];
      return { name: 'wigner_rows', arguments: [degree, beta, first, end, { output: length }] };
    },
    finish(index, [rows]) {
      const start = (degree + calls[index].first) * size;
      mirror(rows, start, values);
      values.set(rows, start);
    },
  };
  await execute([job], options);
  return new WignerMatrix(degree, values);
}

/** d_−m′,−m = (−1)^(m′−m) d_m′m. The side is odd, so m′ − m has the parity of the flat index. */
function mirror(rows: Float64Array, start: number, values: Float64Array): void {
  const last = values.length - 1 - start;
  for (let index = 0; index < rows.length; index++) {
    values[last - index] = (start + index) % 2 === 0 ? rows[index] : 0 - rows[index];
  }
}
