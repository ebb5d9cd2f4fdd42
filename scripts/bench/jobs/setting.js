// The hardware, and the versions and builds of all contestants. It installs those that are missing.
import { cpus, machine, totalmem, type } from 'node:os';
import { contestantFlags, withContestants } from '../contest.js';
import { runJob } from '../flags.js';
import { PEERS } from '../peers.js';

const BINARIES = { simd: 'no fused multiply-add', 'relaxed-simd': 'relaxed SIMD, with fused multiply-add' };

async function describe({ runtimes, peers }) {
  const processors = cpus();
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`- Machine: ${processors[0].model}, ${processors.length} cores, ${memory}, ${type()} ${machine()}`);
  for (const { label, version, call } of runtimes)
    console.log(`- ${label}: ${version}; ${BINARIES[await call('binary')]}`);
  for (const peer of peers) console.log(`- ${peer.label}: ${await peer.describe()}`);
  console.log();
}

await runJob('Describes the machine, the runtimes and the peers.', contestantFlags(Object.keys(PEERS)), (flags) =>
  withContestants(flags, describe),
);
