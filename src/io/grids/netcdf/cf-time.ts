// Time coordinates of the CF conventions, section 4.4: a unit, a reference date and a calendar.
import { MILLISECONDS_PER_DAY, toDate } from '../../../core/dates.js';

/** Reads the numbers of one time axis. */
export interface TimeScale {
  readonly toDate: (value: number) => Date;
  /** How dates that the real calendar lacks were placed. */
  readonly warning?: string;
}

const MILLISECONDS: readonly [RegExp, number][] = [
  [/^(d|days?)$/, MILLISECONDS_PER_DAY],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(mins?|minutes?)$/, 60_000],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(ms|msecs?|milliseconds?)$/, 1],
  [/^(us|microseconds?)$/, 1e-3],
  [/^(ns|nanoseconds?)$/, 1e-6],
];
const MONTHS: readonly [RegExp, number][] = [
  [/^months?$/, 1],
  [/^(yrs?|years?)$/, 12],
];
const SINCE =
  /^(\w+) since (-?\d{1,4})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?(?:[ t](\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)? ?(?:z|utc|gmt|([-+]?)(\d\d?):?(\d\d)?)?$/;
const DECIMAL_YEARS = /^(decimal[ _]?)?(yrs?|years?)$/;
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const MODEL_CALENDARS: readonly [RegExp, readonly number[]][] = [
  [/^(no_?leap|365_day)$/, MONTH_LENGTHS],
  [/^(all_leap|366_day)$/, MONTH_LENGTHS.map((days, month) => (month === 1 ? 29 : days))],
  [/^360_day$/, MONTH_LENGTHS.map(() => 30)],
];
const REAL_CALENDARS = /^(standard|gregorian|proleptic_gregorian|julian|utc|tai)$/;

/** Months count from 0 and may pass 11. Date.UTC would take a year below 100 for one after 1900. */
function gregorian(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month, day);
}

/** The moment of a date in the Julian calendar, which leads by ten days in 1582. */
function julian(year: number, month: number, day: number): number {
  const century = Math.floor((month < 2 ? year - 1 : year) / 100);
  return gregorian(year, month, day) + (century - Math.floor(century / 4) - 2) * MILLISECONDS_PER_DAY;
}

/** The scale of `units` such as `days since 2002-01-01`; undefined if they or the calendar are not known. */
export function timeScaleOf(units: string, calendarName = 'standard'): TimeScale | undefined {
  const words = units.toLowerCase().trim().replace(/\s+/g, ' ');
  if (DECIMAL_YEARS.test(words))
    return { toDate: (value) => (Math.abs(value) < 1e4 ? toDate(value) : new Date(Number.NaN)) };
  const match = SINCE.exec(words);
  if (!match) return undefined;
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0, , zoneHours = 0, zoneMinutes = 0] = match
    .slice(2)
    .map((part) => (part === undefined ? undefined : Number(part))) as [number, ...(number | undefined)[]];
  const zone = (match[8] === '-' ? -1 : 1) * (60 * zoneHours + zoneMinutes);
  const timeOfDay = ((60 * hour + minute - zone) * 60 + second) * 1000;
  if (month < 1 || month > 12 || day < 1 || day > 31) return undefined;

  const months = MONTHS.find(([pattern]) => pattern.test(match[1]))?.[1];
  if (months)
    return {
      toDate: (value) => addMonths(year, month - 1 + value * months, (day - 1) * MILLISECONDS_PER_DAY + timeOfDay),
    };
  const unit = MILLISECONDS.find(([pattern]) => pattern.test(match[1]))?.[1];
  if (!unit) return undefined;
  const calendar = calendarName.toLowerCase();
  const lengths = MODEL_CALENDARS.find(([pattern]) => pattern.test(calendar))?.[1];
  if (lengths) {
    const start = (sum(lengths.slice(0, month - 1)) + day - 1) * MILLISECONDS_PER_DAY + timeOfDay;
    return {
      toDate: (value) => fromModelCalendar(year, Math.round(start + value * unit), lengths),
      warning: `Dates of the calendar ${calendar} keep their month and day; a month longer than the real one is squeezed into it.`,
    };
  }
  if (!REAL_CALENDARS.test(calendar)) return undefined;
  const isBeforeReform = gregorian(year, month - 1, day) < gregorian(1582, 9, 15);
  const isJulian = calendar === 'julian' || (isBeforeReform && calendar !== 'proleptic_gregorian');
  // Files of recent dates that say "julian" count the days from a Gregorian date.
  const origin = (isJulian && isBeforeReform ? julian : gregorian)(year, month - 1, day) + timeOfDay;
  return { toDate: (value) => new Date(Math.round(origin + value * unit)) };
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Months are those of the calendar, as producers mean them, and not the twelfths of a tropical year of UDUNITS. */
function addMonths(year: number, months: number, milliseconds: number): Date {
  const whole = Math.floor(months);
  const start = gregorian(year, whole, 1);
  return new Date(Math.round(start + (months - whole) * (gregorian(year, whole + 1, 1) - start) + milliseconds));
}

function fromModelCalendar(firstYear: number, elapsed: number, lengths: readonly number[]): Date {
  const years = Math.floor(elapsed / (sum(lengths) * MILLISECONDS_PER_DAY));
  let rest = elapsed - years * sum(lengths) * MILLISECONDS_PER_DAY;
  let month = 0;
  for (; month < 11 && rest >= lengths[month] * MILLISECONDS_PER_DAY; month++)
    rest -= lengths[month] * MILLISECONDS_PER_DAY;
  const start = gregorian(firstYear + years, month, 1);
  const realLength = gregorian(firstYear + years, month + 1, 1) - start;
  return new Date(Math.round(start + rest * Math.min(1, realLength / (lengths[month] * MILLISECONDS_PER_DAY))));
}
