// The TIFF 6.0 container, for uncompressed bands of floats. The writer of the `geotiff` package cannot stand in:
// it has room for 1000 bytes of tags, which a result's metadata exceed, and it allocates a buffer for every value.
import { allocateFile, checkFormatSize } from '../../whole-file.js';

/** A tag's value. The kind of array gives its TIFF type; text is stored as UTF-8, as GDAL reads it. */
export type TagValue = string | Uint16Array | Uint32Array | Float64Array;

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
const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;
const STRIP_BYTES = 2 ** 16;

const align = (offset: number): number => Math.ceil(offset / 8) * 8;

/** A little-endian TIFF: header, directory, long tag values, pixels. `extraTags` are keyed by tag number. */
export function encodeTiff(image: TiffImage, extraTags: ReadonlyMap<number, TagValue>): Uint8Array<ArrayBuffer> {
  const { rows, columns, bands, bytesPerSample } = image;
  const rowBytes = columns * bytesPerSample;
  const rowsPerStrip = Math.min(rows, Math.max(1, Math.floor(STRIP_BYTES / rowBytes)));
  const stripsPerBand = Math.ceil(rows / rowsPerStrip);
  const stripOffsets = new Uint32Array(stripsPerBand * bands.length);
  const stripByteCounts = stripOffsets.map(
    (_, strip) => Math.min(rowsPerStrip, rows - (strip % stripsPerBand) * rowsPerStrip) * rowBytes,
  );
  const forEachBand = (value: number): Uint16Array => new Uint16Array(bands.length).fill(value);
  const tags = new Map<number, TagValue>([
    [TAG.imageWidth, Uint32Array.of(columns)],
    [TAG.imageLength, Uint32Array.of(rows)],
    [TAG.bitsPerSample, forEachBand(8 * bytesPerSample)],
    [TAG.compression, Uint16Array.of(1)], // none
    [TAG.photometricInterpretation, Uint16Array.of(1)], // black is zero
    [TAG.stripOffsets, stripOffsets],
    [TAG.samplesPerPixel, Uint16Array.of(bands.length)],
    [TAG.rowsPerStrip, Uint32Array.of(rowsPerStrip)],
    [TAG.stripByteCounts, stripByteCounts],
    [TAG.planarConfiguration, Uint16Array.of(bands.length > 1 ? 2 : 1)], // one band after the other
    [TAG.sampleFormat, forEachBand(3)], // IEEE floating point
    ...extraTags,
  ]);
  if (bands.length > 1) tags.set(TAG.extraSamples, forEachBand(0).subarray(1)); // not colours

  let end = align(HEADER_BYTES + 2 + tags.size * ENTRY_BYTES + 4);
  const entries = [...tags]
    .sort(([first], [second]) => first - second)
    .map(([tag, value], index) => {
      const array = typeof value === 'string' ? new TextEncoder().encode(`${value}\0`) : value;
      const position = HEADER_BYTES + 2 + index * ENTRY_BYTES;
      const isInline = array.byteLength <= 4;
      const offset = isInline ? position + 8 : end;
      if (!isInline) end = align(end + array.byteLength);
      return { tag, array, position, offset, isInline };
    });
  const size = end + bands.length * rows * rowBytes;
  checkFormatSize('The TIFF', size);
  for (let strip = 0; strip < stripOffsets.length; strip++) {
    stripOffsets[strip] = strip === 0 ? end : stripOffsets[strip - 1] + stripByteCounts[strip - 1];
  }

  // Typed arrays are little-endian wherever Tesseral runs, so their bytes are copied as they are.
  const bytes = allocateFile(size);
  const view = new DataView(bytes.buffer);
  bytes.set([0x49, 0x49, 42, 0, HEADER_BYTES, 0, 0, 0]);
  view.setUint16(HEADER_BYTES, entries.length, true);
  for (const { tag, array, position, offset, isInline } of entries) {
    view.setUint16(position, tag, true);
    view.setUint16(position + 2, TYPE_OF_WIDTH[array.BYTES_PER_ELEMENT], true);
    view.setUint32(position + 4, array.length, true);
    if (!isInline) view.setUint32(position + 8, offset, true);
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
  }
  const pixels = new (bytesPerSample === 4 ? Float32Array : Float64Array)(bytes.buffer, end);
  for (const [band, values] of bands.entries()) pixels.set(values, band * rows * columns);
  return bytes;
}
