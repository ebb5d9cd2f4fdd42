// The cold start of the main job, and the engine's download.
import { execFileSync, spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { beside, withScratchFolder } from '../files.js';
import { choiceFlag, roundsFlag, runJob } from '../flags.js';
import { race } from '../race.js';
import { digits, printTable, verdict } from '../report.js';
import { NODES } from '../runtimes.js';

const DEMO = [beside('../../dist/node/cli.js'), 'grid', 'egm96', '--quantity', 'geoid', '--step', '0.25'];

const COMMANDS = [
  { title: 'Node alone', parameters: ['--eval', '0'], files: [] },
  { title: 'EGM96 geoid at 15′, to GeoTIFF', parameters: DEMO, files: ['geoid.tif'] },
  { title: 'The same, and a PNG map', parameters: DEMO, files: ['geoid.tif', 'geoid.png'] },
];

const timeProcess = (node, { parameters, files }) =>
  withScratchFolder((folder) => {
    const paths = files.map((file) => join(folder, file));
    const start = performance.now();
    execFileSync(node, [...parameters, ...paths.flatMap((path) => ['--out', path])], { stdio: 'pipe' });
    const elapsed = performance.now() - start;
    for (const path of paths) if (statSync(path).size === 0) throw new Error(`${path} is empty, so no time counts.`);
    return elapsed;
  });

async function printColdStart({ runtimes, rounds }) {
  const nodes = await Promise.all(runtimes.map((name) => NODES[name]()));
  const rows = [];
  for (const command of COMMANDS) {
    const contestants = nodes.map((node) => ({ name: node, time: () => timeProcess(node, command) }));
    const times = await race(contestants, rounds);
    rows.push([command.title, ...nodes.map((node) => digits(times[node]))]);
  }
  const labels = nodes.map((node) => `Node ${/\d+/.exec(execFileSync(node, ['--version']))}`);
  printTable(
    `The command of \`make demo\`, with its default workers: milliseconds from the start of the process to its exit, ` +
      `the best of ${rounds}.`,
    ['Cold start', ...labels],
    rows,
  );
}

function printDownload() {
  const { stdout, stderr, status } = spawnSync(process.execPath, [beside('../check-size.js'), beside('../../dist')], {
    encoding: 'utf8',
  });
  if (stdout === '') throw new Error(stderr);
  console.log(`${stdout.trim()}: ${verdict(status === 0)}.\n`);
}

await runJob(
  "Times the main job in a fresh process, and gives the size of the engine's download.",
  [choiceFlag('runtimes', 'where to run the job', NODES), roundsFlag(5)],
  async (options) => {
    await printColdStart(options);
    printDownload();
  },
);
