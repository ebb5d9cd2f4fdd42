// The results as Markdown.
import { cpus, machine, totalmem, type } from 'node:os';
import { CASES } from './cases.js';

const MEBIBYTE = 2 ** 20;
export const ABSENT = '–';

export const digits = (value) => (value >= 1000 ? value.toFixed(0) : value.toPrecision(3));
export const verdict = (isMet) => (isMet ? 'met' : '**missed**');
export const formatDifference = (difference) => difference?.toExponential(0) ?? 'unchecked';
const leadingCells = ({ name, lmax }) => [CASES[name].title, lmax];

export function table(title, header, rows) {
  if (rows.length === 0) return [];
  const alignment = header.map((_, column) => (column === 0 ? '---' : '---:'));
  return [`${title}\n\n${[header, alignment, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`];
}

export function printTable(title, header, rows) {
  for (const text of table(title, header, rows)) console.log(`${text}\n`);
}

function timeTable(results, peers, rounds) {
  const rows = results.map(({ times, difference, ...result }) => [
    ...leadingCells(result),
    digits(times.tesseral),
    ...peers.map(({ name }) =>
      name in times ? `${digits(times[name])} (${digits(times.tesseral / times[name])}×)` : ABSENT,
    ),
    difference?.toExponential(1) ?? 'unchecked',
  ]);
  return table(
    `Milliseconds on one thread, best of ${rounds} alternating rounds; in brackets, Tesseral's time over the peer's. ` +
      'The last column is the largest difference between two results, relative to the largest value.',
    ['Case', 'lmax', 'Tesseral', ...peers.map(({ label }) => label), 'Difference'],
    rows,
  );
}

function targetTable(results, peers) {
  const rows = results.flatMap(({ name, lmax, times }) =>
    CASES[name].targets
      .filter(({ peer, degrees = CASES[name].degrees }) => peer in times && degrees.includes(lmax))
      .map(({ peer, atMost }) => {
        const { label } = peers.find((candidate) => candidate.name === peer);
        const ratio = times.tesseral / times[peer];
        const [target, measured] =
          atMost < 0.5 ? [`≥ ${1 / atMost}× the speed`, 1 / ratio] : [`≤ ${atMost}× the time`, ratio];
        return [
          ...leadingCells({ name, lmax }),
          `${target} of ${label}`,
          `${digits(measured)}×`,
          verdict(ratio <= atMost),
        ];
      }),
  );
  return table('Targets.', ['Case', 'lmax', 'Target', 'Measured', 'Verdict'], rows);
}

function memoryTable(results) {
  const rows = results
    .filter(({ memory }) => memory)
    .map(({ memory: { data, plan, call }, ...result }) => [
      ...leadingCells(result),
      digits(data / MEBIBYTE),
      ...[plan, call].map((bytes) => `${digits(bytes / MEBIBYTE)} (${(bytes / data).toFixed(2)}×)`),
      verdict(Math.max(plan, call) < data),
    ]);
  return table(
    "Tesseral's peak resident memory beyond the warmed-up engine, input and output, in MiB, each in a fresh process.",
    ['Case', 'lmax', 'Input and output', 'With a plan', 'In one call', 'Below 1×'],
    rows,
  );
}

function setting(peers) {
  const processors = cpus();
  return [
    `- Machine: ${processors[0].model}, ${processors.length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${machine()}`,
    `- Tesseral: Node ${process.versions.node}, V8 ${process.versions.v8}`,
    ...peers.map(({ label, description }) => `- ${label}: ${description}`),
  ].join('\n');
}

/** The whole report. A result is `{ name, lmax, times, difference, memory }`; a peer `{ name, label, description }`. */
export function formatReport(results, peers, rounds) {
  return [
    ...timeTable(results, peers, rounds),
    ...targetTable(results, peers),
    ...memoryTable(results),
    setting(peers),
  ].join('\n\n');
}
