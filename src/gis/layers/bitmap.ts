import type { Tile } from '../tiles/scheme.js';
import type { TileImageOptions, TileSource } from '../tiles/source.js';

/** A tile as pages draw it, without `margin` pixels at each edge. Its bytes stay as they are, as they may be numbers. */
export async function tileBitmap(
  tiles: TileSource,
  tile: Tile,
  margin: number,
  options: TileImageOptions,
): Promise<ImageBitmap> {
  const { data, width } = await tiles.image(tile, options);
  const side = width - 2 * margin;
  return createImageBitmap(new ImageData(data, width), margin, margin, side, side, { colorSpaceConversion: 'none' });
}
