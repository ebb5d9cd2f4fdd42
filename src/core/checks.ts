import { TesseralError } from './errors.js';

/** A value as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return `an object of type ${value.constructor?.name ?? 'Object'}`;
}

/** The error for an argument that is not what `expected` describes. */
export function invalidArgument(name: string, expected: string, value: unknown): TesseralError {
  return new TesseralError('invalid-argument', `${name} must be ${expected}, but is ${show(value)}.`);
}

export function checkFinite(name: string, value: unknown): asserts value is number {
  if (typeof value !== 'number') throw invalidArgument(name, 'a number', value);
  if (!Number.isFinite(value)) throw new TesseralError('not-finite', `${name} must be finite, but is ${value}.`);
}

export function checkPositive(name: string, value: unknown): asserts value is number {
  checkFinite(name, value);
  if (value <= 0) throw invalidArgument(name, 'above zero', value);
}

export function checkInteger(name: string, value: unknown, minimum: number): asserts value is number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < minimum) {
    throw invalidArgument(name, `a whole number, ${minimum} or more`, value);
  }
}

export function checkLatitude(name: string, value: unknown): asserts value is number {
  checkFinite(name, value);
  if (Math.abs(value) > 90) throw invalidArgument(name, 'a latitude from -90 to 90 degrees', value);
}

export function checkChoice<Choice>(name: string, value: unknown, choices: readonly Choice[]): asserts value is Choice {
  if (!choices.includes(value as Choice)) throw invalidArgument(name, `one of ${choices.map(show).join(', ')}`, value);
}

export function checkObject(name: string, value: unknown): asserts value is object {
  if (typeof value !== 'object' || value === null) throw invalidArgument(name, 'an object', value);
}

/**
 * Refuses an option that `callee` does not take: misspelt or misplaced, it would leave a wrong result that looks right.
 * One that is undefined counts as left out. `advice` holds the way out for some of the names.
 */
export function checkOptionNames(
  callee: string,
  options: unknown,
  names: readonly string[],
  advice?: ReadonlyMap<string, string>,
): void {
  if (options === undefined) return;
  checkObject('The options', options);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || names.includes(name)) continue;
    const words = [`${callee} has no option ${show(name)}.`, advice?.get(name), `It takes ${names.join(', ')}.`];
    throw new TesseralError('invalid-argument', words.filter(Boolean).join(' '));
  }
}

/** The options that have these names, for a function that refuses the others. */
export function pickOptions<Options extends object>(options: Options, names: readonly string[]): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name))) as Options;
}

export function checkInstance<Instance>(
  name: string,
  value: unknown,
  type: { readonly name: string; readonly prototype: Instance },
): asserts value is Instance {
  if (!Object.prototype.isPrototypeOf.call(type.prototype as object, value as object)) {
    throw invalidArgument(name, `a ${type.name} object`, value);
  }
}

/** The tag, unlike instanceof, also knows arrays from other frames and VM contexts. */
function hasTag(value: unknown, tag: string): boolean {
  return ArrayBuffer.isView(value) && (value as Float64Array)[Symbol.toStringTag] === tag;
}

/** Accepts a Float64Array of exactly `length` numbers; `purpose` says what asks for that length. */
export function checkValues(
  name: string,
  value: unknown,
  length: number,
  purpose: string,
): asserts value is Float64Array {
  if (!hasTag(value, 'Float64Array')) throw invalidArgument(name, 'a Float64Array', value);
  checkReals(name, value, length, purpose);
}

/** As `checkValues`, for either precision. */
export function checkReals(
  name: string,
  value: unknown,
  length: number,
  purpose: string,
): asserts value is Float64Array | Float32Array {
  if (!hasTag(value, 'Float64Array') && !hasTag(value, 'Float32Array')) {
    throw invalidArgument(name, 'a Float64Array or a Float32Array', value);
  }
  const found = (value as Float64Array).length;
  if (found !== length) {
    throw new TesseralError('size-mismatch', `${name} holds ${found} numbers, but ${purpose} needs ${length}.`);
  }
}
