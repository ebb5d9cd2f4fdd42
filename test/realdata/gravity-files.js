// Plain readers of the reference files, which share nothing with the readers under test.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** The bytes of a file in ../shared/data. */
export const sharedBytes = (path) => readFileSync(new URL(`../../../shared/data/${path}`, import.meta.url));

/** The lines of a file that follow its header, if it has one, split at blanks or commas. */
export function sharedRows(path) {
  const text = (path.endsWith('.gz') ? gunzipSync(sharedBytes(path)) : sharedBytes(path)).toString('latin1');
  const lines = text
    .split(/end_of_head.*/)
    .at(-1)
    .split('\n');
  return lines.filter((line) => /^\s*[^#\s]/.test(line)).map((line) => line.trim().split(/[\s,]+/));
}

/** Columns of numbers. */
export const columnsOf = (rows) => rows[0].map((_, column) => rows.map((row) => Number(row[column])));
