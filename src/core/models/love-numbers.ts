import { checkChoice, checkFinite, checkObject, invalidArgument } from '../checks.js';
import { TesseralError } from '../errors.js';

/**
 * The origin to which degree 1 refers: the centre of mass of the solid Earth (CE) or of the Earth and its load (CM),
 * or the centre of the surface's figure (CF).
 */
export type LoveFrame = 'CE' | 'CM' | 'CF';

export const LOVE_FRAMES: readonly LoveFrame[] = ['CE', 'CM', 'CF'];

/** What makes a table of load Love numbers. Each list starts at degree 0. */
export interface LoveNumbersParameters {
  readonly name: string;
  /** Default `unknown`. */
  readonly frame?: LoveFrame | 'unknown';
  /** h′, for vertical displacement. */
  readonly h?: ArrayLike<number>;
  /** k′, for the potential. */
  readonly k: ArrayLike<number>;
  /** l′, for horizontal displacement. */
  readonly l?: ArrayLike<number>;
}

/** The elastic response to a surface load, by degree (Farrell 1972): `k[2]` is k′₂. Dimensionless. */
export class LoveNumbers implements LoveNumbersParameters {
  readonly name: string;
  readonly frame: LoveFrame | 'unknown';
  /** The highest degree. */
  readonly lmax: number;
  readonly h?: Float64Array;
  readonly k: Float64Array;
  readonly l?: Float64Array;

  /** Copies the lists. Accepts a structured clone of a table. */
  constructor(parameters: LoveNumbersParameters) {
    checkObject('The Love numbers', parameters);
    const { name, frame = 'unknown', h, k, l } = parameters;
    if (typeof name !== 'string') throw invalidArgument('name', 'a string', name);
    checkChoice('frame', frame, [...LOVE_FRAMES, 'unknown']);
    this.name = name;
    this.frame = frame;
    this.k = checkedList('k', k);
    this.lmax = k.length - 1;
    this.h = h === undefined ? undefined : checkedList('h', h, k.length);
    this.l = l === undefined ? undefined : checkedList('l', l, k.length);
  }

  /** The table in another frame. Only degree 1 changes (Blewitt 2003). The way to CF needs h and l. */
  inFrame(frame: LoveFrame): LoveNumbers {
    checkChoice('frame', frame, LOVE_FRAMES);
    const moved = new LoveNumbers({ ...this, frame });
    if (frame === this.frame || this.lmax === 0) return moved;
    // A shift of the origin takes the same amount from h, k and l. Each frame has a condition that sets it.
    const k = this.#degreeOneK(frame);
    const shift = this.k[1] - k;
    moved.k[1] = k;
    if (moved.h) moved.h[1] -= shift;
    if (moved.l) moved.l[1] -= shift;
    return moved;
  }

  #degreeOneK(frame: LoveFrame): number {
    if (frame !== 'CF') return frame === 'CE' ? 0 : -1;
    if (this.h && this.l) return this.k[1] - (this.h[1] + 2 * this.l[1]) / 3;
    throw new TesseralError(
      'incompatible',
      `The Love numbers ${this.name} cannot be moved to the frame CF without h and l. Use a table that has them.`,
    );
  }
}

function checkedList(name: string, list: ArrayLike<number>, length?: number): Float64Array {
  if (typeof list !== 'object' || !(list?.length > 0)) throw invalidArgument(name, 'a list of numbers', list);
  if (length !== undefined && list.length !== length) {
    throw new TesseralError('size-mismatch', `${name} holds ${list.length} numbers, but k holds ${length}.`);
  }
  for (let degree = 0; degree < list.length; degree++) {
    if (!Number.isFinite(list[degree])) checkFinite(`${name} of degree ${degree}`, list[degree]);
  }
  return Float64Array.from(list);
}
