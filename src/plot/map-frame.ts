// Where a map lies on the globe and on the page. The projection is equirectangular, so ticks can label both axes.
import { scaleLinear } from 'd3-scale';
import { cosLatitude } from '../core/angles.js';
import { TesseralError } from '../core/errors.js';
import type { Grid } from '../core/grid.js';
import type { Region } from '../core/regular-grid.js';
import { FIGURE_WIDTH } from './figure.js';
import { formatLatitude, formatLongitude } from './labels.js';
import { type Box, element, INK, line, text } from './svg.js';

/** A region, with `east` above `west`, drawn in a box. */
export interface MapFrame {
  readonly region: Region;
  readonly box: Box;
}

const MAX_WIDTH = 828;
const MAX_HEIGHT = 620;
const MIN_SIDE = 120;
const TICK_STEPS = [1, 2, 5, 10, 15, 30, 60];

/** Whether the columns of a grid close the circle without repeating the first. */
export function isCyclic(grid: Grid): boolean {
  return grid.period === grid.columns;
}

/** The frame that shows all of `grid`, centred from `top` down, and true to scale at its middle latitude. */
export function frameGrid(grid: Grid, top: number): MapFrame {
  const region = coveredRegion(grid);
  const { west, east, south, north } = region;
  if (!(east > west && north > south)) {
    throw new TesseralError(
      'grid-unsuitable',
      `A grid of ${grid.rows} × ${grid.columns} nodes covers no area, so it has no map. Widen the region.`,
    );
  }
  const aspect = ((east - west) * cosLatitude((north + south) / 2)) / (north - south);
  const width = Math.round(Math.max(MIN_SIDE, Math.min(MAX_WIDTH, MAX_HEIGHT * aspect)) / 2) * 2;
  const height = Math.round(Math.max(MIN_SIDE, Math.min(MAX_HEIGHT, MAX_WIDTH / aspect)));
  return { region, box: { x: (FIGURE_WIDTH - width) / 2, y: Math.round(top), width, height } };
}

function coveredRegion(grid: Grid): Region {
  const { kind, registration, longitudeStep, latitudeRange } = grid.geometry;
  const outset = registration === 'cell' ? 0.5 : 0;
  const west = grid.geometry.west - outset * longitudeStep;
  const east = west + (isCyclic(grid) ? 360 : (grid.columns - 1 + 2 * outset) * longitudeStep);
  if (kind !== 'regular' || !latitudeRange) return { west, east, south: -90, north: 90 };
  const { south, north, step } = latitudeRange;
  return { west, east, south: south - outset * step, north: north + outset * step };
}

/** The graticule, the border, and labelled ticks to the left and below. */
export function drawAxes({ region, box }: MapFrame): string {
  const bottom = box.y + box.height;
  const x = scaleLinear([region.west, region.east], [box.x, box.x + box.width]);
  const y = scaleLinear([region.south, region.north], [bottom, box.y]);
  const longitudes = angleTicks(region.west, region.east, box.width / 90);
  const latitudes = angleTicks(region.south, region.north, box.height / 55);
  return [
    element(
      'g',
      { stroke: INK, 'stroke-opacity': 0.22, 'stroke-width': 0.5 },
      ...longitudes.map((longitude) => line(x(longitude), box.y, 0, box.height)),
      ...latitudes.map((latitude) => line(box.x, y(latitude), box.width, 0)),
    ),
    element(
      'g',
      { fill: 'none', stroke: INK },
      element('rect', { ...box }),
      ...longitudes.map((longitude) => line(x(longitude), bottom, 0, 5)),
      ...latitudes.map((latitude) => line(box.x, y(latitude), -5, 0)),
    ),
    ...longitudes.map((longitude) => text(formatLongitude(longitude), x(longitude), bottom + 21)),
    ...latitudes.map((latitude) =>
      text(formatLatitude(latitude), box.x - 9, y(latitude) + 5, { 'text-anchor': 'end' }),
    ),
  ].join('');
}

/** About `count` round angles. Steps of a degree or more divide the circle. */
function angleTicks(first: number, last: number, count: number): number[] {
  const least = (last - first) / Math.max(2, count);
  if (least < 0.6)
    return scaleLinear()
      .domain([first, last])
      .ticks(Math.max(2, 0.8 * count));
  const step = TICK_STEPS.find((candidate) => candidate >= least) ?? 90;
  const start = Math.ceil(first / step - 1e-9);
  return Array.from({ length: Math.floor(last / step + 1e-9) - start + 1 }, (_, index) => (start + index) * step);
}
