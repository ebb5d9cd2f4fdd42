import { Coefficients } from '../../core/coefficients.js';
import type { Convention } from '../../core/conventions.js';
import { MAX_DEGREE } from '../../core/limits.js';
import { errorAtLine, type Line } from '../tokenizer.js';
import type { ParsedSet, ReadCoefficientOptions } from './coefficient-set.js';
import { createPairStore, type PairStore } from './pair-store.js';
import { RowAudit } from './row-audit.js';

/** Lines without a coefficient, beyond two for each row, that a file may have. It bounds what gzip can expand to. */
const SPARE_LINES = 10_000;

/** What a header promises of the rows that follow it. */
export interface RowLimits {
  readonly lmax?: number;
  readonly mmax?: number;
}

/** Collects the rows of a text format up to the degree that is wanted, and audits all of them. */
export class CoefficientRows {
  /** The highest degree that is stored. */
  readonly keptDegree: number;
  readonly #options: ReadCoefficientOptions;
  readonly #audit: RowAudit;
  readonly #knownDegree?: number;
  readonly #values: PairStore;
  #sigmas?: PairStore;
  #hasSigmas = false;
  #lineCount: number;
  #maxLines: number;
  /** The first line of degree 2 or above that has no standard deviations. */
  #bareLine = 0;

  constructor({ lmax, mmax }: RowLimits, headerLines: number, options: ReadCoefficientOptions) {
    this.keptDegree = Math.min(lmax ?? MAX_DEGREE, options.lmax ?? MAX_DEGREE);
    this.#options = options;
    this.#audit = new RowAudit(lmax, mmax);
    this.#knownDegree = lmax === undefined ? undefined : this.keptDegree;
    this.#values = createPairStore(this.#knownDegree);
    this.#lineCount = headerLines;
    this.#maxLines = headerLines + SPARE_LINES;
  }

  /** Call for every line. */
  count(line: Line): void {
    this.#lineCount = line.number;
    if (line.number > this.#maxLines) throw line.error('the file has far more lines than rows.', 'limit-exceeded');
  }

  has(degree: number, order: number): boolean {
    return this.#audit.has(degree, order);
  }

  /** Notes a row that adds to a coefficient, such as its rate. */
  addFurther(line: Line, degree: number, order: number): void {
    this.#audit.checkIndices(line, degree, order);
    this.#maxLines += 3;
  }

  add(line: Line, degree: number, order: number, cosine: number, sine: number): void {
    this.#audit.add(line, degree, order, Math.max(Math.abs(cosine), Math.abs(sine)));
    this.#maxLines += 3;
    if (degree <= this.keptDegree) this.#values.set(degree, order, cosine, sine);
  }

  #wantsSigmas(degree: number): boolean {
    return degree <= this.keptDegree && this.#options.sigmas !== false;
  }

  addSigmas(degree: number, order: number, cosine: number, sine: number): void {
    this.#hasSigmas = true;
    if (!this.#wantsSigmas(degree)) return;
    this.#sigmas ??= createPairStore(this.#knownDegree);
    this.#sigmas.set(degree, order, cosine, sine);
  }

  /** Takes the next two tokens, if there are any, as the standard deviations of a row. False if they were not needed. */
  readSigmas(line: Line, degree: number, order: number, isNeeded = false): boolean {
    if (!isNeeded && this.#hasSigmas && !this.#wantsSigmas(degree)) return false;
    if (line.hasNextToken()) this.addSigmas(degree, order, line.nextSigma('C'), line.nextSigma('S'));
    else if (degree >= 2) this.#bareLine ||= line.number;
    return true;
  }

  finish(
    convention: Partial<Convention>,
  ): Required<Pick<ParsedSet, 'coefficients' | 'lacksDegreeZero' | 'hasSigmas' | 'notes'>> {
    this.#audit.finish(this.#lineCount, this.#options.allowGaps ?? false);
    const notes: string[] = [];
    if (this.#sigmas && this.#bareLine) {
      const error = errorAtLine(this.#bareLine, 'the row lacks the standard deviations that other rows have.');
      if (this.#options.sigmas) throw error;
      notes.push(`${error.message} None were kept.`);
      this.#sigmas = undefined;
    }
    const lmax = Math.min(this.keptDegree, this.#audit.lmax);
    const coefficients = new Coefficients(lmax, this.#values.finish(lmax), convention, this.#sigmas?.finish(lmax));
    return { coefficients, lacksDegreeZero: !this.has(0, 0), hasSigmas: this.#hasSigmas, notes };
  }
}
