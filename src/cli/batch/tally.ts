// What a user is told of a batch job: a line for each task that was worked on, and a summary.
import { isAbsolute, relative } from 'node:path';
import { TesseralError } from '../../core/errors.js';
import { countOf, type Observer, type Outcome, type PlannedTask, titleOf } from '../../node/batch/task.js';
import { report, showProgress } from '../terminal.js';
import { withKeys } from './flags.js';

/** The summary repeats so many failures. */
const LISTED = 20;

export class Tally implements Observer {
  readonly #total: number;
  readonly #counts = { done: 0, skipped: 0, failed: 0 };
  readonly #failures: string[] = [];
  readonly #warnings = new Set<string>();

  constructor(total: number) {
    this.#total = total;
  }

  get #ended(): number {
    return this.#counts.done + this.#counts.skipped + this.#counts.failed;
  }

  readonly onOutcome = (task: PlannedTask, outcome: Outcome): void => {
    this.#counts[outcome.status]++;
    let line = shorten(titleOf(task));
    if (outcome.status === 'failed') {
      line += `: ${withKeys(outcome.message)}`;
      if (this.#failures.length < LISTED) this.#failures.push(line);
    }
    if (outcome.status !== 'skipped') report(`[${this.#ended}/${this.#total}] ${outcome.status} ${line}`);
    this.onProgress(0);
  };

  readonly onWarning = (warning: string): void => {
    if (!this.#warnings.has(warning)) report(`warning: ${withKeys(warning)}`);
    this.#warnings.add(warning);
  };

  readonly onProgress = (underWay: number): void => {
    showProgress(countOf(this.#total), Math.min(1, (this.#ended + underWay) / this.#total));
  };

  /** Tells what became of the tasks. */
  summarize(): void {
    const { done, skipped, failed } = this.#counts;
    const left = this.#total - this.#ended;
    const rest = left > 0 ? `, ${left} not begun` : '';
    report(`${countOf(this.#total)}: ${done} done, ${skipped} finished before, ${failed} failed${rest}`);
  }

  /** Throws if any task has failed, which sets the exit code. */
  check(verb: string): void {
    const { failed } = this.#counts;
    if (failed === 0) return;
    const lines = [...this.#failures, ...(failed > LISTED ? [`and ${failed - LISTED} more`] : [])];
    throw new TesseralError('worker-failed', [`${failed} of ${countOf(this.#total)} ${verb}:`, ...lines].join('\n  '));
  }
}

function shorten(path: string): string {
  const near = relative(process.cwd(), path);
  return near.startsWith('..') || isAbsolute(near) ? path : near;
}
