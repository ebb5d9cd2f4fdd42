// Classic NetCDF with 64-bit offsets (CDF-2; OGC 10-092r3), for which no JavaScript library has a writer.

import { allocateFile, checkFormatSize } from '../../whole-file.js';
import type { Attributes } from '../attributes.js';
import { type NewDataset, type NewVariable, product } from './dataset.js';

const SIGNATURE = [0x43, 0x44, 0x46, 2];
const LIST = { dimensions: 10, variables: 11, attributes: 12 } as const;
const TYPE = { text: 2, 4: 5, 8: 6 } as const;

function integer(value: number): number[] {
  return [value >>> 24, (value >>> 16) & 0xff, (value >>> 8) & 0xff, value & 0xff];
}

function float(value: number, width: 4 | 8): number[] {
  const view = new DataView(new ArrayBuffer(width));
  view[width === 4 ? 'setFloat32' : 'setFloat64'](0, value);
  return [...new Uint8Array(view.buffer)];
}

function text(value: string): number[] {
  const bytes = new TextEncoder().encode(value);
  return [...integer(bytes.length), ...bytes, ...new Uint8Array(-bytes.length & 3)];
}

function list(tag: number, items: readonly number[][]): number[] {
  return [...integer(items.length > 0 ? tag : 0), ...integer(items.length), ...items.flat()];
}

/** A fill value must have its variable's type. */
function attributeList(attributes: Attributes, fillWidth: 4 | 8 = 8): number[] {
  const items = Object.entries(attributes).map(([name, value]) => {
    if (typeof value === 'string') return [...text(name), ...integer(TYPE.text), ...text(value)];
    const width = name === '_FillValue' ? fillWidth : 8;
    return [...text(name), ...integer(TYPE[width]), ...integer(1), ...float(value, width)];
  });
  return list(LIST.attributes, items);
}

/** The bytes of a file whose dimensions are all fixed. */
export function encodeClassic({ dimensions, attributes, variables }: NewDataset): Uint8Array<ArrayBuffer> {
  const names = [...dimensions.keys()];
  const sizeOf = (variable: NewVariable): number =>
    variable.bytesPerValue * product(variable.dimensions.map((name) => dimensions.get(name) ?? 0));
  const headerFor = (start: number): number[] => {
    let end = start;
    const entries = variables.map((variable) => {
      const offset = end;
      end += sizeOf(variable);
      return [
        ...text(variable.name),
        ...[variable.dimensions.length, ...variable.dimensions.map((name) => names.indexOf(name))].flatMap(integer),
        ...attributeList(variable.attributes, variable.bytesPerValue),
        ...[TYPE[variable.bytesPerValue], sizeOf(variable), Math.floor(offset / 2 ** 32), offset].flatMap(integer),
      ];
    });
    const sizes = [...dimensions].map(([name, size]) => [...text(name), ...integer(size)]);
    const records = integer(0);
    return [
      SIGNATURE,
      records,
      list(LIST.dimensions, sizes),
      attributeList(attributes),
      list(LIST.variables, entries),
    ].flat();
  };

  let offset = headerFor(0).length;
  const size = variables.reduce((sum, variable) => sum + sizeOf(variable), offset);
  checkFormatSize('The NetCDF file', size);
  const bytes = allocateFile(size);
  bytes.set(headerFor(offset));
  const view = new DataView(bytes.buffer);
  for (const { parts, bytesPerValue } of variables) {
    for (const values of parts) {
      for (let index = 0; index < values.length; index++, offset += bytesPerValue) {
        if (bytesPerValue === 4) view.setFloat32(offset, values[index]);
        else view.setFloat64(offset, values[index]);
      }
    }
  }
  return bytes;
}
