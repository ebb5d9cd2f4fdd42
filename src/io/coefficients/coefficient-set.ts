// What the formats for coefficients have in common: their options, and what a file can tell.

import { checkChoice, checkFinite, checkInteger, checkPositive, invalidArgument } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { type Convention, resolveConvention } from '../../core/conventions.js';
import { checkDegree } from '../../core/limits.js';
import { TIDE_SYSTEMS, type TideSystem } from '../../core/metadata.js';
import type { GravityModelParameters } from '../../core/models/gravity-model.js';
import { SOURCE_OPTIONS, type SourceOptions } from '../source.js';

/** Coefficients with all that is known of them. A `GravityModel` is one. */
export interface CoefficientSet extends Partial<GravityModelParameters> {
  readonly coefficients: Coefficients;
  /** Of coefficients that are not those of a potential, for example `m` or `1/yr`. */
  readonly unit?: string;
  /** What the file's standard deviations are, if it has any: `formal`, `calibrated`, `empirical` or `unknown`. */
  readonly sigmaKind?: string;
}

/** The formats that coefficients are read from. `shtools` stands for any plain table. */
export type CoefficientFormat = 'icgem' | 'shm' | 'shadr' | 'shtools' | 'bshc' | 'npy' | 'tsh';

/** A model that was asked for by its name has the format `catalog`. */
export type ContentFormat = CoefficientFormat | 'catalog';

/** What a format's reader found, before the caller's options fill in the rest. */
export interface ParsedSet extends CoefficientSet {
  readonly format: ContentFormat;
  /** Whether the file says that this is a gravity model. */
  readonly isPotential?: boolean;
  readonly lacksDegreeZero?: boolean;
  /** Whether the file has standard deviations, kept or not. */
  readonly hasSigmas?: boolean;
  readonly notes?: readonly string[];
}

/** The most time-variable rows in a file. */
export const MAX_TIME_TERMS = 2 ** 21;

export const TABLE_COLUMNS = ['degree', 'order', 'C', 'S', 'sigmaC', 'sigmaS', 'value', 'skip'] as const;
export const HEADER_FIELDS = ['radius', 'gm', 'angularVelocity', 'lmax', 'skip'] as const;

/** A column of a table. `value` stands for C in rows of order 0 or more, and for S in rows of negative order. */
export type TableColumn = (typeof TABLE_COLUMNS)[number];

/** A number in the line of constants that precedes a table. */
export type HeaderField = (typeof HEADER_FIELDS)[number];

/** How to read coefficients. Constants and conventions fill in what a file does not state, and may not contradict it. */
export interface ReadCoefficientOptions extends SourceOptions, Partial<Convention> {
  /** Keeps the degrees up to this one. A model that ends earlier comes whole. */
  readonly lmax?: number;
  /** Takes coefficients that a text file leaves out as zero. A file that is cut between rows then goes unnoticed. */
  readonly allowGaps?: boolean;
  /** False leaves out the standard deviations, which halves the memory. True refuses a file with only some. */
  readonly sigmas?: boolean;
  /** In m³/s². With `radius`, it makes bare coefficients a gravity model. */
  readonly gm?: number;
  /** In metres. */
  readonly radius?: number;
  readonly tideSystem?: TideSystem;
  /** In rad/s. It replaces the file's, as `name` and `body` do. */
  readonly angularVelocity?: number;
  readonly name?: string;
  readonly body?: string;
  /** The columns of a table, in their sequence. Default: as it names them, or degree, order, C, S, sigmaC, sigmaS. */
  readonly columns?: readonly TableColumn[];
  /** The numbers in the line that precedes a table's rows. With an empty list that line is passed over. */
  readonly header?: readonly HeaderField[];
  /** The unit of length of that line's radius and GM. */
  readonly headerUnit?: 'm' | 'km';
  /** How many lines to pass over at the top of a table. */
  readonly skipLines?: number;
}

export const READ_COEFFICIENT_OPTIONS = [
  'lmax',
  'allowGaps',
  'sigmas',
  'gm',
  'radius',
  'tideSystem',
  'angularVelocity',
  'name',
  'body',
  'columns',
  'header',
  'headerUnit',
  'skipLines',
  'normalization',
  'condonShortley',
  ...SOURCE_OPTIONS,
];

export function checkCoefficientOptions(options: ReadCoefficientOptions): void {
  const checkSwitch = (name: string, value: unknown): void => checkChoice(name, value, [true, false]);
  const checkText = (name: string, value: unknown): void => {
    if (typeof value !== 'string') throw invalidArgument(name, 'a string', value);
  };
  const listOf = (choices: readonly string[]) => (name: string, value: unknown) => {
    if (!Array.isArray(value)) throw invalidArgument(name, 'an array', value);
    for (const entry of value) checkChoice(`Each entry of ${name}`, entry, choices);
    const repeated = value.find((entry, index) => entry !== 'skip' && value.indexOf(entry) < index);
    if (repeated) throw invalidArgument(`Each entry of ${name}`, 'given once', repeated);
  };
  const checks: Partial<Record<keyof ReadCoefficientOptions, (name: string, value: unknown) => void>> = {
    lmax: checkDegree,
    allowGaps: checkSwitch,
    sigmas: checkSwitch,
    gm: checkPositive,
    radius: checkPositive,
    tideSystem: (name, value) => checkChoice(name, value, TIDE_SYSTEMS),
    angularVelocity: checkFinite,
    name: checkText,
    body: checkText,
    columns: listOf(TABLE_COLUMNS),
    header: listOf(HEADER_FIELDS),
    headerUnit: (name, value) => checkChoice(name, value, ['m', 'km']),
    skipLines: (name, value) => checkInteger(name, value, 0),
  };
  for (const [name, check] of Object.entries(checks)) {
    const value = options[name as keyof ReadCoefficientOptions];
    if (value !== undefined) check(name, value);
  }
  resolveConvention(options);
}
