import { expect, test } from 'vitest';
import { evaluateAdjoint, icosahedralPoints } from '../../../src/index.js';
import { errorLike } from '../../support/samples.js';
import { readCases } from '../../transform/reference-values.js';

function vectorsOf({ lat, lon }) {
  return Array.from(lat, (_, index) => {
    const [latitude, longitude] = [lat[index], lon[index]].map((angle) => (angle * Math.PI) / 180);
    return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
  });
}

test.each(readCases('icosahedral-points'))('$pointsPerEdge points on an edge give those of pyspharm', (fixture) => {
  const ours = vectorsOf(icosahedralPoints(fixture.pointsPerEdge));
  // pyspharm computes in float32.
  const matches = vectorsOf(fixture).map((theirs) =>
    ours.findIndex((vector) => Math.hypot(...vector.map((value, axis) => value - theirs[axis])) < 2e-6),
  );
  expect(matches.sort((first, second) => first - second)).toEqual([...ours.keys()]);
});

test('the symmetry of the icosahedron cancels the degrees 1 to 5', async () => {
  const points = icosahedralPoints(14);
  const sums = await evaluateAdjoint(new Float64Array(1692).fill(1 / 1692), points, { lmax: 5 });
  expect(sums.values[0]).toBeCloseTo(1, 13);
  expect(Math.hypot(...sums.values.subarray(1))).toBeLessThan(1e-14);
  expect([...points.lon].filter((longitude) => !(longitude >= 0 && longitude < 360))).toEqual([]);
});

test('bad counts are refused', () => {
  expect(() => icosahedralPoints(0)).toThrow(errorLike(expect, 'invalid-argument', /pointsPerEdge/));
  expect(() => icosahedralPoints(1e5)).toThrow(errorLike(expect, 'limit-exceeded', /maxOutputBytes/));
});
