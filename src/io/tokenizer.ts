// Lines and blank-separated tokens, straight from bytes: the base of the readers of the field's text formats.
import { show } from '../core/checks.js';
import { type ErrorCode, TesseralError } from '../core/errors.js';
import { type ByteReader, concatenate, startsWith } from './byte-reader.js';
import { NumberScanner, parseDigits } from './parse-number.js';

/** The longest line, in bytes. */
const MAX_LINE_BYTES = 2 ** 16;
/** The most bytes before a file's first row, and the most lines. */
export const MAX_HEADER_BYTES = 2 ** 20;
const MAX_HEADER_LINES = 10_000;

const [LINE_FEED, RETURN, SPACE] = [0x0a, 0x0d, 0x20];
const [LOWER_CASE, LOWER_A] = [0x20, 0x61];
const UTF8_MARK = [0xef, 0xbb, 0xbf];
const SHOWN_CHARACTERS = 40;

const utf8 = /* @__PURE__ */ new TextDecoder();

/** An error about one line of a file. */
export function errorAtLine(number: number, cause: string, code: ErrorCode = 'invalid-file'): TesseralError {
  return new TesseralError(code, `Line ${number}: ${cause}`);
}

/** A piece of a file as a message quotes it. */
export function quote(text: string): string {
  return show(text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text);
}

/** One line, with a cursor on its tokens. Readers get the same object for every line, so that nothing is allocated. */
export class Line {
  /** Counted from 1. */
  number = 0;
  /** False for a last line that lacks its line break. */
  isTerminated = true;
  #bytes: Uint8Array = new Uint8Array();
  #start = 0;
  #end = 0;
  #tokenStart = 0;
  #tokenEnd = 0;
  readonly #scanner = new NumberScanner();

  /** The length in bytes, without the line break. */
  get length(): number {
    return this.#end - this.#start;
  }

  /** The bytes of the whole line, not copied. */
  get bytes(): Uint8Array {
    return this.#bytes.subarray(this.#start, this.#end);
  }

  /** The whole line. */
  get text(): string {
    return decodeText(this.bytes);
  }

