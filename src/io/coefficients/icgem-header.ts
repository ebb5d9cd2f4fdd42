import type { Normalization } from '../../core/conventions.js';
import type { TimeSpan } from '../../core/dates.js';
import type { TesseralError } from '../../core/errors.js';
import { MAX_DEGREE } from '../../core/limits.js';
import type { TideSystem } from '../../core/metadata.js';
import { numberIn } from '../parse-number.js';
import { errorAtLine, HeaderBudget, type Line, quote } from '../tokenizer.js';
import type { ParsedSet, ReadCoefficientOptions } from './coefficient-set.js';
import { coverageSpan, spanInText } from './file-dates.js';

/** What the header of an ICGEM file says. */
export interface IcgemHeader {
  readonly facts: Omit<ParsedSet, 'coefficients' | 'format'>;
  readonly lmax: number;
  readonly normalization: Normalization;
  /** Whether it says `errors no`. Such files often fill the columns of standard deviations with zeros. */
  readonly deniesSigmas: boolean;
  /** Whether it says `format icgem2.0`. */
  readonly hasIntervals: boolean;
  readonly notes: readonly string[];
}

const KEYWORD_LINE = /^\s*([a-z_][\w-]*)\s*[:=]?\s*(.*)/is;
const NORMALIZATIONS: ReadonlyMap<string, Normalization> = new Map([
  ['fullynormalized', '4pi'],
  ['normalized', '4pi'],
  ['unnormalized', 'unnormalized'],
]);
const TIDE_SYSTEMS: ReadonlyMap<string, TideSystem> = new Map([
  ['tidefree', 'tide-free'],
  ['zerotide', 'zero-tide'],
  ['meantide', 'mean-tide'],
]);

interface Entry {
  readonly line: number;
  /** The rest of the line, in which a remark may follow the value. */
  readonly text: string;
}

/** Collects the lines of a header. Free text may precede or surround the keywords, and may begin like one. */
export class IcgemHeaderReader {
  readonly #options: ReadCoefficientOptions;
  readonly #budget = new HeaderBudget();
  readonly #entries = new Map<string, Entry[]>();
  readonly #unused = new Set<string>();
  /** The line begin_of_head. Only the time of the data is taken from what precedes it. */
  #firstLine = 0;
  #lineCount = 0;

  constructor(options: ReadCoefficientOptions) {
    this.#options = options;
  }

  /** Takes one line. Returns the header if that was its last. */
  add(line: Line): IcgemHeader | undefined {
    this.#lineCount = line.number;
    this.#budget.spend(line);
    const [, word = '', rest = ''] = KEYWORD_LINE.exec(line.text) ?? [];
    const keyword = canonicalKeyword(word, rest);
    const text = rest.trim();
    if (keyword.startsWith('end_of_head')) return this.#header();
    if (/^gfct?$/.test(keyword) && /^\d+\s+\d+\s/.test(text)) {
      throw line.error('coefficients begin, but no line end_of_head has closed the header.');
    }
    if (keyword.startsWith('begin_of_head')) {
      this.#firstLine = line.number;
      this.#unused.clear();
    } else if (
      /^\s*[a-z_][\w-]*\s+\S+\s*$/i.test(line.text) &&
      (this.#firstLine > 0 || this.#entries.has('product_type'))
    ) {
      this.#unused.add(keyword);
    }
    const entries = this.#entries.get(keyword) ?? [];
    entries.push({ line: line.number, text });
    this.#entries.set(keyword, entries);
    return undefined;
  }

  /** The error for a text in which the header did not end. */
  missingEnd(): TesseralError {
    return errorAtLine(this.#lineCount, 'the file is cut off in its header, before end_of_head.');
  }

  #header(): IcgemHeader {
    const product = this.#find('product_type', 'gravity_field or topography', (text) =>
      ['gravityfield', 'topography'].find((name) => name === spelling(text)),
    );
    const isPotential = product !== 'topography';
    const constant = (keyword: string, given?: number): number | undefined =>
      isPotential && given === undefined
        ? this.#require(keyword, 'a number above zero, in SI units', positiveNumber)
        : this.#find(keyword, 'a number above zero, in SI units', positiveNumber);
    const gm = constant('earth_gravity_constant', this.#options.gm);
    const radius = constant('radius', this.#options.radius);
    const lmax = this.#require('max_degree', 'a whole number, 0 or more', (text, line) => {
      if (!/^\d+$/.test(firstWord(text))) return undefined;
      if (Number(firstWord(text)) <= MAX_DEGREE) return Number(firstWord(text));
      const cause = `max_degree is ${quote(firstWord(text))}, above the highest supported degree, ${MAX_DEGREE}.`;
      throw errorAtLine(line, cause, 'limit-exceeded');
    });
    const normalization = this.#find('norm', 'fully_normalized or unnormalized', (text) =>
      NORMALIZATIONS.get(spelling(text)),
    );
    const tideSystem = this.#find('tide_system', '', (text) => TIDE_SYSTEMS.get(spelling(text)) ?? 'unknown');
    const names = [...this.#own('product_name'), ...this.#own('modelname')];
    const name = names.at(-1)?.text.split(/\s\s|\t/)[0] || undefined;
    const errors = this.#own('errors').map(({ text }) => spelling(text));
    const notes: string[] = [];
    const facts = {
      name,
      gm,
      radius,
      isPotential,
      tideSystem: tideSystem ?? 'unknown',
      body: this.#own('body')
        .findLast(({ text }) => /^\S+$/.test(text))
        ?.text.toLowerCase(),
      angularVelocity: this.#find('angular_velocity', 'a number', finiteNumber),
      epoch: this.#find('reference_year', 'a decimal year', finiteNumber),
      span: this.#span(name, notes),
      sigmaKind: errors.map((text) => /^(formal|calibrated|empirical)/.exec(text)?.[0]).findLast(Boolean),
    };
    const hasIntervals = this.#own('format').some(({ text }) => spelling(text) === 'icgem2.0');
    if (this.#unused.size > 0) notes.push(`Header keywords passed over: ${[...this.#unused].join(', ')}.`);
    const deniesSigmas = errors.some((text) => /^no(ne)?$/.test(text));
    return { facts, lmax, normalization: normalization ?? '4pi', deniesSigmas, hasIntervals, notes };
  }

  /** The format has no keyword for the time of a monthly field, so each producer tells it in another way. */
  #span(name: string | undefined, notes: string[]): TimeSpan | undefined {
    const [start, end, ...periods] = ['coverage_start', 'coverage_end', 'period', 'period_of_data'].map((suffix) => {
      this.#unused.delete(`time_${suffix}`);
      return this.#entries.get(`time_${suffix}`)?.at(-1)?.text;
    });
    const stated = coverageSpan(start, end) ?? spanInText(periods.join(' '));
    const named = stated ? undefined : spanInText(name);
    if (named) notes.push("The time span was taken from the model's name.");
    return stated ?? named;
  }

