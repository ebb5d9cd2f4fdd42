import { RADIANS_PER_DEGREE } from '../core/angles.js';
import { TesseralError } from '../core/errors.js';
import { MAX_DEGREE } from '../core/limits.js';
import { inSlices } from '../engine/breathe.js';
import { partOf } from '../engine/options.js';
import { type Axis, differentiate } from './derivative.js';
import { type Problem, type Solution, sumOutside } from './problem.js';
import { forEachRow, SITES_PER_SLICE } from './sites.js';

/** |∇V|, in m/s². */
export async function gravitation(problem: Problem): Promise<Solution> {
  const values = await accelerationLength(problem, 0);
  return { values, method: 'length of grad V, without the centrifugal part', zeroDegreeTerm: 'included' };
}

/** |∇W| for the ellipsoid's rate of rotation, in m/s². */
export async function gravity(problem: Problem): Promise<Solution> {
  const { angularVelocity } = problem.ellipsoid;
  const values = await accelerationLength(problem, angularVelocity);
  return { values, method: `length of grad W, rotating at ${angularVelocity} rad/s`, zeroDegreeTerm: 'included' };
}

/** |∇V + ω²(x, y, 0)|, one component at a time. */
async function accelerationLength(problem: Problem, angularVelocity: number): Promise<Float64Array> {
  const { model, series, ellipsoid, sites, run } = problem;
  if (series.lmax >= MAX_DEGREE) {
    throw new TesseralError(
      'limit-exceeded',
      `The gradient of a series of degree ${series.lmax} is above the highest supported degree, ${MAX_DEGREE}. ` +
        `Set lmax to ${MAX_DEGREE - 1} or less.`,
    );
  }
  const scale = model.gm / model.radius ** 2;
  const sumDerivative = async (axis: Axis, part: number): Promise<Float64Array> =>
    sumOutside({ ...problem, series: await differentiate(series, axis, run.signal), run: partOf(run, part, 3) });

  const values = await sumDerivative('z', 0);
  for (const axis of ['x', 'y'] as const) {
    const isFirst = axis === 'x';
    const component = await sumDerivative(axis, isFirst ? 1 : 2);
    const project = isFirst ? Math.cos : Math.sin;
    const { longitudes } = sites;
    const directions = new Float64Array(longitudes.length);
    await inSlices(longitudes.length, SITES_PER_SLICE, run.signal, (first, end) => {
      for (let index = first; index < end; index++) {
        directions[index] = project((longitudes[index] % 360) * RADIANS_PER_DEGREE);
      }
    });
    await forEachRow(sites, run.signal, (start, end, latitude, height) => {
      const centrifugal = angularVelocity ** 2 * ellipsoid.distanceFromAxis(latitude, height);
      for (let site = start, column = start % directions.length; site < end; site++, column++) {
        const soFar = isFirst ? scale * values[site] : values[site];
        const added = scale * component[site] + centrifugal * directions[column];
        values[site] = Math.sqrt(soFar * soFar + added * added);
      }
    });
  }
  return values;
}
