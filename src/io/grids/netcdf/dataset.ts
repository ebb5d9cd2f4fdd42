// NetCDF's data model, which the classic format and NetCDF-4 share.
import type { RealArray } from '../../../core/buffers.js';
import type { Attributes } from '../attributes.js';

/** The elements of a variable, in their stored type. */
export type StoredArray = ArrayLike<number>;

/** A variable of numbers in a file. */
export interface Variable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly type: { readonly isInteger: boolean; readonly bytes: number };
  /** Names are in lower case, since producers do not agree on it. */
  readonly attributes: ReadonlyMap<string, string | readonly number[]>;
  /** The attributes that are stored as floating-point numbers. */
  readonly floatAttributes: ReadonlySet<string>;
  /** The elements at the given index of some dimensions, and at all of the others. The last runs fastest. */
  read(indices?: readonly (number | undefined)[]): StoredArray;
}

/** An open file. */
export interface Dataset {
  readonly attributes: Variable['attributes'];
  readonly variables: readonly Variable[];
  close?(): void;
}

/** A variable to be written. One that has the name of its only dimension holds that dimension's coordinates. */
export interface NewVariable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly attributes: Attributes;
  readonly bytesPerValue: 4 | 8;
  /** All elements in one array, or one array for each index of the first dimension. */
  readonly parts: readonly RealArray[];
}

/** A file to be written. */
export interface NewDataset {
  readonly dimensions: ReadonlyMap<string, number>;
  readonly attributes: Attributes;
  readonly variables: readonly NewVariable[];
}

export function textAttribute({ attributes }: Pick<Variable, 'attributes'>, name: string): string | undefined {
  const value = attributes.get(name);
  return typeof value === 'string' ? value.trim() : undefined;
}

/** Some producers store numbers as text. */
export function numberAttribute({ attributes }: Pick<Variable, 'attributes'>, name: string): readonly number[] {
  const value = attributes.get(name) ?? [];
  return typeof value === 'string' ? [Number.parseFloat(value)].filter(Number.isFinite) : value;
}

export function product(sides: readonly number[]): number {
  return sides.reduce((count, side) => count * side, 1);
}

/** How far a step in each dimension moves in an array whose last index runs fastest. */
export function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
}

/** NetCDF's text is UTF-8 without saying so, and the libraries make a character of each byte. Old Latin-1 stays. */
export function fromUtf8(characters: string): string {
  const codePage = new TextDecoder('windows-1252');
  // h5wasm goes through that code page; netcdfjs extends a byte's sign.
  const upperHalf = codePage.decode(Uint8Array.from({ length: 128 }, (_, index) => 128 + index));
  const bytes = Uint8Array.from(characters, (character) =>
    upperHalf.includes(character) ? 128 + upperHalf.indexOf(character) : character.charCodeAt(0) & 0xff,
  );
  const text = new TextDecoder().decode(bytes);
  return (text.includes('\ufffd') ? codePage.decode(bytes) : text).replaceAll('\0', '');
}
