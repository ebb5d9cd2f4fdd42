import type { Coefficients } from '../core/coefficients.js';
import { STANDARD_CONVENTION, sameConvention } from '../core/conventions.js';
import { GravityModel } from '../core/models/gravity-model.js';
import { MagneticModel } from '../core/models/magnetic-model.js';
import type { ByteReader } from '../io/byte-reader.js';
import { readBshc } from '../io/coefficients/bshc.js';
import { readCoefficientContent, requireGravityModel } from '../io/coefficients/content.js';
import { readIgrfTable } from '../io/magnetic/igrf-table.js';
import { NamedSource, withContent } from '../io/source.js';
import type { PublishedModel } from './catalogue.js';
import { DOWNLOAD_OPTIONS, type DownloadOptions, degreeToLoad, obtain, openCache } from './obtain.js';
import { readPublishedTable } from './published-table.js';

/** Coefficients are those of a shape, in metres. */
type Loaded = GravityModel | MagneticModel | Coefficients;

/** The options of `loadModel` and `loadShape`. An embedded model needs only `lmax`. */
export interface LoadModelOptions extends DownloadOptions {
  /** False leaves out the standard deviations, which halves the memory. */
  readonly sigmas?: boolean;
  /** Which file of a zip archive to read, where it has several. */
  readonly member?: string;
  /** Receives the share of the work that is done, rising to 1. A download is the first half. */
  readonly onProgress?: (fraction: number) => void;
}

export const LOAD_MODEL_OPTIONS = ['sigmas', 'member', 'onProgress', ...DOWNLOAD_OPTIONS];

/** Finds or downloads a file of the model, and reads it. */
export async function loadPublished(model: PublishedModel, options: LoadModelOptions): Promise<Loaded> {
  const { member, onDownload, onProgress, signal, sigmas } = options;
  const cache = await openCache(options);
  let done = 0;
  const { fileName } = await obtain(model.files, cache, {
    ...options,
    onDownload(progress) {
      onDownload?.(progress);
      done = Math.max(done, progress.received / (progress.total ?? Number.POSITIVE_INFINITY) / 2);
      onProgress?.(done);
    },
  });
  const source = new NamedSource(await cache.read(fileName), fileName, await cache.sizeOf(fileName));
  const onRead = onProgress && ((fraction: number) => onProgress(1 - (1 - done) * (1 - fraction)));
  const lmax = degreeToLoad(model.files, options.lmax);
  return withContent(source, { member, signal, onProgress: onRead }, (content) =>
    readModel(content, model, lmax, sigmas),
  );
}

async function readModel(content: ByteReader, model: PublishedModel, lmax: number, sigmas?: boolean): Promise<Loaded> {
  const { title: name, kind, body, angularVelocity, layout } = model;
  if (layout.format === 'igrf') return readIgrfTable(content, { name, lmax });
  if (layout.format === 'bshc') return (await readBshc(content, { lmax })).coefficients;
  if (layout.format === 'icgem') {
    // The checksum has shown the file to be whole, so what it leaves out is meant to be zero.
    const options = { name, body, angularVelocity, lmax, sigmas, allowGaps: true };
    return requireGravityModel(await readCoefficientContent(content, options));
  }
  const {
    coefficients,
    gm = Number.NaN,
    radius = Number.NaN,
  } = await readPublishedTable(content, layout, lmax, sigmas ?? true);
  if (kind === 'magnetic') return new MagneticModel({ name, body, radius, coefficients });
  if (kind === 'shape') {
    return sameConvention(coefficients, STANDARD_CONVENTION) ? coefficients : coefficients.convert(STANDARD_CONVENTION);
  }
  // GM is the whole mass, so a model that leaves out degree 0 means 1.
  coefficients.values[0] ||= 1;
  return new GravityModel({ name, body, angularVelocity, gm, radius, coefficients });
}
