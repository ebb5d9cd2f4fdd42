import { messageOf, TesseralError } from '../../core/errors.js';
import { decodeStart } from '../tokenizer.js';

/** The value of a JSON file in UTF-8, UTF-16 or the Western code page. `expected` names the format for an error. */
export function parseJson(bytes: Uint8Array, expected: string): unknown {
  const text = decodeStart(bytes);
  const isLegacy = text.includes('\ufffd') && !bytes.includes(0);
  try {
    return JSON.parse(isLegacy ? new TextDecoder('windows-1252').decode(bytes) : text);
  } catch (cause) {
    if (!/^\s*[[{]/.test(text))
      throw new TesseralError('unsupported-format', `The file is not ${expected}.`, { cause });
    throw new TesseralError('invalid-file', `The JSON is cut off or damaged (${messageOf(cause).slice(0, 120)}).`, {
      cause,
    });
  }
}
