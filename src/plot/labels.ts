// The words and numbers of a figure.
import type { Metadata } from '../core/metadata.js';

const SUPERSCRIPTS: Readonly<Record<string, string>> = { '^2': '²', '^3': '³' };

/** A value with a true minus sign, rounded to about a thousandth of `span`. */
export function formatValue(value: number, span: number): string {
  const digits = Math.floor(Math.log10(Math.abs(value) || span)) - Math.floor(Math.log10(span)) + 4;
  const rounded = digits < 1 ? 0 : Number(value.toPrecision(Math.min(15, digits)));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e9);
  return (isPlain ? String(rounded) : rounded.toExponential()).replaceAll('-', '−');
}

/** `m/s^2` as `m/s²`. */
export function formatUnit(unit: string): string {
  return unit.replace(/\^[23]/g, (power) => SUPERSCRIPTS[power]);
}

/** A latitude such as `30°N`. */
export function formatLatitude(latitude: number): string {
  return formatAngle(latitude, 'N', 'S');
}

/** A longitude such as `120°W`, in whichever turn of the circle it is given. */
export function formatLongitude(longitude: number): string {
  return formatAngle(longitude - 360 * Math.round(longitude / 360), 'E', 'W');
}

function formatAngle(angle: number, positive: string, negative: string): string {
  const size = Number(Math.abs(angle).toFixed(8));
  if (size === 0 || size === 180) return `${size}°`;
  return `${size}°${angle > 0 ? positive : negative}`;
}

/** `gravity-anomaly` as `Gravity anomaly`. */
export function quantityName({ quantity = 'value' }: Metadata): string {
  return quantity === 'geoid' ? 'Geoid height' : sentence(quantity.replaceAll('-', ' '));
}

/** Where a field comes from, in a line: degree, reference surface and tide system. */
export function provenance({ lmax, ellipsoid, height, tideSystem }: Metadata): string {
  const facts = [
    lmax !== undefined && `to degree ${lmax}`,
    ellipsoid && (height ? `${String(height).replace('-', '−')} m above ${ellipsoid.name}` : ellipsoid.name),
    tideSystem !== 'unknown' && tideSystem,
  ];
  return sentence(facts.filter(Boolean).join(' · '));
}

/** The definitions that a field follows, a paragraph each. */
export function definitions({ method, zeroDegreeTerm }: Metadata): string[] {
  return [method ? `Method: ${method}` : '', zeroDegreeTerm ? `Zero-degree term: ${zeroDegreeTerm}` : ''];
}

function sentence(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}
