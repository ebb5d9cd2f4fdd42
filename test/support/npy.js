import { encodeNpyHeader } from '../../src/io/npy.js';

/** The bytes of a .npy file of a Float64Array. */
export const encodeNpy = (values, shape) =>
  Buffer.concat([encodeNpyHeader('<f8', shape), new Uint8Array(values.buffer)]);
