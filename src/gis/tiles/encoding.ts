// From values to the bytes of pixels.
import { checkChoice } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { type ColorScale, colorIndex } from '../../plot/colors.js';

/**
 * `color` is for the eye. The others hold numbers: `terrain-rgb` is −10000 + (65536 R + 256 G + B)/10, and
 * `terrarium` is 256 R + G + B/256 − 32768.
 */
export type TileEncoding = 'color' | 'terrain-rgb' | 'terrarium';

export const ENCODINGS: readonly TileEncoding[] = ['color', 'terrain-rgb', 'terrarium'];

/** How values are shown: times `factor` they are in `unit`, as the scale is. */
export interface Display {
  readonly factor: number;
  readonly unit: string;
  readonly scale: ColorScale;
}

const PACKINGS = {
  'terrain-rgb': { lowest: -10_000, stepsPerUnit: 10 },
  terrarium: { lowest: -32_768, stepsPerUnit: 256 },
};

const LAST_CODE = 2 ** 24 - 1;

export function checkEncoding(encoding: unknown): asserts encoding is TileEncoding {
  checkChoice('encoding', encoding, ENCODINGS);
}

/** The step of the colour scale for each value. */
export function colorIndices(values: Float64Array, { factor, scale }: Display): Uint8Array {
  const indices = new Uint8Array(values.length);
  for (let pixel = 0; pixel < values.length; pixel++) indices[pixel] = colorIndex(scale, values[pixel] * factor);
  return indices;
}

/** Red, green, blue and alpha of each value. */
export function encodePixels(
  values: Float64Array,
  encoding: TileEncoding,
  display: Display,
): Uint8ClampedArray<ArrayBuffer> {
  const bytes = new Uint8ClampedArray(4 * values.length);
  if (encoding === 'color') {
    const rgba = Uint8Array.from(display.scale.colors.flatMap((color) => [...color, 255]));
    const palette = new Uint32Array(rgba.buffer);
    const pixels = new Uint32Array(bytes.buffer);
    const indices = colorIndices(values, display);
    for (let pixel = 0; pixel < pixels.length; pixel++) pixels[pixel] = palette[indices[pixel]];
    return bytes;
  }
  const { lowest, stepsPerUnit } = PACKINGS[encoding];
  const { factor, unit } = display;
  const view = new DataView(bytes.buffer);
  for (let pixel = 0; pixel < values.length; pixel++) {
    const code = Math.round((values[pixel] * factor - lowest) * stepsPerUnit);
    if (!(code >= 0 && code <= LAST_CODE)) {
      throw new TesseralError(
        'not-representable',
        `The value ${values[pixel] * factor} ${unit} is outside what ${encoding} holds, ${lowest} to ` +
          `${Math.floor(lowest + LAST_CODE / stepsPerUnit)}. Use another encoding.`,
      );
    }
    view.setUint32(4 * pixel, (code << 8) | 255);
  }
  return bytes;
}

/** A square PNG of the same pixels, with a palette where they are colours. */
export async function encodePng(
  values: Float64Array,
  encoding: TileEncoding,
  display: Display,
): Promise<Uint8Array<ArrayBuffer>> {
  const { encode } = await import('fast-png');
  const side = Math.sqrt(values.length);
  const pixels =
    encoding === 'color'
      ? { data: colorIndices(values, display), channels: 1, palette: display.scale.colors.map((rgb) => [...rgb]) }
      : { data: encodePixels(values, encoding, display), channels: 4 };
  return new Uint8Array(encode({ width: side, height: side, depth: 8, ...pixels }));
}
