/** A SHA-256 that takes its input in pieces. */
export interface Hash {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** Where downloads are kept, by name: a folder in Node, and Cache Storage on the web. */
export interface FileCache {
  /** The mirror that the environment sets, if any. */
  readonly mirror?: string;
  /** Where a file is or would be, for people. */
  locate(name: string): string;
  /** In bytes; undefined if the file is not there. */
  sizeOf(name: string): Promise<number | undefined>;
  read(name: string): Promise<AsyncIterable<Uint8Array> | Blob>;
  /** Others see all of the file or none. If `pieces` throws, nothing is kept. */
  store(name: string, pieces: AsyncIterable<Uint8Array>, signal?: AbortSignal): Promise<void>;
  remove(name: string): Promise<void>;
  createHash(): Hash;
}

/** @internal The cache in `folder` or the user's own, on a platform that has folders. */
export type OpenFolderCache = (folder?: string) => Promise<FileCache | undefined>;
