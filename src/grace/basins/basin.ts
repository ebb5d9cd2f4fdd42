import type { MultiPolygon, Polygon } from 'geojson';
import { cosLatitude } from '../../core/angles.js';
import { checkFinite, checkLatitude, checkObject, invalidArgument } from '../../core/checks.js';
import { GRACE_RADIUS } from '../constants.js';
import { basinError, forEachCrossing, openRing, type Ring, ringShare } from './rings.js';

/** The outline of a basin, as GeoJSON has it: longitude, then latitude, in degrees. */
export type BasinGeometry =
  | { readonly type: 'Polygon'; readonly coordinates: Polygon['coordinates'] }
  | { readonly type: 'MultiPolygon'; readonly coordinates: MultiPolygon['coordinates'] };

/** What makes a basin. */
export interface BasinParameters {
  /** Default `basin`. */
  readonly name?: string;
  readonly geometry: BasinGeometry;
  /** The attributes that came with it. */
  readonly properties?: Readonly<Record<string, unknown>>;
}

/** How many parallels are searched for parts that overlap. */
const SCANS = 64;

/** The share of a basin that may be counted twice or negatively, as in the slivers of digitised outlines. */
const TOLERATED_OVERLAP = 0.01;

/** Keeps a point at a pole within the rings that are closed through it. */
const NEAR_POLE = 90 - 1e-11;

/** A region of the sphere. It may have holes and many parts, cross the antimeridian and enclose a pole. */
export class Basin implements BasinParameters {
  readonly name: string;
  readonly geometry: BasinGeometry;
  readonly properties: Readonly<Record<string, unknown>>;
  /** Its share of the sphere. */
  readonly share: number;
  /** @internal Its outlines and holes. */
  readonly rings: readonly Ring[];

  /** Rings may turn either way. Refuses projected coordinates, and parts that overlap or cross themselves. */
  constructor(parameters: BasinParameters) {
    checkObject('The basin', parameters);
    const { name = 'basin', geometry, properties = {} } = parameters;
    if (typeof name !== 'string') throw invalidArgument('name', 'a string', name);
    if (geometry?.type !== 'Polygon' && geometry?.type !== 'MultiPolygon') {
      throw invalidArgument(
        `The geometry of ${name}`,
        'a GeoJSON Polygon or MultiPolygon',
        (geometry as Polygon)?.type,
      );
    }
    const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
    if (!Array.isArray(polygons) || !polygons.every(Array.isArray)) throw basinError(name, 'has no list of rings');
    this.name = name;
    this.geometry = geometry;
    this.properties = properties;
    this.rings = polygons.flatMap((rings) => rings.map((ring, index) => openRing(name, ring, index > 0)));
    this.share = this.rings.reduce((sum, ring) => sum + ringShare(ring), 0);
    if (this.rings.length > 0) checkSimple(this);
    if (!(this.share > 1e-16)) throw basinError(name, 'has no area');
  }

  /** In square metres, on a sphere of radius 6378136.3 m. */
  get area(): number {
    return 4 * Math.PI * GRACE_RADIUS ** 2 * this.share;
  }

  /** Whether a point lies inside. One on the border of two neighbours belongs to one of them. */
  contains(point: { readonly lat: number; readonly lon: number }): boolean {
    checkLatitude('lat', point?.lat);
    checkFinite('lon', point.lon);
    let depth = 0;
    forEachCrossing(this.rings, Math.max(-NEAR_POLE, Math.min(NEAR_POLE, point.lat)), (lon, step) => {
      // Counts the crossing once for each copy of the point, 360° apart, that lies to its east.
      depth += step * Math.floor((point.lon - lon) / 360);
    });
    return depth > 0;
  }
}

/** The southernmost and northernmost latitude. */
function latitudeRange({ rings }: Basin): [number, number] {
  let [south, north] = [90, -90];
  for (const ring of rings) {
    for (let at = 1; at < ring.length; at += 2) [south, north] = [Math.min(south, ring[at]), Math.max(north, ring[at])];
  }
  return [south, north];
}

/** Integrals count a place as often as the rings wind round it, which must be once or not at all. */
function checkSimple(basin: Basin): void {
  const [south, north] = latitudeRange(basin);
  let [inside, wrong] = [0, 0];
  for (let scan = 0; scan < SCANS; scan++) {
    const lat = south + ((scan + 0.5) * (north - south)) / SCANS;
    const crossings: [number, number][] = [];
    let [depth, previous] = [0, 0];
    forEachCrossing(basin.rings, lat, (lon, step) => {
      const turns = Math.floor(lon / 360);
      depth -= step * turns;
      crossings.push([lon - 360 * turns, step]);
    });
    for (const [lon, step] of [...crossings.sort(([a], [b]) => a - b), [360, 0]]) {
      const length = (lon - previous) * cosLatitude(lat);
      if (depth === 1) inside += length;
      else if (depth !== 0) wrong += length;
      [depth, previous] = [depth + step, lon];
    }
  }
  if (wrong <= TOLERATED_OVERLAP * inside) return;
  throw basinError(
    basin.name,
    'has parts that overlap or cross themselves. Repair it, for example with ogr2ogr -makevalid',
  );
}
