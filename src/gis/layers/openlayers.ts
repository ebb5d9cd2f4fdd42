import { checkInstance, checkOptionNames } from '../../core/checks.js';
import { checkEncoding } from '../tiles/encoding.js';
import { MAX_ZOOM } from '../tiles/scheme.js';
import { type TileImageOptions, type TileOptions, TileSource } from '../tiles/source.js';
import { tileBitmap } from './bitmap.js';

/** `ImageBitmap`, in a program whose types have one. */
type Bitmap = typeof globalThis extends { ImageBitmap: { prototype: infer Instance } } ? Instance : never;

/** The options of an `ol/source/ImageTile`. */
export interface OpenLayersOptions {
  readonly loader: (z: number, x: number, y: number, options: TileOptions) => Promise<Bitmap>;
  readonly projection: 'EPSG:3857' | 'EPSG:4326';
  readonly tileSize: number;
  readonly gutter: number;
  readonly maxZoom: number;
  readonly maxResolution?: number;
  readonly interpolate: boolean;
}

/** What makes a source of OpenLayers 10 or later show the tiles: `new ImageTile(openLayersOptions(tiles))`. */
export function openLayersOptions(
  tiles: TileSource,
  options: Pick<TileImageOptions, 'encoding'> = {},
): OpenLayersOptions {
  checkOptionNames('openLayersOptions', options, ['encoding']);
  checkInstance('tiles', tiles, TileSource);
  const { encoding = 'color' } = options;
  checkEncoding(encoding);
  const { scheme, tileSize, buffer } = tiles;
  return {
    loader: (z, x, y, { signal }) => tileBitmap(tiles, { z, x, y }, 0, { encoding, signal }),
    ...(scheme === 'mercator'
      ? { projection: 'EPSG:3857' }
      : { projection: 'EPSG:4326', maxResolution: 180 / tileSize }),
    tileSize,
    gutter: buffer,
    maxZoom: MAX_ZOOM,
    // Bytes that hold numbers must not be blended.
    interpolate: encoding === 'color',
  };
}
