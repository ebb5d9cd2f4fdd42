// NetCDF-4, which is HDF5 with dimension scales. h5wasm runs the HDF5 library on files in its own memory.
import type * as H5 from 'h5wasm';
import { messageOf, TesseralError } from '../../../core/errors.js';
import { damagedFile, inLibrary } from '../../whole-file.js';
import type { Attributes } from '../attributes.js';
import { withWidth } from '../grid-data.js';
import {
  type Dataset,
  fromUtf8,
  type NewDataset,
  type NewVariable,
  type StoredArray,
  type Variable,
} from './dataset.js';

type Library = Pick<typeof H5, 'File' | 'Group' | 'Dataset'> & { readonly files: Awaited<typeof H5.ready>['FS'] };

const FORMAT = 'NetCDF-4';
const UTF8 = 1;
const CLASS = { integer: 0, float: 1, text: 3 } as const;
/** How NetCDF marks a dimension without coordinates. */
const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable.';
/** HDF5's own filters: deflate, shuffle, checksum, szip, n-bit and scale-offset. Others are plugins. */
const LAST_BUILT_IN_FILTER = 6;
const MAX_GROUP_DEPTH = 8;
const CHUNK_VALUES = 2 ** 17;

let library: Promise<Library> | undefined;
let filesMade = 0;

function loadLibrary(): Promise<Library> {
  library ??= import('h5wasm').then(async ({ File, Group, Dataset, ready }) => {
    const module = await ready;
    // By default HDF5 prints a failure and goes on with whatever its buffer held.
    module.activate_throwing_error_handler();
    return { File, Group, Dataset, files: module.FS };
  });
  return library;
}

/** The variables of numbers in all groups. The file takes over `bytes`, and must be closed. */
export async function openHdf5(bytes: Uint8Array): Promise<Dataset> {
  const h5 = await loadLibrary();
  const path = `/tesseral-${filesMade++}.nc`;
  h5.files.createDataFile('/', path.slice(1), bytes, true, false, true);
  let file: H5.File | undefined;
  const close = (): void => {
    try {
      inLibrary(FORMAT, () => file?.close());
    } finally {
      h5.files.unlink(path);
    }
  };
  try {
    file = new h5.File(path, 'r');
    return { attributes: attributesOf(file).attributes, variables: variablesIn(h5, file, 0), close };
  } catch (cause) {
    close();
    throw damagedFile(FORMAT, cause);
  }
}

function variablesIn(h5: Library, group: H5.Group, depth: number): Variable[] {
  return group.keys().flatMap((key) => {
    const member = group.get(key);
    if (member instanceof h5.Group && depth < MAX_GROUP_DEPTH) return variablesIn(h5, member, depth + 1);
    return member instanceof h5.Dataset ? describe(member) : [];
  });
}

function describe(dataset: H5.Dataset): Variable[] {
  const { type, size, shape } = dataset.metadata;
  // A scalar of any type may carry the attributes of a coordinate system.
  if (!shape || (type !== CLASS.integer && type !== CLASS.float && shape.length > 0)) return [];
  const stored = attributesOf(dataset);
  if (String(stored.attributes.get('name')).startsWith(BARE_DIMENSION)) return [];
  const name = dataset.path.replace(/^\/+/, '');
  const dimensions = shape.map((_, axis) => {
    const scale = dataset.get_attached_scales(axis)[0]?.replace(/^\/+/, '');
    return scale ?? (shape.length === 1 ? name : `${name}[${axis}]`);
  });
  const read: Variable['read'] = (indices = []) =>
    inLibrary(FORMAT, () => {
      if (shape.length === 0) return [Number(dataset.value)];
      checkFilters(dataset);
      const ranges = shape.map((side, axis): [number, number] => [indices[axis] ?? 0, (indices[axis] ?? side - 1) + 1]);
      return toNumbers(dataset.slice(ranges));
    });
  return [{ name, dimensions, shape, type: { isInteger: type === CLASS.integer, bytes: size }, ...stored, read }];
}

function checkFilters({ filters, path }: H5.Dataset): void {
  const plugin = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (!plugin) return;
  throw new TesseralError(
    'unsupported-format',
    `${path.slice(1)} is packed with HDF5's plugin ${plugin.name || plugin.id}. Repack it: nccopy -F none -d 4.`,
  );
}

