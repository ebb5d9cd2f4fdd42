// From whatever a caller hands over to the unpacked bytes of one file.
import { openLocalFile } from '#platform';
import { checkPositive, invalidArgument } from '../core/checks.js';
import { messageOf, TesseralError } from '../core/errors.js';
import { formatBytes } from '../core/limits.js';
import type { LocalFile } from '../engine/local-file.js';
import { checkRunOptions } from '../engine/options.js';
import { ByteReader, type ByteSource, startsWith } from './byte-reader.js';
import { GZIP_SIGNATURE, gunzip } from './packing/gzip.js';

/** A file: its bytes, a response, a URL to fetch it from or, in Node, a path. */
export type Source = ByteSource | Response | URL | string;

/** How to get at the content of a file. */
export interface SourceOptions {
  /** Which file of a zip archive to read, where it has several: its name, with or without folders. */
  readonly member?: string;
  /** The most that gzip or zip may unpack to. Default 8 GiB. */
  readonly maxUnpackedBytes?: number;
  /** Receives the share of the source that has been read, if its size is known, and 1 at the end. */
  readonly onProgress?: (fraction: number) => void;
  readonly signal?: AbortSignal;
}

export const SOURCE_OPTIONS = ['member', 'maxUnpackedBytes', 'onProgress', 'signal'];

/** Bytes from a place that knows more of them. It is a `Source` itself. */
export class NamedSource implements AsyncIterable<Uint8Array> {
  constructor(
    readonly bytes: ByteSource,
    readonly name?: string,
    readonly size?: number,
    /** Rewords an error about the content. */
    readonly explain: (error: unknown) => unknown = (error) => error,
  ) {}

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return new ByteReader(this.bytes).pieces();
  }
}

