// The filter of `tesseral mission`: those of GRACE processing, on the mission's own body.
import { TesseralError } from '../../core/errors.js';
import { bodyOf, EARTH } from '../../geodesy/bodies.js';
import type { Filter } from '../../grace/index.js';
import type { CentralBody } from '../../mission/index.js';
import type { FilterFlag } from '../basin/filters.js';
import { chainOf, openDdk } from '../basin/inputs.js';

export interface FilterFlags {
  readonly filter?: readonly FilterFlag[];
  readonly ddk?: string;
}

/** Radii are measured on `body`. A filter that cannot reach `lmax` is refused now, not after the solution. */
export async function missionFilter(
  { filter: flags, ddk }: FilterFlags,
  body: CentralBody,
  lmax: number,
  signal: AbortSignal,
): Promise<Filter | undefined> {
  if (!flags) return undefined;
  if (ddk !== undefined && bodyOf(body) !== EARTH) {
    throw new TesseralError('incompatible', "DDK is made from GRACE's errors, and so serves the Earth alone.");
  }
  const data = await openDdk(ddk, signal);
  if (data && lmax > data.lmax) {
    throw new TesseralError(
      'incompatible',
      `DDK ends at degree ${data.lmax}, and the solution at ${lmax}. Lower --lmax.`,
    );
  }
  return chainOf(flags, { ddk: data, sphereRadius: body.radius });
}
