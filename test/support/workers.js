import { Worker } from 'node:worker_threads';
import { workerSource } from '../../scripts/build/plugins.js';

const source = workerSource('node');

/** A real worker that first runs `prelude`, in which `onTask(handler)` hears of each task before it runs. */
export function startWorker(prelude = '', options = {}) {
  const hook = `const onTask = (handler) => require('node:worker_threads').parentPort
    .on('message', (message) => message.path?.[0] === 'run' && handler());`;
  return new Worker(`${hook}\n${prelude};\n${source}`, { eval: true, execArgv: [], ...options });
}
