// What `read` gives for each kind of file, without the wrapping.
import { read } from '../../src/io/index.js';

export const readGravityModel = async (source, options) =>
  (await read(source, { ...options, kind: 'gravity-model' })).model;
export const readGrid = (source, options) => read(source, { ...options, kind: 'grid' });
export const readLowDegreeTable = async (source, options) =>
  (await read(source, { ...options, kind: 'low-degrees' })).table;
export const readSinex = async (source, options) => (await read(source, { ...options, kind: 'matrix' })).matrix;
