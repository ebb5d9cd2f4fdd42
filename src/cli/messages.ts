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
];

/** A message that names flags where the library named its options. */
export function withFlags(message: string): string {
  return FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), message);
}

/** What a result is. CSV has no place for this, so it is always told. */
export function describeResult(metadata: Metadata): string {
  const { quantity, unit, model, lmax, ellipsoid, tideSystem, method, zeroDegreeTerm } = metadata;
  const tide = tideSystem === 'unknown' ? 'tide system unknown' : tideSystem;
  return [
    `${quantity} in ${unit} from ${model} to degree ${lmax}, ${ellipsoid?.name}, ${tide}`,
    `  method: ${method}`,
    `  zero-degree term: ${zeroDegreeTerm}`,
  ].join('\n');
}
