// Whole jobs on one thread, as sequences of short steps. Each step yields its cost.
import { runCall } from './calls.js';
import {
  allOrders,
  batchesOf,
  cut,
  fourierCost,
  type GridJob,
  type Job,
  legendreCost,
  ORDER_BLOCK,
  type PointJob,
  passesOf,
  pointsCost,
  slicePoints,
} from './jobs.js';
import { checkStatus, type Kernels, STATUS_NOT_FINITE } from './kernels.js';
import { ABSENT, countGroups, countPairs, PAIR, PAIR_LENGTH, sortFromEquator } from './ring-pairs.js';
import { ordersOf, Workspace } from './workspace.js';

type Steps = Generator<number, void>;

export function* stepsOf(kernels: Kernels, job: Job): Steps {
  if (job.kind === 'calls') {
    for (const [index, cost] of job.costs.entries()) {
      job.finish(index, runCall(kernels, job.prepare(index)));
      yield cost;
    }
  } else if (job.kind === 'points') {
    for (const batch of batchesOf(job)) yield* batchSteps(kernels, slicePoints(job, batch));
  } else {
    for (const [index, pass] of passesOf(job, kernels.maxHeapBytes).entries()) {
      yield* passSteps(kernels, job, pass, index === 0);
    }
  }
}

/** Runs a job without a pause. */
export function runAtOnce(kernels: Kernels, job: Job): void {
  const steps = stepsOf(kernels, job);
  while (!steps.next().done);
}

function* passSteps(kernels: Kernels, job: GridJob, pairs: Float64Array, isFirstPass: boolean): Steps {
  const { series, coefficients, values } = job;
  const groups = countGroups(pairs);
  const pairCount = countPairs(pairs);
  const blocks = cut(allOrders(series), ORDER_BLOCK);
  const groupCost = fourierCost(series, pairCount, (values.length * pairs.length) / job.pairs.length) / groups;
  const workspace = new Workspace(kernels, series, pairs, { groups, orders: series.lmax + 1 });
  try {
    if (job.kind === 'analysis') {
      for (let group = 0; group < groups; group++) {
        workspace.analyzeGroup(group, values);
        yield groupCost;
      }
    }
    for (const block of blocks) {
      const part = ordersOf(coefficients, series.lmax, block);
      if (job.kind === 'analysis') workspace.analyzeOrders(block, part, isFirstPass);
      else workspace.synthesizeOrders(block, part);
      yield legendreCost(series, pairCount, block);
    }
    if (job.kind === 'synthesis') {
      for (let group = 0; group < groups; group++) {
        workspace.synthesizeGroup(group, values);
        yield groupCost;
      }
    }
  } finally {
    workspace.release();
  }
}

/** A point is a ring of its own, with its longitude as the origin. */
function pairsOfPoints(
  { parallels: { cosine, sine, radiusRatio }, longitudes }: PointJob,
  sorted: Uint32Array,
): Float64Array {
  const pairs = new Float64Array(sorted.length * PAIR_LENGTH);
  sorted.forEach((point, rank) => {
    const start = rank * PAIR_LENGTH;
    pairs[start + PAIR.cosine] = Math.abs(cosine[point]);
    pairs[start + PAIR.sine] = sine[point];
    pairs[start + PAIR.radiusRatio] = radiusRatio?.[point] ?? 1;
    pairs[start + PAIR.origin] = longitudes[point];
    pairs[start + (cosine[point] < 0 ? PAIR.north : PAIR.south)] = ABSENT;
  });
  return pairs;
}

function* batchSteps(kernels: Kernels, job: PointJob): Steps {
  const { series, coefficients, parallels, values } = job;
  const sorted = sortFromEquator(parallels.cosine, parallels.sine);
  const pairs = pairsOfPoints(job, sorted);
  const [sums] = kernels.allocate(sorted.length);
  let workspace: Workspace | undefined;
  try {
    workspace = new Workspace(kernels, series, pairs, { groups: countGroups(pairs), orders: ORDER_BLOCK });
    sums.view().fill(0);
    for (const block of cut(allOrders(series), ORDER_BLOCK)) {
      workspace.synthesizeOrders(block, ordersOf(coefficients, series.lmax, block));
      workspace.addOrders(block, sums);
      yield legendreCost(series, sorted.length, block);
    }
    const results = sums.view();
    for (let rank = 0; rank < sorted.length; rank++) {
      if (!Number.isFinite(results[rank])) checkStatus(STATUS_NOT_FINITE);
      values[sorted[rank]] = results[rank];
    }
    yield pointsCost(series, sorted.length);
  } finally {
    workspace?.release();
    kernels.release(sums);
  }
}