  #own(keyword: string): Entry[] {
    this.#unused.delete(keyword);
    return (this.#entries.get(keyword) ?? []).filter(({ line }) => line > this.#firstLine);
  }

  #require<Value>(keyword: string, expected: string, parse: (text: string, line: number) => Value | undefined): Value {
    const value = this.#find(keyword, expected, parse);
    if (value === undefined) throw errorAtLine(this.#lineCount, `the header ends without the keyword ${keyword}.`);
    return value;
  }

  /** Lines that `parse` rejects are taken for prose, unless there is no better one. */
  #find<Value>(
    keyword: string,
    expected: string,
    parse: (text: string, line: number) => Value | undefined,
  ): Value | undefined {
    const entries = this.#own(keyword).map((entry) => ({
      ...entry,
      value: parse(entry.text, entry.line),
    }));
    const [first, ...others] = entries.filter(({ value }) => value !== undefined);
    const rival = others.find(({ value }) => value !== first.value);
    if (rival) throw errorAtLine(rival.line, `${keyword} contradicts line ${first.line}.`);
    const last = entries.at(-1);
    if (!first && last) throw errorAtLine(last.line, `${keyword} must be ${expected}, but is ${quote(last.text)}.`);
    return first?.value;
  }
}

/** Other bodies have their own word for GM, and some producers spell out `norm`, which may also begin a sentence. */
function canonicalKeyword(word: string, rest: string): string {
  const keyword = word.toLowerCase();
  if (/^normali[sz]ation$/.test(keyword) && NORMALIZATIONS.has(spelling(rest))) return 'norm';
  return keyword.endsWith('gravity_constant') ? 'earth_gravity_constant' : keyword;
}

function firstWord(text: string): string {
  return text.split(/\s/)[0];
}

/** One spelling for `zero_tide`, `zero-tide` and `Zero Tide`, and for `normalized` and `normalized`. */
function spelling(text: string): string {
  const joined = text.toLowerCase().replace(/^(tide|zero|mean|fully|gravity) /, '$1');
  return firstWord(joined).replace(/[-_]/g, '').replace('ised', 'ized');
}

function finiteNumber(text: string): number | undefined {
  return numberIn(firstWord(text));
}

function positiveNumber(text: string): number | undefined {
  const value = finiteNumber(text) ?? 0;
  return value > 0 && !/^\S+\s+\W?km/i.test(text) ? value : undefined;
}
