// The runtimes in which Tesseral is timed. Each holds a session (runtime/session.js) and has
// `call(method, ...parameters)`, `output(caseName)`, `inspect(method, parameters)` for V8's inspector, and `stop()`.
import { fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { launchChromium, openPage } from '../../test/browser/chromium.js';
import { ISOLATION, pageOf, serve } from '../../test/browser/server.js';
import { installTools } from '../../test/package/workspace.js';
import { beside, install, toValues, withScratchFolder } from './files.js';
import { choiceFlag } from './flags.js';

/** Where each Node is. Node 24 is the one that the package's tests pin. */
export const NODES = {
  node: async () => process.execPath,
  'node-24': async () => join(await installTools(), 'node_modules/node-24/bin/node'),
};

/** By the names that `--runtimes` takes. */
const RUNTIMES = {
  node: async (options) => startNode(await NODES.node(), options),
  'node-24': async (options) => startNode(await NODES['node-24'](), options),
  chromium: startChromium,
};

export const runtimesFlag = (defaults) => choiceFlag('runtimes', 'where to time Tesseral', RUNTIMES, defaults);

async function startNode(execPath, options) {
  const child = fork(beside('runtime/node.js'), { execPath });
  const call = (...request) =>
    new Promise((resolve, reject) => {
      const onExit = () => reject(new Error(`${execPath} stopped while it was asked to ${request[0]}.`));
      child.once('exit', onExit).once('message', ({ value, fault }) => {
        child.off('exit', onExit);
        if (fault === undefined) resolve(value);
        else reject(new Error(fault));
      });
      child.send(request);
    });
  const { node, v8 } = await call('start', options);
  return {
    label: `Node ${Number.parseInt(node, 10)}`,
    version: `${node}, V8 ${v8}`,
    call,
    output: (name) =>
      withScratchFolder(async (folder) => {
        await call('save', name, join(folder, 'output'));
        return toValues(readFileSync(join(folder, 'output')));
      }),
    inspect: (method, parameters = {}) => call('inspect', method, parameters),
    stop: () => child.kill(),
  };
}

/** Runs in the page. */
async function startSession(options) {
  if (!crossOriginIsolated) throw new Error('The page is not isolated.');
  const { createSession } = await import('/scripts/bench/runtime/session.js');
  globalThis.session = await createSession(await import('/dist/web/index.js'), options);
}

/** Runs in the page. A Blob cannot be made of shared memory, hence the copy. */
async function postOutput(name) {
  await fetch('/output', { method: 'POST', body: new Blob([globalThis.session.output(name).slice()]) });
}

async function startChromium(options) {
  install('../install-debian-packages.sh', ['chromium']);
  const browser = await launchChromium();
  let posted;
  const server = await serve(beside('../..'), ISOLATION, {
    '/index.html': pageOf('/dist/web/index.js'),
    async '/output'(request) {
      posted = await buffer(request);
      return '';
    },
  });
  const { page } = await openPage(browser, server.origin);
  await page.evaluate(startSession, options);
  const inspector = await page.context().newCDPSession(page);
  return {
    label: 'Chromium',
    version: `${browser.version()}, on an isolated page`,
    call: (...request) =>
      page.evaluate(([method, ...parameters]) => globalThis.session[method](...parameters), request),
    async output(name) {
      await page.evaluate(postOutput, name);
      return toValues(posted);
    },
    inspect: (method, parameters) => inspector.send(method, parameters),
    async stop() {
      await browser.close();
      server.close();
    },
  };
}

/** Calls `use` with the named runtimes, and stops them afterwards. */
export async function withRuntimes(names, use, options = {}) {
  const runtimes = [];
  try {
    for (const name of names) runtimes.push({ name, ...(await RUNTIMES[name](options)) });
    return await use(runtimes);
  } finally {
    for (const runtime of runtimes) await runtime.stop();
  }
}
