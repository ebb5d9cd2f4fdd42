// The kinds of things that a file can hold.
import { TesseralError } from '../core/errors.js';
import type { LoveNumbers } from '../core/models/love-numbers.js';
import { MagneticModel } from '../core/models/magnetic-model.js';
import type { ContentFormat } from './coefficients/coefficient-set.js';
import { type CoefficientsContent, type GravityContent, requireGravityModel } from './coefficients/content.js';
import type { LowDegreeTable } from './grace/low-degree.js';
import type { GridFile } from './grids/grid-file.js';
import type { NpyArray } from './npy.js';
import type { PointBatch, PointTable } from './points/point-table.js';
import type { SinexMatrix } from './sinex.js';

/** A file of Gauss coefficients. */
export interface MagneticContent {
  readonly kind: 'magnetic-model';
  readonly format: 'cof' | 'shc' | 'igrf' | ContentFormat;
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

/** One of GRACE's technical notes with low degrees: TN-11, TN-13 or TN-14. */
export interface LowDegreesContent {
  readonly kind: 'low-degrees';
  readonly format: 'table';
  readonly table: LowDegreeTable;
  readonly notes: readonly string[];
}

/** The normal or covariance matrix of a solution. */
export interface MatrixContent {
  readonly kind: 'matrix';
  readonly format: 'sinex';
  readonly matrix: SinexMatrix;
  readonly notes: readonly string[];
}

/** A file of grids, with or without a time axis. */
export interface GridContent extends Pick<GridFile, 'format' | 'variables'> {
  readonly kind: 'grid';
  readonly notes: readonly string[];
}

/** A table of points, all in memory. `readPointTable` streams them instead. */
export interface PointsContent {
  readonly kind: 'points';
  readonly format: 'table';
  readonly table: Omit<PointTable, 'batches'> & { readonly batches: readonly PointBatch[] };
  readonly notes: readonly string[];
}

/** A NumPy array that is not shaped like coefficients, and has been given no `grid`. */
export interface ArrayContent extends NpyArray {
  readonly kind: 'array';
  readonly format: 'npy';
  readonly notes: readonly string[];
}

/** What a file holds. `kind` tells which it is, and `notes` what was passed over or inferred. */
export type Content =
  | GravityContent
  | CoefficientsContent
  | MagneticContent
  | LoveNumbersContent
  | LowDegreesContent
  | MatrixContent
  | GridContent
  | PointsContent
  | ArrayContent;

export const CONTENT_KINDS: readonly Content['kind'][] = [
  'gravity-model',
  'coefficients',
  'magnetic-model',
  'love-numbers',
  'low-degrees',
  'matrix',
  'grid',
  'points',
  'array',
];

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
