import type { Endpoint } from 'comlink';

/** A Web Worker or a Node worker that runs the script `tesseral/worker`. */
export interface WorkerLike {
  postMessage(message: unknown): void;
  terminate(): unknown;
}

/** @internal A worker as the pool sees it, on any platform. */
export interface Thread {
  readonly endpoint: Endpoint;
  /** Whether the thread keeps the process alive. */
  setBusy(isBusy: boolean): void;
  /** Settles when the thread can no longer write to shared memory, as far as the platform tells. */
  terminate(): Promise<void>;
}

/** @internal What differs between the web and Node. The build resolves `#platform` to a module of this shape. */
export interface Platform {
  defaultWorkerCount(): number;
  /** Resolves after the event loop has had a turn. */
  nextTask(): Promise<void>;
  /** The ways to start a worker, in the order in which to try them. */
  workerStarters(): (() => Promise<WorkerLike>)[];
  /** `onFailure` hears if the worker fails to load, throws, or stops. */
  adoptWorker(worker: WorkerLike, onFailure: (cause: unknown) => void): Thread;
}
