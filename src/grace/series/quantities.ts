// The physical dimensions of a series, as factors by degree on Stokes coefficients (Wahr et al. 1998).
import { checkChoice, checkInstance, checkObject, checkPositive } from '../../core/checks.js';
import { STANDARD_GRAVITY, WATER_DENSITY } from '../../core/constants.js';
import { TesseralError } from '../../core/errors.js';
import type { Metadata } from '../../core/metadata.js';
import { LoveNumbers } from '../../core/models/love-numbers.js';
import { loadLoveNumbers } from '../../datasets/love-tables.js';
import { EARTH } from '../../geodesy/bodies.js';
import { type SurfaceLoadQuantity, surfaceLoadFactors } from '../../geodesy/load.js';
import { SPHERE_FACTORS } from '../../geodesy/sphere-factors.js';

/** What a series can hold, with its SI unit. */
export const SERIES_QUANTITIES = {
  stokes: { unit: '1' },
  potential: { unit: 'm^2/s^2' },
  geoid: { unit: 'm' },
  'gravity-anomaly': { unit: 'm/s^2' },
  'gravity-disturbance': { unit: 'm/s^2' },
  'water-height': { unit: 'm' },
  'surface-density': { unit: 'kg/m^2' },
  'bottom-pressure': { unit: 'Pa' },
  'vertical-displacement': { unit: 'm' },
  'horizontal-displacement': { unit: 'm' },
} as const;

/**
 * The name of a quantity, in spherical approximation. `stokes` stands for the dimensionless coefficients of the
 * potential. Those of `horizontal-displacement` are those whose gradient it is.
 */
export type SeriesQuantity = keyof typeof SERIES_QUANTITIES;

/** The constants of a conversion between gravity and load. */
export interface SeriesConversionOptions {
  /** Default: those of Wang et al. (2012) in the frame CF, as `loadLoveNumbers()` gives them. */
  readonly loveNumbers?: LoveNumbers;
  /** In kg/m³. Default 1000. */
  readonly waterDensity?: number;
  /** The Earth's mean, in kg/m³. Default 5517. */
  readonly bodyDensity?: number;
}

export const SERIES_CONVERSION_OPTIONS = ['loveNumbers', 'waterDensity', 'bodyDensity'];

const METERS: Readonly<Record<string, number>> = { m: 1, cm: 0.01, mm: 0.001 };

let embeddedLove: LoveNumbers | undefined;

async function loveOf({ loveNumbers }: SeriesConversionOptions): Promise<LoveNumbers> {
  if (loveNumbers !== undefined) checkInstance('loveNumbers', loveNumbers, LoveNumbers);
  else embeddedLove ??= await loadLoveNumbers();
  return (loveNumbers ?? embeddedLove) as LoveNumbers;
}

/** Whether a quantity is mass on an area. */
export function isLoad(quantity: string): boolean {
  return quantity === 'water-height' || quantity === 'surface-density' || quantity === 'bottom-pressure';
}

function isElastic(quantity: SeriesQuantity): quantity is SurfaceLoadQuantity {
  return isLoad(quantity) || quantity.endsWith('displacement');
}

/** The factor of each degree that takes Stokes coefficients to a quantity on the sphere of the series. */
export async function degreeFactors(
  quantity: SeriesQuantity,
  { lmax, gm, radius }: { readonly lmax: number; readonly gm: number; readonly radius: number },
  options: SeriesConversionOptions,
): Promise<Float64Array> {
  checkChoice('quantity', quantity, Object.keys(SERIES_QUANTITIES) as SeriesQuantity[]);
  checkObject('The options', options);
  if (isElastic(quantity)) {
    const { waterDensity, bodyDensity } = options;
    const loveNumbers = await loveOf(options);
    return surfaceLoadFactors(quantity, { lmax, radius, waterDensity, bodyDensity, loveNumbers });
  }
  const factor = quantity === 'stokes' ? () => 1 : SPHERE_FACTORS[quantity];
  return Float64Array.from({ length: lmax + 1 }, (_, degree) => factor(degree, gm, radius));
}

/** A line for the history of a series. */
export async function describeConversion(
  from: SeriesQuantity,
  to: SeriesQuantity,
  options: SeriesConversionOptions,
): Promise<string> {
  if (!isElastic(from) && !isElastic(to)) return `converted to ${to}`;
  const { name, frame } = await loveOf(options);
  const { waterDensity = WATER_DENSITY, bodyDensity = EARTH.meanDensity } = options;
  return `converted to ${to} with the Love numbers ${name}, frame ${frame}, and densities ${waterDensity} and ${bodyDensity} kg/m³`;
}

/** The kg/m² that one unit of a load stands for. */
export function kilogramsPerUnit({ quantity = '', unit = '' }: Metadata, waterDensity = WATER_DENSITY): number {
  checkPositive('waterDensity', waterDensity);
  if (!Object.hasOwn(SERIES_QUANTITIES, quantity) || isLoad(quantity)) {
    if (Object.hasOwn(METERS, unit)) return METERS[unit] * waterDensity;
    if (/^kg\W*m\W*[2²]$/.test(unit)) return 1;
    if (unit === 'Pa') return 1 / STANDARD_GRAVITY;
  }
  throw new TesseralError(
    'incompatible',
    `A load must be water height in m, cm or mm, surface density in kg/m^2 or pressure in Pa, but this is ` +
      `${quantity || 'a quantity'} ${unit ? `in ${unit}` : 'without a unit'}.`,
  );
}
