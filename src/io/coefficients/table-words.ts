// What the words above a table say of its columns and its convention.
import type { Normalization } from '../../core/conventions.js';
import type { TableColumn } from './coefficient-set.js';

const SIGMA = '(sig(ma)?|σ|std|sd|err(or)?|[sed])_?';
const INDICES = '(_?[ln]m)?';
const sigmaOf = (letter: string): RegExp =>
  new RegExp(`^(${SIGMA}${letter}${INDICES}|${letter}${INDICES}_?(sig|std|err)\\w*)$`, 'i');
const COLUMN_NAMES: readonly (readonly [TableColumn, RegExp])[] = [
  ['degree', /^(l|n|deg(ree)?)$/i],
  ['order', /^(m|ord(er)?)$/i],
  ['C', new RegExp(`^(c|cos(ine)?|g)${INDICES}$`, 'i')],
  ['S', new RegExp(`^(s|sine?|h)${INDICES}$`, 'i')],
  ['sigmaC', sigmaOf('[cg]')],
  ['sigmaS', sigmaOf('[sh]')],
];
/** pandas and R head their column of row numbers with an empty cell. */
const UNNAMED_FIRST = /^("")?[,;\t]/;
const NORMALIZATION_WORDS: readonly (readonly [Normalization, RegExp])[] = [
  ['unnormalized', /\b(un|non|not|de)[-_ ]?normali[sz]ed/i],
  ['schmidt', /\b(schmidt|(semi|quasi)[-_ ]?normali[sz]ed)/i],
  ['orthonormal', /\bortho[-_]?normal|^ortho$/i],
  ['4pi', /\b4[-_ ]?(pi|π)|\bfully[-_ ]?normali[sz]ed/i],
];
const SCALE = /\b(units? of|(multiplied|scaled) by)\s+(1(\.0*)?[de][-+]?\d+|10(\^|\*\*)[-+]?\d+)/i;

/** A line of names above the rows. */
export interface ColumnTitles {
  readonly columns: readonly TableColumn[];
  /** False if only the degree and the order are known by their names. */
  readonly isComplete: boolean;
  /** Whether the coefficients are called g and h, as those of a magnetic field are. */
  readonly isGauss: boolean;
}

/** Among semicolons or tabs, a comma within a number is its decimal mark. */
export function wordsOf(text: string): string[] {
  const plain = /[;\t]/.test(text) ? text.replace(/(?<=\d),(?=\d)/g, '.') : text;
  return plain.split(/[\s,;"#]+/).filter(Boolean);
}

/** The columns that a line names. Unknown names count as columns only where they cannot be part of a sentence. */
export function titlesIn(text: string): ColumnTitles | undefined {
  const plain = text
    .replace(/^\s*%|_?bar|[([{][ln],? ?m[)\]}]/gi, '')
    .replace(/\b(sigma|std|error)[ (](?=[cs]\b)(.)\)?/gi, '$1_$2');
  const words = wordsOf(plain);
  const named = words.map((word) => COLUMN_NAMES.find(([, name]) => name.test(word))?.[0] ?? 'skip');
  const known: TableColumn[] = named.filter((column) => column !== 'skip');
  const isComplete =
    COLUMN_NAMES.slice(0, 4).every(([column]) => known.includes(column)) &&
    new Set(known).size === known.length &&
    words.length <= known.length + 2;
  if (!isComplete && named.slice(0, 2).sort().join() !== 'degree,order') return undefined;
  const isGauss = isComplete && /^g/i.test(words[named.indexOf('C')]);
  return { columns: UNNAMED_FIRST.test(text) ? ['skip', ...named] : named, isComplete, isGauss };
}

/** The normalisations that a text speaks of. */
export function normalizationsIn(text: string): Normalization[] {
  return NORMALIZATION_WORDS.filter(([, words]) => words.test(text)).map(([name]) => name);
}

/** Words such as "in units of 1e-6". */
export function scaleIn(text: string): string | undefined {
  return SCALE.exec(text)?.[0];
}
