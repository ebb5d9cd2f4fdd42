import { gravitation, gravity } from './acceleration.js';
import { geoid } from './geoid.js';
import { heightAnomaly, potential } from './potential.js';
import type { Problem, Solution } from './problem.js';

/** The names of the quantities that `gravityGrid` and `gravityAt` compute. */
export type QuantityName = 'geoid' | 'height-anomaly' | 'potential' | 'gravitation' | 'gravity';

/** One functional of a gravity field. */
export interface Quantity {
  /** For headings and legends. */
  readonly title: string;
  /** One line, for help texts. */
  readonly description: string;
  /** The SI unit, which results have. */
  readonly unit: string;
  /** The unit in which people quote it: SI values times `factor`. */
  readonly customaryUnit: { readonly name: string; readonly factor: number };
  /** False for a quantity that latitude and longitude alone determine. */
  readonly dependsOnHeight: boolean;
  /** @internal Serves grids and points alike. */
  readonly formula: (problem: Problem) => Promise<Solution>;
}

const LENGTH = { unit: 'm', customaryUnit: { name: 'm', factor: 1 } };
const POTENTIAL = { unit: 'm^2/s^2', customaryUnit: { name: 'm^2/s^2', factor: 1 } };
const ACCELERATION = { unit: 'm/s^2', customaryUnit: { name: 'mGal', factor: 1e5 } };

/** Every quantity, by name. */
export const QUANTITIES: Readonly<Record<QuantityName, Quantity>> = {
  geoid: {
    title: 'Geoid height',
    description: "height of the geoid above the ellipsoid, by the model's official recipe if it has one",
    ...LENGTH,
    dependsOnHeight: false,
    formula: geoid,
  },
  'height-anomaly': {
    title: 'Height anomaly',
    description: 'disturbing potential over normal gravity',
    ...LENGTH,
    dependsOnHeight: true,
    formula: heightAnomaly,
  },
  potential: {
    title: 'Gravitational potential',
    description: 'potential of the attraction, without the centrifugal part',
    ...POTENTIAL,
    dependsOnHeight: true,
    formula: potential,
  },
  gravitation: {
    title: 'Gravitation',
    description: 'length of the attraction, without the centrifugal part',
    ...ACCELERATION,
    dependsOnHeight: true,
    formula: gravitation,
  },
  gravity: {
    title: 'Gravity',
    description: 'length of the sum of attraction and centrifugal acceleration',
    ...ACCELERATION,
    dependsOnHeight: true,
    formula: gravity,
  },
};
