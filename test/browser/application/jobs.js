// What a user writes for a bundler.
import { createEngine, gravityGrid, regularGrid } from 'tesseral';
import { loadModel } from 'tesseral/datasets';
import { writeGeoTiff } from 'tesseral/io';
import { plotMap, renderPng } from 'tesseral/plot';
import { computeGeoid, digestOf } from './geoid.js';

const geoidOn = async (engine, step = 0.25) =>
  gravityGrid(await loadModel('egm96'), 'geoid', regularGrid({ step }), { engine });

globalThis.jobs = {
  geoid: () => computeGeoid({ createEngine, gravityGrid, regularGrid }, { loadModel }),

  async createWorker() {
    const createWorker = () => new Worker(new URL('./pool-worker.js', import.meta.url), { type: 'module' });
    const engine = await createEngine({ workers: 2, createWorker });
    return { digest: await digestOf((await geoidOn(engine)).values), workers: engine.usage.workers };
  },

  async outputs() {
    const geoid = await geoidOn(undefined, 2);
    const png = await createImageBitmap(new Blob([await renderPng(await plotMap(geoid), { scale: 0.5 })]));
    return { pngWidth: png.width, tiff: new TextDecoder().decode((await writeGeoTiff(geoid)).slice(0, 3)) };
  },
};
