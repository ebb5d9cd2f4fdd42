// The values of flags. One that is malformed is bad usage; whether a well-formed one makes sense is the library's call.

import { InvalidArgumentError } from 'commander';
import { decimalYear } from '../core/dates.js';
import type { Region } from '../core/grids/regular-grid.js';
import { BODIES } from '../geodesy/bodies.js';
import { Ellipsoid, GRS80 } from '../geodesy/index.js';

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const PER_DEGREE: Readonly<Record<string, number>> = { d: 1, m: 60, s: 3600 };

/** A finite decimal number. */
export function parseNumber(text: string): number {
  if (!DECIMAL.test(text) || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('Give a number, such as 250 or 1.5.');
  return Number(text);
}

/** A number above zero. */
export function parsePositive(text: string): number {
  const value = parseNumber(text);
  if (value <= 0) throw new InvalidArgumentError('Give a number above zero.');
  return value;
}

/** A whole number, 0 or more. */
export function parseCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number, 0 or more.');
  return Number(text);
}

/** Degrees, from degrees, arc minutes (`15m`) or arc seconds (`30s`). */
export function parseStep(text: string): number {
  const [, number, unit] = /^(.*?)([dms]?)$/s.exec(text) ?? [];
  if (!DECIMAL.test(number))
    throw new InvalidArgumentError('Give degrees (0.25), arc minutes (15m) or arc seconds (30s).');
  return parsePositive(number) / PER_DEGREE[unit || 'd'];
}

/** `W/E/S/N` in degrees, as in GMT. */
export function parseRegion(text: string): Region {
  const [west, east, south, north] = fourNumbers(text, 'Give west/east/south/north in degrees, such as -10/30/35/60.');
  return { west, east, south, north };
}

/** A decimal year, from one or from an ISO 8601 date. */
export function parseDate(text: string): number {
  try {
    return decimalYear(text);
  } catch {
    throw new InvalidArgumentError('Give a date such as 2025-07-02, or a decimal year such as 2025.5.');
  }
}

const NAMED_ELLIPSOIDS = [GRS80, ...Object.values(BODIES).map(({ ellipsoid }) => ellipsoid)];

/** The names that `parseEllipsoid` knows, for help texts. */
export const ELLIPSOID_NAMES = NAMED_ELLIPSOIDS.map(({ name }) => name).join(', ');

/** A name, or the constants `A/F/GM/OMEGA` in SI units. F above 1 is the inverse flattening. */
export function parseEllipsoid(text: string): Ellipsoid {
  const named = NAMED_ELLIPSOIDS.find(({ name }) => name.toUpperCase() === text.toUpperCase());
  if (named) return named;
  const [semiMajorAxis, shape, gm, angularVelocity] = fourNumbers(
    text,
    `Give ${ELLIPSOID_NAMES}, or A/F/GM/OMEGA: semimajor axis, flattening or its inverse, GM and angular velocity, in SI units.`,
  );
  const flattening = shape > 1 ? 1 / shape : shape;
  return new Ellipsoid({ name: 'Custom ellipsoid', semiMajorAxis, flattening, gm, angularVelocity });
}

/** The name of a file to write as CSV. */
export function parseCsvPath(path: string): string {
  if (!/\.csv$/i.test(path))
    throw new InvalidArgumentError('The table is written as CSV, so the name must end in .csv.');
  return path;
}

function fourNumbers(text: string, usage: string): number[] {
  const parts = text.split('/');
  if (parts.length !== 4 || !parts.every((part) => DECIMAL.test(part))) throw new InvalidArgumentError(usage);
  return parts.map(parseNumber);
}
