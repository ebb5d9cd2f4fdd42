import { TesseralError } from './errors.js';
import { healpixRings, nestedToRing } from './grids/healpix.js';
import { ANGLE_TOLERANCE, type MeridianCircle, meridianCircle, spacedLatitudes } from './grids/meridian.js';
import { type Parallels, sphericalParallels } from './grids/parallels.js';
import { driscollHealyWeights, equiangularWeights, gaussRule } from './grids/quadrature.js';
import { checkOutputSize, MAX_GRID_SIDE } from './limits.js';

/** The sequence of the rows in a field's values. */
export type RowOrder = 'north-first' | 'south-first';

/** The few numbers that define a grid. Angles are degrees and locate nodes, not cell edges. */
export interface GridGeometry {
  readonly kind: 'gauss' | 'driscoll-healy' | 'regular' | 'latitudes' | 'healpix';
  /** Whether values stand for nodes, or for the centres of cells. */
  readonly registration: 'node' | 'cell';
  readonly rows: number;
  /** Those of the longest row. */
  readonly columns: number;
  /** The longitude of the first column. */
  readonly west: number;
  readonly longitudeStep: number;
  /** Default `north-first`. */
  readonly rowOrder?: RowOrder;
  /** Equally spaced rows: the northernmost latitude, the southernmost, and the step. */
  readonly latitudeRange?: { readonly north: number; readonly south: number; readonly step: number };
  /** Rows that the caller chose. */
  readonly latitudes?: readonly number[];
  readonly healpix?: { readonly nside: number; readonly ordering: 'ring' | 'nested' };
}

/** @internal The longitudes of one row, and where its values begin (on HEALPix, in ring ordering). */
export interface Ring {
  readonly offset: number;
  readonly columns: number;
  readonly west: number;
  readonly step: number;
}

interface Rows {
  readonly latitudes: Float64Array;
  readonly parallels: Parallels;
  readonly rings?: readonly Ring[];
  weights?: Float64Array;
}

const NAMES = {
  gauss: 'Gauss',
  'driscoll-healy': 'Driscoll–Healy',
  regular: 'regular',
  latitudes: 'latitude',
  healpix: 'HEALPix',
};

/** @internal How many such steps make a full circle, if a whole number does. */
export function periodOf(step: number): number | undefined {
  const period = Math.round(360 / step);
  return Math.abs(period * step - 360) < ANGLE_TOLERANCE ? period : undefined;
}

/**
 * Rings of latitude, each with equally spaced longitudes. Make one with `gaussGrid`, `regularGrid` and their kin.
 * Nodes and weights are computed on first use; treat the arrays as read-only.
 */
export class Grid {
  readonly geometry: GridGeometry;
  readonly rows: number;
  /** The length of the longest row. */
  readonly columns: number;
  /** The number of nodes. */
  readonly size: number;
  #rows?: Rows;

  /** @internal */
  constructor(geometry: GridGeometry) {
    const { rows, columns, healpix } = geometry;
    if (Math.max(rows, columns) > MAX_GRID_SIDE) {
      throw new TesseralError(
        'limit-exceeded',
        `A grid of ${rows} × ${columns} is above the limit of ${MAX_GRID_SIDE} rows or columns. Use a coarser grid.`,
      );
    }
    this.geometry = Object.freeze(geometry);
    this.rows = rows;
    this.columns = columns;
    this.size = healpix ? 12 * healpix.nside ** 2 : rows * columns;
  }

  /** Whether all rows have the same longitudes, as on every grid but HEALPix. */
  get isRectangular(): boolean {
    return this.geometry.healpix === undefined;
  }

  /** The latitude of each row, in degrees. */
  get latitudes(): Float64Array {
    return this.#computedRows().latitudes;
  }

  /** The longitude of each column of a rectangular grid, in degrees. */
  get longitudes(): Float64Array {
    if (!this.isRectangular) {
      throw new TesseralError('grid-unsuitable', `The rows of ${this} differ in their longitudes. Use its nodes().`);
    }
    const { west, longitudeStep } = this.geometry;
    return Float64Array.from({ length: this.columns }, (_, column) => west + column * longitudeStep);
  }

