import { defaultWorkerCount } from '#platform';
import {
  checkChoice,
  checkInstance,
  checkInteger,
  checkOptionNames,
  checkPositive,
  invalidArgument,
} from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import { compileKernels, supportsRelaxedSimd, type WasmSource } from './binary.js';
import { createBreather, unlessAborted } from './breathe.js';
import { costOf, type Job } from './jobs.js';
import { Kernels } from './kernels.js';
import { Pool } from './pool.js';
import { Scheduler } from './scheduler.js';
import { stepsOf } from './steps.js';
import type { WorkerLike } from './thread.js';
import type { Steps } from './workspace.js';

/** The options of `createEngine`. */
export interface EngineOptions {
  /** How many workers to use at most; 0 computes in the calling thread. Default: one for each core. */
  readonly workers?: number;
  /** Starts a worker that runs `tesseral/worker`, where Tesseral cannot start one itself. */
  readonly createWorker?: () => WorkerLike | Promise<WorkerLike>;
  /** How long a worker may take to start, in milliseconds. Default 30,000. */
  readonly startTimeout?: number;
  /** False forgoes fused multiply-add, and so gives the same bits on every machine. Default: use it if it is there. */
  readonly relaxedSimd?: boolean;
  /** A binary to use in place of the embedded ones. */
  readonly wasm?: WasmSource;
  /** The most WebAssembly memory that one transform may take in one thread, in bytes. Default 256 MiB. */
  readonly maxHeapBytes?: number;
}

/** What an engine is using at the moment. */
export interface EngineUsage {
  /** Workers that are running. */
  readonly workers: number;
  /** The WebAssembly memory of all threads together. */
  readonly heapBytes: number;
}

/** @internal */
export interface Control {
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

const MAX_WORKERS = 256;

/** Below this cost in milliseconds, messages would take longer than workers save. */
const POOL_COST = 3;

/** Starting workers costs about this many milliseconds; they start once that much work could have used them. */
const START_COST = 40;

/** The kernels and their workers. Make one with `createEngine`; calls that are given none share a default one. */
export class Engine {
  /** How many workers it uses at most. */
  readonly workers: number;
  /** Which binary it runs. */
  readonly binary: 'simd' | 'relaxed-simd' | 'custom';
  readonly #isOptionalPool: boolean;
  #kernels?: Kernels;
  #pool?: Pool;
  #scheduler = new Scheduler();
  #workWithoutPool = 0;

  /** @internal With `isOptionalPool`, a platform that allows no workers computes in the calling thread. */
  constructor(kernels: Kernels, binary: Engine['binary'], pool: Pool | undefined, isOptionalPool: boolean) {
    this.workers = pool?.size ?? 0;
    this.binary = binary;
    this.#kernels = kernels;
    this.#pool = pool;
    this.#isOptionalPool = isOptionalPool;
    // Whoever asks for workers expects them to be used.
    if (!isOptionalPool) this.#workWithoutPool = START_COST;
  }