const DEFAULT_MAX_UNPACKED_BYTES = 2 ** 33;
/** A zip archive may hold a gzip file, and a server may gzip that again. */
const MAX_LAYERS = 3;
const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04];
/** Enough for the first header of a zip archive, with its name. */
const START_BYTES = 512;
/** What people hand over in place of a file that can be read. Each character stands for a byte. */
const FOREIGN_STARTS: readonly (readonly [RegExp, string])[] = [
  [/^\xfd7zX/, 'is packed with xz. Unpack it first'],
  [/^BZh[1-9]/, 'is packed with bzip2. Unpack it first'],
  [/^\(\xb5\/\xfd/, 'is packed with zstd. Unpack it first'],
  [/^\p{Cc}\x9d/u, 'is packed with compress. Unpack it first'],
  [/^.{99}\0.{157}ustar/s, 'is a tar archive. Unpack it first'],
  [/^MATLAB [57]\.\d MAT-file/, 'is a MATLAB file. Save its arrays as text or .npy'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'is in UTF-32. Save it as UTF-8'],
  [
    /^\xd0\xcf.\xe0|^PK.{28}(\[Content_Types\]|_rels\/|docProps\/|xl\/|mimetype)/s,
    'is a workbook. Save the sheet as CSV',
  ],
  [/^\s*<(!doctype html|html)\b/i, 'is a web page. A server may have sent it in place of the data, to ask for a login'],
  [/^version https:\/\/git-lfs/, 'is a pointer of Git LFS, without the data. Run git lfs pull'],
];

/** Fetches and unpacks a source, hands `read` its content and its name if it has one, and closes it afterwards. */
export async function withContent<Result>(
  source: Source,
  options: SourceOptions,
  read: (content: ByteReader, fileName?: string) => Promise<Result>,
): Promise<Result> {
  checkRunOptions(options);
  const { member, maxUnpackedBytes = DEFAULT_MAX_UNPACKED_BYTES, onProgress, signal } = options;
  if (member !== undefined && typeof member !== 'string') throw invalidArgument('member', 'a string', member);
  checkPositive('maxUnpackedBytes', maxUnpackedBytes);
  const { bytes, name, size, explain: withPlace } = await locate(source, signal);
  const layers = [new ByteReader(bytes, signal)];
  const stack = (pieces: AsyncIterable<Uint8Array>): number => layers.unshift(new ByteReader(pieces, signal));
  let explain = async (error: unknown): Promise<unknown> => error;
  try {
    if (onProgress && size) stack(tally(layers[0].pieces(), (count) => count < size && onProgress(count / size)));
    for (let depth = 0; ; depth++) {
      const start = await layers[0].peek(START_BYTES);
      checkStart(start);
      const isZip = startsWith(start, ZIP_SIGNATURE) && !isNpz(start);
      if (!isZip && !startsWith(start, GZIP_SIGNATURE)) break;
      if (depth === MAX_LAYERS)
        throw new TesseralError('limit-exceeded', `The file is packed more than ${depth} times.`);
      const archive = isZip ? await (await import('./packing/zip.js')).openZip(layers[0], member) : undefined;
      if (archive) explain = archive.explain;
      stack(tally(archive?.pieces ?? gunzip(layers[0]), (count) => checkUnpacked(count, maxUnpackedBytes)));
    }
    const result = await read(layers[0], member?.split('/').at(-1) ?? name);
    onProgress?.(1);
    return result;
  } catch (error) {
    throw withPlace(await explain(error));
  } finally {
    for (const layer of layers) layer.close();
  }
}

/** NumPy's archives are a format of their own, whose members belong together. */
function isNpz(start: Uint8Array): boolean {
  const nameEnd = 30 + start[26] + 256 * start[27];
  return startsWith(start, ZIP_SIGNATURE) && String.fromCharCode(...start.subarray(nameEnd - 4, nameEnd)) === '.npy';
}

function checkStart(start: Uint8Array): void {
  if (start.length === 0) throw new TesseralError('invalid-file', 'The file is empty.');
  const text = String.fromCharCode(...start);
  const finding = FOREIGN_STARTS.find(([pattern]) => pattern.test(text))?.[1];
  if (finding) throw new TesseralError('unsupported-format', `The file ${finding}.`);
}

function checkUnpacked(count: number, limit: number): void {
  if (count <= limit) return;
  const message = `The file unpacks to more than ${formatBytes(limit)}. Unpack it first, or raise maxUnpackedBytes.`;
  throw new TesseralError('limit-exceeded', message);
}

async function* tally(
  pieces: AsyncIterable<Uint8Array>,
  onCount: (count: number) => unknown,
): AsyncGenerator<Uint8Array> {
  let count = 0;
  for await (const piece of pieces) {
    count += piece.length;
    onCount(count);
    yield piece;
  }
}

/** The bytes of a source as they are stored or sent. */
export async function locate(source: Source, signal?: AbortSignal): Promise<NamedSource> {
  if (source instanceof NamedSource) return source;
  if (typeof source === 'string' || source instanceof URL) {
    const file = await fileAt(String(source));
    if (file) return new NamedSource(file.bytes, file.name, file.size, file.explain);
    return fromResponse(await download(source, signal), signal);
  }
  if (typeof source !== 'object' || source === null) return new NamedSource(source);
  if ('bodyUsed' in source) return fromResponse(source, signal);
  const { name, size, byteLength } = source as Partial<File & ArrayBuffer>;
  return new NamedSource(source, name, size ?? byteLength);
}

/** Undefined for a URL, for the text of a file, and in a page. One letter before a colon is a drive of Windows. */
async function fileAt(address: string): Promise<LocalFile | undefined> {
  if (/^file:\/\//i.test(address) && URL.canParse(address)) return openLocalFile(new URL(address));
  return /^([a-z][\w+.-]+:\/\/|blob:|data:)|\n/i.test(address) ? undefined : openLocalFile(address);
}

async function download(address: string | URL, signal?: AbortSignal): Promise<Response> {
  let url: URL | undefined;
  try {
    url = new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    // The error below covers it.
  }
  if (!url || !/^(https?|blob|data):$/.test(url.protocol) || /\n/.test(String(address))) {
    const expected = 'the bytes of a file, an http or https URL or, in Node, a path';
    throw invalidArgument('The source', expected, String(address).slice(0, 60));
  }
  return fetch(url, { signal }).catch((cause) => {
    throw failure(url.href, cause, signal);
  });
}

function fromResponse(response: Response, signal?: AbortSignal): NamedSource {
  const { ok, status, url, body, headers } = response;
  if (response.bodyUsed) throw invalidArgument('The response', 'unread', 'read already');
  if (!ok) {
    body?.cancel().catch(() => {});
    throw failure(url, `the server answered with status ${status}`);
  }
  const reader = body?.getReader();
  const stream = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const piece = await reader?.read().catch((cause) => {
          throw failure(url, cause, signal);
        });
        if (piece?.value) controller.enqueue(piece.value);
        else controller.close();
      },
      cancel: () => reader?.cancel(),
    },
    { highWaterMark: 0 },
  );
  const name = /^https?:/.test(url) ? new URL(url).pathname.split('/').at(-1) : undefined;
  const size = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  return new NamedSource(stream, name || undefined, size);
}

function failure(url: string, cause: unknown, signal?: AbortSignal): unknown {
  if (signal?.aborted) return signal.reason;
  // A query may hold a key, which must stay out of logs.
  const shown =
    url
      .split('?')[0]
      .replace(/\/\/[^/]*@/, '//')
      .slice(0, 200) || 'the file';
  const reason = messageOf((cause as Error)?.cause ?? cause).replaceAll(url, shown);
  return new TesseralError('download-failed', `Cannot download ${shown}: ${reason}.`, { cause });
}
