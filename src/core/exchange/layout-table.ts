// Where other libraries keep the coefficient of each degree and order.
import { type Convention, STANDARD_CONVENTION } from '../conventions.js';

/** Which terms an array holds: degrees up to `lmax`, and the multiples of `mres` up to order `mmax`. */
export interface Truncation {
  readonly lmax: number;
  readonly mmax: number;
  readonly mres: number;
}

export interface Layout {
  /**
   * `real`: C_lm at order m and S_lm at −m. `half`: a real field's complex coefficients of orders 0 and above.
   * `complex`: a complex field's, of all orders.
   */
  readonly kind: 'real' | 'half' | 'complex';
  /** The library's default. */
  readonly convention: Convention;
  /** The options that can change the meaning of the array. */
  readonly accepts: readonly ('convention' | 'mmax' | 'mres')[];
  /** A stored number over the coefficient in `convention`. Default 1. */
  readonly scale?: number;
  shape(truncation: Truncation): number[];
  /** The flat index, in row-major order. A complex number counts as one. */
  position(truncation: Truncation, degree: number, order: number): number;
  /** Whether the array must be zero at this flat index, where anything else shows it to be arranged otherwise. */
  isVoid?(truncation: Truncation, position: number): boolean;
}

const PHYSICS: Convention = { normalization: 'orthonormal', condonShortley: true };
const GEODESY = { kind: 'real', convention: STANDARD_CONVENTION, accepts: ['convention'] } as const;

const TWO_SQUARES: Pick<Layout, 'shape' | 'position' | 'isVoid'> = {
  shape: ({ lmax }) => [2, lmax + 1, lmax + 1],
  position: ({ lmax }, degree, order) => ((order < 0 ? lmax + 1 : 0) + degree) * (lmax + 1) + Math.abs(order),
  isVoid: ({ lmax }, position) => position % (lmax + 1) > Math.floor(position / (lmax + 1)) % (lmax + 1),
};

const TRIANGLE: Pick<Layout, 'shape' | 'position'> = {
  shape: ({ lmax }) => [lmax + 1, 2 * lmax + 1],
  position: ({ lmax }, degree, order) => degree * (2 * lmax + 1) + lmax + order,
};

/** How many terms the first `count` stored orders have. */
function termsInOrders({ lmax, mres }: Truncation, count: number): number {
  return count * (lmax + 1) - (mres * count * (count - 1)) / 2;
}

const BY_ORDER: Pick<Layout, 'kind' | 'shape' | 'position'> = {
  kind: 'half',
  shape: (truncation) => [termsInOrders(truncation, Math.floor(truncation.mmax / truncation.mres) + 1)],
  position: (truncation, degree, order) => termsInOrders(truncation, order / truncation.mres) + degree - order,
};

const vectorShape = ({ lmax }: Truncation): number[] => [(lmax + 1) ** 2];

export const LAYOUTS = {
  pyshtools: { ...GEODESY, ...TWO_SQUARES },
  'pyshtools-complex': { ...GEODESY, ...TWO_SQUARES, kind: 'complex' },
  'pyshtools-vector': {
    ...GEODESY,
    shape: vectorShape,
    position: (_, degree, order) => degree * degree + (order < 0 ? degree - order : order),
  },
  shtns: { ...BY_ORDER, convention: PHYSICS, accepts: ['convention', 'mmax', 'mres'] },
  'shtns-complex': {
    kind: 'complex',
    convention: PHYSICS,
    accepts: ['convention'],
    shape: vectorShape,
    position: (_, degree, order) => degree * (degree + 1) + order,
  },
  healpy: { ...BY_ORDER, convention: PHYSICS, accepts: ['mmax'] },
  ducc: { ...BY_ORDER, convention: PHYSICS, accepts: ['mmax', 'mres'] },
  s2fft: {
    ...TRIANGLE,
    kind: 'complex',
    convention: PHYSICS,
    accepts: [],
    isVoid: ({ lmax }, position) => Math.abs((position % (2 * lmax + 1)) - lmax) > position / (2 * lmax + 1),
  },
  // SPHEREPACK's Legendre functions have ∫ P² dx = 1, half that of the complex 4π harmonics.
  pyspharm: { ...BY_ORDER, convention: STANDARD_CONVENTION, accepts: [], scale: Math.SQRT2 },
  cs: {
    ...GEODESY,
    shape: ({ lmax }) => [lmax + 1, lmax + 1],
    position: ({ lmax }, degree, order) =>
      order < 0 ? (-order - 1) * (lmax + 1) + degree : degree * (lmax + 1) + order,
  },
  // People fill the corners with NaN or a tiny number, for plots.
  sc: { ...GEODESY, ...TRIANGLE },
  'degree-vector': {
    ...GEODESY,
    shape: vectorShape,
    position: (_, degree, order) => degree * degree + (order > 0 ? 2 * order - 1 : -2 * order),
  },
} as const satisfies Record<string, Layout>;

/** An arrangement of coefficients in an array. docs/other-libraries.md describes each. */
export type LayoutName = keyof typeof LAYOUTS;

/** The layouts that hold a complex field. */
export type ComplexLayoutName = 'pyshtools-complex' | 'shtns-complex' | 's2fft';
