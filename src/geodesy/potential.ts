import { type Problem, type Solution, sumOutside } from './problem.js';
import { forEachRow } from './sites.js';

/** The gravitational potential V, in m²/s². */
export async function potential(problem: Problem): Promise<Solution> {
  const { model, sites, run } = problem;
  const values = await sumOutside(problem);
  const scale = model.gm / model.radius;
  await forEachRow(sites, run.signal, (start, end) => {
    for (let site = start; site < end; site++) values[site] *= scale;
  });
  return { values, method: 'gravitational potential V, without the centrifugal part', zeroDegreeTerm: 'included' };
}

/** Bruns' formula, ζ = (W − U)/γ, with all three taken at the site. Metres. */
export async function heightAnomaly(problem: Problem): Promise<Solution> {
  const { model, ellipsoid, sites, run } = problem;
  const values = await sumOutside(problem);
  const scale = model.gm / model.radius;
  await forEachRow(sites, run.signal, (start, end, latitude, height) => {
    const normal = ellipsoid.normalPotential(latitude, height) - ellipsoid.centrifugalPotential(latitude, height);
    const gravity = ellipsoid.normalGravity(latitude, height);
    for (let site = start; site < end; site++) values[site] = (scale * values[site] - normal) / gravity;
  });
  return {
    values,
    method: "Bruns' formula (W - U) / gamma at the given height",
    zeroDegreeTerm: "included: the model's GM against the ellipsoid's",
  };
}
