// Lines and points on a map: ground tracks, basin outlines, stations.
import { checkFinite, checkLatitude, checkObject, invalidArgument } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { dotRadius, type LineOptions, type Pen, paletteColor, penOf, stroke } from './legend.js';
import type { MapFrame } from './map-frame.js';
import { element } from './svg.js';

/** Places in degrees, joined by great circles. NaN breaks the line. */
export interface TrackOverlay extends LineOptions {
  readonly lat: ArrayLike<number>;
  readonly lon: ArrayLike<number>;
}

/** The points, lines and outlines of any GeoJSON. Edges are straight in longitude and latitude. */
export interface GeoJsonOverlay extends LineOptions {
  readonly geoJson: object;
}

/** Something to draw on a map. */
export type Overlay = TrackOverlay | GeoJsonOverlay;

type Position = readonly [longitude: number, latitude: number];

/** An overlay, checked and ready for any frame. */
export interface Shape {
  readonly pen: Pen;
  readonly lines: readonly Position[][];
  readonly points: readonly Position[];
}

interface GeoJson {
  readonly type?: string;
  readonly coordinates?: unknown;
  readonly features?: unknown;
  readonly geometries?: unknown;
  readonly geometry?: unknown;
}

/** How deep the lists of positions lie in the coordinates of each type. */
const DEPTHS = new Map(
  Object.entries({ Point: -1, MultiPoint: 0, LineString: 0, MultiLineString: 1, Polygon: 1, MultiPolygon: 2 }),
);

/** Over a field, lines that have no label are black; the palette's colours would get lost in it. */
export function shapesOf(overlays: readonly Overlay[], isOverField: boolean): Shape[] {
  return listOf('overlays', overlays).map((overlay, index) => {
    const name = `overlays[${index}]`;
    checkObject(name, overlay);
    const given = overlay as Overlay;
    const isBlack = isOverField && (overlays.length === 1 || !given.label);
    const color = isBlack ? '#000' : paletteColor(index, overlays.length);
    const pen = penOf(name, given, {
      style: 'line',
      color,
      width: 'geoJson' in given || given.style === 'dots' ? 1.6 : 1,
    });
    const { lines, points } = 'geoJson' in given ? partsOf(`${name}.geoJson`, given.geoJson) : trackOf(name, given);
    if (!dotRadius(pen)) return { pen, lines: 'geoJson' in given ? lines.map(densified) : lines, points };
    return { pen, lines: pen.style === 'dots' ? [] : lines, points: [...points, ...lines.flat()] };
  });
}

/** The visible part of a shape. */
export function drawShape(frame: MapFrame, { pen, lines, points }: Shape): string {
  const line = frame.path({ type: 'MultiLineString', coordinates: lines });
  const dots = frame.path({ type: 'MultiPoint', coordinates: points }, dotRadius({ ...pen, style: 'dots' }));
  return element(
    'g',
    { class: 'overlay' },
    line && element('path', { d: line, ...stroke(pen), 'stroke-linejoin': 'round' }),
    dots && element('path', { d: dots, fill: pen.color }),
  );
}

function trackOf(name: string, { lat, lon }: TrackOverlay): Omit<Shape, 'pen'> {
  if (typeof lat?.length !== 'number' || typeof lon?.length !== 'number') {
    throw new TesseralError('invalid-argument', `${name} needs either the arrays lat and lon, or geoJson.`);
  }
  if (lat.length !== lon.length) {
    throw new TesseralError('size-mismatch', `${name} has ${lat.length} latitudes but ${lon.length} longitudes.`);
  }
  const runs: Position[][] = [[]];
  for (let index = 0; index < lat.length; index++) {
    if (Number.isNaN(lat[index]) || Number.isNaN(lon[index])) {
      runs.push([]);
      continue;
    }
    checkLatitude(`${name}.lat[${index}]`, lat[index]);
    checkFinite(`${name}.lon[${index}]`, lon[index]);
    runs[runs.length - 1].push([lon[index], lat[index]]);
  }
  return { lines: runs.filter((run) => run.length > 1), points: runs.filter((run) => run.length === 1).flat() };
}

function partsOf(name: string, geoJson: unknown): Omit<Shape, 'pen'> {
  checkObject(name, geoJson);
  const { type = '', coordinates, features, geometries, geometry } = geoJson as GeoJson;
  const members = type === 'Feature' ? (geometry ? [geometry] : []) : (features ?? geometries);
  if (members) {
    const parts = listOf(name, members).map((member) => partsOf(name, member));
    return { lines: parts.flatMap(({ lines }) => lines), points: parts.flatMap(({ points }) => points) };
  }
  const depth = DEPTHS.get(type);
  if (depth === undefined) throw invalidArgument(`The type of ${name}`, 'one of GeoJSON', type);
  const lists = [depth < 0 ? [coordinates] : listOf(`The coordinates of ${name}`, coordinates)]
    .flat(Math.max(0, depth))
    .map((list) => listOf(`A line of ${name}`, list).map((position) => positionOf(name, position)));
  return type.endsWith('Point') ? { lines: [], points: lists.flat() } : { lines: lists, points: [] };
}

function positionOf(name: string, position: unknown): Position {
  const [longitude, latitude] = listOf(`A position of ${name}`, position);
  checkFinite(`A longitude of ${name}`, longitude);
  checkLatitude(`A latitude of ${name}`, latitude);
  return [longitude, latitude];
}

function listOf(name: string, value: unknown): unknown[] {
  if (!Array.isArray(value)) throw invalidArgument(name, 'an array', value);
  return value;
}

/** With a position for every degree. An edge takes the short way across the antimeridian, unless it is a full circle. */
function densified(line: readonly Position[]): Position[] {
  return line.flatMap(([longitude, latitude], index): Position[] => {
    if (index === line.length - 1) return [[longitude, latitude]];
    const [across, up] = [line[index + 1][0] - longitude, line[index + 1][1] - latitude];
    const east =
      Math.abs(across) === 360 ? across : across - 360 * Math.sign(across) * Math.ceil(Math.abs(across) / 360 - 0.5);
    const count = Math.max(1, Math.ceil(Math.abs(east)), Math.ceil(Math.abs(up)));
    return Array.from({ length: count }, (_, step) => [
      longitude + (east * step) / count,
      latitude + (up * step) / count,
    ]);
  });
}
