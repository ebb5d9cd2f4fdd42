// The quantities in which errors are told, with their words and units.
import { SPHERE_FACTORS, type SphereFactor } from '../../geodesy/sphere-factors.js';

export interface Quantity {
  readonly title: string;
  readonly unit: string;
  /** For figures. */
  readonly display: { readonly name: string; readonly factor: number };
  /** A load has none of its own. */
  readonly factor?: SphereFactor;
}

const MILLIMETERS = { name: 'mm', factor: 1e3 };
const MICROGAL = { name: 'µGal', factor: 1e8 };
const plain = (unit: string): Pick<Quantity, 'unit' | 'display'> => ({ unit, display: { name: unit, factor: 1 } });

export const ERROR_QUANTITIES = {
  coefficients: { title: 'coefficients', ...plain(''), factor: () => 1 },
  potential: { title: 'potential', ...plain('m^2/s^2'), factor: SPHERE_FACTORS.potential },
  geoid: { title: 'geoid height', unit: 'm', display: MILLIMETERS, factor: SPHERE_FACTORS.geoid },
  'gravity-anomaly': {
    title: 'gravity anomaly',
    unit: 'm/s^2',
    display: MICROGAL,
    factor: SPHERE_FACTORS['gravity-anomaly'],
  },
  'gravity-disturbance': {
    title: 'gravity disturbance',
    unit: 'm/s^2',
    display: MICROGAL,
    factor: SPHERE_FACTORS['gravity-disturbance'],
  },
  'second-radial-derivative': {
    title: 'second radial derivative',
    unit: '1/s^2',
    display: { name: 'mE', factor: 1e12 },
    factor: SPHERE_FACTORS['second-radial-derivative'],
  },
  'water-height': { title: 'water height', unit: 'm', display: MILLIMETERS },
  'surface-density': { title: 'surface density', ...plain('kg/m^2') },
  'bottom-pressure': { title: 'bottom pressure', ...plain('Pa') },
  'vertical-displacement': { title: 'vertical displacement', unit: 'm', display: MILLIMETERS },
} as const satisfies Record<string, Quantity>;

/** What errors can be told in: the coefficients as they are, or a quantity in spherical approximation. */
export type ErrorQuantity = keyof typeof ERROR_QUANTITIES;
