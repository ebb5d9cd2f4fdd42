import { encode } from 'fast-png';
import { type ColourScale, colourIndex } from './colours.js';
import { type Box, dataUrl, element } from './svg.js';

/** Values at the pixels of an image, rows from the top. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly values: Float64Array;
}

/** An `<image>` of the raster in the colours of `scale`, stretched over `box`. NaN is transparent. */
export function colouredImage({ width, height, values }: Raster, scale: ColourScale, box: Box): string {
  const palette = [[0, 0, 0, 0], ...scale.colours.map((colour) => [...colour, 255])];
  const data = new Uint8Array(values.length);
  for (let index = 0; index < data.length; index++) {
    if (!Number.isNaN(values[index])) data[index] = 1 + colourIndex(scale, values[index]);
  }
  const png = encode({ width, height, data, palette, channels: 1, depth: 8 });
  return element('image', { ...box, preserveAspectRatio: 'none', 'xlink:href': dataUrl('image/png', png) });
}
