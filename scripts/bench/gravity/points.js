// The cases at points. jobs/gravity.js describes their shape.
import { createEvaluator, gravityAt, toEcef } from '../../../dist/node/index.js';
import { concatenate, RADIANS, toleranceAt } from './model.js';

const QUANTITIES = [
  { quantity: 'potential', label: 'Potential', method: 'potential_points' },
  { quantity: 'gravitation-vector', label: 'Vector', method: 'vector_points' },
];

/** A Fibonacci spiral at heights up to 9 km. The peers get it as all x, all y, all z. */
function spiral(count) {
  const positions = Array.from({ length: count }, (_, index) =>
    toEcef({
      lat: Math.asin((2 * index + 1) / count - 1) / RADIANS,
      lon: 137.508 * index,
      height: (index % 11) * 900,
    }),
  );
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => Float64Array.from(positions, (position) => position[axis]));
  return { positions, lists: { x, y, z }, inputs: [concatenate([x, y, z])] };
}

/** The peers take the same time for each point, so of a long list they get a sample, and their time is scaled. */
function batchOf(model, engine, count, sampleCount) {
  const { lists } = spiral(count);
  const timeFactor = count / sampleCount;
  const sample = (values) => values.filter((_, index) => index % timeFactor === 0);
  const inputs = [concatenate(Object.values(lists).map(sample))];
  return QUANTITIES.map(({ quantity, label, method }) => ({
    title: `${label} at ${count.toLocaleString('en')} points`,
    run: () => gravityAt(model, quantity, lists, { engine, frame: 'ecef' }),
    flatten: (result) => concatenate((quantity === 'potential' ? [result] : Object.values(result)).map(sample)),
    tolerance: toleranceAt(model.lmax, 1e-12),
    rivals: { geographiclib: { method, inputs, timeFactor }, pyharm: { method, inputs, timeFactor } },
  }));
}

export function batchCases(model, engine) {
  const count = model.lmax > 360 ? 500 : 2000;
  return [count, 100_000].flatMap((length) => batchOf(model, engine, length, count));
}

export function singleCases(model, engine) {
  const count = model.lmax > 360 ? 20 : 200;
  const { positions, inputs } = spiral(count);
  return Promise.all(
    QUANTITIES.map(async ({ quantity, label, method }) => {
      const evaluator = await createEvaluator(model, quantity, { engine, frame: 'ecef' });
      const results = evaluator.metadata.map(() => new Float64Array(count));
      function run() {
        for (let index = 0; index < count; index++) {
          const values = evaluator.at(positions[index]);
          for (let part = 0; part < values.length; part++) results[part][index] = values[part];
        }
        return results;
      }
      return {
        title: `${label} at ${count} points, one by one`,
        run,
        flatten: concatenate,
        tolerance: toleranceAt(model.lmax, 1e-12),
        rivals: { geographiclib: { method, inputs } },
        hasTargets: false,
      };
    }),
  );
}
