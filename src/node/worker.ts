// The entry of a worker thread.
import { parentPort } from 'node:worker_threads';
import { type Endpoint, expose } from 'comlink';
import { createService } from '../engine/service.js';

expose(createService(), parentPort as unknown as Endpoint);
