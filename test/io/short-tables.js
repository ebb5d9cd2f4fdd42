// What the readers of magnetic models and of Love numbers must all put up with.
import fc from 'fast-check';
import { expect } from 'vitest';
import { TesseralError } from '../../src/core/errors.js';

export const bytesOf = (text) => (typeof text === 'string' ? Buffer.from(text) : text);

export const failure = (code, text) => ({ code, message: expect.stringContaining(text) });

const eachRow = (text, change) => text.replace(/^[^#\n].*/gm, (row) => change(row.trim().split(/ +/)));

/** A file as people save it. */
export const SAVED_FORMS = {
  'with a byte-order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'with blank lines': (text) => `\n${text.replaceAll('\n', '\n \n')}`,
  'without the last line break': (text) => text.trimEnd(),
  'under a title': (text) => `My table\n${text}`,
  'as CSV': (text) => eachRow(text, (fields) => `${fields.join(',')},,`),
  'as quoted CSV': (text) => eachRow(text, (fields) => `"${fields.join('","')}"`),
  'with semicolons and decimal commas': (text) => eachRow(text, (fields) => fields.join(';').replaceAll('.', ',')),
  'with tabs and decimal commas': (text) => eachRow(text, (fields) => fields.join('\t').replaceAll('.', ',')),
};

/** Damages `text` at random, and expects of `read` a result or a Tesseral error. */
export function fuzz(text, read) {
  const insertion = fc.constantFrom(...'0159-+.,e# \n\0g', '', '99999', '1e308', '-1e308', '\n\n1 1 ', 'NaN');
  const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(6), insertion), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(edits, async (list) => {
    const damaged = list.reduce(
      (whole, [at, count, added]) => whole.slice(0, at) + added + whole.slice(at + count),
      text,
    );
    await read(damaged).catch((error) => expect(error).toBeInstanceOf(TesseralError));
  });
  return fc.assert(property, { seed: 26, numRuns: 250 });
}
