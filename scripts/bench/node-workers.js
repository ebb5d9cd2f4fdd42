// Two workers against one thread, in Node.
import { CASES } from './cases.js';
import { checkAgreement, enterTesseral, race } from './race.js';
import { table } from './report.js';

const LMAX = 2159;
const TARGET = 1.7;

export async function measureNodeWorkers(tesseral, rounds) {
  const engines = await Promise.all([0, 2].map((workers) => tesseral.createEngine({ workers })));
  const results = [];
  for (const name of ['synthesis', 'analysis']) {
    const contestants = [];
    for (const engine of engines) {
      const { call, output } = CASES[name].setUp(tesseral, engine, LMAX);
      contestants.push({ ...(await enterTesseral({ plan: () => call, output })), name: engine.workers });
    }
    checkAgreement(contestants, 0);
    const times = await race(contestants, rounds);
    results.push({ name, oneThread: times[0], twoWorkers: times[2] });
  }
  await engines[1].dispose();
  return results;
}

export function formatNodeWorkers(results) {
  const rows = results.map(({ name, oneThread, twoWorkers }) => {
    const speedUp = oneThread / twoWorkers;
    return [
      name,
      oneThread.toFixed(0),
      twoWorkers.toFixed(0),
      speedUp.toFixed(2),
      speedUp >= TARGET ? 'met' : '**missed**',
    ];
  });
  const header = ['Gauss grid', 'One thread, ms', 'Two workers, ms', 'Speed-up', `≥ ${TARGET}`];
  return table(`Node ${process.versions.node}, lmax ${LMAX}.`, header, rows).join('');
}
