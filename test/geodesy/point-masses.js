// A body made of point masses, whose field is known in closed form and as a series.
import { Coefficients } from '../../src/core/coefficients.js';
import { GravityModel } from '../../src/core/models/gravity-model.js';

const RADIANS = Math.PI / 180;

export function cartesian({ semiMajorAxis, flattening }, lat, lon, height) {
  const squash = (1 - flattening) ** 2;
  const [sine, cosine] = [Math.sin(lat * RADIANS), Math.cos(lat * RADIANS)];
  const normal = semiMajorAxis / Math.sqrt(cosine ** 2 + squash * sine ** 2);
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

export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const along = (point, direction, distance) => point.map((value, axis) => value + distance * direction[axis]);
export const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));

/** East, north and up in body-fixed coordinates. */
export function localAxes(lat, lon) {
  const up = (a, b) => cartesian({ semiMajorAxis: 1, flattening: 0 }, a, b, 0);
  return { east: up(0, lon + 90), north: up(lat + 90, lon), up: up(lat, lon) };
}

/** The series of `masses` to `lmax`, and the exact potential, gradient and Hessian at a Cartesian point. */
export function pointMassBody(ellipsoid, masses, lmax) {
  const gm = ellipsoid.gm * 1.000001;
  const radius = ellipsoid.semiMajorAxis * 0.999;
  const coefficients = Coefficients.zeros(lmax);
  for (const mass of masses) addMass(coefficients, mass);

  function attraction(point) {
    const field = { potential: 0, gradient: [0, 0, 0], hessian: [0, 1, 2].map(() => [0, 0, 0]) };
    for (const mass of masses) {
      const source = cartesian({ semiMajorAxis: mass.distance * radius, flattening: 0 }, mass.lat, mass.lon, 0);
      const toSource = along(source, point, -1);
      const range = Math.hypot(...toSource);
      const potential = (gm * mass.share) / range;
      field.potential += potential;
      field.gradient = along(field.gradient, toSource, potential / range ** 2);
      for (const i of [0, 1, 2]) {
        for (const j of [0, 1, 2]) {
          field.hessian[i][j] += (potential * (3 * toSource[i] * toSource[j] - (i === j) * range ** 2)) / range ** 4;
        }
      }
    }
    return field;
  }
  return { model: new GravityModel({ name: 'masses', gm, radius, coefficients }), attraction };
}
