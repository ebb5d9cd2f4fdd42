// The MapLibre map. Its style is built here, from the site's own files.
import * as maplibre from 'maplibre-gl';
import type { Region } from 'tesseral';
import { addMapLibreLayer, type MapLibreLayer, type TileSource } from 'tesseral/gis';
import { byId, setBusy, showError } from './page.js';

const TILE_SIZE = 512;

const GRATICULE: GeoJSON.MultiLineString = {
  type: 'MultiLineString',
  coordinates: [
    ...steps(-180, 150, 30).map((lon) => steps(-85, 85, 5).map((lat) => [lon, lat])),
    ...steps(-60, 60, 30).map((lat) => steps(-180, 180, 5).map((lon) => [lon, lat])),
  ],
};

function steps(first: number, last: number, step: number): number[] {
  return Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);
}

/** A map or globe with one layer of tiles beneath its coastlines. */
export class FieldMap {
  readonly map: maplibre.Map;
  #layer?: MapLibreLayer;

  private constructor(map: maplibre.Map) {
    this.map = map;
    map.addControl(new maplibre.NavigationControl({ showCompass: false }));
    map.keyboard.disableRotation();
    map.touchZoomRotate.disableRotation();
    map.on('dataloading', () => setBusy(this, ''));
    map.on('idle', () => setBusy(this));
    map.on('error', ({ error }) => showError(error));
  }

  /** Resolves once layers can be added. */
  static async create(): Promise<FieldMap> {
    if (!document.createElement('canvas').getContext('webgl2')) {
      throw new Error('The map needs WebGL 2, which this browser lacks or has switched off.');
    }
    maplibre.setWorkerUrl(new URL('maplibre-gl-worker.js', document.baseURI).href);
    const map = new maplibre.Map({
      container: 'map',
      attributionControl: false,
      dragRotate: false,
      maxPitch: 0,
      minZoom: -1,
      maxZoom: 16,
      locale: { 'Map.Title': 'Map. Arrow keys move it, plus and minus zoom.' },
      style: {
        version: 8,
        sources: {
          graticule: { type: 'geojson', data: GRATICULE },
          coastlines: { type: 'geojson', data: new URL('coastlines.json', document.baseURI).href },
        },
        layers: [
          { id: 'background', type: 'background', paint: { 'background-color': '#dde1e6' } },
          { id: 'graticule', type: 'line', source: 'graticule', paint: { 'line-opacity': 0.15, 'line-width': 0.6 } },
          { id: 'coastlines', type: 'line', source: 'coastlines', paint: { 'line-opacity': 0.75, 'line-width': 0.7 } },
        ],
      },
    });
    const fieldMap = new FieldMap(map);
    await map.once('style.load');
    return fieldMap;
  }

  /** Replaces the tiles. */
  show(tiles: TileSource, isEarth: boolean): void {
    setBusy(this, '');
    this.#layer?.remove();
    const paint = { 'raster-fade-duration': 0 };
    this.#layer = addMapLibreLayer(maplibre, this.map, tiles, { beforeId: 'graticule', paint });
    this.map.setLayoutProperty('coastlines', 'visibility', isEarth ? 'visible' : 'none');
  }

  setGlobe(isGlobe: boolean): void {
    this.map.setProjection({ type: isGlobe ? 'globe' : 'mercator' });
  }

  /** Zoom, latitude and longitude, as a link has them. */
  get position(): string {
    const { lat, lng } = this.map.getCenter().wrap();
    const zoom = this.map.getZoom();
    const digits = Math.ceil(2 + 0.3 * zoom);
    return [zoom.toFixed(2), lat.toFixed(digits), lng.toFixed(digits)].map(Number).join('/');
  }

  /** Anything but three fitting numbers shows the whole world. */
  set position(text: string) {
    const [zoom, lat, lon] = text.split('/').map(Number);
    if (Number.isFinite(zoom + lon) && Math.abs(lat) <= 90) this.map.jumpTo({ zoom, center: [lon, lat] });
    else this.map.jumpTo({ zoom: Math.log2(this.#fittingEquator() / TILE_SIZE), center: [0, 10] });
  }

  /** The length of the equator, in pixels, at which the world fills the map. */
  #fittingEquator(): number {
    const { clientWidth, clientHeight } = byId('map');
    return this.map.getProjection()?.type === 'globe'
      ? Math.PI * Math.min(clientWidth, 0.9 * clientHeight)
      : clientWidth;
  }

  /** What is in view; nothing if that goes all the way round. */
  get region(): Region | undefined {
    const [[west, south], [east, north]] = this.map.getBounds().toArray();
    const turns = 360 * Math.floor((west + 180) / 360);
    return east - west < 355 ? { west: west - turns, east: east - turns, south, north } : undefined;
  }
}
