// From an open file to the variables and dates that the caller asked for.

import { show } from '../../core/checks.js';
import { type DateLike, formatDate, MILLISECONDS_PER_DAY, toDate } from '../../core/dates.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { FieldSeries } from '../../core/field-series.js';
import { checkOutputSize } from '../../core/limits.js';
import { createBreather } from '../../engine/breathe.js';
import type { GridFile, ReadGridOptions, StoredFile, StoredVariable } from './grid-file.js';

/** How much the caller can take. */
export type Wanted = 'all' | 'one-series' | 'one-field';

/** The most dates in a series: hourly values of thirty years. */
const MAX_DATES = 2 ** 18;
const LISTED_NAMES = 30;

/** Call it before making a Date for each. */
export function checkDateCount(count: number): void {
  if (count <= MAX_DATES) return;
  throw new TesseralError('limit-exceeded', `The file has ${count} dates, above the limit of ${MAX_DATES}.`);
}

/** Reads what `options` select. All refusals come before the first value is read. */
export async function readSelection(file: StoredFile, options: ReadGridOptions, wanted: Wanted): Promise<GridFile> {
  const { chosen: all, skipped } = chooseVariables(file, options.variable);
  const series = all.filter(({ dates }) => dates);
  const chosen = wanted === 'one-series' && series.length > 0 ? series : all;
  if (wanted !== 'all' && chosen.length > 1) {
    throw new TesseralError('invalid-argument', `The file has several variables. ${offer(chosen)}`);
  }
  if ((options.date !== undefined || options.timeIndex) && series.length === 0) {
    throw new TesseralError('invalid-argument', `${show(chosen[0].name)} has no time axis to choose from.`);
  }
  const times = chosen.map((variable) => chooseTime(variable, options, wanted));
  const sizes = chosen.map(
    ({ grid, dates }, index) => grid.size * (dates && times[index] === undefined ? dates.length : 1),
  );
  checkOutputSize(
    sizes.reduce((sum, size) => sum + size),
    options.maxOutputBytes,
  );

  const breathe = createBreather(options.signal);
  const entries: [string, Field | FieldSeries][] = [];
  for (const [index, variable] of chosen.entries()) {
    await breathe();
    entries.push([variable.name, await readVariable(variable, times[index])]);
  }
  const notes = [...new Set([...(file.notes ?? []), ...skipped])];
  for (const note of notes) options.onWarning?.(note);
  return { format: file.format, variables: Object.fromEntries(entries), notes };
}

async function readVariable(variable: StoredVariable, time: number | undefined): Promise<Field | FieldSeries> {
  const { dates, spans } = variable;
  const fields = await variable.read(time);
  if (!dates) return fields[0];
  if (time === undefined) return new FieldSeries(fields, dates, { spans });
  const [{ grid, values, metadata }] = fields;
  return new Field(grid, values, { ...metadata, date: formatDate(dates[time]) });
}

function chooseVariables(
  { variables }: StoredFile,
  name: string | undefined,
): { chosen: StoredVariable[]; skipped: string[] } {
  if (variables.length === 0) throw new TesseralError('invalid-file', 'The file holds no values on a grid.');
  let named = variables.filter((variable) => name === undefined || variable.name === name);
  if (named.length === 0) named = variables.filter((variable) => variable.name.toLowerCase() === name?.toLowerCase());
  if (name !== undefined && named.length !== 1) {
    throw new TesseralError('invalid-argument', `No single variable is called ${show(name)}. ${offer(variables)}`);
  }
  const chosen = named.filter((variable) => 'read' in variable);
  const unreadable = named.filter((variable) => 'problem' in variable);
  if (chosen.length === 0) throw unreadable[0].problem;
  return { chosen, skipped: unreadable.map((each) => `${show(each.name)} is left out. ${each.problem.message}`) };
}

function offer(variables: readonly { readonly name: string }[]): string {
  const names = variables.slice(0, LISTED_NAMES).map(({ name }) => show(name));
  return `Set variable to one of ${names.join(', ')}${variables.length > LISTED_NAMES ? ', …' : '.'}`;
}

function chooseTime(
  variable: StoredVariable,
  { date, timeIndex }: ReadGridOptions,
  wanted: Wanted,
): number | undefined {
  const { name, dates } = variable;
  if (!dates) return undefined;
  const extent = `${show(name)} has ${dates.length} dates, from ${formatDate(dates[0])} to ${formatDate(dates[dates.length - 1])}.`;
  if (date !== undefined) {
    const matches = indicesAt(variable, date);
    if (matches.length === 1) return matches[0];
    const problem = matches.length === 0 ? 'None is' : `${matches.length} are`;
    const advice = 'Set date to one of them, or set timeIndex.';
    throw new TesseralError('out-of-span', `${extent} ${problem} at ${formatDate(date)}. ${advice}`);
  }
  if (timeIndex !== undefined && timeIndex >= dates.length) {
    throw new TesseralError('out-of-span', `${extent} Set timeIndex to at most ${dates.length - 1}.`);
  }
  if (timeIndex !== undefined || wanted !== 'one-field') return timeIndex;
  if (dates.length > 1) throw new TesseralError('invalid-argument', `${extent} Set date or timeIndex.`);
  return 0;
}

/** The fields at this very moment, else those whose span holds it, else those on its day. */
function indicesAt({ dates = [], spans }: StoredVariable, date: DateLike): number[] {
  const moment = toDate(date).getTime();
  const tests: ((index: number) => boolean)[] = [
    (index) => dates[index].getTime() === moment,
    (index) => spans !== undefined && spans[index].start.getTime() <= moment && moment < spans[index].end.getTime(),
    (index) => Math.floor(dates[index].getTime() / MILLISECONDS_PER_DAY) === Math.floor(moment / MILLISECONDS_PER_DAY),
  ];
  return tests.map((test) => [...dates.keys()].filter(test)).find((matches) => matches.length > 0) ?? [];
}
