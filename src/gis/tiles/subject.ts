// What a tile source shows: one quantity of a model, or one component of it.
import type { GravityModel } from '../../core/gravity-model.js';
import { type GravityGridOptions, gravityGrid, QUANTITIES, type QuantityName } from '../../geodesy/index.js';
import type { Sampler } from '../surface-series.js';

/** The options of `gravityGrid`. */
export type SubjectOptions = GravityGridOptions;

export function samplerOf(model: GravityModel, quantity: QuantityName, options: SubjectOptions): Sampler {
  return (grid, { signal, onProgress }) => gravityGrid(model, quantity, grid, { ...options, signal, onProgress });
}

/** The words and the unit of a legend. */
export function labelOf(quantity: QuantityName): { title: string; unit: string; factor: number } {
  const { title, customaryUnit } = QUANTITIES[quantity];
  return { title, unit: customaryUnit.name, factor: customaryUnit.factor };
}
