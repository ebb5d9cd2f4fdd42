// The layers as a typed application adds them. It is compiled against the libraries' own declarations, and never run.
import * as L from 'leaflet';
import * as maplibre from 'maplibre-gl';
import TileLayer from 'ol/layer/Tile.js';
import type OpenMap from 'ol/Map.js';
import ImageTile from 'ol/source/ImageTile.js';
import type { GravityModel } from 'tesseral';
import * as gis from 'tesseral/gis';

export function addLayers(tiles: gis.TileSource, first: maplibre.Map, second: L.Map, third: OpenMap): L.GridLayer {
  gis.addMapLibreLayer(maplibre, first, tiles, { paint: { 'raster-opacity': 0.7 } });
  third.addLayer(new TileLayer({ source: new ImageTile(gis.openLayersOptions(tiles)) }));
  return gis.leafletLayer(L, tiles, { opacity: 0.7 }).addTo(second);
}

export async function convert(model: GravityModel, tiles: gis.TileSource, given: GeoJSON.FeatureCollection) {
  const one: number = await gis.toOrthometric(model, { lat: 1, lon: 2, height: 3 });
  const many: Float64Array = await gis.toOrthometric(model, { lat: [1], lon: 2, height: 3 });
  const features: GeoJSON.FeatureCollection = await gis.toEllipsoidal(model, given);
  const lines: GeoJSON.FeatureCollection = await gis.contours(await tiles.field({ z: 0, x: 0, y: 0 }));
  return { one, many, features, lines };
}
