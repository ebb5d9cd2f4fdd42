import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { type Transferable, Worker } from 'node:worker_threads';
import type { Endpoint } from 'comlink';
import type { OpenFolderCache } from '../engine/file-cache.js';
import type { OpenLocalFile } from '../engine/local-file.js';
import type { Platform } from '../engine/thread.js';

export const defaultWorkerCount: Platform['defaultWorkerCount'] = () => {
  const cores = availableParallelism();
  return cores > 1 ? cores : 0;
};

export const nextTask: Platform['nextTask'] = () => setImmediate();

// The script is text, so that it survives in an application that is bundled into one file. The parent's options
// (loaders, preloads, --input-type) are not meant for it.
export const workerStarters: Platform['workerStarters'] = () => [
  async () => new Worker((await import('#worker-source')).default, { eval: true, execArgv: [], env: {} }),
];

export const adoptWorker: Platform['adoptWorker'] = (given, onFailure) => {
  const worker = given as Worker;
  const events = new EventTarget();
  worker.on('message', (data) => events.dispatchEvent(new MessageEvent('message', { data })));
  worker.on('error', onFailure);
  worker.on('messageerror', onFailure);
  worker.on('exit', (code) => onFailure(`it stopped with exit code ${code}`));
  const endpoint: Endpoint = {
    postMessage: (message, transfer) => worker.postMessage(message, transfer as Transferable[]),
    addEventListener: events.addEventListener.bind(events),
    removeEventListener: events.removeEventListener.bind(events),
  };
  return {
    endpoint,
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
    terminate: async () => void (await worker.terminate()),
  };
};

export const openFolderCache: OpenFolderCache = async (folder) => (await import('./cache.js')).folderCache(folder);

export const openLocalFile: OpenLocalFile = async (path) => (await import('./read-file.js')).localFile(path);
