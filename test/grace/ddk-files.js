// Small files in the two formats of the DDK data, laid out as their descriptions say.
import { zipSync } from 'fflate';
import { randomSource } from '../support/samples.js';
import { sequence } from './samples.js';

const latin = (text) => Buffer.from(text, 'latin1');
const integers = (values) => Buffer.from(Int32Array.from(values).buffer);
const reals = (values) => Buffer.from(Float64Array.from(values).buffer);

/** Positive definite blocks of GRACE's size, as rows, over the degrees from the order on. */
export function normalBlocks(lmax) {
  const random = randomSource(5);
  return sequence(2 * lmax + 1, (block) => {
    const order = (block + 1) >> 1;
    const design = sequence(lmax + 1 - order, (row) => sequence(12, () => (row + order < 2 ? 0 : 1e7 * random())));
    return design.map((a) => design.map((b) => a.reduce((sum, value, index) => sum + value * b[index], 0)));
  });
}

/** As NumPy pickles an array of arrays, in l3py's wheel. */
export function wheelOf(blocks) {
  const header = `{'descr': '|O', 'fortran_order': False, 'shape': (${blocks.length},), }`.padEnd(117);
  const arrays = blocks.flatMap((rows) => [
    latin('(h\x00K.B'),
    integers([8 * rows.length ** 2]),
    reals(rows.flat()),
    latin('q.tb'),
  ]);
  const pickle = [
    latin('\x80\x03cnumpy.core.multiarray\n_reconstruct\nq\x00C\x01bX\x02\0\0\0B.'),
    ...arrays,
    latin('.'),
  ];
  const npz = zipSync({ 'arr_0.npy': Buffer.concat([latin(`\x93NUMPY\x01\0v\0${header}\n`), ...pickle]) });
  return { npz, wheel: zipSync({ 'l3py/filter.py': latin('pass'), 'l3py/data/ddk_normals.npz': npz }) };
}

/** A published matrix, from blocks given as rows over the degrees from max(2, order) on. */
export function matrixFileOf(blocks, strength) {
  const ends = blocks.map((_, index) => blocks.slice(0, index + 1).reduce((sum, rows) => sum + rows.length, 0));
  const values = blocks.flatMap((rows) => rows.flatMap((_, column) => rows.map((row) => row[column])));
  const names = (...words) => latin(words.map((word) => word.padEnd(24)).join(''));
  const rowCount = ends.at(-1);
  return Buffer.concat([
    latin('BINV2.1 BDFULLV0Anisotropic filter matrix'.padEnd(96)),
    integers([1, 2, rowCount, rowCount, values.length, 1, blocks.length]),
    names('Lmax'),
    integers([blocks.length >> 1]),
    names('Plaw_power:', 'Plaw_scale:'),
    reals([4, strength]),
    names(...sequence(rowCount, () => 'GCN')),
    integers(ends),
    reals(values),
  ]);
}
