// The stored numbers of an image. geotiff.js decodes them; what it gets wrong is mended or refused here.
import type { GeoTIFFImage, Pool } from 'geotiff';
import { TesseralError } from '../../../core/errors.js';

const PREDICTOR = { none: 1, differences: 2, floatingPoint: 3 } as const;
const FLOAT_FORMAT = 3;

/** Whether a band holds floating-point numbers. */
export function isFloat(image: GeoTIFFImage, band: number): boolean {
  return image.getSampleFormat(band) === FLOAT_FORMAT;
}

/** One array for each of the bands `samples`. */
export async function readPixels(image: GeoTIFFImage, samples: number[]): Promise<ArrayLike<number>[]> {
  const predictor = await image.fileDirectory.loadValue('Predictor');
  const bytes = image.getBitsPerSample(samples[0]) / 8;
  if (bytes === 8 && !isFloat(image, samples[0])) throw unsupported('holds 64-bit integers');
  // Versions of libtiff disagree on the sequence of the bytes here.
  if (predictor === PREDICTOR.floatingPoint && !image.littleEndian) throw unsupported('is big-endian with predictor 3');
  // geotiff.js adds up differences as little-endian numbers of at most four bytes.
  const needsHelp = predictor === PREDICTOR.differences && (bytes === 8 || (bytes > 1 && !image.littleEndian));
  if (!needsHelp) return image.readRasters({ samples });

  const { getDecoder } = await import('geotiff');
  const pixelBytes = image.planarConfiguration === 1 ? image.getBytesPerPixel() : bytes;
  const pool: Pick<Pool, 'bindParameters'> = {
    bindParameters: (compression, parameters) => ({
      async decode(packed) {
        const block = await (await getDecoder(compression, { ...parameters, predictor: PREDICTOR.none })).decode(
          packed,
        );
        const stored = new Uint8Array(block);
        for (let start = 0; start < stored.length; start += image.getTileWidth() * pixelBytes) {
          addUp(
            stored.subarray(start, start + image.getTileWidth() * pixelBytes),
            pixelBytes,
            bytes,
            image.littleEndian,
          );
        }
        return block;
      },
    }),
  };
  return image.readRasters({ samples, pool: pool as Pool });
}

/** Adds each number of a row to that of the next pixel, byte by byte with a carry. */
function addUp(row: Uint8Array, pixelBytes: number, bytes: number, isLittleEndian: boolean): void {
  for (let start = pixelBytes; start < row.length; start += bytes) {
    let sum = 0;
    for (let digit = 0; digit < bytes; digit++) {
      const place = start + (isLittleEndian ? digit : bytes - 1 - digit);
      sum = (sum >> 8) + row[place] + row[place - pixelBytes];
      row[place] = sum;
    }
  }
}

function unsupported(cause: string): TesseralError {
  return new TesseralError('unsupported-format', `The TIFF ${cause}. Convert it: gdal_translate -ot Float64.`);
}
