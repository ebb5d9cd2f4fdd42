// Whole jobs on one thread.
import { allocateValues } from '../core/buffers.js';
import { runCall } from './calls.js';
import {
  amplitudeCount,
  batchesOf,
  type GridJob,
  groupCost,
  type Job,
  legendreCost,
  ordersCost,
  type PointJob,
  passesOf,
  pointsCost,
  slicePoints,
} from './jobs.js';
import { checkStatus, type Kernels, STATUS_NOT_FINITE } from './kernels.js';
import { countGroups, pairsOfPoints, type Rings, sortFromEquator } from './ring-pairs.js';
import { allOrders, blockSize, cut, unpackOrders } from './series.js';
import { analyzeOrders, synthesizeOrders, transformRings } from './stages.js';
import { inWorkspace, type Steps } from './workspace.js';

export function* stepsOf(kernels: Kernels, job: Job): Steps {
  if (job.kind === 'calls') {
    for (const [index, cost] of job.costs.entries()) {
      job.finish(index, runCall(kernels, job.prepare(index)));
      yield cost;
    }
  } else if (job.kind === 'points') {
    for (const batch of batchesOf(job)) yield* batchSteps(kernels, slicePoints(job, batch));
  } else {
    for (const [index, rings] of passesOf(job, kernels.maxHeapBytes).entries()) {
      const fitsHeap = amplitudeCount(job.series, rings) <= kernels.maxHeapBytes / 16;
      yield* (fitsHeap ? passInHeap : passThroughTile)(kernels, job, rings, index === 0);
    }
  }
}

function passInHeap(kernels: Kernels, job: GridJob, rings: Rings, isFirstPass: boolean): Steps {
  const { kind, series, coefficients, values } = job;
  const groups = countGroups(rings.pairs);
  const cost = groupCost(series, rings);
  return inWorkspace([kernels, series, rings, { groups, orders: series.orderCount }], function* (workspace) {
    for (let group = 0; kind === 'analysis' && group < groups; group++) {
      workspace.analyzeGroup(group, values);
      yield cost;
    }
    for (const block of cut(allOrders(series), blockSize(series))) {
      if (kind === 'synthesis') workspace.synthesizeOrders(block, coefficients);
      else unpackOrders(series, block, workspace.analyzeOrders(block), coefficients, isFirstPass);
      yield ordersCost(series, rings, block);
    }
    for (let group = 0; kind === 'synthesis' && group < groups; group++) {
      workspace.synthesizeGroup(group, values);
      yield cost;
    }
  });
}

/** Resampling needs all rings in one pass, whose amplitudes can be too many for the heap. */
function* passThroughTile(kernels: Kernels, job: GridJob, rings: Rings, isFirstPass: boolean): Steps {
  const { kind, series, coefficients, values } = job;
  const groups = { first: 0, end: countGroups(rings.pairs) };
  const stage = {
    series,
    rings,
    tiles: [{ groups, orders: allOrders(series), values: allocateValues(amplitudeCount(series, rings)) }],
  };
  if (kind === 'synthesis') yield* synthesizeOrders(kernels, stage, coefficients);
  yield* transformRings(kernels, stage, values, kind === 'analysis');
  if (kind === 'analysis') {
    yield* analyzeOrders(kernels, stage, (block, packed) =>
      unpackOrders(series, block, packed, coefficients, isFirstPass),
    );
  }
}

function* batchSteps(kernels: Kernels, { series, coefficients, parallels, longitudes, values }: PointJob): Steps {
  const sorted = sortFromEquator(parallels.cosine, parallels.sine);
  const pairs = pairsOfPoints(parallels, longitudes, sorted);
  const room = { groups: countGroups(pairs), orders: blockSize(series) };
  const [sums] = kernels.allocate(series.components * sorted.length);
  try {
    sums.view().fill(0);
    yield* inWorkspace([kernels, series, { pairs }, room], function* (workspace) {
      for (const block of cut(allOrders(series), blockSize(series))) {
        workspace.synthesizeOrders(block, coefficients);
        workspace.addOrders(block, sums);
        yield legendreCost(series, sorted.length, block);
      }
    });
    values.forEach((target, component) => {
      const results = sums.view(component * sorted.length);
      for (let rank = 0; rank < sorted.length; rank++) {
        if (!Number.isFinite(results[rank])) checkStatus(STATUS_NOT_FINITE);
        target[sorted[rank]] = results[rank];
      }
    });
    yield pointsCost(series, sorted.length);
  } finally {
    kernels.release(sums);
  }
}
