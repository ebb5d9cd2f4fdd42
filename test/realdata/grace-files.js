import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { seriesFromModels } from '../../src/grace/index.js';
import { readGravityModel } from '../support/readers.js';

export const gracePath = (path) => fileURLToPath(new URL(`../../../shared/data/grace/${path}`, import.meta.url));

export const graceBytes = (path) => readFileSync(gracePath(path));

/** CSR's 85 months. */
export async function csrSeries(lmax) {
  const models = readdirSync(gracePath('csr-rl06')).map((name) =>
    readGravityModel(gracePath(`csr-rl06/${name}`), { lmax }),
  );
  return seriesFromModels(await Promise.all(models));
}

/** The JSON that a script prints among the peers of scripts/peers/grace.txt. */
export function askPeers(script, ...parameters) {
  const install = fileURLToPath(new URL('../../scripts/install-peers.sh', import.meta.url));
  const folder = execFileSync(install, ['grace'], { encoding: 'utf8' }).trim();
  return JSON.parse(
    execFileSync(`${folder}/bin/python`, ['-W', 'ignore', '-c', script, ...parameters], { maxBuffer: 2 ** 26 }),
  );
}
