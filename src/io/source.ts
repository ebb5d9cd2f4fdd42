// From whatever a caller hands over to the unpacked bytes of one file.
import { checkPositive, invalidArgument } from '../core/checks.js';
import { messageOf, TesseralError } from '../core/errors.js';
import { formatBytes } from '../core/limits.js';
import { checkRunOptions } from '../engine/options.js';
import { ByteReader, type ByteSource, startsWith } from './byte-reader.js';
import { GZIP_SIGNATURE, gunzip } from './gzip.js';

/** A file: its bytes, a response, or a URL to fetch it from. */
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

/** Bytes from a place that knows more of them. */
export class NamedSource {
  constructor(
    readonly bytes: ByteSource,
    readonly name?: string,
    readonly size?: number,
  ) {}
}

const DEFAULT_MAX_UNPACKED_BYTES = 2 ** 33;
/** A zip archive may hold a gzip file, and a server may gzip that again. */
const MAX_LAYERS = 3;
const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04];
/** Enough for the first header of a zip archive, with its name. */
const START_BYTES = 512;
const FOREIGN_SIGNATURES: readonly (readonly [readonly number[], string])[] = [
  [[0xfd, 0x37, 0x7a, 0x58], 'is packed with xz. Unpack it first'],
  [[0x42, 0x5a, 0x68, 0x39], 'is packed with bzip2. Unpack it first'],
  [[0x28, 0xb5, 0x2f, 0xfd], 'is packed with zstd. Unpack it first'],
  [[0x1f, 0x9d], 'is packed with compress. Unpack it first'],
  [[0x4d, 0x41, 0x54, 0x4c, 0x41, 0x42, 0x20, 0x35], 'is a MATLAB file. Save its arrays as text or .npy'],
  [[0xff, 0xfe, 0x00, 0x00], 'is in UTF-32. Save it as UTF-8'],
  [[0x00, 0x00, 0xfe, 0xff], 'is in UTF-32. Save it as UTF-8'],
];

/** Fetches and unpacks a source, hands `read` its content and its name if it has one, and closes it afterwards. */
export async function withContent<Result>(
  source: Source | NamedSource,
  options: SourceOptions,
  read: (content: ByteReader, fileName?: string) => Promise<Result>,
): Promise<Result> {
  checkRunOptions(options);
  const { member, maxUnpackedBytes = DEFAULT_MAX_UNPACKED_BYTES, onProgress, signal } = options;
  if (member !== undefined && typeof member !== 'string') throw invalidArgument('member', 'a string', member);
  checkPositive('maxUnpackedBytes', maxUnpackedBytes);
  const { bytes, name, size } = await locate(source, signal);
  const layers = [new ByteReader(bytes, signal)];
  const stack = (pieces: AsyncIterable<Uint8Array>): number => layers.unshift(new ByteReader(pieces, signal));
  let explain = async (error: unknown): Promise<unknown> => error;
  try {
    if (onProgress && size) stack(tally(layers[0].pieces(), (count) => count < size && onProgress(count / size)));
    for (let depth = 0; ; depth++) {
      const start = await layers[0].peek(START_BYTES);
      const isZip = startsWith(start, ZIP_SIGNATURE) && !isNpz(start);
      if (!isZip && !startsWith(start, GZIP_SIGNATURE)) break;
      if (depth === MAX_LAYERS)
        throw new TesseralError('limit-exceeded', `The file is packed more than ${depth} times.`);
      const archive = isZip ? await (await import('./zip.js')).openZip(layers[0], member) : undefined;
      if (archive) explain = archive.explain;
      stack(tally(archive?.pieces ?? gunzip(layers[0]), (count) => checkUnpacked(count, maxUnpackedBytes)));
    }
    checkStart(await layers[0].peek(START_BYTES));
    const result = await read(layers[0], member?.split('/').at(-1) ?? name);
    onProgress?.(1);
    return result;
  } catch (error) {
    throw await explain(error);
  } finally {
    for (const layer of layers) layer.close();
  }
}

/** NumPy's archives are a format of their own, whose members belong together. */
export function isNpz(start: Uint8Array): boolean {
  const nameEnd = 30 + start[26] + 256 * start[27];
  return startsWith(start, ZIP_SIGNATURE) && String.fromCharCode(...start.subarray(nameEnd - 4, nameEnd)) === '.npy';
}

function checkStart(start: Uint8Array): void {
  if (start.length === 0) throw new TesseralError('invalid-file', 'The file is empty.');
  const isTar = String.fromCharCode(...start.subarray(257, 262)) === 'ustar' && start[99] === 0;
  const finding = isTar
    ? 'is a tar archive. Unpack it first'
    : FOREIGN_SIGNATURES.find(([signature]) => startsWith(start, signature))?.[1];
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

async function locate(source: Source | NamedSource, signal?: AbortSignal): Promise<NamedSource> {
  if (source instanceof NamedSource) return source;
  if (typeof source === 'string' || source instanceof URL) return fromResponse(await download(source, signal), signal);
  if (typeof source !== 'object' || source === null) return new NamedSource(source);
  if ('bodyUsed' in source) return fromResponse(source, signal);
  const { name, size, byteLength } = source as Partial<File & ArrayBuffer>;
  return new NamedSource(source, name, size ?? byteLength);
}

async function download(address: string | URL, signal?: AbortSignal): Promise<Response> {
  let url: URL | undefined;
  try {
    url = new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    // A path, or the text of a file. The error below covers both.
  }
  if (!url || !/^(https?|blob|data):$/.test(url.protocol) || /\n/.test(String(address))) {
    const expected = 'the bytes of a file or a URL (readFile in tesseral/node takes a path)';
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