  get usage(): EngineUsage {
    const workers = this.#pool?.workers ?? [];
    const heapBytes = workers.reduce((sum, worker) => sum + worker.heapBytes, this.#kernels?.heapBytes ?? 0);
    return { workers: workers.length, heapBytes };
  }

  /** Stops the workers and rejects the calls under way. Optional: an idle engine keeps no program alive. */
  async dispose(): Promise<void> {
    const pool = this.#pool;
    this.#kernels = this.#pool = undefined;
    this.#scheduler = new Scheduler();
    await pool?.close(disposedError());
  }

  /** @internal Kernels for an object that keeps data in their heap. */
  privateKernels(): Promise<Kernels> {
    return this.liveKernels().sibling();
  }

  /** @internal Runs work in the calling thread, with turns for the event loop between its steps. */
  async runHere(
    work: (kernels: Kernels) => Steps,
    signal?: AbortSignal,
    advance?: (cost: number) => void,
  ): Promise<void> {
    const breathe = createBreather(signal);
    for (const cost of work(this.liveKernels())) {
      advance?.(cost);
      await breathe();
      this.liveKernels();
    }
  }

  /** @internal */
  async run(jobs: readonly Job[], { signal, onProgress }: Control): Promise<void> {
    const { maxHeapBytes } = this.liveKernels();
    signal?.throwIfAborted();
    const total = jobs.reduce((sum, job) => sum + costOf(job), 0);
    let done = 0;
    const advance = (cost: number): void => {
      done += cost;
      // The last report is made once, at the end.
      if (done < total * (1 - 1e-9)) onProgress?.(done / total);
    };
    const pool = await this.#poolFor(total, signal);
    if (pool) {
      await this.#scheduler.run({ pool, maxHeapBytes, signal, advance }, jobs);
    } else {
      for (const job of jobs) await this.runHere((kernels) => stepsOf(kernels, job), signal, advance);
    }
    onProgress?.(1);
  }

  async #poolFor(cost: number, signal?: AbortSignal): Promise<Pool | undefined> {
    const pool = this.#pool;
    if (!pool || cost < POOL_COST) return undefined;
    this.#workWithoutPool += cost;
    if (this.#workWithoutPool < START_COST) return undefined;
    if (this.#isOptionalPool && !pool.hasWorked) {
      const check = pool.check().catch(() => {
        this.#pool = undefined;
      });
      await unlessAborted(check, signal);
    }
    return this.#pool;
  }

  /** @internal The kernels of the calling thread. */
  liveKernels(): Kernels {
    if (!this.#kernels) throw disposedError();
    return this.#kernels;
  }
}

function disposedError(): TesseralError {
  return new TesseralError('engine-unavailable', 'The engine has been disposed. Make a new one with createEngine.');
}

/** Loads the kernels. Workers start when a job is large enough to need them. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  checkOptionNames('createEngine', options, [
    'workers',
    'createWorker',
    'startTimeout',
    'relaxedSimd',
    'wasm',
    'maxHeapBytes',
  ]);
  const { createWorker, wasm, startTimeout = 30_000, maxHeapBytes = 2 ** 28, relaxedSimd = true } = options;
  const { workers = Math.min(MAX_WORKERS, Math.max(defaultWorkerCount(), createWorker ? 1 : 0)) } = options;
  checkInteger('workers', workers, 0);
  if (workers > MAX_WORKERS) throw invalidArgument('workers', `at most ${MAX_WORKERS}`, workers);
  checkPositive('startTimeout', startTimeout);
  // A timer with a longer delay fires at once.
  if (startTimeout >= 2 ** 31) throw invalidArgument('startTimeout', 'below 2³¹ ms (24 days)', startTimeout);
  checkPositive('maxHeapBytes', maxHeapBytes);
  if (maxHeapBytes > 2 ** 31) throw invalidArgument('maxHeapBytes', 'at most 2 GiB', maxHeapBytes);
  checkChoice('relaxedSimd', relaxedSimd, [true, false]);
  if (createWorker !== undefined && typeof createWorker !== 'function') {
    throw invalidArgument('createWorker', 'a function', createWorker);
  }
  const isRelaxed = relaxedSimd && supportsRelaxedSimd();
  const module = await compileKernels(isRelaxed, wasm);
  const kernels = await Kernels.create(module, maxHeapBytes);
  const pool = workers > 0 ? new Pool({ size: workers, module, maxHeapBytes, startTimeout, createWorker }) : undefined;
  const embedded = isRelaxed ? 'relaxed-simd' : 'simd';
  return new Engine(kernels, wasm ? 'custom' : embedded, pool, options.workers === undefined && !createWorker);
}

let defaultEngine: Promise<Engine> | undefined;

/** @internal The caller's engine, or else the default one. */
export async function resolveEngine(engine: Engine | undefined): Promise<Engine> {
  if (engine !== undefined) {
    checkInstance('engine', engine, Engine);
    return engine;
  }
  defaultEngine ??= createEngine().catch((error) => {
    defaultEngine = undefined;
    throw error;
  });
  return defaultEngine;
}