function toNumbers(data: unknown): StoredArray {
  if (!ArrayBuffer.isView(data)) throw new Error('a variable has an unknown type');
  const array = data as Float64Array | BigInt64Array;
  return typeof array[0] === 'bigint' ? Float64Array.from(array as BigInt64Array, Number) : (array as Float64Array);
}

function attributesOf({ attrs }: H5.Group | H5.Dataset): Pick<Variable, 'attributes' | 'floatAttributes'> {
  const attributes = new Map<string, string | number[]>();
  const floatAttributes = new Set<string>();
  for (const [key, attribute] of Object.entries(attrs)) {
    const name = key.toLowerCase();
    const { type, shape, cset } = attribute.metadata;
    if (!shape || !Object.values<number>(CLASS).includes(type)) continue;
    const items = [attribute.json_value].flat();
    if (type !== CLASS.text) attributes.set(name, items.map(Number));
    else attributes.set(name, cset === UTF8 ? items.join(' ') : fromUtf8(items.join(' ')));
    if (type === CLASS.float) floatAttributes.add(name);
  }
  return { attributes, floatAttributes };
}

/** The bytes of a file. Variables of several dimensions are deflated, in chunks of whole rows. */
export async function encodeHdf5(dataset: NewDataset): Promise<Uint8Array<ArrayBuffer>> {
  const h5 = await loadLibrary();
  const path = `/tesseral-${filesMade++}.nc`;
  // The bounds keep the file readable for every NetCDF-4 library.
  const file = new h5.File(path, 'w', { track_order: true, libver: ['v108', 'v108'] });
  try {
    try {
      fill(file, dataset);
    } finally {
      file.close();
    }
    return h5.files.readFile(path) as Uint8Array<ArrayBuffer>;
  } catch (cause) {
    throw new TesseralError('out-of-memory', `HDF5 could not make the file: ${messageOf(cause)}`, { cause });
  } finally {
    h5.files.unlink(path);
  }
}

function fill(file: H5.File, { dimensions, attributes, variables }: NewDataset): void {
  putAttributes(file, attributes, 8);
  const made = new Map(variables.map((variable) => [variable.name, putVariable(file, variable, dimensions)]));
  for (const [name, size] of dimensions) {
    const coordinates = made.get(name);
    if (coordinates) coordinates.make_scale(name);
    else
      file
        .create_dataset({ name, data: new Float32Array(size) })
        .make_scale(`${BARE_DIMENSION}${`${size}`.padStart(10)}`);
  }
  for (const variable of variables.filter(({ name }) => !dimensions.has(name))) {
    for (const [axis, name] of variable.dimensions.entries()) made.get(variable.name)?.attach_scale(axis, `/${name}`);
  }
}

function putVariable(file: H5.File, variable: NewVariable, sizes: NewDataset['dimensions']): H5.Dataset {
  const { name, dimensions, attributes, bytesPerValue, parts } = variable;
  const shape = dimensions.map((dimension) => sizes.get(dimension) ?? 0);
  const [rows, columns] = shape.slice(-2);
  const chunks = [...shape.slice(0, -2).fill(1), Math.min(rows, Math.ceil(CHUNK_VALUES / columns)), columns];
  const dataset = file.create_dataset({
    name,
    data: withWidth(parts[0], bytesPerValue),
    // A series grows by one field at a time, so that it is never in HDF5's memory whole.
    shape: parts.length > 1 ? [1, ...shape.slice(1)] : shape,
    track_order: true,
    ...(shape.length > 1 && { maxshape: shape, chunks, compression: 'gzip', compression_opts: 1 }),
  });
  if (parts.length > 1) dataset.resize(shape);
  for (let index = 1; index < parts.length; index++) {
    dataset.write_slice([[index, index + 1]], withWidth(parts[index], bytesPerValue));
  }
  putAttributes(dataset, attributes, bytesPerValue);
  return dataset;
}

/** Text of fixed length is NetCDF's `char`, which all its readers know. A fill value has its variable's type. */
function putAttributes(target: H5.Group | H5.Dataset, attributes: Attributes, fillWidth: 4 | 8): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') {
      target.create_attribute(name, value, null, `S${Math.max(1, new TextEncoder().encode(value).length)}`);
    } else {
      target.create_attribute(name, withWidth(Float64Array.of(value), name === '_FillValue' ? fillWidth : 8));
    }
  }
}
