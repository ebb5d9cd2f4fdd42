import { messageOf, TesseralError } from '../../core/errors.js';
import { decodeStart, errorAtLine } from '../tokenizer.js';

/** The value of a JSON file in UTF-8 or UTF-16. `expected` names the format for an error. */
export function parseJson(bytes: Uint8Array, expected: string): unknown {
  const text = decodeStart(bytes);
  // Which code page it is cannot be told, and a guess would garble names.
  if (/^\s*[[{]/.test(text) && text.includes('\ufffd') && !isUtf8(bytes) && !bytes.includes(0)) {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    throw errorAtLine(line, 'the text is in a code page, but JSON must be in UTF-8. Save it as that.');
  }
  try {
    return JSON.parse(text);
  } catch (cause) {
    if (!/^\s*[[{]/.test(text))
      throw new TesseralError('unsupported-format', `The file is not ${expected}.`, { cause });
    const lineAt = (_: string, position: string): string =>
      `in line ${text.slice(0, Number(position)).split('\n').length}`;
    const reason = messageOf(cause).replace(/(?:in JSON )?at position (\d+).*/, lineAt);
    const message = `The JSON is cut off or damaged (${reason.replace(/\s+/g, ' ').slice(0, 120)}).`;
    throw new TesseralError('invalid-file', message, { cause });
  }
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
