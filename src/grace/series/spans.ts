// Spans of time, and how those of one product are matched to those of another.
import { formatDate, type TimeSpan } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import type { FieldSeries } from '../../core/field-series.js';

/** Neighbouring GRACE solutions share up to 19 of 30 days, so a match must share more of the shorter span. */
const MATCHING_SHARE = 2 / 3;

/** And this much of the span that is looked for, so that a day does not stand for a month. */
const LEAST_COVER = 1 / 4;

const LISTED_SPANS = 6;

export function middleOf({ start, end }: TimeSpan): Date {
  return new Date((start.getTime() + end.getTime()) / 2);
}

/** In milliseconds. */
export function lengthOf({ start, end }: TimeSpan): number {
  return end.getTime() - start.getTime();
}

/** In milliseconds; negative for a gap. */
export function overlapOf(a: TimeSpan, b: TimeSpan): number {
  return Math.min(a.end.getTime(), b.end.getTime()) - Math.max(a.start.getTime(), b.start.getTime());
}

export function describeSpan(span: TimeSpan): string {
  return lengthOf(span) === 0 ? formatDate(span.start) : `${formatDate(span.start)} to ${formatDate(span.end)}`;
}

function describeSpans(spans: readonly TimeSpan[]): string {
  const more = spans.length > LISTED_SPANS ? ` and ${spans.length - LISTED_SPANS} more` : '';
  return spans.slice(0, LISTED_SPANS).map(describeSpan).join(', ') + more;
}

/** For each wanted span, the index of the offered span that is most like it; −1 if none stands for the same time. */
export function matchSpans(wanted: readonly TimeSpan[], offered: readonly TimeSpan[]): number[] {
  const sequence = [...offered.keys()].sort((a, b) => offered[a].start.getTime() - offered[b].start.getTime());
  const longest = offered.reduce((length, span) => Math.max(length, lengthOf(span)), 0);
  return wanted.map((span) => {
    const earliest = span.start.getTime() - longest;
    let [place, end] = [0, sequence.length];
    while (place < end) {
      const middle = (place + end) >> 1;
      if (offered[sequence[middle]].start.getTime() < earliest) place = middle + 1;
      else end = middle;
    }
    let [best, bestLikeness] = [-1, 0];
    for (; place < sequence.length && offered[sequence[place]].start <= span.end; place++) {
      const score = likeness(span, offered[sequence[place]]);
      if (score > bestLikeness) [best, bestLikeness] = [sequence[place], score];
    }
    return best;
  });
}

/** The shared time over the time that either covers; 0 if they do not match. */
function likeness(wanted: TimeSpan, offered: TimeSpan): number {
  const overlap = overlapOf(wanted, offered);
  const [first, second] = [lengthOf(wanted), lengthOf(offered)];
  if (overlap < MATCHING_SHARE * Math.min(first, second) || overlap < LEAST_COVER * first) return 0;
  if (second === 0) return 1;
  // A moment belongs to a span that holds it, and the end is not part of the span.
  if (first === 0) return wanted.start < offered.end ? 1 / (1 + second) : 0;
  return overlap / (first + second - overlap);
}

/** The error for spans that `source` does not cover. */
export function missingSpans(source: string, spans: readonly TimeSpan[], wayOut: string): TesseralError {
  return new TesseralError('out-of-span', `${source} has nothing for ${describeSpans(spans)}. ${wayOut}`);
}

/** The spans of a monthly series of fields; without any, the calendar month of each date. */
export function monthsOf({ spans, dates }: FieldSeries): readonly TimeSpan[] {
  const startOfMonth = (date: Date, offset: number): Date =>
    new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + offset));
  return spans ?? dates.map((date) => ({ start: startOfMonth(date, 0), end: startOfMonth(date, 1) }));
}
