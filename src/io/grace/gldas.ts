// Terrestrial water storage from the monthly NetCDF files of GLDAS-2 Noah (Rodell et al. 2004).
import { checkChoice, checkOptionNames, invalidArgument } from '../../core/checks.js';
import { formatDate } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import { checkOutputSize } from '../../core/limits.js';
import { ByteReader } from '../byte-reader.js';
import { type Source, withContent } from '../source.js';
import { readWhole } from '../whole-file.js';

/** The variable of each store, all in kg/m². */
const VARIABLES = {
  'soil-0-10': 'SoilMoi0_10cm_inst',
  'soil-10-40': 'SoilMoi10_40cm_inst',
  'soil-40-100': 'SoilMoi40_100cm_inst',
  'soil-100-200': 'SoilMoi100_200cm_inst',
  snow: 'SWE_inst',
  canopy: 'CanopInt_inst',
} as const;

/** A store of water. `soil` stands for all four layers, whose depths are in centimetres. */
export type GldasComponent = keyof typeof VARIABLES | 'soil';

/** The options of `readGldas`. */
export interface GldasOptions {
  /** The stores to add up. Default: soil, snow and canopy. */
  readonly components?: readonly GldasComponent[];
  /** The limit on the size of the series. Default 2 GiB. */
  readonly maxOutputBytes?: number;
  /** Receives the share of the files that have been read. */
  readonly onProgress?: (fraction: number) => void;
  readonly signal?: AbortSignal;
}

const GLDAS_COMPONENTS = ['soil', ...Object.keys(VARIABLES)] as readonly GldasComponent[];

/** The storage in kg/m², with NaN off the land, for the calendar months of one file or of many. */
export async function readGldas(sources: Source | readonly Source[], options: GldasOptions = {}): Promise<FieldSeries> {
  checkOptionNames('readGldas', options, ['components', 'maxOutputBytes', 'onProgress', 'signal']);
  const { components = ['soil', 'snow', 'canopy'], maxOutputBytes, onProgress, signal } = options;
  if (!Array.isArray(components) || components.length === 0)
    throw invalidArgument('components', 'a list of one or more', components);
  for (const component of components) checkChoice('Each component', component, GLDAS_COMPONENTS);
  const variables = Object.entries(VARIABLES)
    .filter(([store]) => components.some((component) => `${store}-`.startsWith(`${component}-`)))
    .map(([, variable]) => variable);
  const files: readonly Source[] = Array.isArray(sources) ? sources : [sources];
  const metadata = { quantity: 'surface-density', unit: 'kg/m^2', model: `GLDAS Noah ${components.join(' + ')}` };
  const months = new Map<number, Field>();
  for (const [index, file] of files.entries()) {
    const { grid, fields, dates } = await withContent(file, { signal }, (content) => sumOf(content, variables, signal));
    for (const [place, date] of dates.entries()) {
      const month = Date.UTC(date.getUTCFullYear(), date.getUTCMonth());
      if (months.has(month)) {
        const name = formatDate(date).slice(0, 7);
        throw new TesseralError('incompatible', `The month ${name} comes twice. Give monthly files, and each once.`);
      }
      months.set(month, new Field(grid, fields[place].values, metadata));
    }
    checkOutputSize(months.size * grid.size, maxOutputBytes);
    onProgress?.((index + 1) / files.length);
  }
  const sorted = [...months].sort(([a], [b]) => a - b);
  const spans = sorted.map(([month]) => {
    const start = new Date(month);
    return { start, end: new Date(Date.UTC(start.getUTCFullYear(), start.getUTCMonth() + 1)) };
  });
  const middles = spans.map(({ start, end }) => new Date((start.getTime() + end.getTime()) / 2));
  return new FieldSeries(
    sorted.map(([, field]) => field),
    middles,
    { spans },
  );
}

async function sumOf(content: ByteReader, variables: readonly string[], signal?: AbortSignal): Promise<FieldSeries> {
  const { readGridContent } = await import('../grids/read-grid.js');
  const bytes = await readWhole(content);
  const stores: FieldSeries[] = [];
  for (const variable of variables) {
    const [store] = Object.values(
      (await readGridContent(new ByteReader(bytes, signal), { variable, signal })).variables,
    );
    if (!(store instanceof FieldSeries)) throw new TesseralError('invalid-file', `${variable} has no time axis.`);
    const { unit = 'kg m-2' } = store.metadata;
    if (!/^kg\W*m\W*2$/.test(unit))
      throw new TesseralError('invalid-file', `${variable} must be in kg m-2, but is in ${unit}.`);
    stores.push(store);
  }
  const [sum, ...others] = stores;
  for (const { fields } of others) {
    for (const [index, { values }] of sum.fields.entries()) {
      for (let cell = 0; cell < values.length; cell++) values[cell] += fields[index].values[cell];
    }
  }
  return sum;
}
