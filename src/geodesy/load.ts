// A thin load on an elastic sphere, from the potential of both (Farrell 1972; Wahr et al. 1998).
import { checkChoice, checkObject, checkOptionNames, checkPositive } from '../core/checks.js';
import { GRAVITATIONAL_CONSTANT, STANDARD_GRAVITY, WATER_DENSITY } from '../core/constants.js';
import { TesseralError } from '../core/errors.js';
import { checkDegree } from '../core/limits.js';
import { LoveNumbers } from '../core/models/love-numbers.js';
import { EARTH } from './bodies.js';

const LOAD_QUANTITIES = [
  'surface-density',
  'water-height',
  'bottom-pressure',
  'vertical-displacement',
  'horizontal-displacement',
] as const;

/** `surface-density` is in kg/m², `bottom-pressure` in Pa, and the others are in metres. */
export type SurfaceLoadQuantity = (typeof LOAD_QUANTITIES)[number];

/** How a body bears a load. */
export interface SurfaceLoadOptions {
  /** `loadLoveNumbers()` of `tesseral/datasets` gives the Earth's. */
  readonly loveNumbers?: LoveNumbers;
  /** Default 1000 kg/m³. */
  readonly waterDensity?: number;
  /** The body's mean density. For the Earth 5517 kg/m³. */
  readonly bodyDensity?: number;
  /** Turns a load into pressure. For the Earth 9.80665 m/s². */
  readonly surfaceGravity?: number;
}

export const SURFACE_LOAD_OPTIONS = ['loveNumbers', 'waterDensity', 'bodyDensity', 'surfaceGravity'];

/**
 * What turns dimensionless potential coefficients of reference radius `radius` into a load quantity, for the degrees 0
 * to `lmax`. The horizontal displacement is the surface gradient of its series. Those below `lmin` are zero.
 */
export function surfaceLoadFactors(
  quantity: SurfaceLoadQuantity,
  options: SurfaceLoadOptions & { readonly radius: number; readonly lmax: number; readonly lmin?: number },
): Float64Array {
  checkOptionNames('surfaceLoadFactors', options, ['radius', 'lmax', 'lmin', ...SURFACE_LOAD_OPTIONS]);
  checkChoice('quantity', quantity, LOAD_QUANTITIES);
  checkObject('The options', options);
  const { radius, lmax, lmin = 0, waterDensity = WATER_DENSITY } = options;
  const { bodyDensity = EARTH.meanDensity, surfaceGravity = STANDARD_GRAVITY } = options;
  checkDegree('lmax', lmax);
  for (const [name, value] of Object.entries({ radius, waterDensity, bodyDensity, surfaceGravity })) {
    checkPositive(name, value);
  }
  const table = checkedTable(quantity, options.loveNumbers, lmax);
  const perDensity =
    quantity === 'water-height' ? 1 / waterDensity : quantity === 'bottom-pressure' ? surfaceGravity : 1;
  const response = displacementNumbers(quantity, table);
  return Float64Array.from({ length: lmax + 1 }, (_, degree) => {
    if (degree < lmin) return 0;
    if (table.k[degree] === -1) {
      throw new TesseralError(
        'ill-posed',
        `With k = -1 at degree ${degree}, as in the frame CM, a load leaves no trace in the potential. ` +
          'Use Love numbers in the frame CF, or start at degree 2.',
      );
    }
    const own = response ? response[degree] : (perDensity * bodyDensity * (2 * degree + 1)) / 3;
    return (radius * own) / (1 + table.k[degree]);
  });
}

/** For a body other than the Earth, whose conventional values are the defaults: those of a sphere, unless told. */
export function bodyConstants(
  { gm, radius }: { readonly gm: number; readonly radius: number },
  options: SurfaceLoadOptions,
): SurfaceLoadOptions {
  return {
    bodyDensity: options.bodyDensity ?? gm / GRAVITATIONAL_CONSTANT / ((4 / 3) * Math.PI * radius ** 3),
    surfaceGravity: options.surfaceGravity ?? gm / radius ** 2,
  };
}

function checkedTable(quantity: SurfaceLoadQuantity, table: unknown, lmax: number): LoveNumbers {
  if (!(table instanceof LoveNumbers)) {
    throw new TesseralError(
      'invalid-argument',
      `The ${quantity} needs the option loveNumbers. loadLoveNumbers() of tesseral/datasets gives the Earth's.`,
    );
  }
  if (table.lmax >= lmax) return table;
  throw new TesseralError(
    'size-mismatch',
    `The Love numbers ${table.name} end at degree ${table.lmax}, below ${lmax}. Lower lmax, or use a longer table.`,
  );
}

function displacementNumbers(quantity: SurfaceLoadQuantity, table: LoveNumbers): Float64Array | undefined {
  if (!quantity.endsWith('displacement')) return undefined;
  const letter = quantity === 'vertical-displacement' ? 'h' : 'l';
  if (table[letter]) return table[letter];
  throw new TesseralError(
    'incompatible',
    `The ${quantity} needs the Love numbers ${letter}, which ${table.name} lacks.`,
  );
}
