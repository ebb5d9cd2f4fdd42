// Which column of a table holds the heights to convert.
import { show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import type { HeightKind } from '../../gis/heights/geojson-system.js';

/** Geodesy's h and H differ in their case alone. */
const NAMES = {
  ellipsoidal: [/^(ellipsoid(al)?( height)?|hae)$/i, /^h$/],
  orthometric: [/^(ortho(metric)?( height)?|elev(ation)?|a?msl)$/i, /^H$/],
};
/** Loggers write either kind under these names. */
const EITHER = /^(alt(itude)?|ele(v(ation)?)?|z)$/i;
const METERS = / (m|met(er|re)s?)$/i;
const OTHER_UNIT = / (km|cm|mm|ft|feet|foot|(kilo|centi|milli)met(er|re)s?)$/i;

/** "Orthometric Height (m)" and "Orthometric_Height_m" both become "Orthometric Height". */
function wordsOf(name: string): string {
  return (name.match(/[\p{L}\p{N}]+/gu) ?? []).join(' ').replace(METERS, '');
}

/** The column that was asked for; else the one whose name says that kind of height; else a plain "height". */
export function chooseHeightColumn(names: readonly string[], kind: HeightKind, wanted?: string): string {
  const named = (patterns: readonly RegExp[]): string[] =>
    names.filter((name) => patterns.some((pattern) => pattern.test(wordsOf(name).replace(OTHER_UNIT, ''))));
  const plain = (name: string): string => wordsOf(name).toLowerCase();
  const rounds =
    wanted === undefined
      ? [named(NAMES[kind]), named([/^height$/i])]
      : [names.filter((name) => name.trim() === wanted), names.filter((name) => plain(name) === plain(wanted))];
  const found = rounds.find((candidates) => candidates.length > 0) ?? [];
  if (found.length === 1 && !OTHER_UNIT.test(wordsOf(found[0]))) return found[0];
  if (found.length === 1) {
    throw new TesseralError('invalid-file', `The column ${show(found[0])} must be in metres. Convert it.`);
  }
  const [unclear] = wanted === undefined && found.length === 0 ? named([EITHER]) : [];
  if (unclear !== undefined) {
    const message = `The column ${show(unclear)} may hold heights above sea level or above the ellipsoid.`;
    throw new TesseralError('invalid-file', `${message} If they are ${kind}, give --column ${show(unclear.trim())}.`);
  }
  const subject = wanted === undefined ? `${kind} heights in metres` : `the name ${show(wanted)}`;
  const way = names.length > 0 ? `Give --column with one of ${names.map(show).join(', ')}` : 'Add a column "height"';
  throw new TesseralError(
    'invalid-file',
    `${found.length > 0 ? 'More than one' : 'No'} column has ${subject}. ${way}.`,
  );
}

/** `name`, or with a number after it if the table has such a column, as the result of an earlier conversion does. */
export function unusedName(name: string, names: readonly string[]): string {
  let candidate = name;
  for (let number = 2; names.includes(candidate); number++) candidate = `${name}_${number}`;
  return candidate;
}
