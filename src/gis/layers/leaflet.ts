import { checkInstance, checkObject, invalidArgument } from '../../core/checks.js';
import { MAX_ZOOM, type Tile } from '../tiles/scheme.js';
import { TileSource } from '../tiles/source.js';

/** The module `leaflet`. */
export interface Leaflet<Layer, Options> {
  readonly GridLayer: new (options?: Options) => Layer;
}

const CODES = { mercator: ['EPSG:3857', 'EPSG:900913'], geographic: ['EPSG:4326'] };

/** What is used of a `GridLayer`. */
interface GridLayer {
  beforeAdd(map: { options: { crs: { code: string } } }): void;
  createTile(tile: Tile, done: (error: unknown, canvas: HTMLCanvasElement) => void): HTMLCanvasElement;
  on(type: 'tileunload', listener: (event: { tile: HTMLCanvasElement }) => void): void;
}

/** A Leaflet `GridLayer` of coloured tiles, with that class's options. Geographic tiles need a map in EPSG:4326. */
export function leafletLayer<Layer, Options extends object>(
  leaflet: Leaflet<Layer, Options>,
  tiles: TileSource,
  options?: Options,
): Layer {
  if (typeof leaflet?.GridLayer !== 'function') throw invalidArgument('leaflet', 'the module leaflet', leaflet);
  checkInstance('tiles', tiles, TileSource);
  if (options !== undefined) checkObject('The options', options);
  const { tileSize, buffer, scheme } = tiles;
  const layer = new leaflet.GridLayer({ maxNativeZoom: MAX_ZOOM, ...options, tileSize: 256 } as Options);
  const requests = new WeakMap<HTMLCanvasElement, AbortController>();
  const grid = layer as GridLayer;

  // Leaflet's zooms count tiles of 256 pixels, so a tile of another size is drawn at that one: 512 suits dense screens.
  grid.createTile = (tile, done) => {
    const canvas = Object.assign(document.createElement('canvas'), { width: tileSize, height: tileSize });
    const controller = new AbortController();
    const { signal } = controller;
    requests.set(canvas, controller);
    tiles.image(tile, { signal }).then(
      ({ data, width }) => {
        canvas.getContext('2d')?.putImageData(new ImageData(data, width), -buffer, -buffer);
        done(undefined, canvas);
      },
      (error) => signal.aborted || done(error, canvas),
    );
    return canvas;
  };
  grid.on('tileunload', ({ tile }) => requests.get(tile)?.abort());

  // Leaflet does not reproject, so tiles of the other scheme would silently lie in the wrong place.
  const { beforeAdd } = grid;
  grid.beforeAdd = (map) => {
    const { code } = map.options.crs;
    if (!CODES[scheme].includes(code))
      throw invalidArgument("The map's crs", `${CODES[scheme][0]} for ${scheme} tiles`, code);
    beforeAdd.call(layer, map);
  };
  return layer;
}
