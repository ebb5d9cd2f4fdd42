// The quantities that are a factor for each degree, on the sphere of the reference radius.

export interface Quantity {
  readonly title: string;
  readonly unit: string;
  /** For figures. */
  readonly display: { readonly name: string; readonly factor: number };
  /** A load has none of its own. */
  readonly factor?: (degree: number, gm: number, radius: number) => number;
}

const MILLIMETERS = { name: 'mm', factor: 1e3 };
const MICROGAL = { name: 'µGal', factor: 1e8 };
const plain = (unit: string): Pick<Quantity, 'unit' | 'display'> => ({ unit, display: { name: unit, factor: 1 } });

export const ERROR_QUANTITIES = {
  coefficients: { title: 'coefficients', ...plain(''), factor: () => 1 },
  potential: { title: 'potential', ...plain('m^2/s^2'), factor: (_, gm, radius) => gm / radius },
  geoid: { title: 'geoid height', unit: 'm', display: MILLIMETERS, factor: (_, __, radius) => radius },
  'gravity-anomaly': {
    title: 'gravity anomaly',
    unit: 'm/s^2',
    display: MICROGAL,
    factor: (degree, gm, radius) => ((degree - 1) * gm) / radius ** 2,
  },
  'gravity-disturbance': {
    title: 'gravity disturbance',
    unit: 'm/s^2',
    display: MICROGAL,
    factor: (degree, gm, radius) => ((degree + 1) * gm) / radius ** 2,
  },
  'second-radial-derivative': {
    title: 'second radial derivative',
    unit: '1/s^2',
    display: { name: 'mE', factor: 1e12 },
    factor: (degree, gm, radius) => ((degree + 1) * (degree + 2) * gm) / radius ** 3,
  },
  'water-height': { title: 'water height', unit: 'm', display: MILLIMETERS },
  'surface-density': { title: 'surface density', ...plain('kg/m^2') },
  'bottom-pressure': { title: 'bottom pressure', ...plain('Pa') },
  'vertical-displacement': { title: 'vertical displacement', unit: 'm', display: MILLIMETERS },
} as const satisfies Record<string, Quantity>;

/** What errors can be told in. */
export type ErrorQuantity = keyof typeof ERROR_QUANTITIES;
