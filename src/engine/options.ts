import { checkObject, invalidArgument } from '../core/checks.js';
import type { Engine } from './engine.js';

/** What every heavy call accepts. */
export interface RunOptions {
  /** Stops the call, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Receives the share of the work that is done, rising to exactly 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Where to compute. Default: an engine that starts on first use. */
  readonly engine?: Engine;
  /** Results above this size are refused before anything is allocated. Default 2 GiB. */
  readonly maxOutputBytes?: number;
}

export const RUN_OPTIONS = ['signal', 'onProgress', 'engine', 'maxOutputBytes'];

/** The options for part `index` of `count` equal parts of a call, so that progress rises once over all of them. */
export function partOf(options: RunOptions, index: number, count: number): RunOptions {
  const { signal, onProgress, engine, maxOutputBytes } = options;
  return {
    signal,
    engine,
    maxOutputBytes,
    onProgress: onProgress && ((fraction) => onProgress((index + fraction) / count)),
  };
}

export function checkRunOptions(options: RunOptions): void {
  checkObject('The options', options);
  const { signal, onProgress } = options;
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw invalidArgument('signal', 'an AbortSignal', signal);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw invalidArgument('onProgress', 'a function', onProgress);
  }
  signal?.throwIfAborted();
}
