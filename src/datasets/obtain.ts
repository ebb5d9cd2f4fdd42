// From a model's list of files to one that lies in the cache and has the published checksum.
import { openFolderCache } from '#platform';
import { checkChoice, invalidArgument } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import type { FileCache, Hash } from '../engine/file-cache.js';
import { ByteReader } from '../io/byte-reader.js';
import type { PublishedFile } from './catalogue.js';
import { type DownloadProgress, download, downloadError } from './download.js';

/** Where downloads are kept. */
export interface CacheOptions {
  /** A folder in Node, and the name of a cache in Cache Storage on the web. */
  readonly cache?: string;
}

/** How to get a model that does not come with the package. */
export interface DownloadOptions extends CacheOptions {
  /** The degree that is needed. Default: that of the coarsest file. */
  readonly lmax?: number;
  /** The URL of a folder that holds the files under their `fileName`. The publishers are then not contacted. */
  readonly mirror?: string | URL;
  /** Fails, instead of downloading, if the cache has no file that will do. */
  readonly offline?: boolean;
  /** Hears of every piece that arrives. */
  readonly onDownload?: (progress: DownloadProgress) => void;
  readonly signal?: AbortSignal;
}

export const DOWNLOAD_OPTIONS = ['lmax', 'mirror', 'offline', 'onDownload', 'signal', 'cache'];

export async function openCache({ cache }: CacheOptions): Promise<FileCache> {
  if (cache !== undefined && (typeof cache !== 'string' || !cache)) throw invalidArgument('cache', 'a name', cache);
  return (await openFolderCache(cache)) ?? (await import('./web-cache.js')).webCache(cache);
}

/** The degree to return. It does not depend on what is cached. */
export function degreeToLoad(files: readonly PublishedFile[], lmax?: number): number {
  const degrees = files.map((file) => file.lmax);
  return Math.min(lmax ?? Math.min(...degrees), Math.max(...degrees));
}

/** The coarsest intact file in the cache that is fine enough, or else the coarsest that is, downloaded. */
export async function obtain(
  files: readonly PublishedFile[],
  cache: FileCache,
  options: DownloadOptions,
): Promise<PublishedFile> {
  const { mirror = cache.mirror, offline = false, onDownload, signal } = options;
  checkChoice('offline', offline, [true, false]);
  if (onDownload !== undefined && typeof onDownload !== 'function') {
    throw invalidArgument('onDownload', 'a function', onDownload);
  }
  const degree = degreeToLoad(files, options.lmax);
  const suitable = files.filter((file) => file.lmax >= degree).sort((a, b) => a.lmax - b.lmax);
  const [file] = suitable;
  const { fileName } = file;
  const url = mirror === undefined ? new URL(file.url) : onMirror(mirror, fileName);
  for (const candidate of suitable) if (await isIntact(candidate, cache, signal)) return candidate;

  if (offline) {
    const finding = (await cache.sizeOf(fileName)) === undefined ? 'is missing' : 'is not the published file';
    throw new TesseralError('download-failed', `${cache.locate(fileName)} ${finding}, and downloads are turned off.`);
  }
  const pieces = download(url, (received, total) => onDownload?.({ fileName, received, total }), signal);
  await cache
    .store(fileName, verified(pieces, cache.createHash(), file.sha256, url), signal)
    .catch((error: unknown) => {
      if (!(error instanceof TesseralError) || error.code !== 'download-failed') throw error;
      const advice = `Try again, use a mirror, or get the file another way and keep it as ${cache.locate(fileName)}.`;
      throw new TesseralError(error.code, `${error.message} ${advice}`, { cause: error.cause });
    });
  return file;
}

function onMirror(mirror: string | URL, fileName: string): URL {
  let url: URL | undefined;
  try {
    url = new URL(mirror, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    // The error below covers it.
  }
  if (!url || !/^https?:$/.test(url.protocol))
    throw invalidArgument('The mirror', 'an http or https URL', String(mirror));
  url.pathname = `${url.pathname.replace(/\/$/, '')}/${fileName}`;
  return url;
}

const hexOf = (hash: Hash): string => Array.from(hash.digest(), (byte) => byte.toString(16).padStart(2, '0')).join('');

async function* verified(
  pieces: AsyncIterable<Uint8Array>,
  hash: Hash,
  sha256: string,
  url: URL,
): AsyncGenerator<Uint8Array> {
  for await (const piece of pieces) {
    hash.update(piece);
    yield piece;
  }
  const found = hexOf(hash);
  if (found !== sha256) throw downloadError(url, `what came has the SHA-256 ${found}, not the published ${sha256}`);
}

/** Checked on every use, since people fill the folder by hand and disks fail. */
async function isIntact({ fileName, sha256 }: PublishedFile, cache: FileCache, signal?: AbortSignal): Promise<boolean> {
  if ((await cache.sizeOf(fileName)) === undefined) return false;
  const hash = cache.createHash();
  const reader = new ByteReader(await cache.read(fileName), signal);
  try {
    for await (const piece of reader.pieces()) hash.update(piece);
  } finally {
    reader.close();
  }
  return hexOf(hash) === sha256;
}
