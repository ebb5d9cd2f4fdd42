// The TIFF 6.0 and BigTIFF containers, for bands of floats. The writer of the `geotiff` package cannot stand in:
// it has room for 1000 bytes of tags, which a result's metadata exceed, and it allocates a buffer for every value.
import { allocateFile, checkFormatSize } from '../../whole-file.js';

/** A tag's value. The kind of array gives its TIFF type; text is stored as UTF-8, as GDAL reads it. */
export type TagValue = string | Uint16Array | Uint32Array | Float64Array | BigUint64Array;

/** Bands of one size, each rows first. */
export interface TiffImage {
  readonly rows: number;
  readonly columns: number;
  readonly bands: readonly Float64Array[];
  readonly bytesPerSample: 4 | 8;
}

const TAG = {
  imageWidth: 256,
  imageLength: 257,
  bitsPerSample: 258,
  compression: 259,
  photometricInterpretation: 262,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  extraSamples: 338,
  sampleFormat: 339,
} as const;
const TYPE_OF_WIDTH: Readonly<Record<number, number>> = { 1: 2, 2: 3, 4: 4, 8: 12 }; // ASCII, SHORT, LONG, DOUBLE
const TYPE_LONG8 = 16;
const HEADER_BYTES = 8;
const STRIP_BYTES = 2 ** 16;

/** The next offset at which any value may begin. */
export const align = (offset: number): number => Math.ceil(offset / 8) * 8;

/** The tags of `bandCount` bands of floats, stored one after the other, however each is cut up and compressed. */
export function imageTags(
  { rows, columns, bytesPerSample }: Omit<TiffImage, 'bands'>,
  bandCount: number,
): Map<number, TagValue> {
  const forEachBand = (value: number): Uint16Array => new Uint16Array(bandCount).fill(value);
  const tags = new Map<number, TagValue>([
    [TAG.imageWidth, Uint32Array.of(columns)],
    [TAG.imageLength, Uint32Array.of(rows)],
    [TAG.bitsPerSample, forEachBand(8 * bytesPerSample)],
    [TAG.photometricInterpretation, Uint16Array.of(1)], // black is zero
    [TAG.samplesPerPixel, Uint16Array.of(bandCount)],
    [TAG.planarConfiguration, Uint16Array.of(bandCount > 1 ? 2 : 1)],
    [TAG.sampleFormat, forEachBand(3)], // IEEE floating point
  ]);
  if (bandCount > 1) tags.set(TAG.extraSamples, forEachBand(0).subarray(1)); // not colours
  return tags;
}

/** The first bytes of a little-endian file whose directory is at the offset `directory`. */
export function encodeHeader(directory: number, isBig = false): Uint8Array {
  const signature = isBig ? [0x49, 0x49, 43, 0, 8, 0, 0, 0] : [0x49, 0x49, 42, 0];
  const offset = isBig ? BigUint64Array.of(BigInt(directory)) : Uint32Array.of(directory);
  return Uint8Array.of(...signature, ...new Uint8Array(offset.buffer));
}

/** A directory and its long values, to be stored at the aligned offset `start`. `tags` are keyed by tag number. */
export function encodeDirectory(tags: ReadonlyMap<number, TagValue>, start: number, isBig = false): Uint8Array {
  const [countBytes, wordBytes] = isBig ? [8, 8] : [2, 4];
  const entryBytes = 4 + 2 * wordBytes;
  let end = align(countBytes + tags.size * entryBytes + wordBytes);
  const entries = [...tags]
    .sort(([first], [second]) => first - second)
    .map(([tag, value], index) => {
      const array = typeof value === 'string' ? new TextEncoder().encode(`${value}\0`) : value;
      const position = countBytes + index * entryBytes;
      const isInline = array.byteLength <= wordBytes;
      const offset = isInline ? position + 4 + wordBytes : end;
      if (!isInline) end = align(end + array.byteLength);
      return { tag, array, position, offset, isInline };
    });

  const bytes = new Uint8Array(end);
  const view = new DataView(bytes.buffer);
  const setWord = (position: number, value: number): void =>
    isBig ? view.setBigUint64(position, BigInt(value), true) : view.setUint32(position, value, true);
  view.setUint16(0, entries.length, true);
  for (const { tag, array, position, offset, isInline } of entries) {
    const type = array instanceof BigUint64Array ? TYPE_LONG8 : TYPE_OF_WIDTH[array.BYTES_PER_ELEMENT];
    view.setUint16(position, tag, true);
    view.setUint16(position + 2, type, true);
    setWord(position + 4, array.length);
    if (!isInline) setWord(position + 4 + wordBytes, start + offset);
    // Typed arrays are little-endian wherever Tesseral runs, so their bytes are copied as they are.
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
  }
  return bytes;
}

/** An uncompressed TIFF in strips: header, directory, long tag values, pixels. */
export function encodeTiff(image: TiffImage, extraTags: ReadonlyMap<number, TagValue>): Uint8Array<ArrayBuffer> {
  const { rows, columns, bands, bytesPerSample } = image;
  const rowBytes = columns * bytesPerSample;
  const rowsPerStrip = Math.min(rows, Math.max(1, Math.floor(STRIP_BYTES / rowBytes)));
  const stripsPerBand = Math.ceil(rows / rowsPerStrip);
  const stripOffsets = new Uint32Array(stripsPerBand * bands.length);
  const stripByteCounts = stripOffsets.map(
    (_, strip) => Math.min(rowsPerStrip, rows - (strip % stripsPerBand) * rowsPerStrip) * rowBytes,
  );
  const tags = new Map<number, TagValue>([
    ...imageTags(image, bands.length),
    [TAG.compression, Uint16Array.of(1)], // none
    [TAG.stripOffsets, stripOffsets],
    [TAG.rowsPerStrip, Uint32Array.of(rowsPerStrip)],
    [TAG.stripByteCounts, stripByteCounts],
    ...extraTags,
  ]);
  const end = HEADER_BYTES + encodeDirectory(tags, HEADER_BYTES).length;
  const size = end + bands.length * rows * rowBytes;
  checkFormatSize('The TIFF', size);
  for (let strip = 0; strip < stripOffsets.length; strip++) {
    stripOffsets[strip] = strip === 0 ? end : stripOffsets[strip - 1] + stripByteCounts[strip - 1];
  }

  const bytes = allocateFile(size);
  bytes.set(encodeHeader(HEADER_BYTES));
  bytes.set(encodeDirectory(tags, HEADER_BYTES), HEADER_BYTES);
  const pixels = new (bytesPerSample === 4 ? Float32Array : Float64Array)(bytes.buffer, end);
  for (const [band, values] of bands.entries()) pixels.set(values, band * rows * columns);
  return bytes;
}
