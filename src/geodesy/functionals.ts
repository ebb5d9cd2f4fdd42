// The public face of the quantities: results by component, and a list of results for a list of quantities.
import { checkOptionNames } from '../core/checks.js';
import { TesseralError } from '../core/errors.js';
import type { Field } from '../core/field.js';
import type { Grid } from '../core/grid.js';
import type { Metadata } from '../core/metadata.js';
import { GravityModel } from '../core/models/gravity-model.js';
import { MagneticModel } from '../core/models/magnetic-model.js';
import { type Points, valuesAtDatedPoints } from './evaluation/dated-points.js';
import type { FRAMES, Frame, TensorComponent } from './evaluation/frames.js';
import {
  type GravityOptions,
  type MagneticOptions,
  type Model,
  OPTION_NAMES,
  WITH_THE_POINTS,
} from './evaluation/options.js';
import { lookUp, type QuantityLike } from './evaluation/request.js';
import { fieldsOnGrid, type LevelOptions, type PointValues } from './evaluation/solve.js';
import type { Quantity } from './quantities/quantity.js';
import type { GravityQuantityName, MagneticQuantityName, PartsOf } from './quantities/table.js';

type OneOrMore<Item> = Item | readonly Item[];
type GravityQuantities = OneOrMore<GravityQuantityName | Quantity<'gravity'>>;
type MagneticQuantities = OneOrMore<MagneticQuantityName | Quantity<'magnetic'>>;

type ByParts<Parts, Axes extends readonly string[], Values> = Parts extends 'vector'
  ? Record<Axes[number], Values>
  : Parts extends 'tensor'
    ? Record<TensorComponent<Axes>, Values>
    : Parts extends readonly string[]
      ? Record<Parts[number], Values>
      : Values;

/** The values of a scalar, or a record of them by component; for a list of quantities, a list of those. */
export type ResultOf<Asked, In extends Frame, Values> = Asked extends readonly unknown[]
  ? { -readonly [Index in keyof Asked]: ResultOf<Asked[Index], In, Values> }
  : ByParts<PartsOf<Asked>, (typeof FRAMES)[In], Values>;

/** The options of `gravityGrid`. */
export type GravityGridOptions = GravityOptions & LevelOptions;

/** The options of `magneticGrid`. */
export type MagneticGridOptions = MagneticOptions & LevelOptions;

const GRID_OPTION_NAMES = ['height', 'radius', ...OPTION_NAMES];

/** Quantities of a gravity model on a grid, in SI units and degrees. Those of a list share their sums. */
export async function gravityGrid<const Asked extends GravityQuantities, In extends Frame = 'enu'>(
  model: GravityModel,
  quantity: Asked,
  grid: Grid,
  options?: GravityGridOptions & { readonly frame?: In },
): Promise<ResultOf<Asked, In, Field>> {
  checkOptionNames('gravityGrid', options, GRID_OPTION_NAMES);
  return arrange(model, 'gravity', quantity, (list) => fieldsOnGrid(model, list, grid, options));
}

/** Quantities of a gravity model at points. Those of the surface, such as the geoid, ignore heights. */
export async function gravityAt<const Asked extends GravityQuantities, In extends Frame = 'enu'>(
  model: GravityModel,
  quantity: Asked,
  points: Points,
  options?: GravityOptions & { readonly frame?: In },
): Promise<ResultOf<Asked, In, PointValues>> {
  checkOptionNames('gravityAt', options, OPTION_NAMES, WITH_THE_POINTS);
  return arrange(model, 'gravity', quantity, (list) => valuesAtDatedPoints(model, list, points, options));
}

/** Quantities of a magnetic model on a grid, in nT, metres, years and degrees. */
export async function magneticGrid<const Asked extends MagneticQuantities, In extends Frame = 'ned'>(
  model: MagneticModel,
  quantity: Asked,
  grid: Grid,
  options?: MagneticGridOptions & { readonly frame?: In },
): Promise<ResultOf<Asked, In, Field>> {
  checkOptionNames('magneticGrid', options, GRID_OPTION_NAMES);
  return arrange(model, 'magnetic', quantity, (list) => fieldsOnGrid(model, list, grid, options));
}

/** Quantities of a magnetic model at points. */
export async function magneticAt<const Asked extends MagneticQuantities, In extends Frame = 'ned'>(
  model: MagneticModel,
  quantity: Asked,
  points: Points,
  options?: MagneticOptions & { readonly frame?: In },
): Promise<ResultOf<Asked, In, PointValues>> {
  checkOptionNames('magneticAt', options, OPTION_NAMES, WITH_THE_POINTS);
  return arrange(model, 'magnetic', quantity, (list) => valuesAtDatedPoints(model, list, points, options));
}

async function arrange<Result>(
  model: Model,
  field: Quantity['modelKind'],
  asked: OneOrMore<QuantityLike>,
  compute: (quantities: Quantity[]) => Promise<{ readonly metadata: Metadata }[]>,
): Promise<Result> {
  const other = field === 'gravity' ? 'magnetic' : 'gravity';
  if (model instanceof (field === 'gravity' ? MagneticModel : GravityModel)) {
    throw new TesseralError('incompatible', `${model.name} is a ${other} model. Use ${other}Grid or ${other}At.`);
  }
  const quantities = [asked].flat().map(lookUp);
  const flat = await compute(quantities);
  const results = quantities.map(({ components }) => {
    const own = flat.splice(0, components?.length ?? 1);
    return components ? Object.fromEntries(own.map((values) => [values.metadata.component, values])) : own[0];
  });
  return (Array.isArray(asked) ? results : results[0]) as Result;
}
