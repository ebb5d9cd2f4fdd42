// Every quantity of a body of point masses, from its definition in Cartesian coordinates and without any series.
import { describe, expect, test } from 'vitest';
import {
  Ellipsoid,
  gravityAt,
  QUANTITIES,
  regularGrid,
  rotateModel,
  toGeocentric,
  toGeodetic,
  WGS84,
} from '../../src/index.js';
import { along, cartesian, dot, localAxes, pointMassBody, unit } from './point-masses.js';
import { byEvaluator, byGrid, byPoints, positionsOf, relativeError } from './routes.js';

const MASSES = [
  { share: 0.997, distance: 1e-4, lat: 10, lon: 20 },
  { share: 0.002, distance: 0.6, lat: 62, lon: -115 },
  { share: 0.001, distance: 0.65, lat: -33, lon: 48 },
];
const DEGREES = 180 / Math.PI;
const asEcef = ([x, y, z]) => ({ x, y, z });

function bisect(low, high, isBelow) {
  const middle = (low + high) / 2;
  if (high - low < 1e-9) return middle;
  return isBelow(middle) ? bisect(middle, high, isBelow) : bisect(low, middle, isBelow);
}

/** Central differences of sixth order. */
function slope(f, step) {
  return [45, -9, 1].reduce((sum, weight, k) => sum + weight * (f((k + 1) * step) - f(-(k + 1) * step)), 0) / 60 / step;
}

function definitions(ellipsoid, attraction, { lat, lon, height }) {
  const spin = ellipsoid.angularVelocity ** 2;
  const step = ellipsoid.semiMajorAxis / 1000;
  const point = cartesian(ellipsoid, lat, lon, height);
  const { east, north, up } = localAxes(lat, lon);
  const [axes, radial, radius] = [[east, north, up], unit(point), Math.hypot(...point)];

  const gravityPotential = (at) => attraction(at).potential + (spin * (at[0] ** 2 + at[1] ** 2)) / 2;
  function normalPotential(at) {
    const geodetic = toGeodetic(asEcef(at), { ellipsoid });
    return ellipsoid.normalPotential(geodetic.lat, geodetic.height);
  }
  const disturbing = (at) => gravityPotential(at) - normalPotential(at);
  const towards = (direction, f) => (at) => slope((distance) => f(along(at, direction, distance)), step);
  const local = (f) => axes.map((axis) => towards(axis, f)(point));

  const { potential, gradient, hessian } = attraction(point);
  const gravity = axes.map((axis) => dot(axis, along(gradient, [point[0], point[1], 0], spin)));
  const second = (a, b) =>
    dot(
      a,
      hessian.map((row) => dot(row, b)),
    );
  const triangle = (f) => axes.flatMap((a, row) => axes.slice(row).map((b) => f(a, b)));
  const [ee, en, eu, nn, nu, uu] = triangle(second);
  const minors = ee * nn + nn * uu + ee * uu - en ** 2 - eu ** 2 - nu ** 2;
  const determinant = ee * nn * uu + 2 * en * nu * eu - ee * nu ** 2 - nn * eu ** 2 - uu * en ** 2;
  const ratio = -((determinant / 2) ** 2) / (minors / 3) ** 3;
  const angle = Math.acos(Math.sign(determinant) * Math.sqrt(ratio)) / 3;
  const level = unit(along(north, radial, -dot(north, radial)));
  const [mean, half] = [1, -1].map((sign) => (ee + sign * second(level, level)) / 2);
  const spread = Math.hypot(half, second(level, east));
  const far = ellipsoid.semiMajorAxis / 20;

  return {
    potential: () => potential,
    'gravity-potential': () => gravityPotential(point),
    'disturbing-potential': () => disturbing(point),
    'height-anomaly': () => disturbing(point) / ellipsoid.normalGravity(lat, height),
    geoid: () =>
      bisect(-far, far, (h) => gravityPotential(cartesian(ellipsoid, lat, lon, h)) > ellipsoid.surfacePotential),
    'radial-derivative': () => towards(radial, disturbing)(point),
    'second-radial-derivative': () => towards(radial, towards(radial, disturbing))(point),
    'gravity-disturbance-spherical': () => -towards(radial, disturbing)(point),
    'gravity-anomaly-spherical': () => -towards(radial, disturbing)(point) - (2 * disturbing(point)) / radius,
    gravitation: () => Math.hypot(...gradient),
    gravity: () => Math.hypot(...gravity),
    'gravitation-vector': () => axes.map((axis) => dot(axis, gradient)),
    'gravity-vector': () => gravity,
    'disturbance-vector': () => local(disturbing),
    'gravity-disturbance': () => Math.hypot(...gravity) - ellipsoid.normalGravity(lat, height),
    'gravity-anomaly'() {
      const potentialHere = gravityPotential(point);
      const telluroid = bisect(height - far, height + far, (h) => ellipsoid.normalPotential(lat, h) > potentialHere);
      return Math.hypot(...gravity) - ellipsoid.normalGravity(lat, telluroid);
    },
    deflection() {
      const [zenith, normal] = [gravity, local(normalPotential)].map((vector) => unit(vector).map((part) => -part));
      const northward = Math.atan2(zenith[1], zenith[2]) - Math.atan2(normal[1], normal[2]);
      const total = 2 * Math.asin(Math.hypot(...along(zenith, normal, -1)) / 2);
      return [northward, Math.atan2(zenith[0], dot(zenith, normal)), total].map((value) => value * DEGREES);
    },
    'gradient-tensor': () => triangle(second),
    'disturbance-tensor': () => triangle((a, b) => towards(a, towards(b, disturbing))(point)),
    'tensor-eigenvalues': () =>
      [0, -1, 1].map((k) => 2 * Math.sqrt(-minors / 3) * Math.cos(angle + (2 * Math.PI * k) / 3)),
    'horizontal-eigenvalues': () => [mean + spread, mean - spread],
    'tensor-invariant-1': () => minors,
    'tensor-invariant-2': () => determinant,
    'tensor-invariant-ratio': () => ratio,
  };
}

