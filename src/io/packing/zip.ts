// One member of a zip archive, as a stream. The archive's index comes last, so only then is it known whether there
// are other members, and whether the checksum is right.
import { Unzip, type UnzipFile, UnzipInflate, UnzipPassThrough } from 'fflate';
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { type ByteReader, concatenate } from '../byte-reader.js';
import { crc32 } from './crc32.js';

/** Deflate expands at most 1032 times, so this bounds the memory of one step. */
const STEP_BYTES = 2 ** 14;
/** How many of the last steps are kept to find the index in. */
const TAIL_STEPS = 64;
const [INDEX_ENTRY, INDEX_END] = [0x02014b50, 0x06054b50];
const DECODERS = [UnzipPassThrough, UnzipInflate];
/** Folders, and what archivers and producers put beside the data. */
const COMPANION = /\/$|^__MACOSX\/|(^|\/)(\.|readme|licen[cs]e)[^/]*$|\.(lbl|pdf)$/i;
const SHOWN_NAMES = 8;

/** The content of `member`, or of the only file. */
export interface ZipMember {
  readonly pieces: AsyncIterable<Uint8Array>;
  /** A better error than a reader's, if that was handed the wrong member or a damaged one. */
  readonly explain: (error: unknown) => Promise<unknown>;
}

export async function openZip(packed: ByteReader, member?: string): Promise<ZipMember> {
  const archive = new Archive(packed, member);
  return {
    pieces: archive.pieces(),
    explain: async (error) => {
      if (!(error instanceof TesseralError) || !['invalid-file', 'unsupported-format'].includes(error.code))
        return error;
      return archive.skipToEnd().then(
        () => error,
        (better) => better,
      );
    },
  };
}

class Archive {
  readonly #packed: ByteReader;
  readonly #member?: string;
  readonly #unzip = new Unzip((file) => this.#meet(file));
  readonly #names: string[] = [];
  readonly #chosen: string[] = [];
  readonly #tail: Uint8Array[] = [];
  readonly #ready: Uint8Array[] = [];
  #checksum = 0;
  #isSkipping = false;
  #failure?: unknown;
  #step: Promise<boolean> = Promise.resolve(true);

  constructor(packed: ByteReader, member?: string) {
    this.#packed = packed;
    this.#member = member;
  }

  async *pieces(): AsyncGenerator<Uint8Array> {
    for (let isOpen = true; isOpen; ) {
      isOpen = await this.#advance();
      yield* this.#ready.splice(0);
    }
  }

  /** Looks for further members without unpacking any more. */
  async skipToEnd(): Promise<void> {
    this.#isSkipping = true;
    while (await this.#advance());
  }

  /** Steps are chained, since a gzip layer may still be reading when an error is explained. */
  #advance(): Promise<boolean> {
    this.#step = this.#step.then(async (isOpen) => {
      if (!isOpen) return false;
      const bytes = new Uint8Array(await this.#packed.read(STEP_BYTES));
      if (this.#tail.push(bytes) > TAIL_STEPS) this.#tail.shift();
      try {
        this.#unzip.push(bytes, bytes.length === 0);
      } catch (cause) {
        this.#failure ??= cause;
      }
      if (this.#failure) throw this.#failure instanceof TesseralError ? this.#failure : damaged(this.#failure);
      if (bytes.length === 0) this.#checkEnd();
      return bytes.length > 0;
    });
    return this.#step;
  }

  #meet(file: UnzipFile): void {
    const { name, compression } = file;
    const member = this.#member;
    if (!name.endsWith('/')) this.#names.push(name);
    const matches = member === undefined ? !COMPANION.test(name) : name === member || name.endsWith(`/${member}`);
    const isWanted = matches && this.#chosen.push(name) === 1;
    const decoder = DECODERS.find((one) => one.compression === compression);
    if (isWanted && !decoder) {
      throw new TesseralError('unsupported-format', `The zip archive uses method ${compression}. Unpack it first.`);
    }
    const inner = isWanted && decoder ? new decoder() : undefined;
    if (inner) inner.ondata = (error, bytes) => this.#receive(error, bytes);
    const isSkipping = (): boolean => this.#isSkipping;
    // fflate would hold the bytes of a member that is not started, so every member gets a decoder.
    this.#unzip.register(
      class {
        static compression = compression;
        ondata = (): void => {};
        push(bytes: Uint8Array, isLast: boolean): void {
          if (!isSkipping()) inner?.push(bytes, isLast);
        }
      },
    );
    file.ondata = () => {};
    file.start();
  }

  #receive(error: unknown, bytes: Uint8Array): void {
    if (error) {
      this.#failure ??= error;
      return;
    }
    this.#checksum = crc32(bytes, this.#checksum);
    this.#ready.push(bytes);
  }

  #checkEnd(): void {
    const tail = new DataView(concatenate(this.#tail).buffer);
    const checksums: number[] = [];
    let end = tail.byteLength - 22;
    while (end >= 0 && tail.getUint32(end, true) !== INDEX_END) end--;
    if (end < 0) throw damaged();
    if (this.#chosen.length !== 1) throw this.#choiceError();
    for (let offset = Math.max(0, end - tail.getUint32(end + 12, true) - 128); offset + 20 <= end; offset++) {
      if (tail.getUint32(offset, true) === INDEX_ENTRY) checksums.push(tail.getUint32(offset + 16, true));
    }
    const isIndexWhole = checksums.length >= tail.getUint16(end + 10, true) || this.#tail.length < TAIL_STEPS;
    if (!this.#isSkipping && isIndexWhole && !checksums.includes(this.#checksum)) throw damaged();
  }

  #choiceError(): TesseralError {
    const names = this.#chosen.length > 0 ? this.#chosen : this.#names;
    const list = names.slice(0, SHOWN_NAMES).map(show).join(', ') + (names.length > SHOWN_NAMES ? ', …' : '');
    const finding =
      this.#chosen.length > 0
        ? `holds ${names.length} files`
        : `has no ${this.#member ? show(this.#member) : 'data file'}`;
    return new TesseralError(
      'invalid-argument',
      `The zip archive ${finding}. To choose, set member to one of ${list}.`,
    );
  }
}

function damaged(cause?: unknown): TesseralError {
  const message = 'The zip archive is cut off, damaged or encrypted. Download or pack the file again.';
  return new TesseralError('invalid-file', message, { cause });
}
