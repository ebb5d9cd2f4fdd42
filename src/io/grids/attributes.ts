// Metadata as the flat, snake-case attributes that file formats have room for.

import { type Metadata, TIDE_SYSTEMS } from '../../core/metadata.js';

/** Names with their text or number. */
export type Attributes = Record<string, string | number>;

const text = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);

function number(value: unknown): number | undefined {
  const parsed = typeof value === 'string' && value.trim() ? Number(value) : value;
  return typeof parsed === 'number' && Number.isFinite(parsed) ? parsed : undefined;
}

/** Every entry of Metadata must be here, so that none is lost in a file. */
const PARSERS: Record<Exclude<keyof Metadata, 'ellipsoid'>, (value: unknown) => unknown> = {
  quantity: text,
  component: text,
  unit: text,
  model: text,
  body: text,
  date: (value) => (/^[-+]?\d{4,6}-\d\d-\d\d/.test(String(value)) ? value : undefined),
  lmin: number,
  lmax: number,
  height: number,
  radius: number,
  tideSystem: (value) => TIDE_SYSTEMS.find((system) => system === value),
  zeroDegreeTerm: text,
  method: text,
  warning: text,
};

const snakeCase = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** Nested records become names such as `ellipsoid_semi_major_axis`. */
export function toAttributes(metadata: object, prefix = ''): Attributes {
  const entries = Object.entries(metadata).flatMap(([key, value]): [string, string | number][] => {
    const name = prefix + snakeCase(key);
    if (value === undefined || value === null) return [];
    if (typeof value === 'object') return Object.entries(toAttributes(value, `${name}_`));
    return [[name, typeof value === 'number' ? value : String(value)]];
  });
  return Object.fromEntries(entries);
}

/** The reverse of `toAttributes`. Numbers may be text; what is unknown or malformed is passed over. */
export function toMetadata(attributes: Readonly<Record<string, unknown>>): Metadata {
  const entries = Object.entries(PARSERS).map(([key, parse]) => [key, parse(attributes[snakeCase(key)])]);
  const semiMajorAxis = number(attributes.ellipsoid_semi_major_axis);
  const flattening = number(attributes.ellipsoid_flattening);
  if (semiMajorAxis !== undefined && flattening !== undefined) {
    entries.push(['ellipsoid', { name: text(attributes.ellipsoid_name) ?? 'unnamed', semiMajorAxis, flattening }]);
  }
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The attributes of an ellipsoid that a file gives by its numbers. A sphere has none. */
export function ellipsoidAttributes(semiMajorAxis: number, inverseFlattening: number, name?: string): Attributes {
  if (!(semiMajorAxis > 0 && inverseFlattening > 1 && inverseFlattening < Infinity)) return {};
  const ellipsoid = { semiMajorAxis, flattening: 1 / inverseFlattening };
  return toAttributes({ ellipsoid: { name: standardEllipsoid(ellipsoid) ?? name, ...ellipsoid } });
}

/** The inverse flattening of the two ellipsoids that formats have a code for. */
export const INVERSE_FLATTENING = { WGS84: 298.257223563, GRS80: 298.257222101 } as const;
export const EARTH_SEMI_MAJOR_AXIS = 6378137;

/** An ellipsoid is known by its numbers, not its name. */
export function standardEllipsoid({
  semiMajorAxis,
  flattening,
}: Omit<NonNullable<Metadata['ellipsoid']>, 'name'>): 'WGS84' | 'GRS80' | undefined {
  if (semiMajorAxis !== EARTH_SEMI_MAJOR_AXIS) return undefined;
  return (['WGS84', 'GRS80'] as const).find((name) => Math.abs(1 / flattening - INVERSE_FLATTENING[name]) < 1e-8);
}
