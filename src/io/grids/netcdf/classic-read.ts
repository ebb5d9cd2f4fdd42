// Classic NetCDF (CDF-1 and CDF-2). netcdfjs reads the header; its reader of values would box every number.
import type { NetCDFReader } from 'netcdfjs';
import { allocateValues } from '../../../core/buffers.js';
import { show } from '../../../core/checks.js';
import { TesseralError } from '../../../core/errors.js';
import { inLibrary } from '../../whole-file.js';
import { type Dataset, fromUtf8, product, stridesOf, type Variable } from './dataset.js';

type Header = NetCDFReader['header'];
type ElementType = Variable['type'] & { readonly get: (view: DataView, offset: number) => number };

const TYPES: Readonly<Record<string, ElementType | undefined>> = {
  byte: { isInteger: true, bytes: 1, get: (view, offset) => view.getInt8(offset) },
  short: { isInteger: true, bytes: 2, get: (view, offset) => view.getInt16(offset) },
  int: { isInteger: true, bytes: 4, get: (view, offset) => view.getInt32(offset) },
  float: { isInteger: false, bytes: 4, get: (view, offset) => view.getFloat32(offset) },
  double: { isInteger: false, bytes: 8, get: (view, offset) => view.getFloat64(offset) },
};
const MAX_RANK = 32;

/** The variables of numbers in a classic file. */
export async function openClassic(bytes: Uint8Array): Promise<Dataset> {
  if (bytes[3] === 5) {
    throw new TesseralError(
      'unsupported-format',
      'The file is in the CDF-5 form of NetCDF. Convert it: nccopy -k nc4.',
    );
  }
  const { NetCDFReader } = await import('netcdfjs');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return inLibrary('NetCDF', () => {
    const { header } = new NetCDFReader(bytes);
    const variables = (header.variables ?? []).flatMap((stored) => describe(stored, header, view));
    return { attributes: attributesOf(header.globalAttributes).attributes, variables };
  });
}

function describe(stored: Header['variables'][number], header: Header, view: DataView): Variable[] {
  // A single character may carry the attributes of a coordinate system.
  if (stored.type === 'char' && stored.dimensions.length > 0) return [];
  const type = TYPES[stored.type === 'char' ? 'byte' : stored.type];
  const name = fromUtf8(stored.name);
  if (!type || stored.dimensions.length > MAX_RANK) throw new Error(`${show(name)} has an unknown type or rank`);
  const { recordDimension: records, dimensions } = header;
  const shape = stored.dimensions.map((id) => (id === records.id ? records.length : dimensions[id].size));
  const strides = stridesOf(shape).map((stride) => stride * type.bytes);
  // The records of several variables alternate, each padded to four bytes. A lone variable has no padding.
  if (stored.record && header.variables.filter(({ record }) => record).length > 1) strides[0] = records.recordStep ?? 0;
  const end = shape.reduce((offset, side, axis) => offset + (side - 1) * strides[axis], stored.offset + type.bytes);
  if (product(shape) > 0 && (end > view.byteLength || product(shape) > view.byteLength)) {
    throw new Error(`it ends at byte ${view.byteLength}, and ${show(name)} at byte ${end}`);
  }
  const read: Variable['read'] = (indices = []) => {
    const values = allocateValues(product(shape.filter((_, axis) => indices[axis] === undefined)));
    let count = 0;
    const copy = (axis: number, offset: number): void => {
      const chosen = indices[axis];
      if (axis === shape.length) values[count++] = type.get(view, offset);
      else if (chosen !== undefined) copy(axis + 1, offset + chosen * strides[axis]);
      else for (let index = 0; index < shape[axis]; index++) copy(axis + 1, offset + index * strides[axis]);
    };
    if (values.length > 0) copy(0, stored.offset);
    return values;
  };
  const names = stored.dimensions.map((id) => fromUtf8(dimensions[id].name));
  return [{ name, dimensions: names, shape, type, ...attributesOf(stored.attributes), read }];
}

function attributesOf(list: Header['globalAttributes']): Pick<Variable, 'attributes' | 'floatAttributes'> {
  const attributes = new Map<string, string | number[]>();
  const floatAttributes = new Set<string>();
  for (const { name, type, value } of list) {
    // netcdfjs gives bytes without their sign.
    const numbers = [value].flat().map((each) => (type === 'byte' ? (Number(each) << 24) >> 24 : Number(each)));
    attributes.set(name.toLowerCase(), typeof value === 'string' ? fromUtf8(value) : numbers);
    if (TYPES[type]?.isInteger === false) floatAttributes.add(name.toLowerCase());
  }
  return { attributes, floatAttributes };
}
