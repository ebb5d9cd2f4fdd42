// The job of every test application: the EGM96 geoid on workers, in this thread, and on the default engine.

/** The SHA-256 of an array's bits. */
export async function digestOf(values) {
  const hash = await crypto.subtle.digest('SHA-256', new Float64Array(values));
  return Array.from(new Uint8Array(hash), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** From now on, records the address of each worker that this thread starts, and how often it answers. */
export function watchWorkers() {
  const records = [];
  globalThis.Worker = class extends Worker {
    constructor(url, options) {
      super(url, options);
      const record = { url: String(url), answers: 0 };
      records.push(record);
      this.addEventListener('message', () => record.answers++);
    }
  };
  return records;
}

/** Nodes of NGA's 15′ grid WW15MGH.GRD: latitude, longitude, and geoid height in metres. */
const NGA_NODES = [
  [0, 0, 17.162],
  [51.5, 0, 45.818],
  [40.75, 285.75, -33.157],
  [-25.75, 28.25, 24.645],
  [-30, 140, 12.594],
];

/** The largest difference between a global 15′ geoid and NGA's, in metres. */
export function misfitOf({ values, grid: { latitudes, longitudes, columns } }) {
  const valueAt = (lat, lon) => values[latitudes.indexOf(lat) * columns + longitudes.indexOf(lon)];
  return Math.max(...NGA_NODES.map(([lat, lon, height]) => Math.abs(valueAt(lat, lon) - height)));
}

export async function computeGeoid({ createEngine, gravityGrid, regularGrid }, { loadModel }) {
  const records = watchWorkers();
  const model = await loadModel('egm96');
  const compute = (engine) => gravityGrid(model, 'geoid', regularGrid({ step: 0.25 }), { engine });

  // The default engine starts its workers once it has had enough work. A first answer is only the handshake.
  let byDefault = await compute();
  for (let round = 0; round < 3; round++) byDefault = await compute();
  const defaultWorkers = records.filter(({ answers }) => answers > 1).length;

  const engine = await createEngine({ workers: 2 });
  const onWorkers = await compute(engine);
  const inThread = await compute(await createEngine({ workers: 0 }));
  return {
    isolated: crossOriginIsolated,
    shared: !(onWorkers.values.buffer instanceof ArrayBuffer),
    binary: engine.binary,
    workers: engine.usage.workers,
    defaultWorkers,
    schemes: [...new Set(records.map(({ url }) => new URL(url, location.href).protocol))],
    misfit: misfitOf(onWorkers),
    digests: await Promise.all([onWorkers, inThread, byDefault].map(({ values }) => digestOf(values))),
  };
}
