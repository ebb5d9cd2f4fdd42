// The layers take the map library as an argument and name only what they use of it, so Tesseral never imports one.
import { checkInstance, checkOptionNames, invalidArgument } from '../../core/checks.js';
import { checkEncoding, type TileEncoding } from '../tiles/encoding.js';
import { MAX_ZOOM } from '../tiles/scheme.js';
import { TileSource } from '../tiles/source.js';
import { tileBitmap } from './bitmap.js';

/** The module `maplibre-gl`, version 4 or later. */
export interface MapLibre {
  addProtocol(name: string, load: (request: { url: string }, control: AbortController) => Promise<never>): void;
  removeProtocol(name: string): void;
}

/** A MapLibre `Map`. */
export interface MapLibreMap {
  getStyle(): unknown;
  on(type: 'style.load' | 'remove', listener: () => void): unknown;
  off(type: 'style.load' | 'remove', listener: () => void): unknown;
  getSource(id: string): unknown;
  addSource(id: string, source: object): unknown;
  removeSource(id: string): unknown;
  getLayer(id: string): unknown;
  addLayer(layer: object, beforeId?: string): unknown;
  removeLayer(id: string): unknown;
}

/** The options of `addMapLibreLayer`. */
export interface MapLibreLayerOptions {
  /** The id of the layer and of its source. Default: one that is not in use. */
  readonly id?: string;
  /** The layer beneath which it goes. Default: on top. */
  readonly beforeId?: string;
  /** `color` (default) gives a `raster` layer; the others a `hillshade` layer on a `raster-dem` source. */
  readonly encoding?: TileEncoding;
  /** The layer's paint properties, such as `{ 'raster-opacity': 0.7 }`. */
  readonly paint?: Readonly<Record<string, unknown>>;
}

/** A layer on a MapLibre map. */
export interface MapLibreLayer {
  /** The id of the layer and of its source. */
  readonly id: string;
  /** Takes both off the map, and lets go of the tiles. */
  remove(): void;
}

let layerCount = 0;

/** Shows Web Mercator tiles on a MapLibre map or globe, as soon as it has a style, and again when that changes. */
export function addMapLibreLayer(
  maplibre: MapLibre,
  map: MapLibreMap,
  tiles: TileSource,
  options: MapLibreLayerOptions = {},
): MapLibreLayer {
  checkOptionNames('addMapLibreLayer', options, ['id', 'beforeId', 'encoding', 'paint']);
  if (typeof maplibre?.addProtocol !== 'function')
    throw invalidArgument('maplibre', 'the module maplibre-gl', maplibre);
  if (typeof map?.addSource !== 'function') throw invalidArgument('map', 'a MapLibre map', map);
  checkInstance('tiles', tiles, TileSource);
  if (tiles.scheme !== 'mercator') throw invalidArgument("The tiles' scheme", '"mercator" for MapLibre', tiles.scheme);
  const protocol = `tesseral-${++layerCount}`;
  const { id = protocol, beforeId, encoding = 'color', paint = {} } = options;
  checkEncoding(encoding);
  if (map.getLayer(id) || map.getSource(id)) throw invalidArgument('id', 'one that the map does not use yet', id);

  maplibre.addProtocol(protocol, async ({ url }, { signal }) => {
    const [z, x, y] = url.split('/').slice(-3).map(Number);
    return { data: await tileBitmap(tiles, { z, x, y }, tiles.buffer, { encoding, signal }) } as never;
  });
  const kind =
    encoding === 'color'
      ? { type: 'raster' }
      : { type: 'raster-dem', encoding: encoding === 'terrarium' ? encoding : 'mapbox' };
  const source = { ...kind, tiles: [`${protocol}://{z}/{x}/{y}`], tileSize: tiles.tileSize, maxzoom: MAX_ZOOM };
  const layer = { id, source: id, type: encoding === 'color' ? 'raster' : 'hillshade', paint };

  const add = (): void => {
    if (!map.getSource(id)) map.addSource(id, source);
    // A new style may lack the layer beneath which this one was.
    if (!map.getLayer(id)) map.addLayer(layer, beforeId && map.getLayer(beforeId) ? beforeId : undefined);
  };
  let isReleased = false;
  const release = (): void => {
    isReleased = true;
    map.off('style.load', add);
    map.off('remove', release);
    maplibre.removeProtocol(protocol);
  };
  map.on('style.load', add);
  map.on('remove', release);
  // Not isStyleLoaded, which is also false while any tile loads.
  if (map.getStyle()) add();

  return {
    id,
    remove() {
      if (isReleased) return;
      if (map.getLayer(id)) map.removeLayer(id);
      if (map.getSource(id)) map.removeSource(id);
      release();
    },
  };
}
