// The members of a .npz file.
import { unzipSync } from 'fflate';
import { TesseralError } from '../../core/errors.js';
import { ByteReader } from '../byte-reader.js';
import { openZip } from '../packing/zip.js';
import { inLibrary } from '../whole-file.js';
import type { ReadGridOptions } from './grid-file.js';

const MAX_ARRAYS = 256;

/** A zip archive of .npy files. Each is unpacked as a stream, and its checksum is checked at its end. */
export class NpzArchive {
  /** Without `.npy`. */
  readonly names: string[] = [];
  readonly #bytes: Uint8Array;
  readonly #signal?: AbortSignal;

  constructor(bytes: Uint8Array, { signal }: ReadGridOptions) {
    this.#bytes = bytes;
    this.#signal = signal;
    let count = 0;
    const filter = ({ name }: { name: string }): boolean => {
      if (++count > MAX_ARRAYS)
        throw new TesseralError('limit-exceeded', `The .npz file has more than ${MAX_ARRAYS} arrays.`);
      if (name.endsWith('.npy')) this.names.push(name.slice(0, -'.npy'.length));
      return false;
    };
    inLibrary('.npz', () => unzipSync(bytes, { filter }));
  }

  async read<Result>(name: string, use: (content: ByteReader) => Promise<Result>): Promise<Result> {
    const { pieces } = await openZip(new ByteReader(this.#bytes, this.#signal), `${name}.npy`);
    const content = new ByteReader(pieces, this.#signal);
    try {
      return await use(content);
    } finally {
      content.close();
    }
  }
}
