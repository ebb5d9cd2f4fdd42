import { TesseralError } from '../../core/errors.js';
import type { ByteReader } from '../byte-reader.js';

/** The first bytes of a gzip file. */
export const GZIP_SIGNATURE = [0x1f, 0x8b];

/** The unpacked content of a gzip stream. The platform checks its length and checksum when it reaches the end. */
export async function* gunzip(packed: ByteReader): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const writer = writable.getWriter();
  const reader = readable.getReader();
  let sourceFailure: { readonly error: unknown } | undefined;

  // Fed by hand, one piece at a time: on Node 20 a pipe pulls the whole source into memory.
  const feed = async (): Promise<void> => {
    const pieces = packed.pieces();
    for (;;) {
      const piece = await pieces.next().catch(async (error: unknown) => {
        sourceFailure = { error };
        await reader.cancel();
        throw error;
      });
      if (piece.done) return writer.close();
      await writer.write(new Uint8Array(piece.value));
    }
  };
  // Each failure of the feed also ends the reading below, which reports it.
  feed().catch(() => {});

  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) yield piece.value;
  } catch (cause) {
    const message = 'The gzip data are cut off or damaged. Download or pack the file again.';
    sourceFailure ??= { error: new TesseralError('invalid-file', message, { cause }) };
  } finally {
    reader.cancel().catch(() => {});
  }
  if (sourceFailure) throw sourceFailure.error;
}
