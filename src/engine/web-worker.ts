// The entry of a Web Worker.
import { expose } from 'comlink';
import { createService } from './service.js';

expose(createService());
