// The two stages apart from each other, with the amplitudes between them in tiles outside the heap.
import type { RealArray } from '../core/buffers.js';
import { groupCost, ordersCost } from './jobs.js';
import type { Kernels } from './kernels.js';
import { CELL_LENGTH, countGroups, type Rings } from './ring-pairs.js';
import { blockSize, cut, type Series, type Span } from './series.js';
import { inWorkspace, type Steps, type Workspace } from './workspace.js';

/** The amplitudes of some groups and some orders, by component, then by group, then by order. */
export interface Tile {
  readonly groups: Span;
  readonly orders: Span;
  readonly values: Float64Array;
}

/** For the Legendre stage the tiles share their orders. For the Fourier stage they share their groups, and the rings are just those. */
export interface Stage {
  readonly series: Series;
  readonly rings: Rings;
  readonly tiles: readonly Tile[];
}

export function tileLength({ components }: Series, { groups, orders }: Omit<Tile, 'values'>): number {
  return components * (groups.end - groups.first) * (orders.end - orders.first) * CELL_LENGTH;
}

/** Copies the amplitudes that `part` selects between the tiles and the workspace. */
function exchange(
  { series, tiles }: Stage,
  workspace: Workspace,
  part: Partial<Omit<Tile, 'values'>>,
  isOutward: boolean,
): void {
  for (const { groups, orders, values } of tiles) {
    const { groups: { first, end } = groups, orders: block = orders } = part;
    for (let component = 0; component < series.components; component++) {
      for (let group = first; group < end; group++) {
        const row = component * (groups.end - groups.first) + group - groups.first;
        const start = (row * (orders.end - orders.first) + block.first - orders.first) * CELL_LENGTH;
        const inside = workspace.cells(component, group, block);
        if (isOutward) values.set(inside, start);
        else inside.set(values.subarray(start, start + inside.length));
      }
    }
  }
}

function forEachBlock(
  kernels: Kernels,
  { series, rings, tiles }: Stage,
  work: (workspace: Workspace, block: Span) => void,
): Steps {
  const room = { groups: countGroups(rings.pairs), orders: blockSize(series) };
  return inWorkspace([kernels, series, rings, room], function* (workspace) {
    for (const block of cut(tiles[0].orders, blockSize(series))) {
      work(workspace, block);
      yield ordersCost(series, rings, block);
    }
  });
}

export function synthesizeOrders(kernels: Kernels, stage: Stage, coefficients: readonly Float64Array[]): Steps {
  return forEachBlock(kernels, stage, (workspace, orders) => {
    workspace.synthesizeOrders(orders, coefficients);
    exchange(stage, workspace, { orders }, true);
  });
}

/** `store` must copy the packed coefficients that it is given. */
export function analyzeOrders(
  kernels: Kernels,
  stage: Stage,
  store: (block: Span, packed: Float64Array) => void,
): Steps {
  return forEachBlock(kernels, stage, (workspace, orders) => {
    exchange(stage, workspace, { orders }, false);
    store(orders, workspace.analyzeOrders(orders));
  });
}

/** The Fourier stage in either direction. */
export function transformRings(
  kernels: Kernels,
  stage: Stage,
  fields: readonly RealArray[],
  isAnalysis: boolean,
): Steps {
  const { series, rings, tiles } = stage;
  const cost = groupCost(series, rings);
  return inWorkspace([kernels, series, rings, { groups: 1, orders: series.orderCount }], function* (workspace) {
    for (const [index, groups] of cut(tiles[0].groups, 1).entries()) {
      if (isAnalysis) workspace.analyzeGroup(index, fields);
      exchange(stage, workspace, { groups }, isAnalysis);
      if (!isAnalysis) workspace.synthesizeGroup(index, fields);
      yield cost;
    }
  });
}
