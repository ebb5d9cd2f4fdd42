// One interface to the three map libraries. Zooms are those of the tiles, and places are [longitude, latitude].
import * as datasets from '/dist/web/datasets.js';
import * as gis from '/dist/web/gis.js';
import * as tesseral from '/dist/web/index.js';

const container = document.body.appendChild(document.createElement('div'));
container.style = 'position: fixed; inset: 0';

const until = (emitter, type) => new Promise((resolve) => emitter.once(type, resolve));

async function maplibre(tiles, center, zoom, options) {
  const library = await import('/maplibre.js');
  library.setWorkerUrl('/maplibre-worker.js');
  // MapLibre counts its zoom in tiles of 512 pixels.
  const style = { version: 8, sources: {}, layers: [] };
  const map = new library.Map({ container, style, center, zoom: zoom - 1, attributionControl: false });
  const paint = options?.encoding ? {} : { 'raster-fade-duration': 0 };
  const layer = gis.addMapLibreLayer(library, map, tiles, { paint, ...options });
  return {
    map,
    layer,
    drawn: until(map, 'idle'),
    locate: (pixel) => map.unproject(pixel).toArray(),
    pan: (offset, duration) => until(map.panBy(offset, { duration }), 'idle'),
    jump: (place) => map.jumpTo({ center: place }).redraw(),
    settle: () => until(map, 'idle'),
  };
}

async function leaflet(tiles, center, zoom, { crs = tiles.scheme === 'mercator' ? 'EPSG3857' : 'EPSG4326' } = {}) {
  const library = await import('/leaflet.js');
  const plain = { zoomControl: false, attributionControl: false, fadeAnimation: false };
  const map = library.map(container, { ...plain, crs: library.CRS[crs], center: center.toReversed(), zoom });
  const layer = gis.leafletLayer(library, tiles).addTo(map);
  const settle = () => layer.isLoading() && until(layer, 'load');
  return {
    drawn: settle(),
    locate: (pixel) => Object.values(map.containerPointToLatLng(pixel)).reverse(),
    pan: (offset, duration) =>
      until(map.panBy(offset, { animate: true, duration: duration / 1000 }), 'moveend').then(settle),
    jump: (place) => map.setView(place.toReversed(), zoom, { animate: false }),
    settle,
  };
}

async function openlayers(tiles, center, zoom) {
  const { OpenMap, View, TileLayer, ImageTile, fromLonLat, toLonLat } = await import('/openlayers.js');
  const source = new ImageTile({ ...gis.openLayersOptions(tiles), transition: 0 });
  // The renderer overlooks a source's first revision, which must not be that of `clear`.
  source.changed();
  const projection = source.getProjection();
  const resolution = source.getTileGrid().getResolution(zoom);
  const view = new View({ projection, center: fromLonLat(center, projection), resolution, multiWorld: true });
  const layer = new TileLayer({ source });
  const map = new OpenMap({ target: container, view, controls: [], layers: [layer] });
  const settle = () => until(map, 'rendercomplete');
  return {
    drawn: settle(),
    locate: (pixel) => toLonLat(map.getCoordinateFromPixel(pixel), projection),
    pan([right, down], duration) {
      const [x, y] = view.getCenter();
      const target = [x + right * resolution, y - down * resolution];
      return new Promise((resolve) => view.animate({ center: target, duration }, resolve)).then(settle);
    },
    jump(place) {
      view.setCenter(fromLonLat(place, projection));
      map.renderSync();
    },
    clear() {
      source.refresh();
      map.renderSync();
    },
    settle,
  };
}

Object.assign(globalThis, { tesseral, gis, datasets, libraries: { maplibre, leaflet, openlayers } });
