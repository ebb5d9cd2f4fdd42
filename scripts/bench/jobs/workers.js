// Two workers against one thread, in Node and in Chromium.
import * as tesseral from '../../../dist/node/index.js';
import { formatBrowserWorkers, measureBrowserWorkers } from '../browser-workers.js';
import { CASES } from '../cases.js';
import { install } from '../files.js';
import { degreesFlag, roundsFlag, runJob } from '../flags.js';
import { checkAgreement, enterTesseral, race } from '../race.js';
import { digits, judged, printTable } from '../report.js';

const TARGET = { atLeast: 1.7 };

async function printNodeWorkers(lmax, rounds) {
  const engines = await Promise.all([0, 2].map((workers) => tesseral.createEngine({ workers })));
  const rows = [];
  for (const name of ['synthesis', 'analysis']) {
    const contestants = [];
    for (const engine of engines) {
      const { call, output } = await CASES[name].setUp(tesseral, engine, lmax);
      contestants.push({ ...(await enterTesseral({ plan: () => call, output })), name: engine.workers });
    }
    checkAgreement(contestants, 0);
    const { 0: oneThread, 2: twoWorkers } = await race(contestants, rounds);
    rows.push([name, digits(oneThread), digits(twoWorkers), judged(oneThread / twoWorkers, TARGET)]);
  }
  await engines[1].dispose();
  const header = ['Gauss grid', 'One thread, ms', 'Two workers, ms', `Speed-up, ≥ ${TARGET.atLeast}`];
  printTable(`Node ${process.versions.node}, lmax ${lmax}.`, header, rows);
}

await runJob(
  'Times two workers against one thread.',
  [degreesFlag([2159]), roundsFlag(5)],
  async ({ lmax: degrees, rounds }) => {
    install('../install-debian-packages.sh', ['chromium']);
    for (const lmax of degrees) {
      await printNodeWorkers(lmax, rounds);
      console.log(`${formatBrowserWorkers(await measureBrowserWorkers({ lmax, rounds }))}\n`);
    }
  },
);
