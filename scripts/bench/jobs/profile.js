// The stages of a Gauss transform, and the Legendre stage against WebAssembly's multiply-add peak.
import { gaussGrid } from '../../../dist/node/index.js';
import { CASES } from '../cases.js';
import { enterRuntimes, toleranceOf } from '../contest.js';
import { degreesFlag, roundsFlag, runJob } from '../flags.js';
import { checkAgreement, TURN } from '../race.js';
import { byRuntime, digits, labelsOf, printTable, report, verdict } from '../report.js';
import { runtimesFlag, withRuntimes } from '../runtimes.js';

const TARGET = { lmax: 2159, share: 0.8 };

/** How many terms a transform needs: one for each (l, m) and pair of rings with m ≤ (l + ½) sin θ. */
function countTerms(lmax) {
  let terms = 0;
  for (const latitude of gaussGrid(lmax).latitudes.subarray(0, Math.ceil((lmax + 1) / 2))) {
    const sine = Math.cos((latitude * Math.PI) / 180);
    for (let degree = 0; degree <= lmax; degree++) terms += Math.floor((degree + 0.5) * sine) + 1;
  }
  return terms;
}

/** For each runtime, the stages of its fastest call and its highest peak. */
async function profile(name, lmax, runtimes, rounds) {
  checkAgreement(await enterRuntimes(runtimes, [name], lmax), toleranceOf(name, lmax));
  const profiles = runtimes.map(() => ({ total: Number.POSITIVE_INFINITY, peak: 0 }));
  for (let round = 0; round < rounds; round++) {
    for (const [index, best] of profiles.entries()) {
      const stages = await runtimes[index].call('stages', name, TURN);
      if (stages.total < best.total) Object.assign(best, stages);
      best.peak = Math.max(best.peak, await runtimes[index].call('peak', TURN));
    }
  }
  return profiles;
}

async function* measure(runtimes, { lmax: degrees, rounds }) {
  for (const name of ['synthesis', 'analysis']) {
    for (const lmax of degrees) yield { name, lmax, profiles: await profile(name, lmax, runtimes, rounds) };
  }
}

const percent = (share) => (100 * share).toFixed(0);

function printStages(results, runtimes) {
  function cell({ total, legendre, fourier }) {
    return `${digits(total)}: ${byRuntime([legendre, fourier, total - legendre - fourier].map((time) => percent(time / total)))}`;
  }
  printTable(
    'Milliseconds of the fastest call, and its percentages in the Legendre stage / the Fourier stage / the rest, ' +
      'which is copies and JavaScript. The clock is around the exports of the wasm instance.',
    ['Case', 'lmax', ...labelsOf(runtimes)],
    results.map(({ name, lmax, profiles }) => [CASES[name].title, lmax, ...profiles.map(cell)]),
  );
}

function peakRows({ name, lmax, profiles }) {
  const terms = countTerms(lmax);
  const shares = (flops) => profiles.map(({ legendre, peak }) => (flops * terms) / legendre / peak);
  const judgement = (share) => (lmax === TARGET.lmax ? ` ${verdict(share >= TARGET.share)}` : '');
  return [
    [`${CASES[name].title}: peak, GFLOP/s`, ...profiles.map(({ peak }) => digits(peak / 1e6))],
    ['Share by 6 flops, %', ...shares(6).map((share) => `${percent(share)}${judgement(share)}`)],
    ['Share by 4 flops, %', ...shares(4).map(percent)],
  ];
}

function printPeak(results, runtimes) {
  const highest = Math.max(...results.map(({ lmax }) => lmax));
  printTable(
    'The Legendre stage as a share of the multiply-add peak, which is that of 12 independent f64x2 chains, fused where ' +
      'the runtime has relaxed SIMD, in alternating turns. Each pair of coefficients (l, m) and pair of rings with ' +
      'm ≤ (l + ½) sin θ counts 6 flops with a recurrence for each order, or 4 for the sums alone. A kernel that shares ' +
      `a recurrence among orders executes fewer than 6. The target is ≥ ${percent(TARGET.share)}% by 6 at ${TARGET.lmax}.`,
    [`lmax ${highest}`, ...labelsOf(runtimes)],
    results.filter(({ lmax }) => lmax === highest).flatMap(peakRows),
  );
}

const main = (runtimes, options) =>
  report(measure(runtimes, options), (results) => {
    printStages(results, runtimes);
    printPeak(results, runtimes);
  });

await runJob(
  'Times the stages of Gauss transforms, and the multiply-add peak.',
  [degreesFlag([255, 1023, TARGET.lmax]), runtimesFlag(), roundsFlag(8)],
  (options) => withRuntimes(options.runtimes, (runtimes) => main(runtimes, options), { isProfiled: true }),
);
