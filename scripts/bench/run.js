// Installs the peers, times them beside the built package, and prints a report in Markdown. `--help` lists the flags.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError, program } from 'commander';
import { formatBrowserWorkers, measureBrowserWorkers } from './browser-workers.js';
import { CASES } from './cases.js';
import { formatNodeWorkers, measureNodeWorkers } from './node-workers.js';
import { PEERS, startPeers } from './peers.js';
import { checkAgreement, enterTesseral, race } from './race.js';
import { formatReport } from './report.js';

const PACKAGE = new URL('../../dist/node/index.js', import.meta.url);
const MEMORY_PROBE = fileURLToPath(new URL('memory-probe.js', import.meta.url));

function positiveInteger(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError(`"${text}" is not a whole number above zero.`);
  return Number(text);
}

function namesIn(table) {
  return (text) => {
    const names = [...new Set(text.split(','))];
    const unknown = names.find((name) => !Object.hasOwn(table, name));
    if (unknown !== undefined) throw new InvalidArgumentError(`Choose from ${Object.keys(table).join(', ')}.`);
    return names;
  };
}

function measureMemory(name, lmax, { inputs, output }) {
  const probe = (route) => Number(execFileSync(process.execPath, [MEMORY_PROBE, name, String(lmax), route]));
  const data = [...inputs, output].reduce((bytes, values) => bytes + values.byteLength, 0);
  return { data, plan: probe('plan'), call: probe('call') };
}

async function measure(name, lmax, { tesseral, engine, peers, rounds, memory }) {
  console.error(`${CASES[name].title}, lmax ${lmax}`);
  const job = CASES[name].setUp(tesseral, engine, lmax);
  const contestants = [await enterTesseral(job)];
  for (const peer of peers) {
    const contestant = await peer.enter(name, lmax, job.inputs);
    if (contestant) contestants.push(contestant);
  }
  const difference = checkAgreement(contestants, CASES[name].tolerance);
  const times = await race(contestants, rounds);
  return {
    name,
    lmax,
    times,
    difference,
    memory: memory && CASES[name].measuresMemory && measureMemory(name, lmax, job),
  };
}

async function main(options) {
  if (!existsSync(PACKAGE)) throw new Error('The package is not built. Run `make bench`, which builds it first.');
  const tesseral = await import(PACKAGE);
  const engine = await tesseral.createEngine({ workers: 0 });
  const peers = startPeers(options.peers || []);
  try {
    for (const peer of peers) peer.description = await peer.describe();
    const results = [];
    for (const name of options.cases) {
      for (const lmax of options.lmax ?? CASES[name].degrees) {
        results.push(await measure(name, lmax, { ...options, tesseral, engine, peers }));
      }
    }
    console.log(formatReport(results, peers, options.rounds));
    if (options.workers) {
      console.log(`\n${formatNodeWorkers(await measureNodeWorkers(tesseral, options.rounds))}`);
      console.log(`\n${formatBrowserWorkers(await measureBrowserWorkers({ rounds: options.rounds }))}`);
    }
  } finally {
    for (const peer of peers) peer.stop();
  }
}

await program
  .description('Times Tesseral beside its peers, on one thread. Lists are separated by commas.')
  .option('--cases <list>', 'what to time', namesIn(CASES), Object.keys(CASES))
  .option('--lmax <list>', "degrees (default: each case's own)", (text) => text.split(',').map(positiveInteger))
  .option('--peers <list>', 'whom to time', namesIn(PEERS), Object.keys(PEERS).slice(0, 5))
  .option('--no-peers', 'time Tesseral alone, unchecked')
  .option('--rounds <count>', 'turns for each contestant', positiveInteger, 5)
  .option('--no-memory', 'leave out peak memory')
  .option('--no-workers', 'leave out two workers against one thread, in Node and in Chromium')
  .action(main)
  .parseAsync()
  .catch((error) => program.error(error.message));
