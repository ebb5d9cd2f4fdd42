// What precedes the rows of a table: titles, a PDS label, statements such as `# normalization: schmidt`, a line of
// constants, and the names of the columns.

import { checkChoice, checkFinite, checkPositive } from '../../core/checks.js';
import { type Convention, type Normalization, resolveConvention } from '../../core/conventions.js';
import { messageOf } from '../../core/errors.js';
import { checkDegree, MAX_DEGREE } from '../../core/limits.js';
import { TIDE_SYSTEMS } from '../../core/metadata.js';
import { numberIn } from '../parse-number.js';
import { parseTableNumber } from '../points/table-numbers.js';
import { errorAtLine, HeaderBudget, type Line, quote } from '../tokenizer.js';
import type { ParsedSet, ReadCoefficientOptions } from './coefficient-set.js';
import { isoDate, nearestMinute, spanBetween } from './file-dates.js';
import type { RowLimits } from './rows.js';
import { type ConstantsLine, readConstants } from './table-constants.js';
import { type ColumnTitles, normalizationsIn, scaleIn, titlesIn, wordsOf } from './table-words.js';
import { OWN_FORMAT } from './table-writer.js';

/** What the top of a table says. */
export interface TableHeader extends RowLimits {
  readonly facts: Omit<ParsedSet, 'coefficients'>;
  readonly convention: Partial<Convention>;
  readonly titles?: ColumnTitles;
}

