// Which part of the globe a map shows, and in which projection.

import { checkChoice, checkFinite, checkLatitude, checkObject, invalidArgument } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { edgesOf, type Region } from '../core/grids/regular-grid.js';
import { formatLatitude, formatLongitude } from './labels.js';

const TRAITS = {
  equirectangular: { name: 'Equirectangular', shape: 'rectangle' },
  mercator: { name: 'Mercator', shape: 'rectangle' },
  'equal-earth': { name: 'Equal Earth', shape: 'world' },
  robinson: { name: 'Robinson', shape: 'world' },
  mollweide: { name: 'Mollweide', shape: 'world' },
  hammer: { name: 'Hammer', shape: 'world' },
  orthographic: { name: 'Orthographic', shape: 'globe' },
  'north-polar': { name: 'Polar stereographic', shape: 'cap' },
  'south-polar': { name: 'Polar stereographic', shape: 'cap' },
} as const;

/** A map projection. The polar ones are stereographic. */
export type Projection = keyof typeof TRAITS;

/** The names of the projections. */
export const PROJECTIONS = Object.keys(TRAITS) as readonly Projection[];

/** What a map shows of the globe. Angles are degrees. */
export interface ViewOptions {
  /** Default `equirectangular`. */
  readonly projection?: Projection;
  /** The edges of an equirectangular or Mercator map. A polar map ends at the edge that is farther from its pole. */
  readonly region?: Region;
  /** The middle of a map of the whole globe. Only `orthographic` heeds the latitude. */
  readonly center?: { readonly lat?: number; readonly lon?: number };
}

/** `ViewOptions` with nothing left open. */
export interface View {
  readonly projection: Projection;
  readonly shape: (typeof TRAITS)[Projection]['shape'];
  readonly region: Region;
  readonly center: { readonly lat: number; readonly lon: number };
}

/** The whole globe about Greenwich. */
export const WORLD: Region = { west: -180, east: 180, south: -90, north: 90 };

const MERCATOR_LIMIT = 85;
const DEFAULT_CAP_EDGE = 50;

/** The view that `options` ask for, of data that cover `covered`. */
export function resolveView(options: ViewOptions, covered: Region): View {
  const { projection = 'equirectangular', center: given = {} } = options;
  checkChoice('projection', projection, PROJECTIONS);
  checkObject('centre', given);
  const { shape } = TRAITS[projection];
  const chosen = options.region === undefined ? undefined : checkedRegion(options.region);
  if (chosen && (shape === 'world' || shape === 'globe')) {
    throw new TesseralError(
      'invalid-argument',
      `The projection ${projection} shows no region. Give a centre, or use equirectangular, mercator or a polar one.`,
    );
  }
  const region = chosen ?? covered;
  const isCircle = region.east - region.west > 360 - 1e-9;
  const middle = (region.west + region.east) / 2;
  const { lat = (region.south + region.north) / 2, lon = isCircle && shape !== 'rectangle' ? 0 : middle } = given;
  checkLatitude('center.lat', lat);
  checkFinite('center.lon', lon);
  const circle = { ...WORLD, west: lon - 180, east: lon + 180 };
  const view = { projection, shape, center: { lat, lon }, region: circle };
  if (shape === 'cap') return { ...view, region: { ...circle, ...capOf(projection, region, chosen !== undefined) } };
  if (shape !== 'rectangle') return view;
  const { west, east } = isCircle ? circle : region;
  return { ...view, region: { west, east, ...latitudesOf(projection, region) } };
}

/** For the caption, where ticks do not tell it all. */
export function describeView({ projection, shape, center }: View): string {
  if (projection === 'equirectangular') return '';
  const name = `${TRAITS[projection].name} projection`;
  if (shape === 'rectangle' || shape === 'cap') return name;
  const latitude = shape === 'globe' ? `${formatLatitude(center.lat)}, ` : '';
  return `${name} centred on ${latitude}${formatLongitude(center.lon)}, with a graticule of 30°`;
}

function latitudesOf(projection: Projection, { south, north }: Region): Pick<Region, 'south' | 'north'> {
  if (projection !== 'mercator') return { south, north };
  if (south >= MERCATOR_LIMIT || north <= -MERCATOR_LIMIT) {
    throw new TesseralError('invalid-argument', `A Mercator map ends at latitude ${MERCATOR_LIMIT}°. Use a polar one.`);
  }
  return { south: Math.max(south, -MERCATOR_LIMIT), north: Math.min(north, MERCATOR_LIMIT) };
}

function capOf(projection: Projection, region: Region, isChosen: boolean): Partial<Region> {
  const isNorth = projection === 'north-polar';
  const edge = isNorth ? region.south : -region.north;
  if (isChosen && edge < 0) {
    const name = isNorth ? 'region.south' : 'region.north';
    throw invalidArgument(name, `in the hemisphere of a ${projection} map`, isNorth ? edge : -edge);
  }
  const latitude = edge >= 0 ? edge : DEFAULT_CAP_EDGE;
  return isNorth ? { south: latitude } : { north: -latitude };
}

/** A map needs an area. */
function checkedRegion(region: Region): Region {
  const { west, east, south, north } = edgesOf(region);
  if (north <= south) throw invalidArgument('region.north', `above region.south, ${south}`, north);
  if (east <= west || east - west > 360) {
    throw invalidArgument('region.east', `east of region.west, ${west}, by at most 360°`, region.east);
  }
  return { west, east, south, north };
}
