import { invalidArgument } from '../../core/checks.js';
import { type DateLike, formatDate, toDate } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';

const DAY = 86_400_000;
const MAX_DATES = 100_000;

/** The dates from `from` to no later than `to`, as ISO 8601 text. `path` is what errors call the series. */
export function listDates(path: string, { from, to, every }: Readonly<Record<string, unknown>>): string[] {
  const [first, last] = [toDate(from as DateLike, `${path}.from`), toDate(to as DateLike, `${path}.to`)];
  if (last < first) throw invalidArgument(`${path}.to`, `no earlier than ${formatDate(first)}`, to);
  const [, count, unit] = /^([1-9]\d{0,4}) (day|month|year)s?$/.exec(String(every)) ?? [];
  if (!unit) throw invalidArgument(`${path}.every`, 'a step such as "10 days", "1 month" or "5 years"', every);
  const dates: string[] = [];
  for (let steps = 0; ; steps += Number(count)) {
    const date =
      unit === 'day' ? new Date(first.getTime() + steps * DAY) : addMonths(first, unit === 'year' ? 12 * steps : steps);
    if (!(date <= last)) return dates;
    if (dates.push(formatDate(date)) > MAX_DATES) {
      throw new TesseralError('limit-exceeded', `${path} has more than ${MAX_DATES} dates. Take a longer step.`);
    }
  }
}

/** A day that the month lacks becomes its last. */
function addMonths(start: Date, months: number): Date {
  const date = new Date(start);
  date.setUTCMonth(start.getUTCMonth() + months);
  if (date.getUTCDate() !== start.getUTCDate()) date.setUTCDate(0);
  return date;
}
