import type { Normalization } from '../core/conventions.js';
import { TesseralError } from '../core/errors.js';
import { MAX_DEGREE } from '../core/limits.js';
import type { TideSystem } from '../core/metadata.js';
import { parseNumber } from './parse-number.js';
import { errorAtLine, type Line, quote } from './tokenizer.js';

/** What the header of an ICGEM file says. */
export interface IcgemHeader {
  readonly name: string;
  readonly gm: number;
  readonly radius: number;
  readonly lmax: number;
  readonly normalization: Normalization;
  readonly tideSystem: TideSystem;
  /** Whether it says `errors no`. Such files often fill the columns of standard deviations with zeros. */
  readonly deniesSigmas: boolean;
}

/** The most bytes before `end_of_head`, and the most lines. */
export const MAX_HEADER_BYTES = 2 ** 20;
const MAX_HEADER_LINES = 10_000;

const KEYWORD_LINE = /^\s*([a-z_]+)\s*[:=]?\s*(.*)/is;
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
  readonly #entries = new Map<string, Entry[]>();
  #hasBegun = false;
  #bytes = 0;
  #lineCount = 0;

  /** Takes one line. Returns the header if that was its last. */
  add(line: Line): IcgemHeader | undefined {
    this.#lineCount = line.number;
    this.#bytes += line.length;
    if (this.#bytes > MAX_HEADER_BYTES || line.number > MAX_HEADER_LINES) throw this.missingEnd(true);
    const [, word = '', text = ''] = KEYWORD_LINE.exec(line.text) ?? [];
    const keyword = word.toLowerCase().replace(/^.*gravity_constant$/, 'earth_gravity_constant');
    if (keyword === 'end_of_head') return this.#header();
    if (keyword === 'gfc' && /^\d+\s+\d+\s/.test(text)) {
      throw line.error('coefficients begin, but no line end_of_head has closed the header.');
    }
    if (keyword === 'begin_of_head') {
      this.#entries.clear();
      this.#hasBegun = true;
    }
    const entries = this.#entries.get(keyword) ?? [];
    entries.push({ line: line.number, text: text.trim() });
    this.#entries.set(keyword, entries);
    return undefined;
  }

  /** The error for a text in which the header did not end, at all or within the limits. */
  missingEnd(isAtLimit = false): TesseralError {
    const isIcgem = this.#hasBegun || ['product_type', 'modelname', 'max_degree'].some((key) => this.#entries.has(key));
    if (isIcgem && isAtLimit) {
      const cause = `the header is longer than ${MAX_HEADER_LINES} lines or ${MAX_HEADER_BYTES} bytes.`;
      return errorAtLine(this.#lineCount, cause, 'limit-exceeded');
    }
    if (isIcgem) return errorAtLine(this.#lineCount, 'the file is cut off in its header, before end_of_head.');
    return new TesseralError(
      'unsupported-format',
      `No ICGEM header was found up to line ${this.#lineCount}: the file is in another format, or cut off. ` +
        'Models can be ICGEM (.gfc) or Tesseral (.tsh) files, gzipped or not.',
    );
  }

  #header(): IcgemHeader {
    this.#find('product_type', 'gravity_field', (text) => (spelling(text) === 'gravityfield' ? true : undefined));
    const gm = this.#require('earth_gravity_constant', 'a number above zero', positiveNumber);
    const radius = this.#require('radius', 'a number above zero', positiveNumber);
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
    const nameEntry = (this.#entries.get('modelname') ?? this.#entries.get('product_name'))?.at(-1);
    const name = nameEntry?.text.split(/\s\s|\t/)[0] || 'unnamed';
    const deniesSigmas = (this.#entries.get('errors') ?? []).some(({ text }) => /^no(ne)?$/.test(spelling(text)));
    return {
      name,
      gm,
      radius,
      lmax,
      normalization: normalization ?? '4pi',
      tideSystem: tideSystem ?? 'unknown',
      deniesSigmas,
    };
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
    const entries = (this.#entries.get(keyword) ?? []).map((entry) => ({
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

function firstWord(text: string): string {
  return text.split(/\s/)[0];
}

/** One spelling for `zero_tide`, `zero-tide` and `Zero Tide`, and for `normalised` and `normalized`. */
function spelling(text: string): string {
  const joined = text.toLowerCase().replace(/^(tide|zero|mean|fully|gravity) /, '$1');
  return firstWord(joined).replace(/[-_]/g, '').replace('ised', 'ized');
}

function positiveNumber(text: string): number | undefined {
  const bytes = new TextEncoder().encode(firstWord(text));
  const value = parseNumber(bytes, 0, bytes.length);
  return value > 0 && Number.isFinite(value) ? value : undefined;
}
