// The library's words, as a user of the command line needs them.
import type { Metadata } from '../core/metadata.js';

const FLAGS: readonly [RegExp, string][] = [
  [/\bmaxOutputBytes\b/, '--max-output-mb'],
  [/\bset allowGaps\b/, 'give --allow-gaps'],
  [/\bSet column to\b/, 'Give --column with'],
  [/Lower lmax, or use gaussGrid\(\d+\)/, 'Lower --lmax, or give a finer grid'],
  [/(Use|Compute the field on a) regularGrid\b/, 'Write .csv, or give --step'],
  [/Use fit, which/, "The library's function fit"],
  [/the geoid method "(\w+)"/, '--geoid-method $1'],
  [/the option ellipsoid: new Ellipsoid\(.*\)/, '--ellipsoid A/F/GM/OMEGA'],
  [/Give it an angularVelocity, or ask for/, 'You can still ask for'],
  [/state it: new GravityModel\(.*\)/, 'give --input-tide-system'],
  [/\bor set extrapolate\b/, 'or give --extrapolate'],
  [/\bGive a date\./, 'Give --date.'],
];

/** A message that names flags where the library named its options. */
export function withFlags(message: string): string {
  return FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), message);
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
