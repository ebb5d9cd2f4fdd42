// The jobs, and one more that uses the library inside a worker of the application's own.
import { fromMessage, toMessage } from 'tesseral';
import { loadModel } from 'tesseral/datasets';
import { digestOf } from './geoid.js';
import './jobs.js';

globalThis.jobs.ownWorker = async () => {
  const worker = new Worker(new URL('./own-worker.js', import.meta.url), { type: 'module' });
  const model = await loadModel('egm96');
  const { message, transfer } = toMessage(model);
  worker.postMessage(message, transfer);
  const { data } = await new Promise((resolve, reject) => {
    worker.onmessage = resolve;
    worker.onerror = (event) => reject(new Error(event.message));
  });
  if (data.error) throw new Error(data.error);
  const { values, metadata } = fromMessage(data.message);
  const moved = model.coefficients.values.length === 0;
  return { digest: await digestOf(values), quantity: metadata.quantity, workers: data.workers, moved };
};
