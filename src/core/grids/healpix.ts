// The geometry of HEALPix, from Górski et al. (2005).
import { RADIANS_PER_DEGREE } from '../angles.js';
import type { QuadratureRule } from './quadrature.js';

interface HealpixRing {
  readonly offset: number;
  readonly columns: number;
  readonly west: number;
  readonly step: number;
}

/** The 4·nside − 1 rings from north to south. */
export function healpixRings(nside: number): QuadratureRule & { readonly rings: HealpixRing[] } {
  const count = 4 * nside - 1;
  const [latitudes, cosine, sine, weights] = Array.from({ length: 4 }, () => new Float64Array(count));
  const rings: HealpixRing[] = [];
  for (let row = 0, offset = 0; row < count; row++) {
    const fromPole = Math.min(row + 1, count - row);
    const isPolar = fromPole < nside;
    const versine = isPolar ? fromPole ** 2 / (3 * nside ** 2) : (2 * fromPole - nside) / (3 * nside);
    const height = isPolar ? 1 - versine : (4 * nside - 2 * fromPole) / (3 * nside);
    const columns = 4 * Math.min(fromPole, nside);
    cosine[row] = row < 2 * nside ? height : -height;
    sine[row] = Math.sqrt(versine * (1 + height));
    latitudes[row] = Math.atan2(cosine[row], sine[row]) / RADIANS_PER_DEGREE;
    weights[row] = columns / (12 * nside ** 2);
    rings.push({
      offset,
      columns,
      west: isPolar || (fromPole - nside) % 2 === 0 ? 180 / columns : 0,
      step: 360 / columns,
    });
    offset += columns;
  }
  return { latitudes, parallels: { cosine, sine }, weights, rings };
}

/** The bits 0, 2, 4, … moved together. */
function evenBits(bits: number): number {
  let value = bits & 0x55555555;
  value = (value | (value >>> 1)) & 0x33333333;
  value = (value | (value >>> 2)) & 0x0f0f0f0f;
  value = (value | (value >>> 4)) & 0x00ff00ff;
  return (value | (value >>> 8)) & 0xffff;
}

/** The index in ring ordering of a pixel in nested ordering. */
export function nestedToRing(nside: number, pixel: number): number {
  const face = Math.floor(pixel / (nside * nside));
  const within = pixel - face * nside * nside;
  const x = evenBits(within);
  const y = evenBits(within >>> 1);
  // The twelve faces lie in three tiers of four; those of the middle tier are centred on 0°, 90°, …
  const tier = face >> 2;
  const ring = (tier + 2) * nside - x - y - 1;
  const fromPole = Math.min(ring, 4 * nside - ring);
  const quarter = Math.min(fromPole, nside);
  const halfSteps = (2 * (face & 3) + (tier === 1 ? 0 : 1)) * quarter + x - y;
  const column = ((halfSteps >> 1) + 4 * quarter) % (4 * quarter);
  if (ring < nside) return 2 * ring * (ring - 1) + column;
  if (fromPole < nside) return 12 * nside * nside - 2 * fromPole * (fromPole + 1) + column;
  return 2 * nside * (nside - 1) + 4 * nside * (ring - nside) + column;
}
