// The keywords of ICGEM's grid format, as Metadata and back.
import type { Metadata } from '../../core/metadata.js';
import { type Attributes, toAttributes, toMetadata } from './attributes.js';

/** ICGEM's keyword for each attribute that has one. The others keep their names. */
const KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['model', 'modelname'],
  ['lmax', 'max_used_degree'],
  ['quantity', 'functional'],
  ['ellipsoid_name', 'refsysname'],
  ['ellipsoid_semi_major_axis', 'radiusrefpot'],
  ['ellipsoid_flattening', 'flatrefpot'],
  ['height', 'height_over_ell'],
]);
/** Numbers that are followed by a unit or a remark. */
const MEASURES = ['radiusrefpot', 'flatrefpot', 'height_over_ell'];
const UNITS: readonly (readonly [string, string])[] = [
  ['m', 'meter'],
  ['mGal', 'mgal'],
  ['E', 'Eotvos'],
];

export function toIcgemUnit(unit: string): string {
  return UNITS.find(([own]) => own === unit)?.[1] ?? unit.replaceAll('^', '**');
}

export function fromIcgemUnit(unit: string): string {
  return UNITS.find(([, icgem]) => icgem.toLowerCase() === unit.toLowerCase())?.[0] ?? unit.replaceAll('**', '^');
}

export function toKeywords({ unit, tideSystem, ...rest }: Metadata): Attributes {
  const attributes = toAttributes({
    ...rest,
    tideSystem: tideSystem?.replace('-', '_'),
    unit: unit && toIcgemUnit(unit),
  });
  return Object.fromEntries(Object.entries(attributes).map(([name, value]) => [KEYWORDS.get(name) ?? name, value]));
}

export function fromKeywords(keywords: ReadonlyMap<string, string>): Metadata {
  const attributes: Record<string, string | undefined> = Object.fromEntries(keywords);
  for (const [name, keyword] of KEYWORDS) {
    const value = keywords.get(keyword);
    attributes[name] = MEASURES.includes(keyword) ? value?.split(/\s/)[0].replace(/d/i, 'e') : value;
  }
  // ICGEM follows these with remarks too, and spells the tide system in several ways.
  attributes.tide_system = /^(tide.free|zero.tide|mean.tide|unknown)/i
    .exec(attributes.tide_system ?? '')?.[0]
    .toLowerCase()
    .replace(/[_ ]/, '-');
  attributes.quantity &&= attributes.quantity.replace(/\s\s\(.*/, '').trim();
  attributes.unit &&= fromIcgemUnit(attributes.unit);
  return toMetadata(attributes);
}
