import { Line } from '../tokenizer.js';

const [SPACE, QUOTE, HASH, COMMA, POINT] = [0x20, 0x22, 0x23, 0x2c, 0x2e];
const STOCK_BYTES = 2 ** 17;

/** The comma, semicolon or tab between the cells of a table, where blanks alone do not tell them apart. */
export function delimiterOf(firstRow: string): string | undefined {
  if (firstRow.includes(';')) return ';';
  if (firstRow.includes('\t') && !/,\s/.test(firstRow)) return /[,"]/.test(firstRow) ? '\t' : undefined;
  return /^[\s"]*[\w.+-]*[\s"]*,/.test(firstRow) ? ',' : undefined;
}

/** Rewrites rows of cells as the tokenizer reads them. A comma that does not part two cells is a decimal mark. */
export class DelimitedRows {
  readonly #delimiter: number;
  readonly #line = new Line();
  /** Never written twice, because the audit keeps earlier rows. */
  #stock = new Uint8Array();
  #used = 0;

  constructor(delimiter: string) {
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** `isSkipped` tells the cells that may hold anything. They are left out. */
  withBlanks(given: Line, isSkipped: readonly boolean[]): Line {
    const { bytes } = given;
    const room = bytes.length;
    if (this.#used + room > this.#stock.length) {
      this.#stock = new Uint8Array(Math.max(STOCK_BYTES, room));
      this.#used = 0;
    }
    const stock = this.#stock;
    const start = this.#used;
    let end = start;
    let cell = 0;
    let tokens = 0;
    let firstEmpty = -1;
    let isQuoted = false;
    let isInToken = false;
    for (let position = 0; position < bytes.length; position++) {
      const byte = bytes[position];
      if (byte === QUOTE) isQuoted = !isQuoted;
      if (byte === this.#delimiter && !isQuoted) {
        if (tokens === 0 && firstEmpty < 0 && !isSkipped[cell]) firstEmpty = cell;
        stock[end++] = SPACE;
        cell++;
        tokens = 0;
        isInToken = false;
      } else if (byte <= SPACE || byte === QUOTE || isSkipped[cell]) {
        isInToken = false;
      } else if (byte === HASH && !isInToken) {
        break;
      } else {
        if (!isInToken && (firstEmpty >= 0 || ++tokens > 1)) {
          throw given.error(`cell ${(firstEmpty < 0 ? cell : firstEmpty) + 1} must hold one number.`);
        }
        isInToken = true;
        stock[end++] = byte === COMMA ? POINT : byte;
      }
    }
    this.#used = end;
    this.#line.keep(given);
    this.#line.advance(stock, start, end);
    this.#line.number = given.number;
    return this.#line;
  }
}
