// Where tiles and their pixels lie.
import { RADIANS_PER_DEGREE } from '../../core/angles.js';
import { checkChoice, checkInteger, checkObject, invalidArgument } from '../../core/checks.js';
import type { Grid } from '../../core/grid.js';
import { latitudeGrid } from '../../core/grids/grids.js';

/** `mercator` is EPSG:3857, with one tile at zoom 0; `geographic` is EPSG:4326, with two side by side. */
export type TileScheme = 'mercator' | 'geographic';

/** A tile in XYZ numbering: `x` counts east from 180°W and wraps around, `y` counts from the north. */
export interface Tile {
  readonly z: number;
  readonly x: number;
  readonly y: number;
}

/** How the world is cut into tiles. */
export interface TileLayout {
  /** Default `mercator`. */
  readonly scheme: TileScheme;
  /** Pixels along a side, at most 2048. Default 256. */
  readonly tileSize: number;
  /** Further pixels beyond each edge, which repeat those of the neighbours. Default 0. */
  readonly buffer: number;
}

/** At this zoom a pixel is smaller than a centimetre. */
export const MAX_ZOOM = 24;

const MAX_TILE_SIZE = 2048;

/** The layout that the options ask for, validated. */
export function layoutOf({ scheme = 'mercator', tileSize = 256, buffer = 0 }: Partial<TileLayout>): TileLayout {
  checkChoice('scheme', scheme, ['mercator', 'geographic']);
  checkInteger('tileSize', tileSize, 1);
  if (tileSize > MAX_TILE_SIZE) throw invalidArgument('tileSize', `at most ${MAX_TILE_SIZE}`, tileSize);
  checkInteger('buffer', buffer, 0);
  if (buffer > tileSize) throw invalidArgument('buffer', `at most the tile size, ${tileSize}`, buffer);
  return { scheme, tileSize, buffer };
}

export function checkZoom(name: string, zoom: number): void {
  checkInteger(name, zoom, 0);
  if (zoom > MAX_ZOOM) throw invalidArgument(name, `at most ${MAX_ZOOM}`, zoom);
}

/** How many tiles go around the world. */
export function tilesAround(scheme: TileScheme, zoom: number): number {
  return 2 ** (scheme === 'geographic' ? zoom + 1 : zoom);
}

/** The same tile in the first copy of the world. Refuses one that does not exist. */
export function wrapTile(scheme: TileScheme, tile: Tile): Tile {
  checkObject('The tile', tile);
  const { z, x, y } = tile;
  checkZoom('z', z);
  if (!Number.isSafeInteger(x)) throw invalidArgument('x', 'a whole number', x);
  checkInteger('y', y, 0);
  if (y >= 2 ** z) throw invalidArgument('y', `below ${2 ** z} at zoom ${z}`, y);
  const around = tilesAround(scheme, z);
  return { z, x: ((x % around) + around) % around, y };
}

/** The latitude at a share of the map's height from the top. A buffer beyond a pole repeats the pole. */
export function latitudeAt(scheme: TileScheme, share: number): number {
  if (scheme === 'geographic') return Math.max(-90, Math.min(90, 90 - 180 * share));
  return Math.atan(Math.sinh(Math.PI * (1 - 2 * share))) / RADIANS_PER_DEGREE;
}

/** The inverse of `latitudeAt`. What Mercator's map lacks near a pole counts as its edge. */
export function shareAt(scheme: TileScheme, latitude: number): number {
  if (scheme === 'geographic') return (90 - latitude) / 180;
  return Math.max(0, Math.min(1, 0.5 - Math.asinh(Math.tan(latitude * RADIANS_PER_DEGREE)) / (2 * Math.PI)));
}

/** The centres of a tile's pixels. They are counted over the whole map, so that neighbours join without a seam. */
export function tileGrid({ scheme, tileSize, buffer }: TileLayout, { z, x, y }: Tile): Grid {
  const side = tileSize + 2 * buffer;
  const longitudeStep = 360 / (tileSize * tilesAround(scheme, z));
  const latitudes = Array.from({ length: side }, (_, row) =>
    latitudeAt(scheme, (y * tileSize - buffer + row + 0.5) / (tileSize * 2 ** z)),
  );
  const west = (x * tileSize - buffer + 0.5) * longitudeStep - 180;
  return latitudeGrid({ latitudes, columns: side, west, longitudeStep });
}
