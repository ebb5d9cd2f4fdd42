// Mistakes of unit and convention that give a gravity model which looks right, and whose every result is wrong.
import { TesseralError } from '../../core/errors.js';
import type { GravityModel } from '../../core/models/gravity-model.js';
import type { ParsedSet, ReadCoefficientOptions } from './coefficient-set.js';

/** GM in km³/s² and the radius in km, only as closely as it takes to know them: Earth, Moon, Mars, Venus, Mercury. */
const BODIES = [
  [398_600, 6378],
  [4903, 1738],
  [42_828, 3396],
  [324_859, 6051],
  [22_032, 2440],
];
const EARTH_C20 = -4.8417e-4;
/** What the Earth's C₂₀ is multiplied by in other conventions. */
const C20_FACTORS: readonly (readonly [number, string])[] = [
  [Math.sqrt(5), 'unnormalized'],
  [Math.sqrt(4 * Math.PI), 'orthonormal'],
];

const isNear = (value: number, target: number, tolerance: number): boolean => Math.abs(value / target - 1) < tolerance;

/** Refuses a slip that the options can mend, and returns notes on those that lie in a file's own statements. */
export function checkForSlips(model: GravityModel, parsed: ParsedSet, options: ReadCoefficientOptions): string[] {
  const { gm, radius, coefficients } = model;
  const notes: string[] = [];
  const tell = (finding: string, advice: string, isStated: boolean): void => {
    if (!isStated) throw new TesseralError('invalid-argument', `${finding} ${advice}`);
    notes.push(finding);
  };
  const fits = (perGm: number, perRadius: number): boolean =>
    BODIES.some((body) => isNear(gm, body[0] * perGm, 1e-3) && isNear(radius, body[1] * perRadius, 5e-3));
  if (fits(1, 1) || fits(1e9, 1) || fits(1, 1e3)) {
    const finding = `GM = ${gm} and the radius ${radius} look like a planet's or the Moon's, with kilometres for metres.`;
    tell(finding, 'Give them in m³/s² and m.', options.gm === undefined && options.radius === undefined);
  }
  const c20 = coefficients.lmax >= 2 && isNear(gm, 1e9 * BODIES[0][0], 1e-3) ? coefficients.get(2, 0) : 0;
  const [, convention] = C20_FACTORS.find(([factor]) => isNear(c20, factor * EARTH_C20, 1e-3)) ?? [];
  if (convention && options.normalization === undefined) {
    const finding = `C20 = ${c20} is that of the Earth if the coefficients are ${convention}, not 4π-normalised.`;
    tell(finding, 'To say which they are, set normalization.', parsed.isPotential ?? false);
  }
  return notes;
}
