// Decimal years follow the calendar, in UTC: 2020.5 is the middle of 366 days, 2021.5 that of 365.
import { checkFinite, invalidArgument } from './checks.js';

/** A moment: a Date, a decimal year such as 2025.5, or ISO 8601 text such as `2025-07-02`, in UTC unless it says. */
export type DateLike = Date | number | string;

const EXPECTED = 'a Date, a decimal year such as 2025.5, or ISO 8601 text such as "2025-07-02"';
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;
const DECIMAL = /^-?\d{1,6}(\.\d*)?$/;

/** A larger number is more likely a timestamp or a yyyymmdd than a year. */
const MAX_YEAR = 100_000;

function startOfYear(year: number): number {
  return new Date(0).setUTCFullYear(year);
}

function parseIso(name: string, text: string): Date {
  const [, day, time = '00:00', zone = 'Z'] = ISO.exec(text) ?? [];
  // Date would roll 30 February over into March.
  if (!day || new Date(day).toJSON()?.slice(0, 10) !== day) throw invalidArgument(name, EXPECTED, text);
  return new Date(`${day}T${time}${zone}`);
}

export const MILLISECONDS_PER_DAY = 86_400_000;

/** The time from `start` up to but excluding `end`. */
export interface TimeSpan<Moment = Date> {
  readonly start: Moment;
  readonly end: Moment;
}

/** The decimal year of a moment: its year, plus the share of that year that has passed. */
export function decimalYear(date: DateLike): number {
  return toYear(date);
}

/** As `decimalYear`. `name` is what an error calls the moment. */
export function toYear(date: DateLike, name = 'date'): number {
  if (typeof date === 'string' && DECIMAL.test(date)) return toYear(Number(date), name);
  if (typeof date === 'number') {
    checkFinite(name, date);
    if (Math.abs(date) > MAX_YEAR) throw invalidArgument(name, EXPECTED, date);
    return date;
  }
  const moment = typeof date === 'string' ? parseIso(name, date) : date;
  if (!Number.isFinite(moment?.getTime?.())) throw invalidArgument(name, EXPECTED, date);
  const year = moment.getUTCFullYear();
  const start = startOfYear(year);
  return year + (moment.getTime() - start) / (startOfYear(year + 1) - start);
}

/** The moment as a Date, to the millisecond. */
export function toDate(date: DateLike, name = 'date'): Date {
  const decimal = toYear(date, name);
  const year = Math.floor(decimal);
  const start = startOfYear(year);
  return new Date(start + Math.round((decimal - year) * (startOfYear(year + 1) - start)));
}

/** ISO 8601 text, without the time if that is midnight. */
export function formatDate(date: DateLike): string {
  return toDate(date)
    .toISOString()
    .replace(/(T00:00:00)?\.000Z$/, (_, midnight) => (midnight ? '' : 'Z'));
}
