import { checkChoice } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import type { GravityModel } from '../core/gravity-model.js';
import { checkDegree, MAX_DEGREE } from '../core/limits.js';
import { checkRunOptions } from '../engine/options.js';
import { ByteReader, type ByteSource, startsWith } from './byte-reader.js';
import { GZIP_SIGNATURE, gunzip } from './gzip.js';
import { readIcgem } from './icgem.js';
import { readTsh, TSH_SIGNATURE } from './tsh.js';

/** The options of `readGravityModel`. */
export interface ReadModelOptions {
  /** Keeps the degrees up to this one. A model that ends earlier comes whole. */
  readonly lmax?: number;
  /** Takes coefficients that a text file leaves out as zero. A file that is cut between rows then goes unnoticed. */
  readonly allowGaps?: boolean;
  /** Keeps the standard deviations of an ICGEM file that has them, which doubles the memory. Default false. */
  readonly sigmas?: boolean;
  readonly signal?: AbortSignal;
}

const SIGNATURE_BYTES = 8;
const FOREIGN_SIGNATURES: readonly (readonly [readonly number[], string])[] = [
  [[0x50, 0x4b, 0x03, 0x04], 'is a zip archive. Unpack it first'],
  [[0xfd, 0x37, 0x7a, 0x58], 'is packed with xz. Unpack it first'],
  [[0x42, 0x5a, 0x68, 0x39], 'is packed with bzip2. Unpack it first'],
  [GZIP_SIGNATURE, 'is packed with gzip twice. Unpack it first'],
  [[0xff, 0xfe, 0x00, 0x00], 'is in UTF-32. Save it as UTF-8'],
  [[0x00, 0x00, 0xfe, 0xff], 'is in UTF-32. Save it as UTF-8'],
  [TSH_SIGNATURE.slice(0, 4), 'is a .tsh file that was cut off or transferred as text. Fetch it again'],
];

/** Streams a static ICGEM file or a .tsh file, gzipped or not. The content tells which it is. */
export function readGravityModel(source: ByteSource, options: ReadModelOptions = {}): Promise<GravityModel> {
  return withContent(source, options, (content) => readModelContent(content, options));
}

/** The model in a file that `withContent` has opened. */
export async function readModelContent(content: ByteReader, options: ReadModelOptions): Promise<GravityModel> {
  const { lmax = MAX_DEGREE, allowGaps = false, sigmas = false } = options;
  const isBinary = startsWith(await content.peek(SIGNATURE_BYTES), TSH_SIGNATURE);
  return isBinary ? readTsh(content, lmax) : readIcgem(content, lmax, allowGaps, sigmas);
}

/** Validates the options, unpacks gzip, refuses formats that no reader knows, and closes the source after `read`. */
export async function withContent<Result>(
  source: ByteSource,
  options: ReadModelOptions,
  read: (content: ByteReader) => Promise<Result>,
): Promise<Result> {
  checkRunOptions(options);
  const { lmax = MAX_DEGREE, allowGaps = false, sigmas = false, signal } = options;
  checkDegree('lmax', lmax);
  checkChoice('allowGaps', allowGaps, [true, false]);
  checkChoice('sigmas', sigmas, [true, false]);
  const file = new ByteReader(source, signal);
  let content = file;
  try {
    if (startsWith(await file.peek(SIGNATURE_BYTES), GZIP_SIGNATURE)) content = new ByteReader(gunzip(file), signal);
    const start = await content.peek(SIGNATURE_BYTES);
    if (start.length === 0) throw new TesseralError('invalid-file', 'The file is empty.');
    if (startsWith(start, TSH_SIGNATURE)) return await read(content);
    const foreign = FOREIGN_SIGNATURES.find(([signature]) => startsWith(start, signature));
    if (foreign) throw new TesseralError('unsupported-format', `The file ${foreign[1]}.`);
    return await read(content);
  } finally {
    if (content !== file) content.close();
    file.close();
  }
}
