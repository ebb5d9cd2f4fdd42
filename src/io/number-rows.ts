// The rows of a short table of numbers, as published or as a spreadsheet saves it.
import type { ByteReader } from './byte-reader.js';
import { errorAtLine, forEachLine, Line, quote } from './tokenizer.js';

const COMMENT = /^[\s"]*[#%!]+/;
/** Where numbers are set apart by semicolons or blanks, a comma between digits is a decimal mark. */
const HAS_OTHER_SEPARATOR = /;|\d"?\s+"?[-+\d]/;
const PREVIEW_BYTES = 2 ** 16;

/** The words and numbers of a line. */
export function fieldsOf(text: string): string[] {
  const pointed = HAS_OTHER_SEPARATOR.test(text) ? text.replace(/(\d),(?=\d)/g, '$1.') : text;
  return pointed.replaceAll('\u2212', '-').match(/[^\s\p{Cc},;"]+/gu) ?? [];
}

/** Whether a field is a decimal number. */
export function isNumber(field: string | undefined): boolean {
  return /^[-+]?(\d+(\.\d*)?|\.\d+)([de][-+]?\d+)?$/i.test(field ?? '');
}

/** The lines at the start of a file, to tell its format by. */
export function previewLines(start: Uint8Array): string[] {
  // Without its zero bytes and its mark, UTF-16 spells numbers as ASCII does.
  const text = new TextDecoder().decode(start.subarray(0, PREVIEW_BYTES).filter(Boolean));
  return text.replace(/^\ufffd+/, '').split(/[\r\n]+/);
}

/** The fields of the first `count` lines that are neither blank nor comments. */
export function previewRows(start: Uint8Array, count: number): string[][] {
  const lines = previewLines(start).filter((text) => !COMMENT.test(text) && /\w/.test(text));
  return lines.slice(0, count).map(fieldsOf);
}

/** What a reader does with the lines of a table. */
export interface RowVisitor {
  /** `line` has the `fields` as its tokens. */
  row(line: Line, fields: readonly string[]): void;
  /** `text` lacks the comment's mark. */
  comment?(text: string): void;
}

/** Visits all but blank lines, refuses a last number that is cut short, and returns the count of lines. */
export async function forEachRow(content: ByteReader, visitor: RowVisitor): Promise<number> {
  const encoder = new TextEncoder();
  const row = new Line();
  let previous: readonly string[] = [];
  let lineCount = 0;
  await forEachLine(content, (line) => {
    const { text, number, isTerminated } = line;
    lineCount = number;
    if (COMMENT.test(text)) return visitor.comment?.(text.replace(COMMENT, '').trim());
    const fields = fieldsOf(text);
    if (fields.length === 0) return;
    const bytes = encoder.encode(fields.join(' '));
    row.advance(bytes, 0, bytes.length);
    row.number = number;
    row.isTerminated = isTerminated;
    visitor.row(row, fields);
    if (!isTerminated && fields.length === previous.length) checkLastNumber(number, fields, previous);
    previous = fields;
  });
  return lineCount;
}

/** Whole files can lack the last line break, so the last number is compared with the one above it. */
function checkLastNumber(lineNumber: number, fields: readonly string[], above: readonly string[]): void {
  const [last, pattern] = [fields, above].map((row) => row[row.length - 1]);
  const [decimals, exponent] = [/\.\d*/, /[de][-+]?\d+$/i].map(
    (part) => (part.exec(last)?.[0].length ?? 0) - (part.exec(pattern)?.[0].length ?? 0),
  );
  if (exponent > 0 || (exponent === 0 && (decimals >= 0 || /[de]/i.test(last)))) return;
  throw errorAtLine(
    lineNumber,
    `the last row stops short at ${quote(last)}, so the file seems cut off. If it is whole, end it with a line break.`,
  );
}

/** The rest of a line, which must be `count` numbers. */
export function remainingNumbers(line: Line, count: number, name: string): number[] {
  const numbers: number[] = [];
  while (line.hasNextToken()) numbers.push(line.nextNumber(`each of the ${name}`));
  if (numbers.length !== count) throw line.error(`there must be ${count} ${name}, but there are ${numbers.length}.`);
  return numbers;
}
