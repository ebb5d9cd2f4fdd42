// The data that come with the package. Each file, and each reader, loads on first use.
import { decodeBase64 } from '../core/base64.js';
import type { GravityModel } from '../core/models/gravity-model.js';
import type { MagneticModel } from '../core/models/magnetic-model.js';
import { ByteReader } from '../io/byte-reader.js';
import { gunzip } from '../io/packing/gzip.js';
import type { ModelFacts } from './catalogue.js';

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

interface Embedded<Model> {
  readonly facts: ModelFacts & { readonly lmax: number };
  load(options: Options): Promise<Model>;
}

function gravity(title: string, file: () => EmbeddedFile, citation: string): Embedded<GravityModel> {
  return {
    facts: { title, kind: 'gravity', body: 'earth', lmax: 360, citations: [citation] },
    async load({ lmax, signal }) {
      const [{ readGravityModel }, base64] = await Promise.all([import('../io/coefficients/read.js'), file()]);
      return readGravityModel(decodeBase64(base64.default), { lmax, signal });
    },
  };
}

function magnetic(title: string, degree: number, file: () => EmbeddedFile, citation: string): Embedded<MagneticModel> {
  return {
    facts: { title, kind: 'magnetic', body: 'earth', lmax: degree, citations: [citation] },
    async load({ lmax, signal }) {
      const [readers, content] = await Promise.all([import('../io/magnetic/index.js'), unpack(file(), signal)]);
      return (title.startsWith('WMM') ? readers.readCof : readers.readShc)(content, { name: title, lmax });
    },
  };
}

/** The embedded models, by name. */
export const EMBEDDED = {
  egm96: gravity(
    'EGM96',
    () => import('../../data/egm96.tsh?base64'),
    'Lemoine, F. G., et al. (1998). The Development of the Joint NASA GSFC and the National Imagery and Mapping ' +
      'Agency (NIMA) Geopotential Model EGM96. NASA/TP-1998-206861.',
  ),
  'egm2008-360': gravity(
    'EGM2008',
    () => import('../../data/egm2008-360.tsh?base64'),
    'Pavlis, N. K., Holmes, S. A., Kenyon, S. C., Factor, J. K. (2012). The development and evaluation of the Earth ' +
      'Gravitational Model 2008 (EGM2008), doi:10.1029/2011JB008916.',
  ),
  igrf14: magnetic(
    'IGRF-14',
    13,
    () => import('../../data/igrf14.shc.gz?base64'),
    'International Association of Geomagnetism and Aeronomy (2024). IGRF-14. Zenodo, doi:10.5281/zenodo.14012302.',
  ),
  wmm2025: magnetic(
    'WMM2025',
    12,
    () => import('../../data/wmm2025.cof.gz?base64'),
    'NOAA NCEI and British Geological Survey (2024). World Magnetic Model 2025.',
  ),
  wmmhr2025: magnetic(
    'WMMHR2025',
    133,
    () => import('../../data/wmmhr2025.cof.gz?base64'),
    'NOAA NCEI (2024). World Magnetic Model High Resolution 2025.',
  ),
};

/** The name of a model that comes with the package. */
export type EmbeddedName = keyof typeof EMBEDDED;
