import { TesseralError } from './errors.js';
import { MAX_GRID_SIDE } from './limits.js';
import { type Parallels, sphericalParallels } from './parallels.js';
import { equiangularWeights, gaussRule } from './quadrature.js';

/** The few numbers that define a grid. Angles are degrees and locate nodes, not cell edges. */
export interface GridGeometry {
  readonly kind: 'gauss' | 'driscoll-healy' | 'regular';
  /** Whether values stand for nodes, or for the centres of cells. */
  readonly registration: 'node' | 'cell';
  readonly rows: number;
  readonly columns: number;
  /** The longitude of the first column. */
  readonly west: number;
  readonly longitudeStep: number;
  /** Equally spaced rows: the first latitude, the last, and the step. Absent on Gauss grids. */
  readonly latitudeRange?: { readonly north: number; readonly south: number; readonly step: number };
}

interface Rows {
  readonly latitudes: Float64Array;
  readonly parallels: Parallels;
  weights?: Float64Array;
}

/** Steps such as 1/12 or 0.1 are not exact in binary; angles this close, in degrees, are the same angle. */
const ANGLE_TOLERANCE = 1e-11;

/**
 * Rings of latitude, north to south, each with equally spaced longitudes. Make one with `gaussGrid`,
 * `driscollHealyGrid` or `regularGrid`. Nodes and weights are computed on first use.
 */
export class Grid {
  readonly geometry: GridGeometry;
  readonly rows: number;
  readonly columns: number;
  /** The number of nodes. */
  readonly size: number;
  #rows?: Rows;

  /** @internal */
  constructor(geometry: GridGeometry) {
    const { rows, columns } = geometry;
    if (Math.max(rows, columns) > MAX_GRID_SIDE) {
      throw new TesseralError(
        'limit-exceeded',
        `A grid of ${rows} × ${columns} is above the limit of ${MAX_GRID_SIDE} rows or columns. Use a coarser grid.`,
      );
    }
    this.geometry = Object.freeze(geometry);
    this.rows = rows;
    this.columns = columns;
    this.size = rows * columns;
  }

  /** The latitude of each row, in degrees. */
  get latitudes(): Float64Array {
    return this.#computedRows().latitudes;
  }

  /** The longitude of each column, in degrees. */
  get longitudes(): Float64Array {
    const { west, longitudeStep } = this.geometry;
    return Float64Array.from({ length: this.columns }, (_, column) => west + column * longitudeStep);
  }

  /** The highest degree that `analyze` recovers exactly; undefined if the grid does not cover the sphere. */
  get exactDegree(): number | undefined {
    const period = this.period;
    if (period === undefined || period > this.columns) return undefined;
    const highestOrder = Math.floor((period - 1) / 2);
    if (this.geometry.kind === 'gauss') return Math.min(this.rows - 1, highestOrder);
    const rule = this.#equiangularRule();
    // A rule on n nodes integrates degree n − 1, and analysis integrates products of two harmonics.
    return rule && Math.min(Math.floor((this.rows - (rule === 'north-pole' ? 2 : 1)) / 2), highestOrder);
  }

  /** The share of the sphere that each row stands for, 1 in all; undefined unless rows reach from pole to pole. */
  get weights(): Float64Array | undefined {
    const rows = this.#computedRows();
    const rule = this.#equiangularRule();
    if (rule) rows.weights ??= equiangularWeights(rule, this.rows);
    return rows.weights;
  }

  /** Whether `other` has the same nodes. */
  equals(other: Grid): boolean {
    const nodes = ({ geometry: { rows, columns, west, longitudeStep, latitudeRange } }: Grid): string =>
      [rows, columns, west, longitudeStep, latitudeRange?.north, latitudeRange?.step].join();
    return other === this || nodes(other) === nodes(this);
  }

  toString(): string {
    const { kind, west, latitudeRange } = this.geometry;
    const name = { gauss: 'Gauss', 'driscoll-healy': 'Driscoll–Healy', regular: 'regular' }[kind];
    const corner = kind === 'regular' ? ` from latitude ${latitudeRange?.north}°, longitude ${west}°` : '';
    return `a ${name} grid of ${this.rows} × ${this.columns}${corner}`;
  }

  /** @internal How many steps of longitude make a full circle, if a whole number does. */
  get period(): number | undefined {
    const { longitudeStep } = this.geometry;
    const period = Math.round(360 / longitudeStep);
    return Math.abs(period * longitudeStep - 360) < ANGLE_TOLERANCE ? period : undefined;
  }

  /** @internal The rows on the unit sphere. */
  get parallels(): Parallels {
    return this.#computedRows().parallels;
  }

  #equiangularRule(): 'both-poles' | 'north-pole' | 'no-pole' | undefined {
    if (!this.geometry.latitudeRange) return undefined;
    const { north, south, step } = this.geometry.latitudeRange;
    const leavesGaps = (northern: number, southern: number): boolean =>
      Math.abs(90 - north - northern * step) + Math.abs(90 + south - southern * step) < ANGLE_TOLERANCE;
    if (leavesGaps(0, 0)) return 'both-poles';
    if (leavesGaps(0.5, 0.5)) return 'no-pole';
    return this.geometry.kind === 'driscoll-healy' ? 'north-pole' : undefined;
  }

  #computedRows(): Rows {
    if (this.#rows) return this.#rows;
    const range = this.geometry.latitudeRange;
    if (range) {
      const latitudes = spacedLatitudes(range, this.rows);
      this.#rows = { latitudes, parallels: sphericalParallels(latitudes) };
    } else {
      this.#rows = gaussRule(this.rows);
    }
    return this.#rows;
  }
}

/**
 * Rows that lie on multiples of half a step are computed from that multiple. A row and its mirror image then have
 * exactly opposite latitudes, and can share one recurrence.
 */
function spacedLatitudes(
  { north, south, step }: NonNullable<GridGeometry['latitudeRange']>,
  rows: number,
): Float64Array {
  const halfSteps = Math.round((2 * north) / step);
  const stepsInCircle = Math.round(360 / step);
  const isAligned = Math.abs(north - (halfSteps * step) / 2) < ANGLE_TOLERANCE;
  const dividesCircle = Math.abs(stepsInCircle * step - 360) < ANGLE_TOLERANCE;
  return Float64Array.from({ length: rows }, (_, row) => {
    if (!isAligned) return Math.max(south, north - row * step);
    const multiple = halfSteps - 2 * row;
    const latitude = dividesCircle ? (multiple * 180) / stepsInCircle : (multiple * step) / 2;
    return Math.max(-90, Math.min(90, latitude));
  });
}
