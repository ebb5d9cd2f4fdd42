import { workerStarters } from '#platform';
import { TesseralError } from '../core/errors.js';
import { unlessAborted } from './breathe.js';
import { ModelStore } from './models.js';
import { PoolWorker, workerFailure } from './pool-worker.js';
import type { WorkerLike } from './thread.js';

type Starter = () => WorkerLike | Promise<WorkerLike>;

export interface PoolSettings {
  readonly size: number;
  readonly module: WebAssembly.Module;
  readonly maxHeapBytes: number;
  readonly startTimeout: number;
  readonly createWorker?: Starter;
}

/** Runs a task on the worker that it was lent with. */
export type RunOnWorker = PoolWorker['run'];

/** A worker has a second task at hand when it finishes one, and so never waits for the calling thread. */
const TASKS_PER_WORKER = 2;

interface Slot {
  worker?: PoolWorker;
  ready?: Promise<PoolWorker>;
  load: number;
}

/** Workers that start when first needed and are replaced when they fail. */
export class Pool {
  readonly size: number;
  /** Whether a worker has ever started. */
  hasWorked = false;
  readonly models = new ModelStore((model) => {
    for (const { worker } of this.#slots) worker?.forget(model);
  });
  readonly #settings: PoolSettings;
  readonly #slots: Slot[];
  readonly #waiting: (() => void)[] = [];
  readonly #creations = new Set<AbortController>();
  #starters: Starter[];
  #closed?: TesseralError;
  /** How many calls of `forEach` are under way. */
  #callers = 0;

  constructor(settings: PoolSettings) {
    this.size = settings.size;
    this.#settings = settings;
    this.#slots = Array.from({ length: settings.size }, () => ({ load: 0 }));
    this.#starters = settings.createWorker ? [settings.createWorker] : workerStarters();
  }

  /** The workers that are running. */
  get workers(): PoolWorker[] {
    return this.#slots.flatMap(({ worker }) => (worker && !worker.failure ? [worker] : []));
  }

  /** Resolves when one worker is known to run. */
  async check(): Promise<void> {
    await this.#ready(this.#slots[0]);
  }

  /**
   * Calls `work` for each item as workers come free. After the first failure no more items begin, and the promise
   * rejects once those under way have ended: nothing writes to the caller's memory after that.
   */
  async forEach<Item>(
    items: readonly Item[],
    signal: AbortSignal | undefined,
    work: (item: Item, run: RunOnWorker) => Promise<void>,
  ): Promise<void> {
    const failures: unknown[] = [];
    let next = 0;
    const isOpen = (): boolean => next < items.length && failures.length === 0 && !signal?.aborted;
    const wakeAll = (): void => {
      for (const wake of this.#waiting.splice(0)) wake();
    };
    const feed = async (): Promise<void> => {
      while (isOpen()) {
        const slot = await this.#borrow(() => items.length - next, signal);
        if (!slot) return;
        try {
          const worker = isOpen() && (await unlessAborted(this.#ready(slot), signal));
          if (worker && isOpen()) await work(items[next++], (task, models) => worker.run(task, models));
        } catch (error) {
          failures.push(error);
        } finally {
          slot.load--;
          wakeAll();
        }
        // Those who were woken go first, or a long call would keep the workers to itself.
        await Promise.resolve();
      }
    };
    this.#callers++;
    signal?.addEventListener('abort', wakeAll);
    await Promise.all(Array.from({ length: Math.min(items.length, this.size * TASKS_PER_WORKER) }, feed));
    signal?.removeEventListener('abort', wakeAll);
    this.#callers--;
    signal?.throwIfAborted();
    if (failures.length > 0) throw failures[0];
  }

  async close(reason: TesseralError): Promise<void> {
    this.#closed = reason;
    this.models.clear();
    for (const creation of this.#creations) creation.abort(reason);
    await Promise.all(this.#slots.map(({ worker }) => worker?.stop(reason)));
  }

  /** The least busy slot. The last few items of a lone call go to idle workers only, so that all finish together. */
  async #borrow(itemsLeft: () => number, signal?: AbortSignal): Promise<Slot | undefined> {
    while (itemsLeft() > 0 && !signal?.aborted) {
      const slot = this.#slots.reduce((best, other) => (other.load < best.load ? other : best));
      if (slot.load < (this.#callers === 1 && itemsLeft() < this.size ? 1 : TASKS_PER_WORKER)) {
        slot.load++;
        return slot;
      }
      await new Promise<void>((wake) => this.#waiting.push(wake));
    }
    return undefined;
  }

  #ready(slot: Slot): Promise<PoolWorker> {
    if (this.#closed) return Promise.reject(this.#closed);
    if (slot.worker?.failure && slot.worker.hasStarted) slot.worker = slot.ready = undefined;
    slot.ready ??= this.#start(slot).catch((error) => {
      slot.worker = slot.ready = undefined;
      throw error;
    });
    return slot.ready;
  }

  async #start(slot: Slot): Promise<PoolWorker> {
    const { module, maxHeapBytes, startTimeout } = this.#settings;
    let failure: unknown;
    for (const starter of this.#starters) {
      try {
        const worker = new PoolWorker(await this.#create(starter));
        slot.worker = worker;
        if (this.#closed) await worker.stop(this.#closed);
        await worker.start(module, maxHeapBytes, startTimeout);
        this.#starters = [starter];
        this.hasWorked = true;
        return worker;
      } catch (error) {
        if (this.#closed) throw this.#closed;
        failure = error;
      }
    }
    throw failure instanceof TesseralError ? failure : workerFailure(failure, false);
  }

  /** Waits for a starter until time is up or the pool closes. A worker that comes after that is ended. */
  async #create(starter: Starter): Promise<WorkerLike> {
    const { startTimeout } = this.#settings;
    const created = Promise.resolve(starter());
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(`it was not created within ${startTimeout / 1000} s`), startTimeout);
    this.#creations.add(patience);
    try {
      return await unlessAborted(created, patience.signal);
    } catch (error) {
      created.then((worker) => worker.terminate()).catch(() => {});
      throw error;
    } finally {
      clearTimeout(timer);
      this.#creations.delete(patience);
    }
  }
}
