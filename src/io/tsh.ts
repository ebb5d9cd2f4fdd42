// Tesseral's binary format for models, laid out by degree so that a prefix is a model of lower degree.
// docs/models.md is its specification.
import { checkInstance } from '../core/checks.js';
import { Coefficients } from '../core/coefficients.js';
import { messageOf, TesseralError } from '../core/errors.js';
import { type GeoidRecipe, GravityModel, type GravityModelParameters } from '../core/gravity-model.js';
import { pairIndex } from '../core/layout.js';
import { checkDegree } from '../core/limits.js';
import { createBreather } from '../engine/breathe.js';
import { type ByteReader, concatenate } from './byte-reader.js';
import { crc32 } from './crc32.js';
import { decodeRun, encodeRun, maxRunBytes } from './tsh-run.js';

/** As in PNG, the high bit and the line ends show when a transfer has treated the file as text. */
export const TSH_SIGNATURE = [0x89, 0x54, 0x53, 0x48, 0x0d, 0x0a, 0x1a, 0x0a];

const VERSION = 1;
const KIND = 'gravity-model';
const PREAMBLE_BYTES = 16;
const CHECKSUM_BYTES = 4;
const MAX_HEADER_BYTES = 2 ** 20;

interface Header extends Omit<GravityModelParameters, 'coefficients' | 'geoidRecipe'> {
  readonly kind: string;
  readonly lmax: number;
  readonly geoidRecipe?: Omit<GeoidRecipe, 'correction'> & { readonly correctionLmax: number };
  /** The length of each degree's block, without its checksum. */
  readonly blockBytes: readonly number[];
}

/** A model as a .tsh file, from which `readGravityModel` recovers every bit. */
export async function writeTsh(
  model: GravityModel,
  { signal }: { readonly signal?: AbortSignal } = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkInstance('model', model, GravityModel);
  // Coefficients can change after a model is made, so they are checked again.
  const { name, gm, radius, tideSystem, lmax, coefficients, geoidRecipe: recipe } = new GravityModel(model);
  const series = recipe ? [coefficients, recipe.correction] : [coefficients];
  const breathe = createBreather(signal);
  const blocks: Uint8Array[] = [];
  for (let degree = 0; series.some((one) => degree <= one.lmax); degree++) {
    await breathe();
    blocks.push(concatenate(series.filter((one) => degree <= one.lmax).map((one) => encodeDegree(one, degree))));
  }

  const geoidRecipe = recipe && { ...recipe, correction: undefined, correctionLmax: recipe.correction.lmax };
  const blockBytes = blocks.map((block) => block.length);
  const header: Header = { kind: KIND, name, gm, radius, tideSystem, lmax, geoidRecipe, blockBytes };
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
export async function readTsh(reader: ByteReader, lmax: number): Promise<GravityModel> {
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
  const series = seriesDegrees(header).map((highest) => Coefficients.zeros(Math.min(highest, lmax)));
  for (const [degree, length] of header.blockBytes.slice(0, lmax + 1).entries()) {
    const advice = degree > 0 ? `, or set lmax to ${degree - 1} or less` : '';
    let block = await readSection(length, `degree ${degree}`, advice);
    for (const one of series) if (degree <= one.lmax) block = block.subarray(decodeDegree(block, one, degree));
    if (block.length > 0) throw damaged(`degree ${degree} is longer than its numbers`);
  }
  if (lmax >= header.blockBytes.length - 1 && (await reader.peek(1)).length > 0) {
    throw damaged('bytes follow the last degree');
  }
  const geoidRecipe = header.geoidRecipe && { ...header.geoidRecipe, correction: series[1] };
  return blamingFile(() => new GravityModel({ ...header, coefficients: series[0], geoidRecipe }));
}

function headerEnd(preamble: Uint8Array): number {
  if (preamble.length < PREAMBLE_BYTES) throw cutOff('its header');
  const version = decodeUint32(preamble, TSH_SIGNATURE.length);
  if (version !== VERSION) throw tooNew(`has format version ${version}`);
  const length = decodeUint32(preamble, TSH_SIGNATURE.length + 4);
  if (length > MAX_HEADER_BYTES) throw damaged(`its header claims ${length} bytes`);
  return PREAMBLE_BYTES + length;
}

function parseHeader(json: Uint8Array): Header {
  // Copied, because browsers do not decode shared memory.
  const header: Header = blamingFile(() => JSON.parse(new TextDecoder().decode(json.slice())));
  if (header?.kind !== KIND) throw tooNew('does not hold a gravity model');
  const degrees = seriesDegrees(header);
  for (const degree of degrees) blamingFile(() => checkDegree('lmax', degree));
  const { blockBytes } = header;
  const fits = (length: number, degree: number): boolean =>
    Number.isInteger(length) && length > 0 && length <= degrees.length * maxRunBytes(2 * degree + 1);
  if (!Array.isArray(blockBytes) || blockBytes.length !== Math.max(...degrees) + 1 || !blockBytes.every(fits)) {
    throw damaged('the lengths in its header do not suit its degree');
  }
  return header;
}

function seriesDegrees({ lmax, geoidRecipe }: Header): number[] {
  return geoidRecipe ? [lmax, geoidRecipe.correctionLmax] : [lmax];
}

/** Where number `position` of the run C_l0, C_l1, S_l1, C_l2, S_l2, … is in a series. */
function runIndex(lmax: number, degree: number, position: number): number {
  return position === 0 ? 2 * degree : pairIndex(lmax, degree, (position + 1) >> 1) + ((position + 1) & 1);
}

function encodeDegree({ lmax, values }: Coefficients, degree: number): Uint8Array {
  return encodeRun(new Float64Array(2 * degree + 1).map((_, position) => values[runIndex(lmax, degree, position)]));
}

/** Returns how many bytes it used. */
function decodeDegree(bytes: Uint8Array, { lmax, values }: Coefficients, degree: number): number {
  const run = new Float64Array(2 * degree + 1);
  const length = decodeRun(bytes, run);
  if (length === undefined) throw damaged(`the numbers of degree ${degree} are malformed`);
  for (let position = 0; position < run.length; position++) values[runIndex(lmax, degree, position)] = run[position];
  return length;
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
