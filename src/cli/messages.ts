// The library's words, as a user of the command line needs them.
import { TesseralError } from '../core/errors.js';
import type { Metadata } from '../core/metadata.js';

type Rewording = readonly [RegExp, string];

/** For every command. */
const FLAGS: readonly Rewording[] = [
  [/\bmaxOutputBytes\b/, '--max-output-mib'],
  [/\bset allowGaps\b/, 'give --allow-gaps'],
  [/, or set (interpolate|loveColumns to one)/, ''],
  [/Lower lmax, or use gaussGrid\(\d+\)/, 'Lower --lmax, or give a finer grid'],
  [/(Use|Compute the field on a) regularGrid\b/, 'Write .csv, or give --step'],
  [/Use fit, which/, "The library's function fit"],
  [/the geoid method "(\w+)"/, '--geoid-method $1'],
  [/the option ellipsoid: new Ellipsoid\(.*\)/, '--ellipsoid A/F/GM/OMEGA'],
  [/Give it an angularVelocity, or ask for/, 'You can still ask for'],
  [/state it: new GravityModel\(.*\)/, 'give --input-tide-system'],
  [/\bor set extrapolate\b/, 'or give --extrapolate'],
  [/\bthe option columns\b/, '--columns'],
  [/\bcolumns must be a list of/, '--columns must be'],
  [/\bset gpxHeight to "(.*?)"/g, 'give --column $1'],
  [/\bGive a date\./, 'Give --date.'],
];

/** For the commands that have flags to describe a file. Each follows the word "set", which becomes "give". */
const FILE_FLAGS: readonly Rewording[] = [
  [/gm \(m³\/s²\) and radius \(m\)|gm and radius(?: when reading them)?/, '--gm (m³/s²) and --reference-radius (m)'],
  [/radius\b/, '--reference-radius'],
  [/(columns|header)\b(?! to)/, '--table-$1'],
  [/kind to "([\w-]+)"/, '--as $1'],
  [/headerUnit/, '--header-unit'],
  [/(gm|normalization)\b/, '--$1'],
  [/date or timeIndex/, '--date or --time-index'],
  [/(variable|columns|date|member) to\b/, '--$1 with'],
  [/timeIndex to\b/, '--time-index with'],
  [/timeIndex/, '--time-index'],
  [/indices/, '--index NAME=N'],
  [/grid to theirs/, '--grid with one of nodes, cells, gauss, driscoll-healy'],
  [/gapValue/, '--gap-value'],
  [/allowGaps/, '--allow-gaps'],
];

/** A message that names flags where the library named its options. */
export function withFlags(message: string): string {
  return FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), message);
}

/** The same for the options of readers and writers. */
export function withFileFlags(message: string): string {
  const reword = (text: string, [option, flag]: Rewording): string =>
    text
      .replace(new RegExp(`\\bset (?:${option.source})`, 'g'), `give ${flag}`)
      .replace(new RegExp(`\\bSet (?:${option.source})`, 'g'), `Give ${flag}`);
  return FILE_FLAGS.reduce(reword, message)
    .replace('take model.at(date)', 'give --date')
    .replace(/, or raise max(Unpacked|Output)Bytes/, '');
}

/** Throws an error again, reworded by `withFileFlags`. */
export function rethrowWithFlags(error: unknown): never {
  throw error instanceof TesseralError
    ? new TesseralError(error.code, withFileFlags(error.message), { cause: error })
    : error;
}

/** What a result is. CSV has no place for this, so it is always told. */
export function describeResult(metadata: Metadata): string {
  const { quantity, unit, model, lmin, lmax, ellipsoid, radius, date, tideSystem } = metadata;
  const facts = [
    `${quantity} in ${unit} from ${model}${lmin ? `, degree ${lmin}` : ''} to degree ${lmax}`,
    radius === undefined ? ellipsoid?.name : `geocentric latitudes, radius ${radius} m`,
    date,
    tideSystem === 'unknown' ? 'tide system unknown' : tideSystem,
  ];
  const details = { method: metadata.method, 'zero-degree term': metadata.zeroDegreeTerm, warning: metadata.warning };
  const lines = Object.entries(details).flatMap(([name, text]) => (text ? `  ${name}: ${text}` : []));
  return [facts.filter(Boolean).join(', '), ...lines].join('\n');
}

/** The same for the components of several quantities, with each quantity told once. */
export function describeResults(results: readonly Metadata[]): string {
  return [...new Set(results.map(describeResult))].join('\n');
}
