// Dates as the field's files spell them, all in UTC.
import { type TimeSpan, toDate } from '../../core/dates.js';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const DAYS_OF_YEARS = /(?<!\d)((?:19|20)\d\d)([0-3]\d\d)\s*-\s*((?:19|20)\d\d)([0-3]\d\d)(?!\d)/;
const CALENDAR_DAYS = /(?<!\d)(\d{8})\s*-\s*(\d{8})(?!\d)/;
const CLOSING_MONTH = /_((?:19|20)\d\d)-(0[1-9]|1[0-2])(?:-(\d\d))?(?:\.\w+)?$/;

/** The moment yyyymmdd.hhmm, if it is one. Producers round up to minute 60. */
export function compactDate(value: number): Date | undefined {
  const day = Math.floor(value);
  const time = Math.round((value - day) * 1e4);
  const [hours, minutes] = [Math.floor(time / 100), time % 100];
  if (!(day >= 1e7 && day < 1e8) || hours > 24 || minutes > 60) return undefined;
  const month = (Math.floor(day / 100) % 100) - 1;
  const midnight = new Date(Date.UTC(Math.floor(day / 1e4), month, day % 100));
  return midnight.getUTCMonth() === month ? new Date(midnight.getTime() + (60 * hours + minutes) * MINUTE) : undefined;
}

/** The whole minute nearest to a decimal year. */
export function nearestMinute(year: number): Date {
  return new Date(Math.round(toDate(year).getTime() / MINUTE) * MINUTE);
}

/** A decimal year as yyyymmdd.hhmm, to the nearest minute. */
export function formatCompactDate(year: number): string {
  const text = nearestMinute(year).toISOString();
  return text.replace(/[-:]/g, '').replace('T', '.').slice(0, 13);
}

/** ISO 8601, in UTC unless it says otherwise. */
export function isoDate(text = ''): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+)(Z|[-+]\d\d:\d\d)?)?/.exec(text) ?? [];
  const date = new Date(`${day}T${time}${zone}`);
  return day && Number.isFinite(date.getTime()) ? date : undefined;
}

/** The span between two moments, if both are known and in sequence. */
export function spanBetween(start?: Date, end?: Date): TimeSpan | undefined {
  return start && end && start <= end ? { start, end } : undefined;
}

/** The span of `time_coverage_start` and `time_coverage_end`. Some producers give the last second in it as its end. */
export function coverageSpan(start?: string, end?: string): TimeSpan | undefined {
  const last = isoDate(end);
  const isInclusive = last && /T23:59:59(\.\d\d?)?$/.test(end ?? '');
  return spanBetween(isoDate(start), isInclusive ? new Date(Math.ceil(last.getTime() / DAY) * DAY) : last);
}

/** The span in a name or a period: `2002213-2002243`, `20190401 - 20190430`, `…_2008-04`. Its last day is included. */
export function spanInText(text = ''): TimeSpan | undefined {
  const between = (first: number, last: number) => spanBetween(new Date(first), new Date(last + DAY));
  const ordinal = DAYS_OF_YEARS.exec(text)?.map(Number);
  if (ordinal) return between(Date.UTC(ordinal[1], 0, ordinal[2]), Date.UTC(ordinal[3], 0, ordinal[4]));
  const days = CALENDAR_DAYS.exec(text)?.map((day) => Number(compactDate(Number(day))));
  if (days) return between(days[1], days[2]);
  const [, year, month, day] = CLOSING_MONTH.exec(text)?.map(Number) ?? [];
  if (!year) return undefined;
  return between(Date.UTC(year, month - 1, day || 1), day ? Date.UTC(year, month - 1, day) : Date.UTC(year, month, 0));
}
