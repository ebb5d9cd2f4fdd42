import { RADIANS_PER_DEGREE } from '../angles.js';
import { checkInteger, checkOptionNames } from '../checks.js';
import { checkOutputSize } from '../limits.js';

type Vector = readonly [number, number, number];

/** Vertex `index` of the ten that zigzag around the equator, 36° apart. The even ones are the southern. */
function beltVertex(index: number): Vector {
  const longitude = 36 * index * RADIANS_PER_DEGREE;
  const height = 1 / Math.sqrt(5);
  return [2 * height * Math.cos(longitude), 2 * height * Math.sin(longitude), index % 2 === 0 ? -height : height];
}

/**
 * Nearly even points, in degrees: each face of an icosahedron is cut into equal triangles with `pointsPerEdge` points
 * along an edge, and projected from the centre. There are 10·(pointsPerEdge − 1)² + 2, the two poles first.
 */
export function icosahedralPoints(
  pointsPerEdge: number,
  options: { readonly maxOutputBytes?: number } = {},
): { lat: Float64Array; lon: Float64Array } {
  checkOptionNames('icosahedralPoints', options, ['maxOutputBytes']);
  checkInteger('pointsPerEdge', pointsPerEdge, 1);
  const steps = pointsPerEdge - 1;
  const count = 10 * steps ** 2 + 2;
  checkOutputSize(2 * count, options.maxOutputBytes);
  const lat = new Float64Array(count);
  const lon = new Float64Array(count);
  lat.set([90, -90]);
  // Two faces make a rhombus, which owns its western vertex and the two sides that meet there.
  for (let rhombus = 0, point = 2; rhombus < 10; rhombus++) {
    const [west, belt, east] = [0, 1, 2].map((offset) => beltVertex(rhombus + offset));
    const pole: Vector = [0, 0, Math.sign(west[2])];
    for (let poleward = 0; poleward < steps; poleward++) {
      for (let beltward = 0; beltward < steps; beltward++, point++) {
        const apex = poleward > beltward ? pole : belt;
        const [near, far] = [Math.min(poleward, beltward), Math.max(poleward, beltward)];
        const [x, y, z] = apex.map(
          (value, axis) => (steps - far) * west[axis] + (far - near) * value + near * east[axis],
        );
        lat[point] = Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE;
        lon[point] = (Math.atan2(y, x) / RADIANS_PER_DEGREE + 360) % 360;
      }
    }
  }
  return { lat, lon };
}
