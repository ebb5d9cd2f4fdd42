import { checkChoice, checkOptionNames } from '../core/checks.js';
import type { ByteReader } from './byte-reader.js';
import {
  type CoefficientFormat,
  checkCoefficientOptions,
  READ_COEFFICIENT_OPTIONS,
  type ReadCoefficientOptions,
} from './coefficients/coefficient-set.js';
import { readCoefficientContent, recognizeCoefficients } from './coefficients/content.js';
import { isCoefficientShape } from './coefficients/npy.js';
import { isTsh } from './coefficients/tsh.js';
import { asKind, CONTENT_KINDS, type Content } from './content.js';
import { READ_GRID_OPTIONS, type ReadGridOptions } from './grids/grid-file.js';
import { gridFormatOf } from './grids/recognize.js';
import type { ReadLoveOptions } from './love-numbers.js';
import { peekNpyHeader } from './npy.js';
import { isLowDegreeTable, tableShapeOf } from './recognize.js';
import { NamedSource, type Source, withContent } from './source.js';
import { decodeStart } from './tokenizer.js';

/** The options of `read`. Each reader takes those that concern it. */
export interface ReadOptions<Kind extends Content['kind'] = Content['kind']>
  extends Omit<ReadCoefficientOptions, 'columns'>,
    ReadLoveOptions,
    Omit<ReadGridOptions, 'onWarning'> {
  /** What the file must hold. It settles what a bare table or array is, and narrows the type of the result. */
  readonly kind?: Kind;
  /** Of a SINEX matrix, skips the coefficients below this degree. In a normal matrix that holds them fixed. */
  readonly lmin?: number;
}

const READ_OPTIONS = [
  ...new Set([
    'kind',
    'lmin',
    'loveColumns',
    'frame',
    'interpolate',
    ...READ_COEFFICIENT_OPTIONS,
    ...READ_GRID_OPTIONS,
  ]),
].filter((name) => name !== 'onWarning');

const PREVIEW_BYTES = 2 ** 16;

const located = (): Promise<typeof import('./read-located.js')> => import('./read-located.js');

/** Reads a file of any format that Tesseral knows, plain, gzipped or zipped. The content tells which it is. */
export async function read<Kind extends Content['kind']>(
  source: Source,
  options: ReadOptions<Kind> = {},
): Promise<Extract<Content, { kind: Kind }>> {
  checkOptionNames('read', options, READ_OPTIONS);
  checkCoefficientOptions(forCoefficients(options));
  if (options.kind !== undefined) checkChoice('kind', options.kind, CONTENT_KINDS);
  return withContent(source, options, async (reader, fileName) =>
    asKind(await readContent(reader, options, fileName), options.kind),
  );
}

/** Columns without a degree or an order are those of a table of places. */
function namesPlaces({ columns }: ReadOptions): boolean {
  return Array.isArray(columns) && !columns.includes('degree') && !columns.includes('order');
}

function forCoefficients(options: ReadOptions): ReadCoefficientOptions {
  return {
    ...options,
    columns: namesPlaces(options) ? undefined : (options.columns as ReadCoefficientOptions['columns']),
  };
}

async function readContent(content: ByteReader, options: ReadOptions, fileName?: string): Promise<Content> {
  const { kind } = options;
  const readCoefficients = (format: CoefficientFormat): Promise<Content> => {
    const isGauss = kind === 'magnetic-model' && ['shtools', 'bshc', 'npy'].includes(format);
    const normalization = options.normalization ?? (isGauss ? 'schmidt' : undefined);
    return readCoefficientContent(content, { ...forCoefficients(options), normalization }, fileName, format);
  };
  // Before the preview, which would fetch more of a .tsh file than its low degrees.
  if (await isTsh(content)) return readCoefficients('tsh');
  const start = new Uint8Array(await content.peek(PREVIEW_BYTES));
  const gridFormat = gridFormatOf(start);
  if (gridFormat === 'npy' && kind !== 'grid' && !options.grid) {
    const isArray = kind ? kind === 'array' : !isCoefficientShape((await peekNpyHeader(content)).shape);
    return isArray ? (await located()).readArray(content, options) : readCoefficients('npy');
  }
  if (gridFormat && gridFormat !== 'table') return (await located()).readGrids(content, options);
  const text = decodeStart(start);
  const { lmin, lmax, maxOutputBytes, signal } = options;
  if (kind === 'matrix' || text.startsWith('%=SNX')) {
    const matrix = await (await import('./sinex.js')).readSinex(content.pieces(), {
      lmin,
      lmax,
      maxOutputBytes,
      signal,
    });
    return { kind: 'matrix', format: 'sinex', matrix, notes: [] };
  }
  if (kind === 'low-degrees' || isLowDegreeTable(text)) {
    const { readLowDegreeTable } = await import('./grace/low-degree.js');
    const table = await readLowDegreeTable(new NamedSource(content.pieces(), fileName), { signal });
    return { kind: 'low-degrees', format: 'table', table, notes: [] };
  }
  const format = await recognizeCoefficients(content);
  if (format) return readCoefficients(format);
  if (kind === 'grid') return (await located()).readGrids(content, options);
  if (kind === 'points' || (!kind && /^\s*(<.*)?<(\w+:)?gpx[\s>]/s.test(text)))
    return (await located()).readPoints(content, options);
  if (namesPlaces(options)) return (await located()).readGridOrPoints(content, options);
  if (options.columns) return readCoefficients('shtools');

  const other = (await readMagnetic(content, start, options)) ?? (await readLove(content, start, options));
  if (other) return other;
  if (!kind && /^\s*\{\s*"/.test(text)) return (await located()).readPoints(content, options);
  const shape = tableShapeOf(text);
  if (kind || shape === 'coefficients') return readCoefficients('shtools');
  if (gridFormat) return (await located()).readGridOrPoints(content, options);
  return shape === 'triples' ? (await located()).readGrids(content, options) : readCoefficients('shtools');
}

async function readMagnetic(
  content: ByteReader,
  start: Uint8Array,
  options: ReadOptions,
): Promise<Content | undefined> {
  const magnetic = await import('./magnetic/index.js');
  const readers = [
    ['cof', magnetic.recognizesCof, magnetic.readCof],
    ['shc', magnetic.recognizesShc, magnetic.readShc],
    ['igrf', magnetic.recognizesIgrfTable, magnetic.readIgrfTable],
  ] as const;
  const found = readers.find(([, recognizes]) => recognizes(start));
  return found && { kind: 'magnetic-model', format: found[0], model: await found[2](content, options), notes: [] };
}

async function readLove(content: ByteReader, start: Uint8Array, options: ReadOptions): Promise<Content | undefined> {
  const { readLoveNumbers, recognizesLoveNumbers } = await import('./love-numbers.js');
  const isLove = options.kind ? options.kind === 'love-numbers' : options.loveColumns || recognizesLoveNumbers(start);
  if (!isLove) return undefined;
  return { kind: 'love-numbers', format: 'table', loveNumbers: await readLoveNumbers(content, options), notes: [] };
}
