import { checkFileSize, inLibrary } from '../whole-file.js';

/** The members of a zip archive whose names match, which may unpack to `maxBytes` in all. */
export async function unzipMembers(
  bytes: Uint8Array,
  names: RegExp,
  maxBytes: number,
): Promise<Record<string, Uint8Array>> {
  const { unzipSync } = await import('fflate');
  let total = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if (!names.test(name) || name.startsWith('__MACOSX/')) return false;
    total += originalSize;
    checkFileSize(total, maxBytes);
    return true;
  };
  return inLibrary('zip', () => unzipSync(bytes, { filter }));
}
