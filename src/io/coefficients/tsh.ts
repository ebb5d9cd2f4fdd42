// Tesseral's binary format for coefficients, laid out by degree so that a prefix is a model of lower degree.
// docs/formats.md is its specification.

import { allocateValues } from '../../core/buffers.js';
import { checkChoice } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { resolveConvention } from '../../core/conventions.js';
import { messageOf, TesseralError } from '../../core/errors.js';
import { coefficientCount } from '../../core/layout.js';
import { MAX_DEGREE } from '../../core/limits.js';
import { GravityModel, type GravityModelParameters } from '../../core/models/gravity-model.js';
import type { TimeTerm } from '../../core/models/time-terms.js';
import { createBreather } from '../../engine/breathe.js';
import { checkRunOptions } from '../../engine/options.js';
import { type ByteReader, concatenate, startsWith } from '../byte-reader.js';
import { crc32 } from '../packing/crc32.js';
import { MAX_TIME_TERMS, type ParsedSet, type ReadCoefficientOptions } from './coefficient-set.js';
import { decodeDegree, encodeDegree, encodeTerms, NUMBERS_PER_TERM, termsInRun } from './tsh-block.js';
import { describeSet, factsIn, TSH_KINDS, type TshHeader } from './tsh-header.js';
import { decodeRun, maxRunBytes } from './tsh-run.js';
import { toWritableSet, type WritableCoefficients } from './writable.js';

/** As in PNG, the high bit and the line ends show when a transfer has treated the file as text. */
const TSH_SIGNATURE = [0x89, 0x54, 0x53, 0x48, 0x0d, 0x0a, 0x1a, 0x0a];

const VERSION = 1;
const PREAMBLE_BYTES = 16;
const CHECKSUM_BYTES = 4;
const MAX_HEADER_BYTES = 2 ** 20;

/** How to write a .tsh file. */
export interface WriteCoefficientOptions {
  /** `float32` rounds coefficients and standard deviations to 7 digits, for half the size. Default `float64`. */
  readonly precision?: 'float64' | 'float32';
  readonly signal?: AbortSignal;
}

/** A model or other coefficients as a .tsh file, from which `read` recovers all that is known of them. */
export async function writeTsh(
  value: WritableCoefficients,
  options: WriteCoefficientOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkRunOptions(options);
  const { precision = 'float64', signal } = options;
  checkChoice('precision', precision, ['float64', 'float32']);
  const set = toWritableSet(value);
  const { coefficients, geoidRecipe, timeTerms = [] } = set;
  if (timeTerms.length > MAX_TIME_TERMS) {
    throw new TesseralError('limit-exceeded', `A file can hold at most ${MAX_TIME_TERMS} time terms.`);
  }
  const series = [coefficients, geoidRecipe?.correction, coefficients.sigmas].filter((one) => one !== undefined);
  const terms: TimeTerm[][] = Array.from({ length: coefficients.lmax + 1 }, () => []);
  for (const term of timeTerms) terms[term.degree].push(term);
  const breathe = createBreather(signal);
  const blocks: Uint8Array[] = [];
  for (let degree = 0; series.some((one) => degree <= one.lmax); degree++) {
    await breathe();
    const runs = series
      .filter((one) => degree <= one.lmax)
      .map((one) => encodeDegree(one, degree, precision === 'float32'));
    blocks.push(concatenate(terms[degree]?.length ? [...runs, encodeTerms(terms[degree])] : runs));
  }

  const kind = set.isPotential ? 'gravity-model' : 'coefficients';
  const header: TshHeader = { kind, ...describeSet(set), blockBytes: blocks.map((block) => block.length) };
  const json = new TextEncoder().encode(JSON.stringify(header));
  if (json.length > MAX_HEADER_BYTES) {
    throw new TesseralError('limit-exceeded', `The names in the model pass the header's ${MAX_HEADER_BYTES} bytes.`);
  }
  const start = concatenate([Uint8Array.from(TSH_SIGNATURE), encodeUint32(VERSION), encodeUint32(json.length), json]);
  let checksum = 0;
  return concatenate(
    [start, ...blocks].flatMap((section) => {
      checksum = crc32(section, checksum);
      return [section, encodeUint32(checksum)];
    }),
  );
}

