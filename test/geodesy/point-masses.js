// A body made of point masses, whose field is known in closed form and as a series.
import { Coefficients } from '../../src/core/coefficients.js';
import { GravityModel } from '../../src/core/gravity-model.js';

const RADIANS = Math.PI / 180;

function cartesian({ semimajorAxis, flattening }, lat, lon, height) {
  const squash = (1 - flattening) ** 2;
  const [sine, cosine] = [Math.sin(lat * RADIANS), Math.cos(lat * RADIANS)];
  const normal = semimajorAxis / Math.sqrt(cosine ** 2 + squash * sine ** 2);
  const fromAxis = (normal + height) * cosine;
  return [fromAxis * Math.cos(lon * RADIANS), fromAxis * Math.sin(lon * RADIANS), (normal * squash + height) * sine];
}

/** By the addition theorem, a share μ of the mass at the distance d·R has the coefficients μ d^l Y_lm / (2l + 1). */
function addMass(coefficients, { share, distance, lat, lon }) {
  let sectoral = 1;
  for (let m = 0; m <= coefficients.lmax; m++) {
    if (m > 0) sectoral *= Math.cos(lat * RADIANS) * Math.sqrt(m === 1 ? 3 : (2 * m + 1) / (2 * m));
    const step = (l) => Math.sqrt((l * l - m * m) / (4 * l * l - 1));
    for (let l = m, previous = 0, legendre = sectoral; l <= coefficients.lmax; l++) {
      const size = (share * distance ** l * legendre) / (2 * l + 1);
      coefficients.set(l, m, coefficients.get(l, m) + size * Math.cos(m * lon * RADIANS));
      if (m > 0) coefficients.set(l, -m, coefficients.get(l, -m) + size * Math.sin(m * lon * RADIANS));
      [previous, legendre] = [legendre, (Math.sin(lat * RADIANS) * legendre - step(l) * previous) / step(l + 1)];
    }
  }
}

/** The series of `masses` to `lmax`, and their exact quantities at geodetic positions on `ellipsoid`. */
export function pointMassBody(ellipsoid, masses, lmax) {
  const gm = ellipsoid.gm * 1.000001;
  const radius = ellipsoid.semimajorAxis * 0.999;
  const coefficients = Coefficients.zeros(lmax);
  for (const mass of masses) addMass(coefficients, mass);

  function field(lat, lon, height, omega) {
    const point = cartesian(ellipsoid, lat, lon, height);
    const vector = [omega ** 2 * point[0], omega ** 2 * point[1], 0];
    let potential = (omega ** 2 * (point[0] ** 2 + point[1] ** 2)) / 2;
    for (const mass of masses) {
      const source = cartesian({ semimajorAxis: mass.distance * radius, flattening: 0 }, mass.lat, mass.lon, 0);
      const toSource = source.map((coordinate, axis) => coordinate - point[axis]);
      const range = Math.hypot(...toSource);
      potential += (gm * mass.share) / range;
      for (const axis of [0, 1, 2]) vector[axis] += (gm * mass.share * toSource[axis]) / range ** 3;
    }
    return { potential, acceleration: Math.hypot(...vector) };
  }
  const rotating = (lat, lon, height) => field(lat, lon, height, ellipsoid.angularVelocity);

  const exact = {
    potential: (lat, lon, height) => field(lat, lon, height, 0).potential,
    gravitation: (lat, lon, height) => field(lat, lon, height, 0).acceleration,
    gravity: (lat, lon, height) => rotating(lat, lon, height).acceleration,
    'height-anomaly': (lat, lon, height) =>
      (rotating(lat, lon, height).potential - ellipsoid.normalPotential(lat, height)) /
      ellipsoid.normalGravity(lat, height),
    geoid(lat, lon) {
      let height = 0;
      for (let step = radius / 20; step > 1e-10; step /= 2) {
        height += rotating(lat, lon, height).potential > ellipsoid.surfacePotential ? step : -step;
      }
      return height;
    },
  };
  return { model: new GravityModel({ name: 'masses', gm, radius, coefficients }), exact };
}
