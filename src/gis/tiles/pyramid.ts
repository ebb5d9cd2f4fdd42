// The tiles of a region over several zooms, and the TileJSON that describes them once they are files.

import { checkObject, checkOptionNames, invalidArgument } from '../../core/checks.js';
import type { Region } from '../../core/grids/regular-grid.js';
import { edgesOf } from '../../core/grids/regular-grid.js';
import { checkEncoding, type TileEncoding } from './encoding.js';
import { checkZoom, latitudeAt, shareAt, type Tile, type TileScheme, tilesAround } from './scheme.js';
import type { TileSource } from './source.js';

/** The tiles that overlap a region at a range of zooms. */
export interface Pyramid {
  readonly minZoom: number;
  readonly maxZoom: number;
  /** Default: the world. */
  readonly region?: Region;
}

/** What `tileJson` describes. */
export interface TileJsonOptions extends Pyramid {
  /** Where the tiles are, with `{z}`, `{x}` and `{y}` in it. */
  readonly url: string;
  /** Default `color`. */
  readonly encoding?: TileEncoding;
}

/** A TileJSON 3.0.0 document. `tesseral` holds what the values mean, and the colour scale. */
export interface TileJson {
  readonly tilejson: '3.0.0';
  readonly name: string;
  readonly tiles: string[];
  readonly scheme: 'xyz';
  readonly minzoom: number;
  readonly maxzoom: number;
  readonly bounds: [number, number, number, number];
  readonly tileSize: number;
  readonly crs: string;
  readonly encoding?: 'mapbox' | 'terrarium';
  readonly tesseral: Readonly<Record<string, unknown>>;
}

const WORLD: Region = { west: -180, east: 180, south: -90, north: 90 };

/** The region with its west from −180° to below 180°, and its east no further west than that. */
function checkedRegion({ minZoom, maxZoom, region = WORLD }: Pyramid): Region {
  checkZoom('minZoom', minZoom);
  checkZoom('maxZoom', maxZoom);
  if (maxZoom < minZoom) throw invalidArgument('maxZoom', `no less than minZoom, ${minZoom}`, maxZoom);
  const { west, east, south, north } = edgesOf(region);
  if (north < south) throw invalidArgument('region.north', `no less than its south, ${south}`, north);
  if (east < west || east - west > 360)
    throw invalidArgument('region.east', `within 360° of its west, ${west}`, region.east);
  const shift = 360 * Math.floor((west + 180) / 360);
  return { west: west - shift, east: east - shift, south, north };
}

/** The block of tiles at each zoom. Across the antimeridian its columns count on past the last. */
export function blocksOf(scheme: TileScheme, pyramid: Pyramid): (Tile & { columns: number; rows: number })[] {
  const { west, east, south, north } = checkedRegion(pyramid);
  return Array.from({ length: pyramid.maxZoom - pyramid.minZoom + 1 }, (_, level) => {
    const z = pyramid.minZoom + level;
    const around = tilesAround(scheme, z);
    const x = Math.floor(((west + 180) / 360) * around);
    const y = Math.min(2 ** z - 1, Math.floor(shareAt(scheme, north) * 2 ** z));
    const columns = Math.max(1, Math.min(around, Math.ceil(((east + 180) / 360) * around) - x));
    return { z, x, y, columns, rows: Math.max(1, Math.ceil(shareAt(scheme, south) * 2 ** z) - y) };
  });
}

/** The tiles of a pyramid: by zoom, then from the north, then from the west. */
export function* listTiles(tiles: Pick<TileSource, 'scheme'>, pyramid: Pyramid): Generator<Tile> {
  checkOptionNames('listTiles', pyramid, ['minZoom', 'maxZoom', 'region']);
  const { scheme } = tiles;
  checkObject('The pyramid', pyramid);
  for (const { z, x, y, columns, rows } of blocksOf(scheme, pyramid)) {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        yield { z, x: (x + column) % tilesAround(scheme, z), y: y + row };
      }
    }
  }
}

/** How many tiles `listTiles` gives. */
export function countTiles(scheme: TileScheme, pyramid: Pyramid): number {
  return blocksOf(scheme, pyramid).reduce((sum, { columns, rows }) => sum + columns * rows, 0);
}

/** The description of a pyramid of PNG files. */
export function tileJson(tiles: TileSource, options: TileJsonOptions): TileJson {
  checkOptionNames('tileJson', options, ['url', 'encoding', 'minZoom', 'maxZoom', 'region']);
  checkObject('The options', options);
  const { url, minZoom, maxZoom, encoding = 'color' } = options;
  if (typeof url !== 'string') throw invalidArgument('url', 'a string', url);
  checkEncoding(encoding);
  const { west, east, south, north } = checkedRegion(options);
  const { scheme, tileSize, buffer, metadata, legend } = tiles;
  const onMap = (latitude: number): number =>
    Math.max(latitudeAt(scheme, 1), Math.min(latitudeAt(scheme, 0), latitude));
  // The format has no bounds that cross the antimeridian.
  const [left, right] = east > 180 ? [-180, 180] : [west, east];
  const scale = encoding === 'color' && { range: legend.range, colors: legend.colors };
  return {
    tilejson: '3.0.0',
    // Map libraries take some members as HTML, so the model's name, which comes from a file, stays out of them.
    name: `${legend.title} (${legend.unit})`,
    tiles: [url],
    scheme: 'xyz',
    minzoom: minZoom,
    maxzoom: maxZoom,
    bounds: [left, onMap(south), right, onMap(north)],
    tileSize,
    crs: scheme === 'mercator' ? 'EPSG:3857' : 'EPSG:4326',
    ...(encoding !== 'color' && { encoding: encoding === 'terrarium' ? encoding : 'mapbox' }),
    tesseral: { ...metadata, unit: legend.unit, buffer, ...scale },
  };
}
