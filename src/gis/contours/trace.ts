// Marching squares for all levels in one pass. Unlike filled contours, lines end where the grid or its data do.
import type { RealArray } from '../../core/buffers.js';
import { createBreather } from '../../engine/breathe.js';
import type { RunOptions } from '../../engine/options.js';

/** Values in rows of `stride`, of which the first `columns` count. */
export interface Lattice {
  readonly values: RealArray;
  readonly rows: number;
  readonly columns: number;
  readonly stride: number;
  /** Whether the first column follows the last. */
  readonly isPeriodic: boolean;
  /** A cell whose values differ by this much holds a jump, not a slope, and has no lines. */
  readonly jump: number;
}

/** A fractional column and row. */
export type Vertex = [column: number, row: number];

/** From the edge at which a line enters a cell to that at which it leaves. Node n has edge 2n across, 2n + 1 down. */
type Links = Map<number, number>;

/** The lines at each of the rising `levels`. One that is closed ends with its first vertex. */
export async function traceLines(lattice: Lattice, levels: readonly number[], run: RunOptions): Promise<Vertex[][][]> {
  const breathe = createBreather(run.signal);
  const links = levels.map((): Links => new Map());
  for (let row = 0; row + 1 < lattice.rows; row++) {
    await breathe();
    linkRow(lattice, row, levels, links);
    run.onProgress?.(row / lattice.rows / 2);
  }
  const lines: Vertex[][][] = [];
  for (const [index, level] of levels.entries()) {
    await breathe();
    lines.push(chain(links[index]).map((edges) => edges.map((edge) => crossing(lattice, edge, level))));
    run.onProgress?.(0.5 + index / levels.length / 2);
  }
  return lines;
}

function linkRow(lattice: Lattice, row: number, levels: readonly number[], links: readonly Links[]): void {
  const { values, columns, stride, isPeriodic, jump } = lattice;
  let first = 0;
  for (let column = 0; column < (isPeriodic ? columns : columns - 1); column++) {
    const left = row * stride + column;
    const right = column + 1 < columns ? left + 1 : row * stride;
    const lowest = Math.min(values[left], values[right], values[right + stride], values[left + stride]);
    const highest = Math.max(values[left], values[right], values[right + stride], values[left + stride]);
    if (!(highest - lowest < jump)) continue;
    // The first level above the lowest corner is near that of the cell before.
    while (first > 0 && levels[first - 1] > lowest) first--;
    while (first < levels.length && levels[first] <= lowest) first++;
    for (let index = first; index < levels.length && levels[index] <= highest; index++) {
      const corners = [left, right, right + stride, left + stride].map((node) => values[node] - levels[index]);
      linkCell(corners, [2 * left, 2 * right + 1, 2 * (left + stride), 2 * left + 1], links[index]);
    }
  }
}

/** Corners are values less the level, in turn around the cell, and edge k lies between corners k and k + 1. */
function linkCell(corners: readonly number[], edges: readonly number[], links: Links): void {
  const isHigh = (corner: number): boolean => corners[corner % 4] >= 0;
  // At a saddle the high corners are joined if the bilinear surface joins them.
  const [high, low] = isHigh(0) ? [0, 1] : [1, 0];
  const turn = corners[high] * corners[high + 2] >= corners[low] * corners[low + 2] ? 3 : 1;
  for (let entry = 0; entry < 4; entry++) {
    if (isHigh(entry) || !isHigh(entry + 1)) continue;
    let exit = entry + turn;
    while (!isHigh(exit) || isHigh(exit + 1)) exit += turn;
    links.set(edges[entry], edges[exit % 4]);
  }
}

/** Follows the links, and uses them up: open lines from their beginnings, and then the rings that remain. */
function chain(links: Links): number[][] {
  const exits = new Set(links.values());
  const entries = [...links.keys()];
  const lines: number[][] = [];
  for (const start of [...entries.filter((edge) => !exits.has(edge)), ...entries]) {
    if (!links.has(start)) continue;
    const line = [start];
    for (let next = links.get(start); next !== undefined; next = links.get(next)) {
      links.delete(line[line.length - 1]);
      line.push(next);
    }
    lines.push(line);
  }
  return lines;
}

function crossing({ values, columns, stride }: Lattice, edge: number, level: number): Vertex {
  const node = Math.floor(edge / 2);
  const column = node % stride;
  const row = (node - column) / stride;
  const isDown = edge % 2 === 1;
  const other = isDown ? node + stride : row * stride + ((column + 1) % columns);
  const share = (level - values[node]) / (values[other] - values[node]);
  return isDown ? [column, row + share] : [column + share, row];
}
