import { checkInstance, checkObject, checkOptionNames, invalidArgument } from './checks.js';
import { type DateLike, formatDate, type TimeSpan, toDate } from './dates.js';
import { TesseralError } from './errors.js';
import { Field } from './field.js';
import type { Grid } from './grid.js';
import type { Metadata } from './metadata.js';

/** What a series may hold besides its fields and their dates. */
export interface FieldSeriesOptions {
  /** One for each field, if the fields are means over time. */
  readonly spans?: readonly TimeSpan<DateLike>[];
}

/** One quantity on one grid at several dates. */
export class FieldSeries {
  readonly grid: Grid;
  /** They share their values with the fields that were given, and have their date in `metadata.date`. */
  readonly fields: readonly Field[];
  readonly dates: readonly Date[];
  readonly spans?: readonly TimeSpan[];
  /** What all the fields have in common. */
  readonly metadata: Metadata;

  /** Takes one date for each field, in the fields' sequence. */
  constructor(fields: readonly Field[], dates: ArrayLike<DateLike>, options: FieldSeriesOptions = {}) {
    checkOptionNames('FieldSeries', options, ['spans']);
    if (!Array.isArray(fields) || fields.length === 0) throw invalidArgument('fields', 'one Field or more', fields);
    checkCount('dates', dates, fields.length);
    for (const [index, field] of fields.entries()) checkMember(field, index, fields[0]);
    this.grid = fields[0].grid;
    const { date: _, ...metadata } = commonMetadata(fields);
    this.metadata = metadata;
    this.dates = Array.from(dates, (date, index) => toDate(date, `dates[${index}]`));
    this.fields = fields.map(
      (field, index) => new Field(this.grid, field.values, { ...field.metadata, date: formatDate(this.dates[index]) }),
    );
    if (options.spans === undefined) return;
    checkCount('spans', options.spans, fields.length);
    this.spans = options.spans.map((span, index) => ({
      start: toDate(span?.start, `spans[${index}].start`),
      end: toDate(span?.end, `spans[${index}].end`),
    }));
  }

  /** The number of fields. */
  get length(): number {
    return this.fields.length;
  }
}

/** @internal The entries on which the metadata of all `fields` agree. */
export function commonMetadata(fields: readonly { readonly metadata: Metadata }[]): Metadata {
  const isCommon = ([key, value]: [string, unknown]): boolean =>
    fields.every(({ metadata }) => JSON.stringify(metadata[key as keyof Metadata]) === JSON.stringify(value));
  return Object.fromEntries(Object.entries(fields[0].metadata).filter(isCommon));
}

function checkCount(name: string, list: ArrayLike<unknown>, count: number): void {
  checkObject(name, list);
  if (list.length !== count) {
    throw new TesseralError('size-mismatch', `There are ${count} fields, but ${list.length} ${name}.`);
  }
}

function checkMember(field: Field, index: number, first: Field): void {
  checkInstance(`fields[${index}]`, field, Field);
  if (!field.grid.equals(first.grid)) {
    throw new TesseralError('incompatible', `fields[${index}] is on ${field.grid}, but fields[0] on ${first.grid}.`);
  }
  const [unit, firstUnit] = [field, first].map(({ metadata }) => metadata.unit ?? 'no unit');
  if (unit !== firstUnit) {
    throw new TesseralError('incompatible', `fields[${index}] is in ${unit}, but fields[0] in ${firstUnit}.`);
  }
}
