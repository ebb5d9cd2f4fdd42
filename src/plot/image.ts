import { encode } from 'fast-png';
import { type ColorScale, colorIndex } from './colors.js';
import { type Box, dataUrl, element } from './svg.js';

/** Values at the pixels of an image, rows from the top. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly values: Float64Array;
}

/** An `<image>` of the raster in the colours of `scale`, stretched over `box`. NaN is transparent. */
export function coloredImage({ width, height, values }: Raster, scale: ColorScale, box: Box): string {
  const palette = [[0, 0, 0, 0], ...scale.colors.map((color) => [...color, 255])];
  const data = new Uint8Array(values.length);
  for (let index = 0; index < data.length; index++) {
    if (!Number.isNaN(values[index])) data[index] = 1 + colorIndex(scale, values[index]);
  }
  const png = encode({ width, height, data, palette, channels: 1, depth: 8 });
  return element('image', { ...box, preserveAspectRatio: 'none', 'xlink:href': dataUrl('image/png', png) });
}
