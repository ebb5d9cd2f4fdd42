/** @internal A file on the disk, which is opened when its bytes are first asked for. */
export interface LocalFile {
  readonly bytes: AsyncIterable<Uint8Array>;
  /** Without its folders. */
  readonly name: string;
  readonly size?: number;
  /** An error about the content, with the path in front. */
  explain(error: unknown): unknown;
}

/** @internal The file at a path or a `file:` URL, on a platform that has files. */
export type OpenLocalFile = (path: string | URL) => Promise<LocalFile | undefined>;
