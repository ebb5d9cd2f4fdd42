// Prints results at a degree whose sectoral terms leave the range of float64, on workers from `tesseral/worker`.
import { Worker } from 'node:worker_threads';
import { analyze, Coefficients, createEngine, evaluate, gaussGrid, synthesize } from 'tesseral';

const { degree, orders, latitudes } = JSON.parse(process.argv[2]);
const createWorker = () => new Worker(new URL(import.meta.resolve('tesseral/worker')));
const engine = await createEngine({ workers: 2, createWorker });

const coefficients = Coefficients.zeros(degree);
for (const order of orders) coefficients.set(degree, order, 1);
const sums = await evaluate(coefficients, { lat: latitudes, lon: 0 }, { engine });

for (let index = 0; index < coefficients.values.length; index++) coefficients.values[index] = Math.sin(index);
for (let each = 0; each <= degree; each++) coefficients.values[2 * each + 1] = 0;
const { values } = await analyze(await synthesize(coefficients, gaussGrid(degree), { engine }), { engine });
const roundTrip = values.reduce((most, value, at) => Math.max(most, Math.abs(value - coefficients.values[at])), 0);

console.log(JSON.stringify({ sums: [...sums], roundTrip, binary: engine.binary, workers: engine.usage.workers }));
