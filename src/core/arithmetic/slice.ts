import { checkChoice, checkInteger, checkObject, checkOptionNames } from '../checks.js';
import { Coefficients } from '../coefficients.js';
import { type AnyCoefficients, checkAnyCoefficients } from '../complex-coefficients.js';
import { coefficientCount } from '../layout.js';

/** The whole numbers first, first + step, … up to and including `last`. */
export interface IndexRange {
  /** Default 0. */
  readonly first?: number;
  /** Default: no end. */
  readonly last?: number;
  /** Default 1. */
  readonly step?: number;
}

/** The degrees and orders that `slice` keeps. Default: all. */
export interface SliceOptions {
  readonly degrees?: IndexRange;
  /** Of the orders' absolute values, so that m and −m stay together. */
  readonly orders?: IndexRange;
}

/** A copy of the same `lmax` that is zero outside the given degrees and orders, as are its standard deviations. */
export function slice<Kind extends AnyCoefficients>(coefficients: Kind, options: SliceOptions): Kind {
  checkOptionNames('slice', options, ['degrees', 'orders']);
  checkAnyCoefficients('coefficients', coefficients);
  checkObject('The options', options);
  const { lmax } = coefficients;
  const keepsDegree = membership('degrees', lmax, options.degrees);
  const keepsOrder = membership('orders', lmax, options.orders);
  const result = coefficients.copy();
  const clear = ({ values }: AnyCoefficients): void => {
    for (let start = 0; start < values.length; start += coefficientCount(lmax)) {
      for (let order = 0, index = start; order <= lmax; order++) {
        for (let degree = order; degree <= lmax; degree++, index += 2) {
          if (!keepsOrder[order] || !keepsDegree[degree]) values[index] = values[index + 1] = 0;
        }
      }
    }
  };
  clear(result);
  if (result instanceof Coefficients && result.sigmas) clear(result.sigmas);
  return result as Kind;
}

function membership(name: string, lmax: number, range: IndexRange = {}): Uint8Array {
  checkObject(name, range);
  for (const key of Object.keys(range)) checkChoice(`A key of ${name}`, key, ['first', 'last', 'step']);
  const { first = 0, last = Math.max(first, lmax), step = 1 } = range;
  checkInteger(`${name}.first`, first, 0);
  checkInteger(`${name}.last`, last, first);
  checkInteger(`${name}.step`, step, 1);
  const isMember = new Uint8Array(lmax + 1);
  for (let index = first; index <= Math.min(last, lmax); index += step) isMember[index] = 1;
  return isMember;
}
