// The peers, each in a Python process of its own that waits for requests (peers/serve.py).
import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { beside, install, toValues, withScratchFolder } from './files.js';
import { choiceFlag } from './flags.js';
import { SLOW } from './timing.js';

/** By the names that `--peers` takes. `serve` holds the arguments of serve.py. */
export const PEERS = {
  'ducc-128': { label: 'ducc0, 128-bit', serve: ['ducc_peer', '128'] },
  'ducc-host': { label: 'ducc0, host', serve: ['ducc_peer', 'host'] },
  libsharp: { label: 'libsharp', serve: ['libsharp_peer'] },
  shtns: { label: 'SHTns', serve: ['shtns_peer'] },
  shtools: { label: 'pyshtools', serve: ['shtools_peer'] },
  pyharm: { label: 'pyharm', serve: ['pyharm_peer'], environment: 'gravity' },
  geographiclib: { label: 'GeographicLib', serve: ['geographiclib_peer'] },
};

/** The flags of a job that can use the named peers. */
export const peerFlags = (names) => [
  choiceFlag('peers', 'whom to time', Object.fromEntries(names.map((name) => [name, PEERS[name]]))),
  ['--no-peers', 'time Tesseral alone'],
];

const ONE_THREAD = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', DUCC0_NUM_THREADS: '1' };

/** Installs what is missing of the named peers, and starts them. */
function startPeers(names) {
  if (names.length === 0) return [];
  const path = install(
    'install.sh',
    names.filter((name) => !PEERS[name].environment),
  );
  return names.map((name) => startPeer({ name, ...PEERS[name], path }));
}

/** Calls `use` with the named peers, and stops them afterwards. `--no-peers` gives false for the names. */
export async function withPeers(names, use) {
  const peers = startPeers(names || []);
  try {
    return await use(peers);
  } finally {
    for (const peer of peers) peer.stop();
  }
}

/** Starts one peer, in the shared Python environment or a named one. `path` is where it finds built modules. */
function startPeer({ name, label, serve, environment, path }) {
  const python = join(install('../install-peers.sh', environment ? [environment] : []), 'bin', 'python');
  const env = { ...process.env, ...ONE_THREAD, PYTHONPATH: path };
  const child = spawn(python, [beside('peers/serve.py'), ...serve], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // A peer that has died shows as a missing reply, below.
  child.stdin.on('error', () => {});

  async function ask(request) {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await replies.next();
    if (done) throw new Error(`${label} stopped while it was asked to ${request.command}.`);
    return JSON.parse(value);
  }

  /** The peer as a contestant in one case, or undefined if it does not offer the case. */
  const enter = (caseName, lmax, arrays) =>
    withScratchFolder(async (folder) => {
      const inputs = arrays.map((_, index) => join(folder, `input-${index}`));
      for (const [index, values] of arrays.entries()) writeFileSync(inputs[index], values);
      const output = join(folder, 'output');
      const first = await ask({ command: 'prepare', name: caseName, lmax, inputs, output, slow: SLOW });
      if (first === null) return undefined;
      const time = (duration) => (first > SLOW ? first : ask({ command: 'time', duration }));
      return { name, result: toValues(readFileSync(output)), time };
    });

  return { name, label, enter, describe: () => ask({ command: 'describe' }), stop: () => child.stdin.end() };
}
