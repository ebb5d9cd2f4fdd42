// What the explorer shows, and its values as tiles, at a point and on a grid.
import {
  bodyOf,
  EARTH,
  type Field,
  type GravityQuantityName,
  type Grid,
  gravityAt,
  gravityGrid,
  MagneticModel,
  type MagneticQuantityName,
  type Model,
  magneticAt,
  magneticGrid,
  type QuantityName,
} from 'tesseral';
import { loadLoveNumbers } from 'tesseral/datasets';
import { createTileSource, type TileSource } from 'tesseral/gis';
import type { Task } from './page.js';

/** One quantity of a model, or one component of it. */
export interface Subject {
  readonly model: Model;
  readonly quantity: QuantityName;
  readonly component?: string;
  readonly options: {
    readonly lmin?: number;
    readonly lmax?: number;
    readonly height?: number;
    readonly date?: string;
  };
}

/** A subject that is on the map. */
export interface Shown {
  readonly subject: Subject;
  readonly tiles: TileSource;
}

const EARTH_LOVE_NUMBERS = await loadLoveNumbers();

/** Warnings reach the user through the metadata of the tiles, and need not fill the console too. */
function optionsOf({ model, options }: Subject) {
  return { ...options, loveNumbers: bodyOf(model) === EARTH ? EARTH_LOVE_NUMBERS : undefined, onWarning: () => {} };
}

/** Whether two subjects have the same values. */
export function isSameSubject(a: Subject, b: Subject): boolean {
  return a.model === b.model && JSON.stringify({ ...a, model: null }) === JSON.stringify({ ...b, model: null });
}

export function tilesOf(subject: Subject, task: Task): Promise<TileSource> {
  const { model, quantity, component } = subject;
  return createTileSource(model, quantity, { ...optionsOf(subject), component, ...task });
}

export async function fieldOn(subject: Subject, grid: Grid, task: Task): Promise<Field> {
  const { model, quantity, component } = subject;
  const all = { ...optionsOf(subject), ...task };
  const result = await (model instanceof MagneticModel
    ? magneticGrid(model, quantity as MagneticQuantityName, grid, all)
    : gravityGrid(model, quantity as GravityQuantityName, grid, all));
  return pick<Field>(result, component);
}

export async function valueAt(subject: Subject, lat: number, lon: number): Promise<number> {
  const { model, quantity, component } = subject;
  const { height = 0, ...others } = optionsOf(subject);
  const point = { lat: [lat], lon: [lon], height: [height] };
  const result = await (model instanceof MagneticModel
    ? magneticAt(model, quantity as MagneticQuantityName, point, others)
    : gravityAt(model, quantity as GravityQuantityName, point, others));
  return pick<Float64Array>(result, component)[0];
}

/** A quantity that has components gives a record of them. */
function pick<Values>(result: object, component?: string): Values {
  return (component === undefined ? result : (result as Record<string, Values>)[component]) as Values;
}
