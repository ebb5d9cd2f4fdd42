// The words and numbers of a figure.
import type { Metadata } from '../core/metadata.js';
import { powerOfTen } from './svg.js';

const MINUS = '−';
const SUPERSCRIPTS: Readonly<Record<string, string>> = { '^2': '²', '^3': '³' };

/** A value with a true minus sign, rounded to about a thousandth of `span`. */
export function formatValue(value: number, span: number): string {
  const digits = Math.floor(Math.log10(Math.abs(value) || span)) - Math.floor(Math.log10(span)) + 4;
  const rounded = digits < 1 ? 0 : Number(value.toPrecision(Math.min(15, digits)));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e9);
  const [mantissa, exponent] = rounded.toExponential().split('e');
  return (isPlain ? String(rounded) : `${mantissa}×${powerOfTen(Number(exponent))}`).replace('-', MINUS);
}

/** `formatValue` with as many decimals for each tick as any of them needs: `0.5`, `1.0`, `1.5`. */
export function tickFormat(ticks: readonly number[], span: number): (value: number) => string {
  const labels = ticks.map((tick) => formatValue(tick, span));
  if (labels.some((label) => label.includes('×'))) return (value) => formatValue(value, span);
  const decimals = Math.max(0, ...labels.map((label) => label.split('.')[1]?.length ?? 0));
  return (value) => value.toFixed(value === 0 ? 0 : decimals).replace('-', MINUS);
}

/** `m/s^2` as `m/s²`, and `degree` as `degrees`. */
export function formatUnit(unit: string): string {
  return unit.replace(/^degree\b/, 'degrees').replace(/\^[23]/g, (power) => SUPERSCRIPTS[power]);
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

/** `Water height (m)`, or the name alone if there is no unit. */
export function withUnit(name: string, unit = ''): string {
  return unit && unit !== '1' ? `${name} (${formatUnit(unit)})` : name;
}

/** `gravity-anomaly` as `Gravity anomaly`. */
export function quantityName({ quantity = 'value' }: Metadata): string {
  return quantity === 'geoid' ? 'Geoid height' : sentence(quantity.replaceAll('-', ' '));
}

/** The quantity and, if there is one, its component: `Deflection, north`. */
export function valueName(metadata: Metadata): string {
  return metadata.component ? `${quantityName(metadata)}, ${metadata.component}` : quantityName(metadata);
}

/** `Geoid height from EGM96`. */
export function withModel(name: string, { model }: Metadata): string {
  return model ? `${name} from ${model}` : name;
}

/** Where a field comes from, in a line: date, degree, reference surface and tide system. */
export function provenance({ date, lmin, lmax, ellipsoid, height, radius, tideSystem }: Metadata): string {
  const facts = [
    date?.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC'),
    lmax !== undefined && (lmin ? `degrees ${lmin} to ${lmax}` : `to degree ${lmax}`),
    ellipsoid && (height ? `${String(height).replace('-', MINUS)} m above ${ellipsoid.name}` : ellipsoid.name),
    radius !== undefined && `on a sphere of radius ${Number((radius / 1000).toPrecision(10))} km`,
    tideSystem !== 'unknown' && tideSystem,
  ];
  return sentence(facts.filter(Boolean).join(' · '));
}

/** The definitions that a field follows and any warning, a paragraph each. */
export function definitions({ method, zeroDegreeTerm, warning }: Metadata): string[] {
  return Object.entries({ Method: method, 'Zero-degree term': zeroDegreeTerm, Warning: warning })
    .filter(([, words]) => words)
    .map(([name, words]) => `${name}: ${words}`);
}

/** The words with a capital at their start. */
export function sentence(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}
