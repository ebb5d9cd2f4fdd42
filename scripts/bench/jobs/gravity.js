// Gravity on the ellipsoid and at points, beside pyshtools, pyharm and GeographicLib. The models are synthetic.
// Usage: gravity.js [grid] [batch] [single]
import * as tesseral from '../../../dist/node/index.js';
import { install, startPeer } from '../peers.js';
import { checkAgreement, enterTesseral, race } from '../race.js';

const { WGS84, gravityAt, gravityGrid } = tesseral;
const ROUNDS = 3;
const CONSTANTS = Float64Array.of(WGS84.gm, WGS84.semiMajorAxis, WGS84.flattening, WGS84.angularVelocity);
const RADIANS = Math.PI / 180;
const engine = await tesseral.createEngine({ workers: 0 });

/** Follows Kaula's rule. */
function modelOf(lmax) {
  const power = Array.from({ length: lmax + 1 }, (_, degree) => degree && (1e-10 * (2 * degree + 1)) / degree ** 4);
  const coefficients = tesseral.randomCoefficients(power, { seed: 1 });
  coefficients.set(0, 0, 1);
  return new tesseral.GravityModel({ name: 'Kaula', gm: WGS84.gm, radius: WGS84.semiMajorAxis, coefficients });
}

/** All x, all y, all z of a Fibonacci spiral at heights up to 9 km. */
function spiral(count) {
  const positions = Array.from({ length: count }, (_, index) =>
    tesseral.toEcef({
      lat: Math.asin((2 * index + 1) / count - 1) / RADIANS,
      lon: 137.508 * index,
      height: (index % 10) * 1e3,
    }),
  );
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => Float64Array.from(positions, (position) => position[axis]));
  return { positions, lists: { x, y, z }, flat: Float64Array.from([...x, ...y, ...z]) };
}

/** The rows of pyshtools' extended Driscoll–Healy grid, which are equally spaced in geocentric latitude. */
function gridCase(lmax) {
  const [model, size] = [modelOf(lmax), 2 * lmax + 2];
  const latitudes = Array.from({ length: size + 1 }, (_, row) => {
    const angle = (Math.PI * (size / 2 - row)) / size;
    return Math.atan2(Math.sin(angle), (1 - WGS84.eccentricitySquared) * Math.cos(angle)) / RADIANS;
  });
  const grid = tesseral.latitudeGrid({ latitudes, columns: size });
  const run = () => gravityGrid(model, ['gravity-potential', 'gravity-vector'], grid, { engine, frame: 'spherical' });
  // pyshtools has zeros at the poles.
  const flatten = ([potential, vector]) =>
    [potential.values.map((value) => value / model.radius), ...Object.values(vector).map(({ values }) => values)].map(
      (values) => values.subarray(size, -size),
    );
  return { title: `Potential and gravity, ${size + 1} × ${size} nodes`, method: 'gravity_grid', model, run, flatten };
}

function batchCase(lmax, count, quantity) {
  const [model, { lists, flat }] = [modelOf(lmax), spiral(count)];
  const isVector = quantity !== 'potential';
  return {
    title: `${isVector ? 'Vector' : 'Potential'}, batch of ${count} points`,
    method: isVector ? 'vector_points' : 'potential_points',
    model,
    points: flat,
    run: () => gravityAt(model, quantity, lists, { engine, frame: 'ecef' }),
    flatten: (result) => (isVector ? Object.values(result) : [result]),
  };
}

async function singleCase(lmax, count, quantity) {
  const batch = batchCase(lmax, count, quantity);
  const { positions } = spiral(count);
  const evaluator = await tesseral.createEvaluator(batch.model, quantity, { engine, frame: 'ecef' });
  const results = evaluator.metadata.map(() => new Float64Array(count));
  function run() {
    for (let index = 0; index < count; index++) {
      const values = evaluator.at(positions[index]);
      for (let part = 0; part < values.length; part++) results[part][index] = values[part];
    }
    return results;
  }
  return { ...batch, title: batch.title.replace(/batch of (.*)/, '$1 one by one'), run, flatten: (own) => own };
}

async function measure({ title, method, model, points, run, flatten }, peers) {
  const parts = flatten(await run());
  const output = new Float64Array(parts.length * parts[0].length);
  for (const [index, part] of parts.entries()) output.set(part, index * part.length);
  const contestants = [await enterTesseral({ plan: () => run, output })];
  const inputs = [model.coefficients.values, CONSTANTS, ...(points ? [points] : [])];
  for (const peer of peers) contestants.push(await peer.enter(method, model.lmax, inputs));
  checkAgreement(contestants, 1e-12);
  const { tesseral: own, ...others } = await race(contestants, ROUNDS);
  const ratios = Object.entries(others).map(([name, time]) => `${(time / own).toPrecision(3)}× ${name}`);
  console.log(`| ${title} | ${model.lmax} | ${own.toPrecision(3)} | ${ratios.join(', ')} |`);
}

const path = install('install.sh', ['geographiclib']);
const pyshtools = startPeer({ name: 'pyshtools', serve: ['shtools_peer'] });
const pyharm = startPeer({ name: 'pyharm', serve: ['pyharm_peer'], environment: 'gravity' });
const geographiclib = startPeer({ name: 'GeographicLib', serve: ['geographiclib_peer'], path });
const isAsked = (name) => process.argv.length === 2 || process.argv.includes(name);
try {
  console.log('| Gravity, one thread | lmax | ms | Speed over that of |\n| --- | --- | --- | --- |');
  for (const lmax of isAsked('grid') ? [360, 1023] : []) await measure(gridCase(lmax), [pyshtools, pyharm]);
  for (const quantity of ['potential', 'gravitation-vector']) {
    if (isAsked('batch')) await measure(batchCase(360, 2000, quantity), [geographiclib, pyharm]);
    if (isAsked('single')) await measure(await singleCase(360, 200, quantity), [geographiclib]);
  }
  for (const peer of [pyshtools, pyharm, geographiclib]) console.log(`\n${peer.name}: ${await peer.describe()}`);
} finally {
  for (const peer of [pyshtools, pyharm, geographiclib]) peer.stop();
}
