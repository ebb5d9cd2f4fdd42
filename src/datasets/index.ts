/**
 * Models and Love numbers by name.
 *
 * ```ts
 * const egm96 = await loadModel('egm96'); // embedded
 * const mars = await loadModel('mars-gmm3'); // downloaded once
 * ```
 */
export type { ModelFacts, ModelKind, PublishedFile } from './catalogue.js';
export type { DownloadProgress } from './download.js';
export { loadModel, loadShape } from './load-model.js';
export { LOVE_TABLE_NAMES, type LoadLoveOptions, type LoveTableName, loadLoveNumbers } from './love-tables.js';
export { downloadModel, type ListedFile, type ListedModel, listModels, removeModel } from './manage.js';
export type { ModelsByName, ShapeName } from './names.js';
export type { CacheOptions, DownloadOptions } from './obtain.js';
export type { LoadModelOptions } from './published-model.js';
