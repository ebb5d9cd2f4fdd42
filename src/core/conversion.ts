import { type Convention, degreeScale } from './conventions.js';
import { TesseralError } from './errors.js';
import { pairIndex } from './layout.js';

const SMALLEST_NORMAL = 2 ** -1022;
const RADIX = 2 ** 500;

/** Writes to `target` the coefficients that give the same field in another convention. */
export function convertValues(
  lmax: number,
  source: Float64Array,
  from: Convention,
  target: Float64Array,
  to: Convention,
  harmonics: 'real' | 'complex' = 'real',
): void {
  const direction = Number(from.normalization === 'unnormalized') - Number(to.normalization === 'unnormalized');
  const flipsOddOrders = from.condonShortley !== to.condonShortley;
  for (let degree = 0; degree <= lmax; degree++) {
    // The factorials leave float64 near degree 150, so the factor is kept as mantissa × RADIX^(direction × shifts).
    let mantissa = degreeScale(from.normalization, degree) / degreeScale(to.normalization, degree);
    let shifts = 0;
    for (let order = 0; order <= degree; order++) {
      if (order > 0 && direction !== 0) {
        const growth = Math.sqrt(
          ((degree + order) * (degree - order + 1)) / (order === 1 && harmonics === 'real' ? 2 : 1),
        );
        mantissa = direction > 0 ? mantissa * growth : mantissa / growth;
        if (mantissa > RADIX || mantissa < 1 / RADIX) {
          mantissa /= RADIX ** direction;
          shifts++;
        }
      }
      const factor = flipsOddOrders && order % 2 === 1 ? -mantissa : mantissa;
      const cosineIndex = pairIndex(lmax, degree, order);
      for (let index = cosineIndex; index < cosineIndex + 2; index++) {
        const given = source[index];
        if (given === 0) continue;
        let value = given * factor;
        for (let shift = 0; shift < shifts; shift++) value *= RADIX ** direction;
        if (direction !== 0 && isNormal(given) && !isNormal(value)) {
          throw new TesseralError(
            'not-representable',
            `The coefficient of degree ${degree} and order ${order} does not fit float64 when converted from ` +
              `${from.normalization} to ${to.normalization}. Keep to normalised harmonics, or lower the degree.`,
          );
        }
        target[index] = value;
      }
    }
  }
}

function isNormal(value: number): boolean {
  return Number.isFinite(value) && Math.abs(value) >= SMALLEST_NORMAL;
}
