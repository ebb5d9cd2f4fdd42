// The bytes of a table, as people save it, to text.
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { ByteReader, type ByteSource, startsWith } from '../byte-reader.js';
import { GZIP_SIGNATURE, gunzip } from '../packing/gzip.js';

/** How to read bytes as text. */
export interface TextOptions {
  /** A label such as `windows-1251`, for files without a byte-order mark. Default: UTF-8 or UTF-16, else Windows-1252. */
  readonly encoding?: string;
  /** Is told when the encoding had to be assumed. */
  readonly onWarning?: (message: string) => void;
  readonly signal?: AbortSignal;
}

const FALLBACK = 'windows-1252';
const SIGNATURE_BYTES = 8;
const DECLARATION_BYTES = 128;
/** What an XML file says of itself, up to the name of its encoding. */
export const XML_ENCODING = /^(\s*<\?xml[^>]*\sencoding\s*=\s*["'])([^"']*)/;
const FOREIGN_SIGNATURES: readonly [RegExp, string][] = [
  [/^(504b0304|d0cf11e0)/, 'a workbook or an archive. Save the sheet as CSV'],
  [/^(fffe0000|0000feff)/, 'in UTF-32. Save it as UTF-8'],
];

/** Pieces of text without a byte-order mark, in which every line ends in `\n`. The source may be gzipped. */
export async function* decodeTable(source: ByteSource, options: TextOptions = {}): AsyncGenerator<string> {
  const file = new ByteReader(source, options.signal);
  let content = file;
  try {
    if (startsWith(await file.peek(SIGNATURE_BYTES), GZIP_SIGNATURE))
      content = new ByteReader(gunzip(file), options.signal);
    const decode = createDecoder(await content.peek(DECLARATION_BYTES), options);
    let afterReturn = false;
    for await (const bytes of content.pieces()) {
      const text = decode(bytes);
      if (!text) continue;
      yield (afterReturn && text.startsWith('\n') ? text.slice(1) : text).replace(/\r\n?/g, '\n');
      afterReturn = text.endsWith('\r');
    }
    yield decode();
  } finally {
    if (content !== file) content.close();
    file.close();
  }
}

/** Whether text begins as XML does, and not as a header such as `<lat>,<lon>`. */
export function isXml(head: string): boolean {
  return /^\s*<(\?xml|!--|!DOCTYPE|(\w+:)?gpx[\s>]|[\w:]+\s+xmlns)/.test(head);
}

/** The encoding that the first bytes show, by a mark or by the zero bytes of Latin letters in UTF-16. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const signature = Array.from(bytes.subarray(0, SIGNATURE_BYTES), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );
  const foreign = FOREIGN_SIGNATURES.find(([pattern]) => pattern.test(signature));
  if (foreign) throw new TesseralError('unsupported-format', `This is not a text table: it is ${foreign[1]}.`);
  if (signature.startsWith('efbbbf')) return 'utf-8';
  if (/^(feff|00..00)/.test(signature)) return 'utf-16be';
  return /^(fffe|..00..00)/.test(signature) ? 'utf-16le' : undefined;
}

/** A function from successive bytes to text. Called without bytes, it ends the stream. */
function createDecoder(first: Uint8Array, { encoding, onWarning }: TextOptions): (bytes?: Uint8Array) => string {
  const known = markedEncoding(first) ?? encoding;
  // Editors change the encoding of XML and leave its declaration, so that counts only for what is not UTF-8.
  const declared = XML_ENCODING.exec(String.fromCharCode(...first.subarray(0, DECLARATION_BYTES)))?.[2];
  const codePage = declared && !/^utf/i.test(declared) ? declared : undefined;
  let decoder = openDecoder(known ?? 'utf-8');
  // While all text has been ASCII, the file can still turn out to be in a code page.
  let isUndecided = known === undefined;
  const heldBack: number[] = []; // what may be the start of the first UTF-8 sequence
  return (bytes) => {
    try {
      const text = decoder.decode(bytes, { stream: bytes !== undefined });
      isUndecided &&= !/\P{ASCII}/u.test(text);
      if (isUndecided && bytes) heldBack.push(...bytes.subarray(text.length));
      return text;
    } catch (cause) {
      if (!isUndecided) {
        const message = `The text has bytes that are not ${decoder.encoding}: it is cut off, or in another encoding, or in several. Save it as UTF-8.`;
        throw new TesseralError('invalid-file', message, { cause });
      }
      isUndecided = false;
      decoder = openDecoder(codePage ?? FALLBACK);
      if (!codePage) onWarning?.(`The text is not UTF-8, and is read as ${FALLBACK}.`);
      return decoder.decode(Uint8Array.from([...heldBack, ...(bytes ?? [])]), { stream: true });
    }
  };
}

function openDecoder(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch (cause) {
    const message = `The encoding ${show(encoding)} is unknown. Use a label such as windows-1251 or shift_jis.`;
    throw new TesseralError('invalid-argument', message, { cause });
  }
}
