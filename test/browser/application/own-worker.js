import { createEngine, fromMessage, gravityGrid, regularGrid, toMessage } from 'tesseral';

self.onmessage = async ({ data }) => {
  try {
    const engine = await createEngine({ workers: 2 });
    const geoid = await gravityGrid(fromMessage(data), 'geoid', regularGrid({ step: 0.25 }), { engine });
    const { message, transfer } = toMessage(geoid);
    self.postMessage({ message, workers: engine.usage.workers }, transfer);
  } catch (error) {
    self.postMessage({ error: String(error) });
  }
};