/** Reads a .tsh file as far as degree `lmax`, and no further. */
export async function readTsh(reader: ByteReader, options: ReadCoefficientOptions): Promise<ParsedSet> {
  const { lmax = MAX_DEGREE, sigmas: keepsSigmas = true } = options;
  let checksum = 0;
  const readSection = async (length: number, name: string, advice = ''): Promise<Uint8Array> => {
    const bytes = await reader.read(length + CHECKSUM_BYTES);
    if (bytes.length < length + CHECKSUM_BYTES) throw cutOff(name, advice);
    checksum = crc32(bytes.subarray(0, length), checksum);
    if (checksum !== decodeUint32(bytes, length)) throw damaged(`the checksum of ${name} is wrong`);
    return bytes.subarray(0, length);
  };

  const start = await readSection(headerEnd(await reader.peek(PREAMBLE_BYTES)), 'its header');
  const header = parseHeader(start.subarray(PREAMBLE_BYTES));
  const { coefficients, correction } = allocateSeries(header, lmax, keepsSigmas);
  const terms: TimeTerm[][] = [];
  for (const [degree, length] of header.blockBytes.slice(0, lmax + 1).entries()) {
    const advice = degree > 0 ? `, or set lmax to ${degree - 1} or less` : '';
    let block = await readSection(length, `degree ${degree}`, advice);
    const consume = (used?: number): void => {
      if (used === undefined) throw damaged(`the numbers of degree ${degree} are malformed`);
      block = block.subarray(used);
    };
    if (degree <= header.lmax) consume(decodeDegree(block, degree, coefficients));
    if (correction && degree <= correction.lmax) consume(decodeDegree(block, degree, correction));
    if (header.hasSigmas && degree <= header.lmax) consume(decodeDegree(block, degree, coefficients.sigmas));
    const run = new Float64Array(NUMBERS_PER_TERM * (header.termCounts?.[degree] ?? 0));
    if (run.length > 0) consume(decodeRun(block, run));
    terms.push(termsInRun(run, degree, keepsSigmas));
    if (block.length > 0) throw damaged(`degree ${degree} is longer than its numbers`);
  }
  if (lmax >= header.blockBytes.length - 1 && (await reader.peek(1)).length > 0) {
    throw damaged('bytes follow the last degree');
  }
  const geoidRecipe = header.geoidRecipe && correction && { ...header.geoidRecipe, correction };
  const facts = factsIn(header);
  const { hasSigmas } = header;
  const set = { ...facts, coefficients, geoidRecipe, timeTerms: terms.flat() };
  if (header.kind === 'coefficients') {
    blamingFile(() => toWritableSet(set));
    return { ...facts, coefficients, hasSigmas, format: 'tsh' };
  }
  const model = blamingFile(() => new GravityModel(set as GravityModelParameters));
  return { ...model, sigmaKind: facts.sigmaKind, hasSigmas, format: 'tsh', isPotential: true };
}

function allocateSeries(header: TshHeader, lmax: number, keepsSigmas: boolean) {
  const kept = Math.min(header.lmax, lmax);
  const zeros = (): Float64Array => allocateValues(coefficientCount(kept));
  return {
    coefficients: new Coefficients(
      kept,
      zeros(),
      resolveConvention(header),
      header.hasSigmas && keepsSigmas ? zeros() : undefined,
    ),
    correction: header.geoidRecipe ? Coefficients.zeros(Math.min(header.geoidRecipe.correctionLmax, lmax)) : undefined,
  };
}

function headerEnd(preamble: Uint8Array): number {
  if (preamble.length < PREAMBLE_BYTES) throw cutOff('its header');
  if (!startsWith(preamble, TSH_SIGNATURE)) throw damaged('its signature is wrong, as after a transfer as text');
  const version = decodeUint32(preamble, TSH_SIGNATURE.length);
  if (version !== VERSION) throw tooNew(`has format version ${version}`);
  const length = decodeUint32(preamble, TSH_SIGNATURE.length + 4);
  if (length > MAX_HEADER_BYTES) throw damaged(`its header claims ${length} bytes`);
  return PREAMBLE_BYTES + length;
}

function parseHeader(json: Uint8Array): TshHeader {
  // Copied, because browsers do not decode shared memory.
  const header: TshHeader = blamingFile(() => JSON.parse(new TextDecoder().decode(json.slice())));
  if (!TSH_KINDS.includes(header?.kind)) throw tooNew('does not hold a gravity model or coefficients');
  blamingFile(() => factsIn(header));
  const { lmax, geoidRecipe, termCounts = [], blockBytes } = header;
  if (termCounts.reduce((sum, count) => sum + count, 0) > MAX_TIME_TERMS)
    throw damaged('it claims too many time terms');
  const fits = (length: number, degree: number): boolean =>
    Number.isInteger(length) &&
    length > 0 &&
    length <= 3 * maxRunBytes(2 * degree + 1) + maxRunBytes(NUMBERS_PER_TERM * (termCounts[degree] ?? 0));
  const blockCount = Math.max(lmax, geoidRecipe?.correctionLmax ?? 0) + 1;
  if (!Array.isArray(blockBytes) || blockBytes.length !== blockCount || !blockBytes.every(fits)) {
    throw damaged('the lengths in its header do not suit its degree');
  }
  return header;
}

function encodeUint32(value: number): Uint8Array {
  return Uint8Array.of(value, value >>> 8, value >>> 16, value >>> 24);
}

function decodeUint32(bytes: Uint8Array, offset: number): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(offset, true);
}

function blamingFile<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw new TesseralError('invalid-file', `The .tsh file holds no valid model: ${messageOf(cause)}`, { cause });
  }
}

function cutOff(section: string, advice = ''): TesseralError {
  return new TesseralError('invalid-file', `The .tsh file is cut off in ${section}. Fetch it again${advice}.`);
}

function damaged(cause: string): TesseralError {
  return new TesseralError('invalid-file', `The .tsh file is damaged: ${cause}. Fetch or write it again.`);
}

function tooNew(finding: string): TesseralError {
  return new TesseralError('unsupported-format', `The .tsh file ${finding}. It needs a later release of Tesseral.`);
}

/** The rest of the signature is left to the reader, so that it can tell of a transfer as text. */
export async function isTsh(content: ByteReader): Promise<boolean> {
  return startsWith(await content.peek(4), TSH_SIGNATURE.slice(0, 4));
}
