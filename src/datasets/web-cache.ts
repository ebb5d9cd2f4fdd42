import { sha256 } from '@noble/hashes/sha2.js';
import { TesseralError } from '../core/errors.js';
import type { FileCache } from '../engine/file-cache.js';

/** Keys must look like addresses. This one is reserved, and never fetched. */
const KEY_PREFIX = 'https://tesseral.invalid/';

/** Cache Storage. Where a page has none, or no room in it, a download serves the one call that made it. */
export async function webCache(cacheName = 'tesseral-models'): Promise<FileCache> {
  const storage = await (async () => caches.open(cacheName))().catch(() => undefined);
  const held = new Map<string, Blob>();
  const find = async (name: string): Promise<Blob | undefined> =>
    held.get(name) ?? (await storage?.match(KEY_PREFIX + name))?.blob();
  return {
    locate: (name) => `${name} in the cache ${JSON.stringify(cacheName)}`,
    sizeOf: async (name) => (await find(name).catch(() => undefined))?.size,
    async read(name) {
      const blob = await find(name);
      if (!blob) throw new TesseralError('download-failed', `${name} has just left the cache. Load the model again.`);
      held.set(name, blob);
      return blob;
    },
    async store(name, pieces) {
      const parts: Blob[] = [];
      for await (const piece of pieces) parts.push(new Blob([piece as Uint8Array<ArrayBuffer>]));
      const blob = new Blob(parts);
      held.set(name, blob);
      await storage?.put(KEY_PREFIX + name, new Response(blob)).catch(() => {});
    },
    async remove(name) {
      held.delete(name);
      await storage?.delete(KEY_PREFIX + name);
    },
    createHash: () => sha256.create(),
  };
}
