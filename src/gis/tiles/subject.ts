// What a tile source shows: one quantity of a model, or one component of it.
import { invalidArgument, show } from '../../core/checks.js';
import type { Field } from '../../core/field.js';
import type { Metadata } from '../../core/metadata.js';
import { lookUp } from '../../geodesy/evaluation/request.js';
import { fieldsOnGrid } from '../../geodesy/evaluation/solve.js';
import type { GravityGridOptions, MagneticGridOptions, Model, QuantityLike } from '../../geodesy/index.js';
import type { Sampler } from '../surface-series.js';

/** The options of `gravityGrid` and `magneticGrid`, and the choice among several values. */
export interface SubjectOptions extends GravityGridOptions, MagneticGridOptions {
  /** Which value of a quantity that has several, such as `north`. */
  readonly component?: string;
}

/** It warns once, not for each tile. */
export function samplerOf(model: Model, quantity: QuantityLike, { component, ...given }: SubjectOptions): Sampler {
  let options = given;
  return async (grid, { signal, onProgress }) => {
    const fields = await fieldsOnGrid(model, [quantity], grid, { ...options, signal, onProgress });
    options = { ...given, onWarning: () => {} };
    return choose(fields, component);
  };
}

function choose(fields: readonly Field[], component: string | undefined): Field {
  const field = fields.find(({ metadata }) => metadata.component === component);
  if (field) return field;
  const names = fields.flatMap(({ metadata }) => metadata.component ?? []);
  const expected = names.length > 0 ? `one of ${names.map(show).join(', ')}` : 'left out';
  throw invalidArgument(`The component of ${fields[0].metadata.quantity}`, expected, component);
}

/** The words and the unit of a legend. */
export function labelOf(
  quantity: QuantityLike,
  { component }: Metadata,
): { title: string; unit: string; factor: number } {
  const { title, customaryUnit } = lookUp(quantity);
  return {
    title: component ? `${title}, ${component}` : title,
    unit: customaryUnit.name,
    factor: customaryUnit.factor,
  };
}
