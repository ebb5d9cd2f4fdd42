// Angles in degrees, minutes and seconds, or with the letter of a hemisphere.

/** A cell read as an angle. */
export interface Angle {
  /** Decimal degrees, negative to the south and the west. */
  readonly value: number;
  readonly hemisphere?: string;
}

const NUMBER = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const form = (degrees: string, minutes: string, seconds: string): RegExp =>
  new RegExp(`^${NUMBER}(?: ?${degrees}(?: ?${NUMBER}(?: ?${minutes}(?: ?${NUMBER} ?${seconds})?)?)?)?$`);

/** 48°06′36″ with whatever a keyboard or a word processor makes of the marks, and 48d06'36" of PROJ and GDAL. */
const MARKED = /* @__PURE__ */ form('(?:[°º˚]|d|deg)', "(?:['′’´m]|min)", `(?:["″”]|['′’´]{2}|s|sec)?`);
/** 48:06:36, 48 06 36 and 48-06-36. */
const SEPARATED = /* @__PURE__ */ new RegExp(`^${NUMBER}[: -]${NUMBER}(?:[: -]${NUMBER})?$`);
const PARTS = /^([NSEW])? ?([-+−–])? ?(\d.*?) ?([NSEW])?$/i;

/** Undefined for what is not an angle, or could be two. */
export function parseAngle(cell: string): Angle | undefined {
  const text = cell.trim().replace(/\s+/g, ' ');
  // In 48d06m36s the s marks the seconds; a capital there could mean south.
  if (text.length > 40 || /m ?[\d.,]+ ?S$/.test(text)) return undefined;
  const [, before, sign, digits, after] = PARTS.exec(text.replace(/(m ?[\d.,]+ ?)s$/, '$1"')) ?? [];
  if (digits === undefined || [before, sign, after].filter(Boolean).length > 1) return undefined;
  const hemisphere = (before ?? after)?.toUpperCase();
  const match = MARKED.exec(digits) ?? SEPARATED.exec(digits);
  if (!match) return undefined;
  const parts = match.slice(1).filter(Boolean);
  // Without marks, two numbers may as well be a range or a pair of coordinates.
  if (parts.length === 2 && !hemisphere && /^\d+[ -]/.test(digits) && !MARKED.test(digits)) return undefined;
  if (parts.slice(0, -1).some((part) => /\D/.test(part))) return undefined;
  const [degrees, minutes = 0, seconds = 0] = parts.map((part) => Number(part.replace(',', '.')));
  // Programs that round the seconds print 60.
  if (minutes >= 60 || seconds > 60) return undefined;
  const size = parts.length === 1 ? degrees : (3600 * degrees + 60 * minutes + seconds) / 3600;
  const isNegative = hemisphere === 'S' || hemisphere === 'W' || (sign !== undefined && sign !== '+');
  return { value: isNegative ? 0 - size : size, hemisphere };
}
