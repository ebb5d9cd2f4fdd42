// Markdown for docs/performance.md.

export const ABSENT = '–';

export const digits = (value) => (value >= 999.5 ? value.toFixed(0) : value.toPrecision(3));
export const verdict = (isMet) => (isMet ? 'met' : '**missed**');
export const formatDifference = (difference) => difference?.toExponential(0) ?? 'unchecked';

/** A ratio, with its verdict if it has a target. */
export function judged(ratio, { atLeast, atMost } = {}) {
  const text = ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(2);
  if (atLeast === undefined && atMost === undefined) return text;
  return `${text} ${verdict(atMost === undefined ? ratio >= atLeast : ratio <= atMost)}`;
}

/** One cell with an entry for each runtime. */
export const byRuntime = (entries) => entries.join(' / ');
export const labelsOf = (contestants) => contestants.map(({ label }) => label);

/** A table under its title, in a list that is empty if there are no rows. */
export function table(title, header, rows) {
  if (rows.length === 0) return [];
  const alignment = header.map((_, column) => (column === 0 ? '---' : '---:'));
  return [`${title}\n\n${[header, alignment, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`];
}

export function printTable(title, header, rows) {
  for (const text of table(title, header, rows)) console.log(`${text}\n`);
}

/** Gathers the results of an async generator for `print`, which gets those so far even if a later one fails. */
export async function report(generator, print) {
  const results = [];
  try {
    for await (const result of generator) results.push(result);
  } finally {
    print(results);
  }
  return results;
}
