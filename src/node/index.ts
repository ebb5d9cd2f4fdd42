/**
 * Writing files, for Node. The readers of `tesseral/io` take paths themselves.
 *
 * ```ts
 * await writeFileAtomically('geoid.tif', await writeGeoTiff(field));
 * ```
 */
export { type FileContent, writeFileAtomically } from './atomic-write.js';
