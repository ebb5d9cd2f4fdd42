import { invalidArgument } from '../core/checks.js';
import { createBreather, unlessAborted } from '../engine/breathe.js';

/** The bytes of a file, whole or in pieces. */
export type ByteSource = Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** The most that a parser gets at once, which bounds its buffers and the time for which it blocks. */
const PIECE_BYTES = 2 ** 17;
const NO_BYTES: Uint8Array = new Uint8Array();

/** Pulls bytes from any source, with look-ahead. What it returns is valid until the next call. */
export class ByteReader {
  readonly #signal?: AbortSignal;
  readonly #supply: Supply;
  readonly #breathe: () => Promise<void>;
  #held = NO_BYTES;

  constructor(source: ByteSource, signal?: AbortSignal) {
    this.#signal = signal;
    this.#supply = openSupply(source);
    this.#breathe = createBreather(signal);
  }

  /** The next `count` bytes, or as many as are left, without consuming them. */
  async peek(count: number): Promise<Uint8Array> {
    await this.#breathe();
    const pieces: Uint8Array[] = [];
    let length = this.#held.length;
    while (length < count) {
      // A source may fill the same buffer again.
      if (this.#held.length > 0) pieces.push(new Uint8Array(this.#held));
      const piece = await this.#pull();
      this.#held = piece ?? NO_BYTES;
      length += this.#held.length;
      if (!piece) break;
    }
    if (pieces.length > 0) this.#held = concatenate([...pieces, this.#held]);
    return this.#held.subarray(0, count);
  }

  /** The next `count` bytes, or as many as are left. */
  async read(count: number): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    this.#held = this.#held.subarray(bytes.length);
    return bytes;
  }

  /** All that is left, in pieces. */
  async *pieces(): AsyncGenerator<Uint8Array> {
    while ((await this.peek(1)).length > 0) yield await this.read(Math.min(this.#held.length, PIECE_BYTES));
  }

  /** Lets go of the source, which ends a download that is not needed in full. */
  close(): void {
    // Not awaited: a stalled source would hold up the result, and its failure to close changes nothing in it.
    Promise.resolve(this.#supply.close()).catch(() => {});
  }

  async #pull(): Promise<Uint8Array | undefined> {
    const { done, value } = await unlessAborted(this.#supply.next(), this.#signal);
    if (done) return undefined;
    if (!ArrayBuffer.isView(value)) throw invalidArgument('Each piece of the source', 'a Uint8Array', value);
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
}

/** One new array that holds all `pieces`. */
export function concatenate(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

/** Whether `bytes` begins with `signature`. */
export function startsWith(bytes: Uint8Array, signature: ArrayLike<number>): boolean {
  return Array.from(signature).every((byte, index) => bytes[index] === byte);
}

interface Supply {
  next(): Promise<{ readonly done?: boolean; readonly value?: unknown }>;
  close(): unknown;
}

// Sources are told apart by their methods, because instanceof fails on objects from other frames.
function openSupply(source: ByteSource): Supply {
  if (typeof source === 'object' && source !== null) {
    if ('byteLength' in source) {
      const pieces = [ArrayBuffer.isView(source) ? source : new Uint8Array(source)].values();
      return { next: async () => pieces.next(), close: () => {} };
    }
    if ('getReader' in source) {
      const reader = source.getReader();
      return { next: () => reader.read(), close: () => reader.cancel() };
    }
    if (Symbol.asyncIterator in source) {
      const iterator = source[Symbol.asyncIterator]();
      return { next: async () => iterator.next(), close: () => iterator.return?.() };
    }
    if (typeof source.stream === 'function') return openSupply(source.stream());
  }
  const shown: unknown = source;
  throw invalidArgument(
    'The source',
    'the bytes of a file (a Uint8Array, ArrayBuffer, Blob, ReadableStream or async iterable)',
    typeof shown === 'string' ? shown.slice(0, 60) : shown,
  );
}
