import { checkChoice, checkFinite, checkLatitude, checkObject, checkOptionNames, checkPositive } from '../checks.js';
import { TesseralError } from '../errors.js';
import { Grid, type RowOrder } from '../grid.js';
import { rowOrderOf } from './grids.js';

/** A window in degrees. To cross the antimeridian give `east` above 180, or below `west`. */
export interface Region {
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
}

/** The options of `regularGrid`. Angles are degrees. */
export interface RegularGridOptions {
  /** The spacing of rows and of columns, in degrees. */
  readonly step: number;
  /** `node` (default) puts values on the region's edges, `cell` at the centres of the cells that fill it. */
  readonly registration?: 'node' | 'cell';
  /** Default: the whole sphere. Its sides must be whole numbers of steps. */
  readonly region?: Region;
  /** Where a grid of the whole sphere begins. Default 0. */
  readonly west?: number;
  /** Default `north-first`. */
  readonly rowOrder?: RowOrder;
}

/**
 * A latitude–longitude grid. Over the whole sphere a step of 1° gives 181 × 360 nodes or 180 × 360 cells: the first
 * meridian is not repeated. A region has nodes on all four edges.
 */
export function regularGrid(options: RegularGridOptions): Grid {
  checkOptionNames('regularGrid', options, ['step', 'registration', 'region', 'west', 'rowOrder']);
  checkObject('The options', options);
  const { registration = 'node', region, west = 0 } = options;
  checkPositive('step', options.step);
  checkChoice('registration', registration, ['node', 'cell']);
  checkFinite('west', west);
  if (region !== undefined && options.west !== undefined) {
    throw new TesseralError('invalid-argument', 'Give either west or a region, which has its own western edge.');
  }
  const edges = region === undefined ? { west, east: west + 360, south: -90, north: 90 } : checkedRegion(region);
  const height = edges.north - edges.south;
  const width = edges.east - edges.west;
  const rowSteps = countSteps(height, options.step, 'from south to north');
  const columnSteps = countSteps(width, options.step, 'from west to east');
  const step = exactStep(options.step, height, rowSteps);
  const longitudeStep = exactStep(options.step, width, columnSteps);
  const inset = registration === 'cell' ? 0.5 : 0;
  if (inset > 0 && rowSteps * columnSteps === 0) {
    throw new TesseralError('invalid-argument', 'The region has no area, so it holds no cell. Widen it, or use nodes.');
  }
  return new Grid({
    kind: 'regular',
    rowOrder: rowOrderOf(options),
    registration,
    rows: rowSteps + (inset > 0 ? 0 : 1),
    columns: columnSteps + (inset > 0 || region === undefined ? 0 : 1),
    west: edges.west + inset * longitudeStep,
    longitudeStep,
    latitudeRange: { north: edges.north - inset * step, south: edges.south + inset * step, step },
  });
}

/** The edges, with `east` beyond 180° where the region crosses the antimeridian. */
export function edgesOf(region: Region): Region {
  checkObject('region', region);
  const { west, south, north } = region;
  checkFinite('region.west', west);
  checkFinite('region.east', region.east);
  checkLatitude('region.south', south);
  checkLatitude('region.north', north);
  return { west, east: region.east < west ? region.east + 360 : region.east, south, north };
}

/** One row or one column is a grid too. */
function checkedRegion(region: Region): Region {
  const { west, east, south, north } = edgesOf(region);
  if (south > north) {
    throw new TesseralError('invalid-argument', `The region's south, ${south}°, lies north of its north, ${north}°.`);
  }
  if (east < west || east - west > 360 + 1e-9) {
    throw new TesseralError('invalid-argument', `The region from ${west}° to ${region.east}° is wider than 360°.`);
  }
  return { west, east, south, north };
}

/** A step typed to six digits, such as 0.0833333 for five minutes, still counts as dividing the span. */
function countSteps(span: number, step: number, direction: string): number {
  const count = Math.round(span / step);
  if (Math.abs(span / step - count) > Math.min(5e-6 * count, 0.25)) {
    const nearest = Number((span / Math.max(1, count)).toPrecision(12));
    throw new TesseralError(
      'invalid-argument',
      `A step of ${step}° does not divide the ${Number(span.toPrecision(12))}° ${direction}. ` +
        `The nearest step that does is ${nearest}°.`,
    );
  }
  return count;
}

/** The step that fills the span, freed of the rounding in the difference of two edges. */
function exactStep(given: number, span: number, count: number): number {
  return Math.abs(given * count - span) < 1e-13 || count === 0 ? given : span / count;
}