/** Relative to the largest value. Differences, and the cubic's formula, limit the reference and not the result. */
function toleranceOf(name) {
  if (/second-radial|disturbance-tensor|tensor-eigenvalues/.test(name)) return 1e-7;
  return /disturb|anomaly|radial|deflection|geoid/.test(name) ? 1e-9 : 1e-13;
}

const NAMES = Object.values(QUANTITIES)
  .filter(({ name, modelKind, dependsOnHeight }) => modelKind === 'gravity' && (dependsOnHeight || name === 'geoid'))
  .map(({ name }) => name);

const POSITIONS = [
  [45, 7, 0],
  [-90, 123, 2800],
  [62, -115, -400],
  [90, -60, 4e5],
  [-33, 408, 8848],
  [0, 180, 2e6],
  [89.9999, 10, 10],
  [-12.3, -179.9, 1e4],
].map(([lat, lon, height]) => ({ lat, lon, height }));

describe.each([
  ['WGS84', WGS84],
  ['a small sphere', new Ellipsoid({ name: 'S', semiMajorAxis: 17e5, flattening: 0, gm: 5e12, angularVelocity: 0 })],
])('point masses on %s', (_, ellipsoid) => {
  const { model, attraction } = pointMassBody(ellipsoid, MASSES, 100);
  const options = { ellipsoid };
  const grid = regularGrid({ step: 45, west: -170 });
  const exact = (name, positions) => positions.map((position) => definitions(ellipsoid, attraction, position)[name]());

  test.each(NAMES)('%s on a grid from pole to pole, at points, and at single positions', async (name) => {
    const height = name === 'geoid' ? 0 : 4321;
    const onGrid = await byGrid(model, [name], grid, { ellipsoid, height });
    expect(relativeError(onGrid, exact(name, positionsOf(grid, height)))).toBeLessThan(toleranceOf(name));
    for (const route of [byPoints, byEvaluator]) {
      const rows = await route(model, [name], POSITIONS, options);
      expect(relativeError(rows, exact(name, POSITIONS))).toBeLessThan(toleranceOf(name));
    }
  });

  test.each([byPoints, byEvaluator])('all quantities in one pass equal each alone', async (route) => {
    const together = await route(model, NAMES, POSITIONS, options);
    for (const name of NAMES) {
      const alone = await route(model, [name], POSITIONS, options);
      const own = together.map((row) => row.splice(0, alone[0].length));
      expect(relativeError(own, alone), name).toBeLessThan(1e-12);
    }
  });

  test.each([byPoints, byEvaluator])('geodetic, geocentric and Cartesian positions agree', async (route) => {
    const positions = POSITIONS.filter(({ lat }) => Math.abs(lat) < 90);
    const geocentric = positions.map((position) => toGeocentric(position, options));
    const cartesians = positions.map(({ lat, lon, height }) => asEcef(cartesian(ellipsoid, lat, lon, height)));
    for (const name of ['gravity-vector', 'geoid']) {
      for (const others of [geocentric, cartesians]) {
        const rows = await route(model, [name], others, options);
        expect(relativeError(rows, exact(name, positions))).toBeLessThan(toleranceOf(name));
      }
    }
  });

  test('a grid on a sphere has geocentric latitudes', async () => {
    const radius = 1.01 * ellipsoid.semiMajorAxis;
    const sphere = { semiMajorAxis: radius, flattening: 0 };
    const expected = positionsOf(grid).map(({ lat, lon }) => attraction(cartesian(sphere, lat, lon, 0)).gradient);
    const rows = await byGrid(model, ['gravitation-vector'], grid, { ellipsoid, radius, frame: 'ecef' });
    expect(relativeError(rows, expected)).toBeLessThan(1e-13);
  });

  test.each(['enu', 'ned', 'spherical', 'ecef'])('components in the frame %s lie along their names', async (frame) => {
    for (const position of POSITIONS) {
      const { lat, lon, height } = position;
      const { gradient, hessian } = attraction(cartesian(ellipsoid, lat, lon, height));
      const local = localAxes(lat, lon);
      const sphere = localAxes(toGeocentric(position, options).geocentricLat, lon);
      const opposite = (axis) => axis.map((part) => -part);
      const spherical = { radial: sphere.up, theta: opposite(sphere.north), phi: sphere.east };
      const axes = { ...local, down: opposite(local.up), ...spherical, x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };
      const asked = ['gravitation-vector', 'gradient-tensor'];
      const [vector, tensor] = await gravityAt(model, asked, position, { ellipsoid, frame });
      const vectorParts = Object.keys(vector).map((name) => dot(axes[name], gradient));
      const tensorParts = Object.keys(tensor).map((name) => {
        const [a, b] = name.split(/(?=[A-Z])/).map((word) => axes[word.toLowerCase()]);
        return dot(
          a,
          hessian.map((row) => dot(row, b)),
        );
      });
      const valuesOf = (result) => Object.values(result).map(([value]) => value);
      expect([vectorParts.length, tensorParts.length]).toEqual([3, 6]);
      expect(relativeError(valuesOf(vector), vectorParts)).toBeLessThan(1e-13);
      expect(relativeError(valuesOf(tensor), tensorParts)).toBeLessThan(1e-13);
    }
  });

  test('a model turned upside down is that of the turned masses', async () => {
    const turned = await rotateModel(model, { alpha: 0, beta: 180, gamma: 0 });
    const masses = MASSES.map((mass) => ({ ...mass, lat: -mass.lat, lon: 180 - mass.lon }));
    const other = pointMassBody(ellipsoid, masses, 0).attraction;
    const expected = POSITIONS.map((position) => definitions(ellipsoid, other, position)['gradient-tensor']());
    expect(relativeError(await byPoints(turned, ['gradient-tensor'], POSITIONS, options), expected)).toBeLessThan(
      1e-13,
    );
  });
});
