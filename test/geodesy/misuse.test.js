// Calls that could give a plausible, wrong number.
import { expect, test } from 'vitest';
import {
  Coefficients,
  createEvaluator,
  defineKernel,
  Ellipsoid,
  Field,
  GravityModel,
  gaussGrid,
  gravityAt,
  gravityGrid,
  multiply,
  subtract,
  taylorGeoid,
  toEcef,
  WGS84,
} from '../../src/index.js';

function pointMass(gm, radius = WGS84.semiMajorAxis) {
  const coefficients = Coefficients.zeros(2);
  coefficients.set(0, 0, 1);
  return new GravityModel({ name: 'point', gm, radius, coefficients });
}

const heavy = pointMass(WGS84.gm * 1.001);
const point = { x: 0, y: 0, z: 7e6 };
const grid = gaussGrid(1);

test('without the zero-degree term T loses the excess of GM, and V keeps the mass', async () => {
  const kernel = (disturbing) =>
    defineKernel({ name: 'k', unit: '1', disturbing, factor: (degree) => Number(degree === 0) });
  const names = ['gravity', 'potential', 'disturbing-potential', kernel(false), kernel(true)];
  const whole = await gravityAt(heavy, names, point);
  const [gravity, potential, disturbing, ofV, ofT] = await gravityAt(heavy, names, point, { zeroDegreeTerm: false });
  expect(gravity[0]).toBeCloseTo(heavy.gm / 7e6 ** 2, 12);
  expect(potential[0]).toBeCloseTo(heavy.gm / 7e6, 6);
  expect(whole[2][0] - disturbing[0]).toBeCloseTo((heavy.gm - WGS84.gm) / 7e6, 6);
  expect(ofV[0]).toBeCloseTo(heavy.radius / 7e6, 14);
  expect(ofT[0]).toBe(0);
  expect([gravity, disturbing].map(({ metadata }) => metadata.zeroDegreeTerm)).toEqual(['included', 'left out']);
  expect((await gravityAt(heavy, 'potential', point, { lmin: 1 }))[0]).toBe(0);
});

test('a difference of models gets no centrifugal part', async () => {
  const difference = subtract(heavy, pointMass(WGS84.gm));
  for (const name of ['gravity', 'gravity-vector', 'gravity-potential']) {
    await expect(gravityAt(difference, name, point)).rejects.toThrow(/residual.*gravity-disturbance/);
  }
  await expect(taylorGeoid(difference, grid, { surfacePotential: 6e7, angularVelocity: 0 })).rejects.toThrow(
    /residual/,
  );
  expect((await gravityAt(difference, 'gravitation', point))[0]).toBeCloseTo((1e-3 * WGS84.gm) / 7e6 ** 2, 12);
});

test.each(['alt', 'altitude', 'elevation', 'h', 'heights'])('%s does not pass for a height of 0', async (name) => {
  const position = { lat: 10, lon: 20, [name]: 500 };
  await expect(gravityAt(heavy, 'gravity', position)).rejects.toThrow(`"${name}" but no height`);
  expect(() => toEcef(position)).toThrow(`"${name}" but no height`);
  expect(toEcef({ ...position, height: 1 })).toEqual(toEcef({ lat: 10, lon: 20, height: 1 }));
});

test('an ellipsoid in the place of the options does not pass for WGS84', () => {
  expect(() => toEcef(point, WGS84)).toThrow(/It takes ellipsoid/);
});

test('an evaluator refuses a date with the position', async () => {
  const evaluator = await createEvaluator(heavy, 'potential');
  expect(() => evaluator.at({ ...point, date: 2020 })).toThrow(/one date/);
});

test('a static model takes points of many dates in one pass, and still checks the dates', async () => {
  const passes = async (date) => {
    let count = 0;
    const counter = defineKernel({ name: 'k', unit: '1', factor: (degree) => (degree === 0 ? ++count : 0) });
    await gravityAt(heavy, counter, { ...point, date });
    return count;
  };
  expect(await passes([2001, 2002, 2003])).toBe(1);
  await expect(passes([2001, 'soon'])).rejects.toThrow(/date\[1\]/);
});

test('the Taylor geoid of an unknown body turns with the ellipsoid that it is given', async () => {
  const [gm, radius, angularVelocity] = [6e10, 470e3, 2e-4];
  const ellipsoid = new Ellipsoid({ name: 'body', semiMajorAxis: radius, flattening: 0, gm, angularVelocity });
  const surfacePotential = gm / radius + (angularVelocity * radius) ** 2 / 2;
  const { values } = await taylorGeoid(pointMass(gm, radius), gaussGrid(0), { surfacePotential, ellipsoid });
  expect(values[0]).toBeCloseTo(0, 6);
});

test('fields at geodetic and at geocentric latitudes do not combine', async () => {
  const geodetic = await gravityGrid(heavy, 'potential', grid);
  const geocentric = await gravityGrid(heavy, 'potential', grid, { radius: 7e6 });
  expect(() => subtract(geodetic, geocentric)).toThrow(/latitudes of a are geodetic/);
  expect(() => multiply(geocentric, geodetic)).toThrow(/latitudes of b are geodetic/);
  expect(subtract(geodetic, new Field(grid, geodetic.values)).values[0]).toBe(0);
});

test('the warning of either field stays with their difference', async () => {
  const deep = await gravityGrid(heavy, 'potential', grid, { height: -1e5, onWarning: () => {} });
  const high = await gravityGrid(heavy, 'potential', grid);
  expect(subtract(high, deep).metadata.warning).toMatch(/need not converge/);
  expect(subtract(deep, deep).metadata.warning).toBe(deep.metadata.warning);
});
