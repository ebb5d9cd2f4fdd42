import workerUrl from '#worker-url';
import type { OpenFolderCache } from './file-cache.js';
import type { OpenLocalFile } from './local-file.js';
import type { Platform, WorkerLike } from './thread.js';

export const defaultWorkerCount: Platform['defaultWorkerCount'] = () =>
  typeof Worker === 'function' ? (globalThis.navigator?.hardwareConcurrency ?? 2) : 0;

// A message, unlike a timer, is not delayed when nested or in a background tab.
export const nextTask: Platform['nextTask'] = () =>
  new Promise((resolve) => {
    if (typeof MessageChannel !== 'function') {
      setTimeout(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });

/**
 * Up to version 7, Vite's development server moves a dependency's modules to node_modules/.vite/deps and leaves its
 * other files behind. If the package is not in that node_modules, as in a monorepo, the blob takes over.
 */
const MOVED_BY_VITE = /\/node_modules\/\.vite\/(deps\/)?worker\.js.*/;

/** The script as a file: the only way under a policy of worker-src 'self'. Fails if it is on another origin. */
async function startFromFile(): Promise<WorkerLike> {
  return new Worker(workerUrl().replace(MOVED_BY_VITE, '/node_modules/tesseral/dist/web/worker.js'));
}

/** The script as a blob: for a CDN, and for bundlers that do not copy the file. */
async function startFromBlob(): Promise<WorkerLike> {
  const { default: source } = await import('#worker-source');
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(url);
  for (const event of ['message', 'error'])
    worker.addEventListener(event, () => URL.revokeObjectURL(url), { once: true });
  return worker;
}

export const workerStarters: Platform['workerStarters'] = () => [startFromFile, startFromBlob];

export const adoptWorker: Platform['adoptWorker'] = (given, onFailure) => {
  const worker = given as Worker;
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    onFailure(event.message ?? 'its script was not found, or the Content-Security-Policy forbids it');
  });
  worker.addEventListener('messageerror', () => onFailure('a message from it could not be read'));
  return { endpoint: worker, setBusy() {}, terminate: async () => worker.terminate() };
};

export const openFolderCache: OpenFolderCache = async () => undefined;

export const openLocalFile: OpenLocalFile = async () => undefined;
