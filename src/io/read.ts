import { checkChoice, checkObject } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import type { LoveNumbers } from '../core/love-numbers.js';
import { MagneticModel } from '../core/magnetic-model.js';
import type { ByteReader } from './byte-reader.js';
import {
  type CoefficientFormat,
  type CoefficientOptions,
  checkCoefficientOptions,
} from './coefficients/coefficient-set.js';
import {
  type CoefficientsContent,
  type GravityContent,
  readCoefficientContent,
  recognizeCoefficients,
  requireGravityModel,
} from './coefficients/content.js';
import type { ReadLoveOptions } from './love-numbers.js';
import { type NamedSource, type Source, withContent } from './source.js';

/** A file of Gauss coefficients. */
export interface MagneticContent {
  readonly kind: 'magnetic-model';
  readonly format: 'cof' | 'shc' | 'igrf' | CoefficientFormat;
  readonly model: MagneticModel;
  readonly notes: readonly string[];
}

/** A table of load Love numbers. */
export interface LoveNumbersContent {
  readonly kind: 'love-numbers';
  readonly format: 'table';
  readonly loveNumbers: LoveNumbers;
  readonly notes: readonly string[];
}

/** What a file holds. `kind` tells which it is, and `notes` what was passed over or inferred. */
export type Content = GravityContent | CoefficientsContent | MagneticContent | LoveNumbersContent;

export const CONTENT_KINDS: readonly Content['kind'][] = [
  'gravity-model',
  'coefficients',
  'magnetic-model',
  'love-numbers',
];

/** The options of `read`. Each reader takes those that concern it. */
export interface ReadOptions<Kind extends Content['kind'] = Content['kind']>
  extends CoefficientOptions,
    ReadLoveOptions {
  /** What the file must hold. It settles what a bare table or array is, and narrows the type of the result. */
  readonly kind?: Kind;
}

const PREVIEW_BYTES = 2 ** 16;

/** Reads a file of any format that Tesseral knows, plain, gzipped or zipped. The content tells which it is. */
export async function read<Kind extends Content['kind']>(
  source: Source | NamedSource,
  options: ReadOptions<Kind> = {},
): Promise<Extract<Content, { kind: Kind }>> {
  checkObject('The options', options);
  checkCoefficientOptions(options);
  if (options.kind !== undefined) checkChoice('kind', options.kind, CONTENT_KINDS);
  const content = await withContent(source, options, (reader, fileName) => readContent(reader, options, fileName));
  return asKind(content, options.kind);
}

/** The content as the kind that is wanted, or an error that says what it is instead. */
export function asKind<Kind extends Content['kind']>(content: Content, kind?: Kind): Extract<Content, { kind: Kind }> {
  let result = content;
  if (content.kind === 'coefficients') {
    if (kind === 'gravity-model') requireGravityModel(content);
    const isMagnetic = kind === undefined && content.unit === 'nT' && content.radius !== undefined;
    if (kind === 'magnetic-model' || isMagnetic) result = asMagneticModel(content);
  } else if (content.kind === 'gravity-model' && kind === 'coefficients' && content.model.timeTerms.length === 0) {
    const { model, ...rest } = content;
    result = { ...model, ...rest, kind: 'coefficients' };
  }
  if (kind === undefined || result.kind === kind) return result as Extract<Content, { kind: Kind }>;
  throw new TesseralError('incompatible', `The file holds the kind "${content.kind}", not "${kind}".`);
}

async function readContent(content: ByteReader, options: ReadOptions, fileName?: string): Promise<Content> {
  const { kind } = options;
  const format = await recognizeCoefficients(content);
  if (format) return readCoefficients(content, options, fileName, format);
  const start = new Uint8Array(await content.peek(PREVIEW_BYTES));
  const magnetic = await import('./magnetic/index.js');
  const readers = [
    ['cof', magnetic.recognizesCof, magnetic.readCof],
    ['shc', magnetic.recognizesShc, magnetic.readShc],
    ['igrf', magnetic.recognizesIgrfTable, magnetic.readIgrfTable],
  ] as const;
  for (const [name, recognizes, readModel] of readers) {
    if (recognizes(start))
      return { kind: 'magnetic-model', format: name, model: await readModel(content, options), notes: [] };
  }
  const love = await import('./love-numbers.js');
  if (kind === 'love-numbers' || options.loveColumns !== undefined || (!kind && love.recognizesLoveNumbers(start))) {
    return {
      kind: 'love-numbers',
      format: 'table',
      loveNumbers: await love.readLoveNumbers(content, options),
      notes: [],
    };
  }
  return readCoefficients(content, options, fileName, 'shtools');
}

function readCoefficients(
  content: ByteReader,
  options: ReadOptions,
  fileName: string | undefined,
  format: CoefficientFormat,
) {
  const isGauss = options.kind === 'magnetic-model' && ['shtools', 'bshc', 'npy'].includes(format);
  const normalization = options.normalization ?? (isGauss ? 'schmidt' : undefined);
  return readCoefficientContent(content, { ...options, normalization }, fileName, format);
}

function asMagneticModel(content: CoefficientsContent): MagneticContent {
  const { format, name = 'unnamed', radius, body, unit = 'nT', coefficients, notes } = content;
  if (unit !== 'nT')
    throw new TesseralError('incompatible', `The file is no magnetic model: it is in ${unit}, not nT.`);
  if (radius === undefined) {
    const message = 'The file does not state the radius of a magnetic model. To use it as one, set radius (m).';
    throw new TesseralError('invalid-argument', [message, ...notes].join(' '));
  }
  return { kind: 'magnetic-model', format, model: new MagneticModel({ name, radius, body, coefficients }), notes };
}
