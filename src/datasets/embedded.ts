// The data that come with the package. Each file, and each reader, loads on first use.
import { decodeBase64 } from '../core/base64.js';
import { GravityModel } from '../core/gravity-model.js';
import type { MagneticModel } from '../core/magnetic-model.js';
import { ByteReader } from '../io/byte-reader.js';
import { gunzip } from '../io/gzip.js';

/** A file of data/, as the build embeds it. */
export type EmbeddedFile = Promise<{ readonly default: string }>;

interface Options {
  readonly lmax?: number;
  readonly signal?: AbortSignal;
}

/** The content of a gzipped file. */
export async function unpack(file: EmbeddedFile, signal?: AbortSignal): Promise<ByteReader> {
  return new ByteReader(gunzip(new ByteReader(decodeBase64((await file).default))), signal);
}

async function gravity(file: EmbeddedFile, { lmax, signal }: Options): Promise<GravityModel> {
  const [{ readGravityModel }, base64] = await Promise.all([import('../io/read-gravity-model.js'), file]);
  const model = await readGravityModel(decodeBase64(base64.default), { lmax, signal });
  return new GravityModel({ ...model, body: 'earth' });
}

async function magnetic(file: EmbeddedFile, name: string, { lmax, signal }: Options): Promise<MagneticModel> {
  const [{ readCof, readShc }, content] = await Promise.all([import('../io/magnetic/index.js'), unpack(file, signal)]);
  return (name.startsWith('WMM') ? readCof : readShc)(content, { name, lmax });
}

/** The loader of each embedded model. */
export const EMBEDDED = {
  egm96: (options: Options) => gravity(import('../../data/egm96.tsh?base64'), options),
  'egm2008-360': (options: Options) => gravity(import('../../data/egm2008-360.tsh?base64'), options),
  igrf14: (options: Options) => magnetic(import('../../data/igrf14.shc.gz?base64'), 'IGRF-14', options),
  wmm2025: (options: Options) => magnetic(import('../../data/wmm2025.cof.gz?base64'), 'WMM2025', options),
  wmmhr2025: (options: Options) => magnetic(import('../../data/wmmhr2025.cof.gz?base64'), 'WMMHR2025', options),
};

/** The name of a model that comes with the package. */
export type EmbeddedName = keyof typeof EMBEDDED;
