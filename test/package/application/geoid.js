// A whole program, which disposes of nothing. It prints the geoid at 0° N 0° E, and how it was computed.
import { createEngine, gravityGrid, regularGrid } from 'tesseral';
import { loadModel } from 'tesseral/datasets';

async function main() {
  const model = await loadModel('egm96');
  const heightOn = async (engine) => {
    const { values, grid } = await gravityGrid(model, 'geoid', regularGrid({ step: 0.25 }), { engine });
    return values[grid.latitudes.indexOf(0) * grid.columns + grid.longitudes.indexOf(0)];
  };
  const engine = await createEngine({ workers: 2 });
  const heights = [await heightOn(engine), await heightOn()];
  console.log(JSON.stringify({ heights, binary: engine.binary, workers: engine.usage.workers }));
}

main();