  /** The current token. */
  get token(): string {
    return decodeText(this.#bytes.subarray(this.#tokenStart, this.#tokenEnd));
  }

  /** Becomes the following line, which fills `bytes` from `start` to `end`. */
  advance(bytes: Uint8Array, start: number, end: number): void {
    this.number++;
    this.#bytes = bytes;
    this.#start = start;
    this.#end = end;
    this.#tokenStart = start;
    this.#tokenEnd = start;
  }

  /** Keeps the content of `line` for later, without copying its bytes. */
  keep(line: Line): void {
    this.advance(line.#bytes, line.#start, line.#end);
    this.number = line.number;
    this.isTerminated = line.isTerminated;
  }

  /** Moves to the next token, if there is one. Control characters count as blanks. */
  nextToken(): boolean {
    const bytes = this.#bytes;
    const end = this.#end;
    let position = this.#tokenEnd;
    while (position < end && bytes[position] <= SPACE) position++;
    this.#tokenStart = position;
    while (position < end && bytes[position] > SPACE) position++;
    this.#tokenEnd = position;
    return position > this.#tokenStart;
  }

  /** Whether a token follows. The cursor stays. */
  hasNextToken(): boolean {
    return this.#nextByte() !== undefined;
  }

  /** Whether a token follows that begins with this ASCII character. The cursor stays. */
  nextTokenBegins(character: string): boolean {
    return this.#nextByte() === character.charCodeAt(0);
  }

  /** Whether a token follows that begins with an ASCII letter. The cursor stays. */
  nextTokenIsWord(): boolean {
    return (((this.#nextByte() ?? 0) | LOWER_CASE) - LOWER_A) >>> 0 < 26;
  }

  /** Whether the current token is `word`, given in lower-case letters, in any case. */
  tokenIs(word: string): boolean {
    if (this.#tokenEnd - this.#tokenStart !== word.length) return false;
    for (let index = 0; index < word.length; index++) {
      if ((this.#bytes[this.#tokenStart + index] | LOWER_CASE) !== word.charCodeAt(index)) return false;
    }
    return true;
  }

  /** The next token as a finite number. `name` says what it stands for. */
  nextNumber(name: string): number {
    const bytes = this.#bytes;
    const end = this.#end;
    let start = this.#tokenEnd;
    while (start < end && bytes[start] <= SPACE) start++;
    const value = start < end ? this.#scanner.scan(bytes, start, end) : Number.NaN;
    const stop = this.#scanner.end;
    if (!Number.isFinite(value) || (stop < end && bytes[stop] > SPACE)) {
      this.nextToken();
      throw this.#unexpected(name, 'a finite number with a decimal point');
    }
    this.#tokenStart = start;
    this.#tokenEnd = stop;
    return value;
  }

  /** The next token as the standard deviation of a coefficient. */
  nextSigma(coefficient: 'C' | 'S'): number {
    const name = coefficient === 'C' ? 'the standard deviation of C' : 'the standard deviation of S';
    const value = this.nextNumber(name);
    if (value < 0) throw this.#unexpected(name, '0 or more');
    return value;
  }

  /** The next token as a whole number, 0 or more. `name` says what it stands for. */
  nextCount(name: string): number {
    this.nextToken();
    const value = parseDigits(this.#bytes, this.#tokenStart, this.#tokenEnd);
    if (Number.isNaN(value)) throw this.#unexpected(name, 'a whole number, 0 or more');
    return value;
  }

  /** An error about this line. */
  error(cause: string, code?: ErrorCode): TesseralError {
    const hint = this.isTerminated ? '' : ' The file ends within this line, so it may be cut off.';
    return errorAtLine(this.number, cause + hint, code);
  }

  #nextByte(): number | undefined {
    let position = this.#tokenEnd;
    while (position < this.#end && this.#bytes[position] <= SPACE) position++;
    return position < this.#end ? this.#bytes[position] : undefined;
  }

  #unexpected(name: string, expected: string): TesseralError {
    const { token } = this;
    return this.error(token ? `${name} must be ${expected}, but is ${quote(token)}.` : `${name} is missing.`);
  }
}

/** Refuses a header that does not end. */
export class HeaderBudget {
  #bytes = 0;

  spend(line: Line): void {
    this.#bytes += line.length;
    if (this.#bytes <= MAX_HEADER_BYTES && line.number <= MAX_HEADER_LINES) return;
    const cause = `the header is longer than ${MAX_HEADER_LINES} lines or ${MAX_HEADER_BYTES} bytes.`;
    throw errorAtLine(line.number, cause, 'limit-exceeded');
  }
}

/** The first bytes of a text, decoded well enough to find keywords in it. */
export function decodeStart(start: Uint8Array): string {
  // Copied, because browsers do not decode shared memory.
  return new TextDecoder(wideEncoding(start)).decode(new Uint8Array(start));
}

/** Hands `visit` every line of a text in UTF-8, UTF-16 or a code page, whether lines end in LF, CRLF or CR. */
export async function forEachLine(reader: ByteReader, visit: (line: Line) => void): Promise<void> {
  const line = new Line();
  let unfinished: Uint8Array = new Uint8Array();
  let endedInReturn = false;
  for await (const piece of asciiCompatiblePieces(reader)) {
    if (piece.length === 0) continue;
    // Always a copy, so that a kept line outlives the source's buffer.
    const bytes = concatenate([unfinished, endedInReturn && piece[0] === LINE_FEED ? piece.subarray(1) : piece]);
    unfinished = bytes.subarray(visitWholeLines(bytes, unfinished.length, line, visit));
    endedInReturn = piece[piece.length - 1] === RETURN;
    if (unfinished.length > MAX_LINE_BYTES) throw lineTooLong(line.number + 1);
  }
  if (unfinished.length === 0) return;
  line.advance(unfinished, 0, unfinished.length);
  line.isTerminated = false;
  visit(line);
}

/** Returns where the unfinished line begins. `bytes` starts its buffer, and no line break lies before `searched`. */
function visitWholeLines(bytes: Uint8Array, searched: number, line: Line, visit: (line: Line) => void): number {
  const words = new Int32Array(bytes.buffer, 0, bytes.length >> 2);
  let start = 0;
  for (let position = searched; position < bytes.length; position++) {
    if ((position & 3) === 0) position = 4 * firstWordWithControl(words, position >> 2);
    if (position === bytes.length) break;
    const byte = bytes[position];
    if (byte > RETURN || (byte !== LINE_FEED && byte !== RETURN)) continue;
    line.advance(bytes, start, position);
    if (position - start > MAX_LINE_BYTES) throw lineTooLong(line.number);
    visit(line);
    if (byte === RETURN && position + 1 < bytes.length && bytes[position + 1] === LINE_FEED) position++;
    start = position + 1;
  }
  return start;
}

/** Tests four bytes at once for one below 14, as line breaks are: subtracting 14 turns on its highest bit. */
function firstWordWithControl(words: Int32Array, first: number): number {
  let index = first;
  while (index < words.length && ((words[index] - 0x0e0e0e0e) & ~words[index] & 0x80808080) === 0) index++;
  return index;
}

function lineTooLong(number: number): TesseralError {
  const cause = `the line is longer than ${MAX_LINE_BYTES} bytes, so this is not a table of coefficients.`;
  return errorAtLine(number, cause, 'limit-exceeded');
}

/** The text without its byte-order mark, and as UTF-8 if a mark or zero bytes show it to be UTF-16. */
async function* asciiCompatiblePieces(reader: ByteReader): AsyncGenerator<Uint8Array> {
  const start = await reader.peek(4);
  const encoding = wideEncoding(start);
  if (!encoding) {
    if (startsWith(start, UTF8_MARK)) await reader.read(UTF8_MARK.length);
    yield* reader.pieces();
    return;
  }
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const piece of reader.pieces()) yield encoder.encode(decoder.decode(piece, { stream: true }));
  yield encoder.encode(decoder.decode());
}

function wideEncoding(start: Uint8Array): string | undefined {
  const isLittleEndian = startsWith(start, [0xff, 0xfe]) || (start[0] > 0 && start[1] === 0 && start[3] === 0);
  const isBigEndian = startsWith(start, [0xfe, 0xff]) || (start[0] === 0 && start[1] > 0 && start[2] === 0);
  if (isLittleEndian) return 'utf-16le';
  return isBigEndian ? 'utf-16be' : undefined;
}

function decodeText(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  return text.includes('\ufffd') ? new TextDecoder('windows-1252').decode(bytes) : text;
}