const STATEMENT = /^["\s]*#\s*(\w+)\s*[:=]\s*(.*)$/s;

const checked =
  (check: (name: string, value: unknown) => void) =>
  (text: string, key: string): unknown => {
    check(key, numberIn(text) ?? text);
    return numberIn(text);
  };
type Parsers = ReadonlyMap<string, readonly [string, (text: string, key: string) => unknown]>;
const STATEMENTS: Parsers = new Map([
  ['lmax', ['lmax', checked(checkDegree)]],
  ['normalization', ['normalization', parseNormalization]],
  ['normalisation', ['normalization', parseNormalization]],
  ['csphase', ['condonShortley', (text, key) => choose(key, text, ['1', '-1']) === '-1']],
  ['condon_shortley', ['condonShortley', (text, key) => choose(key, text, ['true', 'false']) === 'true']],
]);
const OWN_STATEMENTS: Parsers = new Map([
  ['name', ['name', String]],
  ['body', ['body', String]],
  ['unit', ['unit', String]],
  ['sigma_kind', ['sigmaKind', String]],
  ['kind', ['isPotential', (text) => text === 'gravity-model' || undefined]],
  ['gm', ['gm', checked(checkPositive)]],
  ['radius', ['radius', checked(checkPositive)]],
  ['angular_velocity', ['angularVelocity', checked(checkFinite)]],
  ['epoch', ['epoch', checked(checkFinite)]],
  ['tide_system', ['tideSystem', (text, key) => choose(key, text, TIDE_SYSTEMS)]],
  ['span', ['span', (text) => spanBetween(...text.split('/').map((part) => isoDate(part)))]],
]);

function parseNormalization(text: string): Normalization {
  return resolveConvention({ normalization: normalizationsIn(text)[0] ?? (text.toLowerCase() as '4pi') }).normalization;
}

function choose(key: string, text: string, choices: readonly string[]): string {
  checkChoice(key, text.toLowerCase(), choices);
  return text.toLowerCase();
}

type Statements = Omit<ParsedSet, 'coefficients' | 'format'> & Partial<Convention> & RowLimits;

/** Collects the lines before the first row. */
export class TableHeaderReader {
  readonly #options: ReadCoefficientOptions;
  readonly #budget = new HeaderBudget();
  #stated: Statements = {};
  #isOwn = false;
  #constants?: ConstantsLine;
  #titles?: ColumnTitles;
  /** The first line whose prose speaks of a normalisation that is not the default. */
  #mention?: { readonly line: number; readonly normalization: Normalization };
  readonly #notes: string[] = [];

  constructor(options: ReadCoefficientOptions) {
    this.#options = options;
  }

  /** False for the first row. */
  takes(line: Line): boolean {
    this.#budget.spend(line);
    if (line.number <= (this.#options.skipLines ?? 0)) return true;
    const { text } = line;
    const [, key, value] = STATEMENT.exec(text) ?? [];
    if (key) this.#state(line, key.toLowerCase(), value);
    const words = wordsOf(text);
    this.#readWords(line);
    if (/^["\s]*[#%]/.test(text)) return true;
    if (words[0] === 'META') return this.#readMeta(line, words);
    const firstWord = words.findIndex((word) => numberIn(word) === undefined);
    const cells = firstWord < 0 ? words : words.slice(0, firstWord);
    if (!this.#constants && this.#areConstants(cells)) {
      this.#constants = { number: line.number, cells };
      return true;
    }
    const numbers = words.filter((word) => parseTableNumber(word)).length;
    // A row with a typing error is to be refused, and a title with a date passed over.
    return numbers < 3 || (cells.length < 2 && numbers < words.length - 1 && !this.#options.columns);
  }

  #readWords({ number, text }: Line): void {
    const titles = titlesIn(text);
    if (titles && (titles.isComplete || !this.#titles?.isComplete)) this.#titles = titles;
    const normalization = normalizationsIn(text).find((name) => name !== '4pi');
    if (normalization) this.#mention ??= { line: number, normalization };
    const scale = scaleIn(text);
    if (scale) this.#notes.push(`Line ${number} says ${quote(scale)}, but the numbers were taken as they stand.`);
  }

  /** For a table that states none. Prose may be about other numbers, so it decides nothing. */
  #assumedNormalization(isShadr?: boolean): Normalization | undefined {
    if (this.#options.normalization) return this.#options.normalization;
    const mention = this.#mention;
    if (this.#titles?.isGauss && (mention?.normalization ?? 'schmidt') === 'schmidt') {
      this.#notes.push('The columns g and h were taken as Schmidt semi-normalised.');
      return 'schmidt';
    }
    // The label of a SHADR file explains every state of normalisation.
    if (!mention || isShadr) return undefined;
    const cause = `the text speaks of ${mention.normalization} coefficients. To say what the rows are, set normalization.`;
    throw errorAtLine(mention.line, cause);
  }

  /** A row begins with a degree and an order, and constants with a radius or GM. */
  #areConstants(cells: readonly string[]): boolean {
    const { header, columns = this.#titles?.isComplete ? this.#titles.columns : undefined } = this.#options;
    if (header) return cells.length >= Math.max(1, header.length);
    if (this.#stated.isPotential) return cells.length === 4;
    const beginsWithIndices = columns?.slice(0, 2).sort().join() === 'degree,order';
    if (columns && !beginsWithIndices && cells.length === columns.length) return false;
    const [first = 0, second = 0] = cells.map((cell) => numberIn(cell));
    return first > 0 && second > 0 && ![first, second].every((value) => Number.isInteger(value) && value <= MAX_DEGREE);
  }

  /** `META lmax start middle end`, with decimal years, as in the files that come with the DDK filters. */
  #readMeta(line: Line, words: readonly string[]): true {
    const [lmax, start, , end] = words.slice(1).map((word) => numberIn(word));
    blaming(line, () => {
      checkDegree('The degree after META', lmax);
      this.#stated = {
        ...this.#stated,
        lmax,
        span: start && end ? spanBetween(nearestMinute(start), nearestMinute(end)) : undefined,
      };
    });
    return true;
  }

  #state(line: Line, key: string, rest: string): void {
    // A spreadsheet pads every line with empty cells.
    let end = rest.length;
    while (end > 0 && /[",;\s]/.test(rest[end - 1])) end--;
    const text = rest.slice(0, end);
    if (key === 'format' && text === OWN_FORMAT) this.#isOwn = true;
    const common = /^[\w-]+$/.test(text) ? STATEMENTS.get(key) : undefined;
    const [name, parse] = common ?? (this.#isOwn ? OWN_STATEMENTS.get(key) : undefined) ?? [];
    if (name && parse) this.#stated = { ...this.#stated, [name]: blaming(line, () => parse(text, key)) };
  }

  finish(): TableHeader {
    const options = this.#options;
    const { lmax, normalization, condonShortley, ...stated } = this.#stated;
    if (options.header?.length && !this.#constants)
      throw errorAtLine(1, 'no line of constants precedes the rows, but header is set.');
    const line = this.#constants && !this.#isOwn ? readConstants(this.#constants, options) : {};
    const { gm, radius, angularVelocity, note } = line;
    const convention = {
      normalization: normalization ?? line.normalization ?? this.#assumedNormalization(line.isShadr),
      condonShortley: condonShortley ?? options.condonShortley,
    };
    return {
      facts: {
        gm,
        radius,
        angularVelocity,
        ...stated,
        format: line.isShadr ? 'shadr' : 'shtools',
        notes: note ? [note, ...this.#notes] : this.#notes,
      },
      lmax: lmax ?? line.lmax,
      mmax: line.mmax,
      convention,
      titles: this.#titles,
    };
  }
}

function blaming<Result>(line: Line, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw line.error(messageOf(error));
  }
}
