// Which columns of a table hold its coordinates.
import { show } from '../../core/checks.js';
import { lineError } from './csv.js';

/** What a column can hold. */
export type Role = 'lat' | 'colatitude' | 'lon' | 'height' | 'geocentricLat' | 'radius' | 'x' | 'y' | 'z' | 'date';

/** How a table gives its positions: on the ellipsoid, by geocentric latitude and radius, or Earth-fixed in metres. */
export type PositionKind = 'geodetic' | 'geocentric' | 'ecef';

export interface Column {
  readonly index: number;
  /** What follows the role in its name, such as `km`. */
  readonly unit: string;
}

export type Columns = { readonly kind: PositionKind } & { readonly [Name in Role]?: Column };

/** The roles to look for besides latitude, longitude and height. */
export interface ColumnOptions {
  /** Reads a column `date`, `epoch`, `time` or `decimal year` of ISO 8601 text or decimal years. */
  readonly dates?: boolean;
  /** Also takes the columns `geocentric_lat, lon, radius`, or `x_ecef, y_ecef, z_ecef`. */
  readonly geocentric?: boolean;
}

interface Rule {
  /** Captures the unit. */
  readonly name: RegExp;
  readonly unit: RegExp;
  readonly unitName: string;
}

const DEGREES = /^(dd|dms|ddm|(decimal )?deg(rees?)?)?$/;
const LENGTH = { unit: /^(k?m|(kilo)?met(er|re)s?)?$/, unitName: 'metres or kilometres' };
const OTHER_UNITS = /^(rad(ians?)?|gon|km|cm|mm|ft|feet|(deg(rees?)? )?(s|w|south|west))$/;
const NORTH = { unit: DEGREES, unitName: 'degrees north' };
const cartesian = (axis: string): Rule => ({
  name: new RegExp(`^(?:${axis} ecef|ecef ${axis})(?: |$)(.*)$`),
  ...LENGTH,
});
const RULES: Readonly<Record<Exclude<Role, 'date'>, Rule>> = {
  lat: { name: /^(?:geodetic )?lat(?:itude)?(?: |$)(.*?) ?(?:\bn|\bnorth)?$/, ...NORTH },
  colatitude: { name: /^(?:geodetic )?colat(?:itude)?(?: |$)(.*)$/, unit: DEGREES, unitName: 'degrees' },
  geocentricLat: {
    name: /^(?:geocentric ?lat(?:itude)?|lat(?:itude)? geocentric)(?: |$)(.*?) ?(?:\bn|\bnorth)?$/,
    ...NORTH,
  },
  lon: {
    name: /^(?:geo(?:detic|centric) )?(?:long?|lng|longitude)(?: |$)(.*?) ?(?:\be|\beast)?(?: ?0 360)?$/,
    unit: DEGREES,
    unitName: 'degrees east',
  },
  height: { name: /^(?:ellipsoid(?:al)? )?height(?: |$)(.*)$/, ...LENGTH },
  radius: { name: /^(?:geocentric )?radius(?: |$)(.*)$/, ...LENGTH },
  x: cartesian('x'),
  y: cartesian('y'),
  z: cartesian('z'),
};
/** In order of preference, since `time` beside `date` is the time of day. */
const DATE_NAMES = [
  /^(date ?time|timestamp)( utc)?$/,
  /^(date|epoch)( utc| decimal years?)?$|^decimal year$/,
  /^time( utc)?$/,
];
/** The rest of an angle, in a column of its own. */
const CONTINUATION = /^(n ?s|e ?w|(lat|lon|lng)\w* (min(utes?)?|hem\w*|dir\w*|ref|ns|ew))$/;

/** "Height (m)", "height_m" and "HEIGHT in m" all become "height m". */
function wordsOf(name: string): string {
  // Darwin Core says decimalLatitude, and the datum changes nothing.
  const plain = name.toLowerCase().replace(/^decimal[_ ]?(?=l)|wgs[-_ ]?84/g, ' ');
  const words = plain.match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.filter((word, index) => word !== 'in' || index === words.length - 1).join(' ');
}

/** The coordinates among `names`; undefined if they do not give a position. `line` is for errors. */
export function findColumns(names: readonly string[], line: number, options: ColumnOptions): Columns | undefined {
  const words = names.map(wordsOf);
  const candidates = (role: keyof typeof RULES): Column[] =>
    words.flatMap((word, index) => {
      const unit = RULES[role].name.exec(word)?.[1];
      return unit !== undefined && (RULES[role].unit.test(unit) || OTHER_UNITS.test(unit)) ? [{ index, unit }] : [];
    });
  const choose = (role: keyof typeof RULES): Column | undefined => {
    const found = candidates(role);
    const usable = found.filter(({ unit }) => RULES[role].unit.test(unit));
    const [first, second] = (usable.length > 0 ? usable : found).map(({ index }) => show(names[index]));
    if (usable.length > 1) throw lineError(line, `both ${first} and ${second} could be ${role}. Rename one.`);
    if (usable.length === 0 && first)
      throw lineError(line, `the column ${first} must be in ${RULES[role].unitName}. Convert it.`);
    const next = usable[0]?.index + 1;
    if (
      (role === 'lat' || role === 'lon') &&
      CONTINUATION.test(words[next] ?? '') &&
      !words.some((word) => word.endsWith(' max'))
    ) {
      throw lineError(
        line,
        `${first} seems to go on in ${show(names[next])}. Put each angle in one cell, such as 48°06′S.`,
      );
    }
    return usable[0];
  };

  const forms: [PositionKind, ...(keyof typeof RULES)[]][] = [['geodetic', 'lat', 'lon']];
  if (options.geocentric) forms.push(['geocentric', 'geocentricLat', 'lon', 'radius'], ['ecef', 'x', 'y', 'z']);
  // A colatitude beside a radius is geocentric.
  if (candidates('radius').length === 0) forms.push(['geodetic', 'colatitude', 'lon']);
  else if (options.geocentric) forms.push(['geocentric', 'colatitude', 'lon', 'radius']);
  const form = forms.find(([, ...roles]) => roles.every((role) => candidates(role).length > 0));
  if (!form) return undefined;
  const [kind, ...roles] = form;
  if (kind === 'geodetic') roles.push('height');
  const date = DATE_NAMES.map((name) => words.findIndex((word) => name.test(word))).find((index) => index >= 0);
  return {
    kind,
    ...Object.fromEntries(roles.map((role) => [role, choose(role)])),
    date: options.dates && date !== undefined ? { index: date, unit: '' } : undefined,
  };
}
