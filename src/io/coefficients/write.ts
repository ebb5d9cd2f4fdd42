import { checkChoice, checkOptionNames } from '../../core/checks.js';
import { STANDARD_CONVENTION, sameConvention } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { checkRunOptions } from '../../engine/options.js';
import { formatBshc } from './bshc.js';
import { formatIcgem } from './icgem-writer.js';
import { formatCoefficientArray } from './npy.js';
import { formatCoefficientTable } from './table-writer.js';
import { type WriteCoefficientOptions, writeTsh } from './tsh.js';
import { toWritableSet, type WritableCoefficients, type WritableSet } from './writable.js';

/** The formats that `writeCoefficients` knows. */
export const WRITTEN_FORMATS = ['tsh', 'icgem', 'shtools', 'bshc', 'npy'] as const;

/** The formats that `writeCoefficients` writes. */
export type WrittenFormat = (typeof WRITTEN_FORMATS)[number];

/** A file, made piece by piece as it is iterated: `new Blob([...pieces])`, or `writeFileAtomically(path, pieces)`. */
export interface WrittenFile {
  readonly pieces: Iterable<string | Uint8Array<ArrayBuffer>>;
  /** What the format has no place for, such as `the standard deviations`. Always empty for `tsh`. */
  readonly losses: readonly string[];
}

/** A gravity model or other coefficients as a file, from which `read` recovers every bit of the numbers. */
export async function writeCoefficients(
  value: WritableCoefficients,
  format: WrittenFormat,
  options: WriteCoefficientOptions = {},
): Promise<WrittenFile> {
  checkOptionNames('writeCoefficients', options, ['precision', 'signal']);
  checkChoice('format', format, WRITTEN_FORMATS);
  checkRunOptions(options);
  if (format === 'tsh') return { pieces: [await writeTsh(value, options)], losses: [] };
  checkChoice(`precision, for ${format},`, options.precision ?? 'float64', ['float64']);
  const set = toWritableSet(value);
  const { coefficients, timeTerms = [] } = set;
  if (timeTerms.length > 0 && format !== 'icgem') {
    throw new TesseralError(
      'not-representable',
      `The model varies in time, which ${format} cannot hold. Write ICGEM or .tsh, or take model.at(date).`,
    );
  }
  const losses = set.geoidRecipe ? ['the geoid recipe'] : [];
  if (format === 'bshc' || format === 'npy') losses.push(...allButValues(set));
  const writers = {
    icgem: () => formatIcgem(set, losses),
    shtools: () => formatCoefficientTable(coefficients, set),
    bshc: () => formatBshc(coefficients),
    npy: () => formatCoefficientArray(coefficients),
  };
  return { pieces: writers[format](), losses };
}

function allButValues(set: WritableSet): string[] {
  const { coefficients, tideSystem = 'unknown' } = set;
  const facts = {
    'the name': set.name,
    GM: set.gm,
    'the radius': set.radius,
    'the tide system': tideSystem === 'unknown' ? undefined : tideSystem,
    'the angular velocity': set.angularVelocity,
    'the body': set.body,
    'the unit': set.unit,
    'the epoch': set.epoch,
    'the time span': set.span,
    'the standard deviations': coefficients.sigmas,
    'the convention': sameConvention(coefficients, STANDARD_CONVENTION) ? undefined : true,
  };
  return Object.entries(facts).flatMap(([name, fact]) => (fact === undefined ? [] : [name]));
}
