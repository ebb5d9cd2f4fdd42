// The bands of a GeoTIFF. geotiff.js decodes strips, tiles and compression.
import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { toDate } from '../../../core/dates.js';
import { TesseralError } from '../../../core/errors.js';
import { Field } from '../../../core/field.js';
import type { ByteReader } from '../../byte-reader.js';
import { checkFileSize, damagedFile, readWhole } from '../../whole-file.js';
import { type Arrangement, arrangeValues, unpack } from '../arrange.js';
import { type Attributes, toMetadata } from '../attributes.js';
import type { ReadGridOptions, StoredFile, StoredVariable } from '../grid-file.js';
import { parseGdalMetadata } from './gdal-metadata.js';
import { georeferenceOf } from './georeference.js';
import { isFloat, readPixels } from './pixels.js';

interface Raster {
  readonly image: GeoTIFFImage;
  readonly mask?: GeoTIFFImage;
  readonly arrangement: Arrangement;
  /** The items of each band, with those of the file. */
  readonly bands: readonly Attributes[];
}

const SUBFILE = { overview: 1, mask: 4 } as const;
const MAX_IMAGES = 64;
const MAX_BANDS = 2 ** 16;

/** Opens the first image of a GeoTIFF or a BigTIFF. */
export async function openGeoTiff(content: ByteReader, options: ReadGridOptions): Promise<StoredFile> {
  const bytes = await readWhole(content, options.maxOutputBytes);
  const { fromArrayBuffer } = await import('geotiff');
  try {
    const tiff = await fromArrayBuffer(bytes.buffer);
    const image = await tiff.getImage();
    await checkBlocks(image, bytes.length, options.maxOutputBytes);
    const notes: string[] = [];
    const { arrangement, ellipsoid } = await georeferenceOf(image, notes);
    const mask = await findMask(tiff, notes);
    if (mask) await checkBlocks(mask, bytes.length, options.maxOutputBytes);
    const xml = (await image.fileDirectory.loadValue('GDAL_METADATA')) ?? '';
    const { file, bands } = parseGdalMetadata(xml, image.getSamplesPerPixel());
    const raster = { image, mask, arrangement, bands: bands.map((band) => ({ ...ellipsoid, ...file, ...band })) };
    return { format: 'geotiff', variables: variablesOf(raster), notes };
  } catch (cause) {
    throw damagedFile('TIFF', cause);
  }
}

/** geotiff.js would read past the end of a file that is cut off, and unpack a block of any size. */
async function checkBlocks(image: GeoTIFFImage, length: number, maxBytes: number | undefined): Promise<void> {
  const { fileDirectory, isTiled } = image;
  const offsets = (await fileDirectory.loadValue(isTiled ? 'TileOffsets' : 'StripOffsets')) ?? [];
  const counts = (await fileDirectory.loadValue(isTiled ? 'TileByteCounts' : 'StripByteCounts')) ?? [];
  const blocks =
    Math.ceil(image.getWidth() / image.getTileWidth()) * Math.ceil(image.getHeight() / image.getTileHeight());
  if (!(blocks <= offsets.length && image.getSamplesPerPixel() < MAX_BANDS))
    throw new Error('its size does not fit its data');
  checkFileSize(image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel(), maxBytes);
  for (let block = 0; block < offsets.length; block++) {
    const end = Number(offsets[block]) + Number(counts[block]);
    if (!(end <= length)) throw new Error(`it ends at byte ${length}, and its data at byte ${end} or later`);
  }
}

/** The image that marks the pixels without data, if there is one. */
async function findMask(tiff: GeoTIFF, notes: string[]): Promise<GeoTIFFImage | undefined> {
  let image = await tiff.getImage();
  let mask: GeoTIFFImage | undefined;
  for (let index = 1; index < MAX_IMAGES && image.fileDirectory.nextIFDByteOffset !== 0; index++) {
    image = await tiff.getImage(index);
    const kind = Number((await image.fileDirectory.loadValue('NewSubfileType')) ?? 0);
    if (kind === SUBFILE.mask) mask ??= image;
    else if (!(kind & SUBFILE.overview)) notes.push('The TIFF has several images, of which only the first is read.');
  }
  return mask;
}

/** Bands that share a name and count up their `time_index` are a series. */
function variablesOf(raster: Raster): StoredVariable[] {
  const { bands, arrangement } = raster;
  const groups: number[][] = [];
  for (const [band, { time_index: time, DESCRIPTION: name }] of bands.entries()) {
    const group = groups.at(-1);
    const continues = group && Number(time) === group.length && bands[group[0]].DESCRIPTION === name;
    if (continues) group.push(band);
    else groups.push([band]);
  }
  const described = groups.map(([first]) => String(bands[first].DESCRIPTION ?? ''));
  const areDistinct = new Set(described).size === groups.length && !described.includes('');
  return groups.map((group, index) => {
    const items = group.map((band) => bands[band]);
    const dateOf = (text: string | number): Date => {
      try {
        return toDate(text);
      } catch (cause) {
        throw new TesseralError('invalid-file', `A date of band ${group[0] + 1} or after is damaged.`, { cause });
      }
    };
    const dates = items[0].time_index === undefined ? undefined : items.map(({ date }) => dateOf(date));
    const hasSpans = dates && items.every((item) => item.span_start);
    return {
      name: areDistinct ? described[index] : `band_${group[0] + 1}`,
      grid: arrangement.grid,
      dates,
      spans: hasSpans
        ? items.map((item) => ({ start: dateOf(item.span_start), end: dateOf(item.span_end) }))
        : undefined,
      read: (time) =>
        readBands(raster, time === undefined ? group : [group[time]]).catch((cause) => {
          throw damagedFile('TIFF', cause);
        }),
    };
  });
}

async function readBands({ image, mask, arrangement, bands }: Raster, samples: number[]): Promise<Field[]> {
  const rasters = await readPixels(image, samples);
  const [shown] = mask ? await mask.readRasters() : [];
  const isShown = shown && arrangeValues(shown, arrangement);
  const noData = Number.parseFloat(
    String(await image.fileDirectory.loadValue('GDAL_NODATA')).replace(/inf\b/i, 'Infinity'),
  );
  return samples.map((band, index) => {
    const items = bands[band];
    const isSingle = isFloat(image, band) && image.getBitsPerSample(band) <= 32;
    const [scale, offset] = [Number(items.SCALE ?? 1), Number(items.OFFSET ?? 0)];
    if (!Number.isFinite(scale + offset)) throw new Error(`the scale or offset of band ${band + 1} is not a number`);
    const fills = isSingle ? float32Fills(noData) : [noData];
    const values = unpack(arrangeValues(rasters[index], arrangement), { fills, scale, offset });
    if (isShown) for (let node = 0; node < values.length; node++) if (!isShown[node]) values[node] = Number.NaN;
    const unit = items.UNITTYPE === 'metre' ? 'm' : items.UNITTYPE;
    return new Field(arrangement.grid, values, toMetadata({ ...items, unit: unit ?? items.unit }));
  });
}

/** The largest float32 is a common mark, and is often written with too few digits to round to itself. */
function float32Fills(noData: number): number[] {
  const largest = Math.sign(noData) * (2 - 2 ** -23) * 2 ** 127;
  return Math.abs(noData / largest - 1) < 1e-5 ? [largest, Math.fround(noData)] : [Math.fround(noData)];
}
