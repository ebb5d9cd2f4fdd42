// By Green's theorem the integral of a harmonic over a region is one along its outline:
//   ∬ P_lm cos mλ dΩ = ∮ P_lm (sin mλ / m) cos φ dφ,   ∬ P_lm sin mλ dΩ = −∮ P_lm (cos mλ / m) cos φ dφ,
// with λ for sin mλ / m at order 0. So no grid blurs the outline, and small basins are as exact as large ones.

import { cosLatitude, RADIANS_PER_DEGREE } from '../../core/angles.js';
import { checkInstance, checkOptionNames } from '../../core/checks.js';
import type { Coefficients } from '../../core/coefficients.js';
import { gaussRule, type QuadratureRule } from '../../core/grids/quadrature.js';
import { orderOffset } from '../../core/layout.js';
import { checkDegree } from '../../core/limits.js';
import { checkRunOptions, partOf, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { evaluateAdjoint } from '../../transform/points/points.js';
import { Basin } from './basin.js';

/** With n nodes, Gauss's rule is right to 1e-11 for a wave whose phase turns by up to ±PHASES[n − 1] along a piece. */
const PHASES = [0, 0.007, 0.08, 0.28, 0.63, 1.12, 1.7, 2.45];

/** The coefficients of the function that is 1 in a basin and 0 outside, 4π-normalised. C₀₀ is its share of the sphere. */
export async function basinCoefficients(
  basin: Basin,
  options: RunOptions & { readonly lmax: number },
): Promise<Coefficients> {
  checkOptionNames('basinCoefficients', options, ['lmax', ...RUN_OPTIONS]);
  checkInstance('basin', basin, Basin);
  checkRunOptions(options);
  const { lmax } = options;
  checkDegree('lmax', lmax);
  const { lat, lon, weights, zonalWeights } = outlineNodes(basin, lmax);
  const result = await evaluateAdjoint(weights, { lat, lon }, { ...partOf(options, 0, 2), lmax });
  const zonals = await evaluateAdjoint(zonalWeights, { lat, lon }, { ...partOf(options, 1, 2), lmax, mmax: 0 });
  const { values } = result;
  values.set(zonals.values.subarray(0, orderOffset(lmax, 1)));
  for (let order = 1; order <= lmax; order++) {
    for (let index = orderOffset(lmax, order), end = orderOffset(lmax, order + 1); index < end; index += 2) {
      const cosineSum = values[index];
      values[index] = values[index + 1] / order;
      values[index + 1] = -cosineSum / order;
    }
  }
  return result;
}

function outlineNodes({ rings }: Basin, lmax: number): Record<'lat' | 'lon' | 'weights' | 'zonalWeights', number[]> {
  const nodes = { lat: [] as number[], lon: [] as number[], weights: [] as number[], zonalWeights: [] as number[] };
  const rules: QuadratureRule[] = PHASES.map((_, index) => gaussRule(index + 1));
  for (const ring of rings) {
    for (let at = 2; at < ring.length; at += 2) {
      const [east, north] = [ring[at] - ring[at - 2], ring[at + 1] - ring[at - 1]];
      if (north === 0) continue;
      const phase = ((lmax + 2) * (Math.abs(east) + Math.abs(north)) * RADIANS_PER_DEGREE) / 2;
      const pieces = Math.ceil(phase / PHASES[PHASES.length - 1]);
      const { parallels, weights } = rules.at(PHASES.findIndex((limit) => phase / pieces <= limit)) as QuadratureRule;
      for (let piece = 0; piece < pieces; piece++) {
        for (const [node, position] of parallels.cosine.entries()) {
          const along = (piece + (1 + position) / 2) / pieces;
          const [lon, lat] = [ring[at - 2] + along * east, ring[at - 1] + along * north];
          const weight = (weights[node] * cosLatitude(lat) * north) / (720 * pieces);
          nodes.lat.push(lat);
          nodes.lon.push(lon);
          nodes.weights.push(weight);
          nodes.zonalWeights.push(weight * (lon - ring[0]) * RADIANS_PER_DEGREE);
        }
      }
    }
  }
  return nodes;
}
