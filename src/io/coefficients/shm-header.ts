// The two headers of GRACE Level-2 files: records such as EARTH and SHM, and YAML. Published files repeat keys and
// leave colons unquoted, which YAML parsers refuse, so the few facts that matter are picked out line by line.
import type { Normalization } from '../../core/conventions.js';
import { MAX_DEGREE } from '../../core/limits.js';
import { numberIn } from '../parse-number.js';
import { errorAtLine, HeaderBudget, type Line, quote } from '../tokenizer.js';
import type { CoefficientSet, ReadCoefficientOptions } from './coefficient-set.js';
import { coverageSpan, spanInText } from './file-dates.js';
import type { RowLimits } from './rows.js';

/** What the header of an SHM file says. */
export interface ShmHeader extends RowLimits {
  readonly facts: Omit<CoefficientSet, 'coefficients'>;
  readonly normalization: Normalization;
}

const YAML_ENTRY = /^\s*([\w-]+)\s*:\s*(.*?)\s*$/s;
const SECTIONS = ['earth_gravity_param', 'mean_equator_radius'];
const UNITS = /^(m|meters?|metres?|m\W*3\W*s\W*2)$/i;

/** Collects the lines before the first row. Facts from the older records go under their YAML names. */
export class ShmHeaderReader {
  readonly #budget = new HeaderBudget();
  readonly #entries = new Map<string, { readonly line: number; readonly text: string }>();
  #section = '';

  add(line: Line): void {
    this.#budget.spend(line);
    const text = line.text.trim();
    const [record, ...words] = text.split(/\s+/);
    const note = (key: string, value = ''): void => {
      if (!this.#entries.has(key)) this.#entries.set(key, { line: line.number, text: value });
    };
    if (/^first$/i.test(record)) {
      if (!/^shm$/i.test(words[0])) note('title', words[0]);
    } else if (/^earth$/i.test(record) && numberIn(words[0]) !== undefined) {
      note('earth_gravity_param', words[0]);
      note('mean_equator_radius', words[1]);
    } else if (/^shm$/i.test(record) && numberIn(words[0]) !== undefined) {
      note('degree', words[0]);
      note('order', words[1]);
      note('normalization', text);
      note('permanent_tide_flag', text);
    } else {
      const [, word = '', quoted = ''] = YAML_ENTRY.exec(text) ?? [];
      const [key, value] = [word.toLowerCase(), quoted.replace(/^(["'])(.*)\1$/, '$2')];
      if (!value) this.#section = key;
      else if (!SECTIONS.includes(this.#section) || !/^(value|units)$/.test(key)) note(key, value);
      else if (key === 'value') note(this.#section, value);
      else if (!UNITS.test(value)) throw line.error(`${this.#section} must be in SI units, but is in ${quote(value)}.`);
    }
    if (/sigmas|deviations/i.test(text) && /\bformal\b/i.test(text)) note('sigmas', 'formal');
  }

  /** Call at the first row, whose line is `lineCount`. */
  finish(lineCount: number, options: ReadCoefficientOptions): ShmHeader {
    const textOf = (key: string): string | undefined => this.#entries.get(key)?.text;
    const numberOf = (key: string, record: string, isOptional: boolean): number | undefined => {
      const entry = this.#entries.get(key);
      if (!entry && isOptional) return undefined;
      if (!entry) throw errorAtLine(lineCount, `rows begin, but the header has neither ${key} nor a record ${record}.`);
      const value = numberIn(entry.text.split(/\s/)[0]) ?? -1;
      const isIndex = record === 'SHM';
      if (isIndex ? !Number.isInteger(value) || value < 0 : value <= 0) {
        const expected = isIndex ? 'a whole number, 0 or more' : 'a number above zero';
        throw errorAtLine(entry.line, `${key} must be ${expected}, but is ${quote(entry.text)}.`);
      }
      if (!isIndex || value <= MAX_DEGREE) return value;
      throw errorAtLine(entry.line, `${key} ${value} is above the highest supported, ${MAX_DEGREE}.`, 'limit-exceeded');
    };
    const tide = /(in|ex)clusive/i.exec(textOf('permanent_tide_flag') ?? '')?.[1].toLowerCase();
    const name = textOf('title');
    const facts: ShmHeader['facts'] = {
      name,
      gm: numberOf('earth_gravity_param', 'EARTH', options.gm !== undefined),
      radius: numberOf('mean_equator_radius', 'EARTH', options.radius !== undefined),
      body: 'earth',
      tideSystem: tide === undefined ? 'unknown' : tide === 'in' ? 'zero-tide' : 'tide-free',
      span: coverageSpan(textOf('time_coverage_start'), textOf('time_coverage_end')) ?? spanInText(name),
      sigmaKind: textOf('sigmas'),
    };
    const normalization = /\b(un|not )-?normali[sz]ed/i.test(textOf('normalization') ?? '') ? 'unnormalized' : '4pi';
    return { facts, normalization, lmax: numberOf('degree', 'SHM', true), mmax: numberOf('order', 'SHM', true) };
  }
}
