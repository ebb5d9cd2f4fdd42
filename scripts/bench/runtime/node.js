// A session in a Node process of its own, which answers the messages of ../runtimes.js.
import { writeFileSync } from 'node:fs';
import { Session as Inspector } from 'node:inspector/promises';
import * as tesseral from '../../../dist/node/index.js';
import { createSession } from './session.js';

let inspector;

const methods = {
  async start(options) {
    Object.assign(methods, await createSession(tesseral, options));
    return process.versions;
  },
  save: (name, path) => writeFileSync(path, methods.output(name)),
  inspect(method, parameters) {
    if (!inspector) {
      inspector = new Inspector();
      inspector.connect();
    }
    return inspector.post(method, parameters);
  },
};

process.on('message', async ([method, ...parameters]) => {
  try {
    process.send({ value: await methods[method](...parameters) });
  } catch (error) {
    process.send({ fault: error.message });
  }
});
