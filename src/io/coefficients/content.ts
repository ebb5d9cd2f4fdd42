// From the bytes of any format for coefficients to a gravity model, or to bare coefficients.
import { show } from '../../core/checks.js';
import type { Convention } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { type ByteReader, startsWith } from '../byte-reader.js';
import { decodeStart, MAX_HEADER_BYTES } from '../tokenizer.js';
import { isBshc, readBshc } from './bshc.js';
import type {
  CoefficientFormat,
  CoefficientSet,
  ContentFormat,
  ParsedSet,
  ReadCoefficientOptions,
} from './coefficient-set.js';
import { checkForSlips } from './slips.js';
import { isTsh, readTsh } from './tsh.js';

/** A file that holds a potential with its GM and radius. */
export interface GravityContent extends Pick<CoefficientSet, 'sigmaKind'> {
  readonly kind: 'gravity-model';
  readonly format: ContentFormat;
  readonly model: GravityModel;
  /** What was passed over or inferred, in words. */
  readonly notes: readonly string[];
}

/** A file of other coefficients: a shape, rates of change, or a potential that lacks GM or the radius. */
export interface CoefficientsContent extends CoefficientSet {
  readonly kind: 'coefficients';
  readonly format: ContentFormat;
  /** What was passed over or inferred, in words. */
  readonly notes: readonly string[];
}

type Reader = (content: ByteReader, options: ReadCoefficientOptions) => Promise<ParsedSet>;

const table: Reader = async (...input) => (await import('./table.js')).readTable(...input);
const READERS: Record<CoefficientFormat, Reader> = {
  icgem: async (...input) => (await import('./icgem.js')).readIcgem(...input),
  shm: async (...input) => (await import('./shm.js')).readShm(...input),
  shadr: table,
  shtools: table,
  bshc: readBshc,
  npy: async (...input) => (await import('./npy.js')).readCoefficientArray(...input),
  tsh: readTsh,
};

const NPY_SIGNATURE = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
const ICGEM_LINE = /^[ \t]*(begin_of_head|end_of_head|product_type|modelname|gfct?[ \t]+\d)/im;
const SHM_LINE =
  /^[ \t]*(GR(COF2|COEF|DOTA)[ \t]+\d|SHM[ \t]+\d+[ \t]+\d|FIRST[ \t].*\bSHM\b|non-standard_attributes)/im;
/** Most headers end within this many bytes. */
const SHORT_HEADER_BYTES = 2 ** 16;
/** C₀₀ of a potential is 1, or √4π if orthonormal. That of a shape is a radius. */
const LARGEST_POTENTIAL_TERM = 4;

/** The format of a file that has a signature or keywords. A plain table has neither. */
export async function recognizeCoefficients(content: ByteReader): Promise<CoefficientFormat | undefined> {
  if (await isTsh(content)) return 'tsh';
  const start = await content.peek(16);
  if (startsWith(start, NPY_SIGNATURE)) return 'npy';
  if (isBshc(start)) return 'bshc';
  for (const length of [SHORT_HEADER_BYTES, MAX_HEADER_BYTES]) {
    const text = decodeStart(await content.peek(length));
    // ICGEM's copies of GRACE files quote the original header.
    if (ICGEM_LINE.test(text)) return 'icgem';
    if (SHM_LINE.test(text)) return 'shm';
  }
  return undefined;
}

/** Reads an opened file. `fileName` names a model that has no name of its own. */
export async function readCoefficientContent(
  content: ByteReader,
  options: ReadCoefficientOptions,
  fileName?: string,
  format?: CoefficientFormat,
): Promise<GravityContent | CoefficientsContent> {
  const reader = READERS[format ?? (await recognizeCoefficients(content)) ?? 'shtools'];
  return complete(await reader(content, options), options, fileName);
}

/** Fills in from the options what the file leaves open, and decides whether that makes a gravity model. */
export function complete(
  parsed: ParsedSet,
  options: ReadCoefficientOptions,
  fileName?: string,
): GravityContent | CoefficientsContent {
  const { format, isPotential, lacksDegreeZero, hasSigmas, notes = [], ...stated } = parsed;
  const { coefficients, unit } = stated;
  const sigmaKind = hasSigmas ? (stated.sigmaKind ?? 'unknown') : undefined;
  checkConvention(coefficients, options);
  const set = {
    ...stated,
    sigmaKind,
    gm: agreed('gm', stated.gm, options.gm),
    radius: agreed('radius', stated.radius, options.radius),
    tideSystem: agreed('tideSystem', stated.tideSystem, options.tideSystem),
    angularVelocity: options.angularVelocity ?? stated.angularVelocity,
    body: options.body ?? stated.body,
    name: options.name ?? stated.name ?? fileName?.replace(/(\.[a-z]{2,5})?(\.gz|\.zip)?$/i, ''),
  };
  const { gm, radius, name = 'unnamed' } = set;
  const isShape = Math.abs(coefficients.get(0, 0)) > LARGEST_POTENTIAL_TERM;
  if (gm === undefined || radius === undefined || !(isPotential ?? (!unit && !isShape))) {
    return { kind: 'coefficients', format, ...set, notes };
  }
  const model = new GravityModel({ ...set, name, gm, radius });
  // GM is the whole mass, so a model that leaves out degree 0 means 1.
  if (lacksDegreeZero) model.coefficients.set(0, 0, 1);
  const slips = checkForSlips(model, parsed, options);
  const isMassless = !isPotential && model.coefficients.get(0, 0) === 0;
  const warnings = isMassless ? ['C00 is 0, so the potential lacks the central term GM/r.'] : [];
  return { kind: 'gravity-model', format, model, sigmaKind, notes: [...notes, ...warnings, ...slips] };
}

/** The model of a file, or an error that says what it lacks. */
export function requireGravityModel(content: GravityContent | CoefficientsContent): GravityModel {
  if (content.kind === 'gravity-model') return content.model;
  const { gm, radius, unit, coefficients, notes } = content;
  if (unit || (gm !== undefined && radius !== undefined)) {
    const finding = unit ? `are in ${unit}` : `begin with C00 = ${coefficients.get(0, 0)}`;
    throw new TesseralError('incompatible', `The file is no gravity model: its coefficients ${finding}.`);
  }
  const missing = [...(gm === undefined ? ['gm (m³/s²)'] : []), ...(radius === undefined ? ['radius (m)'] : [])];
  throw new TesseralError(
    'invalid-argument',
    [
      `The file does not state all the constants of a gravity model. To use it as one, set ${missing.join(' and ')}.`,
      ...notes,
    ].join(' '),
  );
}

/** Refuses a convention that is not the one of the coefficients, since it could only be ignored. */
function checkConvention(stated: Convention, given: Partial<Convention>): void {
  agreed('normalization', stated.normalization, given.normalization);
  agreed('condonShortley', stated.condonShortley, given.condonShortley);
}

function agreed<Value>(name: string, stated: Value | undefined, given: Value | undefined): Value | undefined {
  if (stated === undefined || stated === 'unknown') return given ?? stated;
  if (given === undefined || given === stated) return stated;
  throw new TesseralError(
    'invalid-argument',
    `The file states its own ${name}, ${show(stated)}, which contradicts the ${show(given)} given.`,
  );
}
