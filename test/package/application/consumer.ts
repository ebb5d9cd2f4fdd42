// Compiled, never run: the declarations as a strict application sees them.
import { createEngine, type Field, fromMessage, gravityGrid, regularGrid, TesseralError, toMessage } from 'tesseral';
import { loadModel } from 'tesseral/datasets';

const engine = await createEngine({ workers: 2 });
const model = await loadModel('egm96');
export const geoid: Field = await gravityGrid(model, 'geoid', regularGrid({ step: 1 }), { engine });
export const copy: Field = fromMessage(toMessage(geoid).message);
export const isFatal = (error: unknown): boolean => error instanceof TesseralError && error.code === 'worker-failed';

// @ts-expect-error There is no such quantity.
await gravityGrid(model, 'geoyd', geoid.grid);
