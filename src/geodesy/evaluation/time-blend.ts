// Points that each have their own date. Within one piece a magnetic model is a polynomial in time, and so is every sum
// of its series. The sums at as many dates as it has terms therefore give those at any other, to rounding.
import type { MagneticModel } from '../../core/models/magnetic-model.js';
import { lagrangeBasis } from '../../core/numerics/polynomial.js';
import { inSlices } from '../../engine/breathe.js';
import { SITES_PER_SLICE, type Sites } from './sites.js';
import type { BuiltSeries } from './sources.js';

/** Decimal years within one stretch. */
export interface TimeBlend {
  /** Those at which the series are summed. */
  readonly nodes: Float64Array;
  /** That of each point. */
  readonly years: Float64Array;
}

/** The number of the polynomial that holds in `year`: that of a piece, or beyond those for the time outside the span. */
export function stretchOf({ pieces, span }: MagneticModel, year: number): number {
  if (!span || year < span.start) return -1;
  if (year > span.end) return pieces.length;
  let piece = pieces.length - 1;
  while (piece > 0 && pieces[piece].epoch > year) piece--;
  return piece;
}

/** How many terms that polynomial has. Outside its span a model goes on in a straight line. */
export function countTerms({ pieces }: MagneticModel, stretch: number): number {
  return pieces[stretch]?.terms.length ?? 2;
}

/** The same series at each node, as one list for `blendSites`. */
export function joinSeries(atNodes: readonly BuiltSeries[]): BuiltSeries {
  const [{ groups, indices }] = atNodes;
  return {
    indices,
    groups: groups.map(({ radius }, group) => ({ radius, sets: atNodes.flatMap((own) => own.groups[group].sets) })),
  };
}

/** Points that take joined series, and give the sums at their own dates. */
export function blendSites(sites: Sites, { nodes, years }: TimeBlend): Sites {
  return {
    ...sites,
    async sum(sets, parallels, options) {
      const atNodes = await sites.sum(sets, parallels, options);
      const count = sets.length / nodes.length;
      const sums = atNodes.slice(0, count);
      // The weights add up to 1, so only the change since the first node needs them.
      const others = atNodes.slice(count);
      const bases = Array.from(nodes, (_, node) => lagrangeBasis(nodes, node)).slice(1);
      await inSlices(years.length, SITES_PER_SLICE, options.signal, (first, end) => {
        for (const [index, sum] of sums.entries()) {
          for (let point = first; point < end; point++) {
            let change = 0;
            for (let node = 0; node < bases.length; node++)
              change += bases[node](years[point]) * (others[node * count + index][point] - sum[point]);
            sum[point] += change;
          }
        }
      });
      return sums;
    },
  };
}