  /** The coordinates of every value of a field, in degrees. */
  nodes(): { lat: Float64Array; lon: Float64Array } {
    checkOutputSize(this.size);
    const lat = new Float64Array(this.size);
    const lon = new Float64Array(this.size);
    this.latitudes.forEach((latitude, row) => {
      const { offset, columns, west, step } = this.ring(row);
      lat.fill(latitude, offset, offset + columns);
      for (let column = 0; column < columns; column++) lon[offset + column] = west + column * step;
    });
    const { healpix } = this.geometry;
    if (healpix?.ordering !== 'nested') return { lat, lon };
    const reorder = (values: Float64Array): Float64Array =>
      values.map((_, pixel) => values[nestedToRing(healpix.nside, pixel)]);
    return { lat: reorder(lat), lon: reorder(lon) };
  }

  /** The highest degree that `analyze` recovers exactly; undefined if the grid has no exact rule for the sphere. */
  get exactDegree(): number | undefined {
    const { period, latitudeDegree } = this;
    if (period === undefined || period > this.columns || latitudeDegree === undefined) return undefined;
    return Math.min(latitudeDegree, Math.floor((period - 1) / 2));
  }

  /** The share of the sphere that each row stands for, 1 in all; undefined unless rows reach from pole to pole. */
  get weights(): Float64Array | undefined {
    const rows = this.#computedRows();
    const { circle } = this;
    if (circle && !rows.weights) {
      const isDriscollHealy = this.geometry.kind === 'driscoll-healy';
      rows.weights = this.#inRowOrder((isDriscollHealy ? driscollHealyWeights : equiangularWeights)(circle, this.rows));
    }
    return rows.weights;
  }

  /** Whether `other` has the same nodes in the same sequence. */
  equals(other: Grid): boolean {
    const nodes = ({
      geometry: { rows, columns, west, longitudeStep, rowOrder, latitudeRange, latitudes, healpix },
    }: Grid): string =>
      [
        rows,
        columns,
        west,
        longitudeStep,
        rowOrder === 'south-first',
        latitudeRange?.north,
        latitudeRange?.step,
        latitudes,
        healpix?.ordering,
      ].join();
    return other === this || nodes(other) === nodes(this);
  }

  toString(): string {
    const { kind, west, healpix } = this.geometry;
    if (healpix) return `a HEALPix grid of nside ${healpix.nside} in ${healpix.ordering} ordering`;
    const isPlain =
      kind !== 'regular' && kind !== 'latitudes' && west === 0 && this.geometry.rowOrder !== 'south-first';
    const corner = isPlain ? '' : ` from latitude ${Number(this.latitudes[0].toFixed(6))}°, longitude ${west}°`;
    return `a ${NAMES[kind]} grid of ${this.rows} × ${this.columns}${corner}`;
  }

  /** @internal How many steps of longitude make a full circle, if a whole number does. */
  get period(): number | undefined {
    return periodOf(this.geometry.longitudeStep);
  }

  /** @internal The highest degree that the rows resolve, whatever the columns. */
  get latitudeDegree(): number | undefined {
    const { circle, geometry } = this;
    if (geometry.kind === 'gauss') return this.rows - 1;
    if (!circle) return geometry.healpix && 0;
    return geometry.kind === 'driscoll-healy' ? circle.length / 4 - 1 : Math.floor((circle.length - 1) / 2);
  }

  /** @internal Defined if the rows are equally spaced and reach around the meridian. */
  get circle(): MeridianCircle | undefined {
    const { latitudeRange, kind } = this.geometry;
    return latitudeRange && meridianCircle(latitudeRange, kind === 'driscoll-healy');
  }

  /** @internal The rows on the unit sphere. */
  get parallels(): Parallels {
    return this.#computedRows().parallels;
  }

  /** @internal */
  ring(row: number): Ring {
    const { columns, west, longitudeStep } = this.geometry;
    return this.#computedRows().rings?.[row] ?? { offset: row * columns, columns, west, step: longitudeStep };
  }

  #inRowOrder(northFirst: Float64Array): Float64Array {
    return this.geometry.rowOrder === 'south-first' ? northFirst.reverse() : northFirst;
  }

  #computedRows(): Rows {
    if (this.#rows) return this.#rows;
    const { kind, latitudeRange, latitudes: chosen = [], healpix } = this.geometry;
    if (healpix) {
      this.#rows = healpixRings(healpix.nside);
    } else if (kind === 'gauss') {
      const rule = gaussRule(this.rows);
      this.#inRowOrder(rule.latitudes); // the sines and the weights are symmetric
      this.#inRowOrder(rule.parallels.cosine);
      this.#rows = rule;
    } else {
      const latitudes = latitudeRange
        ? this.#inRowOrder(spacedLatitudes(latitudeRange, this.rows))
        : Float64Array.from(chosen);
      this.#rows = { latitudes, parallels: sphericalParallels(latitudes) };
    }
    return this.#rows;
  }
}
