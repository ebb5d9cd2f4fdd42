// The package as it is installed, and what the tests of the engine need in the page.
import { digestOf } from './geoid.js';
import * as tesseral from './node_modules/tesseral/dist/web/index.js';

/** Coefficients of order one. */
function sample(lmax, seed = 1) {
  const coefficients = tesseral.Coefficients.zeros(lmax);
  for (let index = 0; index < coefficients.values.length; index++) coefficients.values[index] = Math.sin(seed * index);
  for (let degree = 0; degree <= lmax; degree++) coefficients.values[2 * degree + 1] = 0;
  return coefficients;
}

/** The largest error of √3 sin φ, in a transform large enough for workers. */
async function closedFormError(engine) {
  const coefficients = tesseral.Coefficients.zeros(720);
  coefficients.set(1, 0, 1);
  const { values, grid } = await tesseral.synthesize(coefficients, tesseral.gaussGrid(720), { engine });
  const rows = grid.latitudes.map((latitude) => Math.sqrt(3) * Math.sin((latitude * Math.PI) / 180));
  return values.reduce((most, value, at) => Math.max(most, Math.abs(value - rows[Math.floor(at / grid.columns)])), 0);
}

/** Why a promise rejects, as plain data. */
function failureOf(promise) {
  return promise.then(
    () => ({ name: 'no failure' }),
    ({ name, code, message }) => ({ name, code, message }),
  );
}

const load = (entry) => import(`./node_modules/tesseral/dist/web/${entry}.js`);

Object.assign(globalThis, { tesseral, load, digestOf, sample, closedFormError, failureOf });
