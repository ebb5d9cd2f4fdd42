import { decodeStart, errorAtLine, quote } from '../../io/tokenizer.js';

/** Refuses valid JSON in which an object has a key twice. `JSON.parse` would drop the first without a word. */
export function refuseRepeatedKeys(bytes: Uint8Array): void {
  const text = decodeStart(bytes);
  const objects: Set<string>[] = [];
  for (const { 0: token, 1: string, 2: colon, index } of text.matchAll(/[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g)) {
    if (token === '{') objects.push(new Set());
    if (token === '}') objects.pop();
    if (!colon) continue;
    const [key, keys] = [JSON.parse(string), objects[objects.length - 1]];
    if (keys.has(key)) {
      throw errorAtLine(text.slice(0, index).split('\n').length, `the key ${quote(key)} is given twice. Keep one.`);
    }
    keys.add(key);
  }
}
