/**
 * Files, for Node.
 *
 * ```ts
 * const model = await readGravityModelFile('EGM2008.gfc.gz', { lmax: 720 });
 * await writeFileAtomically('geoid.tif', await writeGeoTiff(field));
 * ```
 */
export { type FileContent, writeFileAtomically } from './atomic-write.js';
export { readFile, readGravityModelFile } from './model-file.js';
