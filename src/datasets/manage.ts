// Looking after the cache, without loading any model.

import { checkOptionNames } from '../core/checks.js';
import { checkDegree } from '../core/limits.js';
import { checkRunOptions } from '../engine/options.js';
import { findPublished, loadCatalog, type ModelFacts, type PublishedFile } from './catalogue.js';
import { EMBEDDED } from './embedded.js';
import { checkedName } from './names.js';
import { type CacheOptions, DOWNLOAD_OPTIONS, type DownloadOptions, obtain, openCache } from './obtain.js';

/** A model's file, and whether the cache has it. */
export interface ListedFile extends PublishedFile {
  /** Absent if it is not cached. Its checksum is checked on use, not here. */
  readonly cachedBytes?: number;
}

/** A model in the catalogue. */
export interface ListedModel extends ModelFacts {
  /** What `loadModel` or `loadShape` takes. */
  readonly name: string;
  /** The highest degree to be had. */
  readonly lmax: number;
  /** Its resolutions. None if it is embedded. */
  readonly files: readonly ListedFile[];
}

/** Every model and shape, the embedded ones first. Nothing is downloaded. */
export async function listModels(options: CacheOptions = {}): Promise<ListedModel[]> {
  checkOptionNames('listModels', options, ['cache']);
  const cache = await openCache(options);
  const embedded = Object.entries(EMBEDDED).map(([name, { facts }]) => ({
    name,
    ...structuredClone(facts),
    files: [],
  }));
  const published = (await loadCatalog()).map(async ({ name, title, kind, body, citations, files }) => {
    const listed = files.map(async (file) => ({ ...file, cachedBytes: await cache.sizeOf(file.fileName) }));
    const lmax = Math.max(...files.map((file) => file.lmax));
    return { name, title, kind, body, lmax, citations, files: await Promise.all(listed) };
  });
  return [...embedded, ...(await Promise.all(published))];
}

/** Sees to it that the cache has a file that reaches `lmax`. Returns where it is: in Node, its path. */
export async function downloadModel(name: string, options: DownloadOptions = {}): Promise<string> {
  checkOptionNames('downloadModel', options, DOWNLOAD_OPTIONS);
  const { files } = await findPublished(checkedName(name));
  checkRunOptions(options);
  if (options.lmax !== undefined) checkDegree('lmax', options.lmax);
  const cache = await openCache(options);
  return cache.locate((await obtain(files, cache, options)).fileName);
}

/** Takes all of a model's files out of the cache. Returns how many bytes that freed. */
export async function removeModel(name: string, options: CacheOptions = {}): Promise<number> {
  checkOptionNames('removeModel', options, ['cache']);
  const { files } = await findPublished(checkedName(name));
  const cache = await openCache(options);
  let freed = 0;
  for (const { fileName } of files) {
    freed += (await cache.sizeOf(fileName)) ?? 0;
    await cache.remove(fileName);
  }
  return freed;
}
