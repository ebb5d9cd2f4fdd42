// What formulas need of the normal field. It is the same along a row, and so computed once for each.
import { divideDifferences } from '../../core/numerics/polynomial.js';
import { createNormalField, type Ellipsoid, type NormalField } from '../ellipsoid.js';
import type { GravityProblem } from '../evaluation/gravity-problem.js';
import { Place } from '../place.js';

/** A function that gives `state`, after `update` has brought it to the parallel of a place. */
function byParallel<State>(state: State, update: (place: Place, state: State) => void): (place: Place) => State {
  let known: Place | undefined;
  let parallel = -1;
  return (place) => {
    if (place === known && place.parallel === parallel) return state;
    update(place, state);
    known = place;
    parallel = place.parallel;
    return state;
  };
}

/** The normal field at a place. */
export function normalFieldOf(ellipsoid: Ellipsoid): (place: Place) => NormalField {
  return byParallel(createNormalField(), (place, field) => ellipsoid.normalField(place, field));
}

function moveAlongNormal(probe: Place, { sinGeodetic, cosGeodetic }: Place, height: number): Place {
  probe.sinGeodetic = sinGeodetic;
  probe.cosGeodetic = cosGeodetic;
  probe.setHeight(height);
  return probe;
}

/** The normal field on the ellipsoid below a place. */
export function surfaceFieldOf(ellipsoid: Ellipsoid): (place: Place) => NormalField {
  const probe = new Place(ellipsoid);
  return byParallel(createNormalField(), (place, field) =>
    ellipsoid.normalField(moveAlongNormal(probe, place, 0), field),
  );
}

const NODES = 5;

/**
 * Normal gravity on the telluroid: where, on the normal through a place, U exceeds its value there by `excess`. It is
 * interpolated in U through five heights a/2000 apart, which is exact to rounding for any real body.
 */
export function telluroidGravityOf(ellipsoid: Ellipsoid): (place: Place, excess: number) => number {
  const probe = new Place(ellipsoid);
  const field = createNormalField();
  const tableAt = byParallel({ nodes: new Float64Array(NODES), terms: new Float64Array(NODES) }, (place, table) => {
    const { nodes, terms } = table;
    const { potential } = ellipsoid.normalField(place, field);
    for (let node = 0; node < NODES; node++) {
      const height = place.height + ((node - 2) * ellipsoid.semiMajorAxis) / 2000;
      ellipsoid.normalField(moveAlongNormal(probe, place, height), field);
      nodes[node] = field.potential - potential;
      terms[node] = field.gravity;
    }
    divideDifferences(nodes, terms);
  });
  return (place, excess) => {
    const { nodes, terms } = tableAt(place);
    let gravity = 0;
    for (let node = NODES - 1; node >= 0; node--) gravity = gravity * (excess - nodes[node]) + terms[node];
    return gravity;
  };
}

/** How degree 0 enters V, in words. */
export function describeMass({ lmin }: GravityProblem): string {
  return lmin > 0 ? 'left out' : 'included';
}

/** How it enters T. */
export function describeMassExcess(problem: GravityProblem): string {
  const state = problem.disturbingLmin > 0 ? 'left out' : 'included';
  if (problem.model.isResidual) return `${state}; a residual model, so no normal field is removed`;
  return state === 'included' ? "included: the model's GM against the ellipsoid's" : state;
}

/** The same, for heights that also depend on W₀. */
export function describeDatum(problem: GravityProblem): string {
  const { excessPotential, ellipsoid } = problem;
  const level = (ellipsoid.surfacePotential + excessPotential).toFixed(4);
  return `${describeMassExcess(problem)}; W0 = ${excessPotential === 0 ? 'U0 = ' : ''}${level} m^2/s^2`;
}
