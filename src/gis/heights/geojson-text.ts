// Changes some values in JSON text and nothing else. Parsing and printing it would round 64-bit identifiers, and turn
// 1.0 into 1, from which GIS programs take a column to be of whole numbers.
import { messageOf, TesseralError } from '../../core/errors.js';

/** A string, with its colon if it is a key, or a number. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(?:\s*:)?|-?\d[\d.eE+-]*/g;

/** `text` with the numbers and strings that `change` alters. It must return a copy of the same shape. */
export async function rewriteValues<Root>(text: string, change: (root: Root) => Promise<Root>): Promise<string> {
  const before = parse(text);
  const after = await change(before as Root);
  const places = JSON.parse(replaceValues(text, (_, place) => String(place)));
  const changes = new Map<number, string>();
  const compare = (place: unknown, old: unknown, value: unknown): void => {
    if (old === value) return;
    if (typeof place === 'number') changes.set(place, JSON.stringify(value));
    else
      for (const [key, inner] of Object.entries(place as object)) compare(inner, member(old, key), member(value, key));
  };
  compare(places, before, after);
  return replaceValues(text, (token, place) => changes.get(place) ?? token);
}

const member = (object: unknown, key: string): unknown => (object as Record<string, unknown>)[key];

function replaceValues(text: string, replace: (token: string, place: number) => string): string {
  let place = 0;
  return text.replace(TOKEN, (token) => (token.endsWith(':') ? token : replace(token, place++)));
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new TesseralError('invalid-file', `This is not valid JSON: ${messageOf(cause)}.`, { cause });
  }
}
