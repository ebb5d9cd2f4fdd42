// postMessage keeps an object's data and drops its class. These two functions put the class back.
import { isShared, type RealArray } from '../buffers.js';
import { invalidArgument } from '../checks.js';
import { Coefficients } from '../coefficients.js';
import { ComplexCoefficients } from '../complex-coefficients.js';
import { ComplexField } from '../complex-field.js';
import { Field } from '../field.js';
import { Grid } from '../grid.js';
import { GravityModel } from '../models/gravity-model.js';
import { MagneticModel } from '../models/magnetic-model.js';

/** What can travel to another thread. */
export type Portable =
  Coefficients | ComplexCoefficients | Grid | Field<RealArray> | ComplexField<RealArray> | GravityModel | MagneticModel;

type Data =
  | { readonly type: 'coefficients'; readonly value: Coefficients }
  | { readonly type: 'complex-coefficients'; readonly value: ComplexCoefficients }
  | { readonly type: 'grid'; readonly value: Pick<Grid, 'geometry'> }
  | { readonly type: 'field'; readonly value: Field<RealArray> }
  | { readonly type: 'complex-field'; readonly value: ComplexField<RealArray> }
  | { readonly type: 'gravity-model'; readonly value: GravityModel }
  | { readonly type: 'magnetic-model'; readonly value: MagneticModel };

/** Plain data for `postMessage`. Its layout is private, and not meant for storage. */
export interface Message<Value extends Portable = Portable> {
  readonly tesseral: unknown;
  /** Never set; it lets `fromMessage` know the type. */
  readonly type?: Value;
}

function arraysOf({ values, sigmas }: Coefficients): Float64Array[] {
  return sigmas ? [values, sigmas.values] : [values];
}

function describe(value: Portable): { readonly data: Data; readonly arrays: RealArray[] } {
  if (value instanceof Coefficients) return { data: { type: 'coefficients', value }, arrays: arraysOf(value) };
  if (value instanceof ComplexCoefficients) {
    return { data: { type: 'complex-coefficients', value }, arrays: [value.values] };
  }
  if (value instanceof Grid) return { data: { type: 'grid', value }, arrays: [] };
  if (value instanceof Field) return { data: { type: 'field', value }, arrays: [value.values] };
  if (value instanceof ComplexField) {
    return { data: { type: 'complex-field', value }, arrays: [value.real.values, value.imaginary.values] };
  }
  if (value instanceof MagneticModel) {
    const sets = value.coefficients ? [value.coefficients] : value.pieces.flatMap(({ terms }) => terms);
    return { data: { type: 'magnetic-model', value }, arrays: sets.flatMap(arraysOf) };
  }
  if (!(value instanceof GravityModel))
    throw invalidArgument(
      'value',
      'Coefficients, ComplexCoefficients, a Grid, a Field, a ComplexField, a GravityModel or a MagneticModel',
      value,
    );
  const correction = value.geoidRecipe ? arraysOf(value.geoidRecipe.correction) : [];
  return { data: { type: 'gravity-model', value }, arrays: [...arraysOf(value.coefficients), ...correction] };
}

/**
 * Prepares a value for `worker.postMessage(message)`. Shared memory is then shared, and other memory copied. To move
 * that instead, and give up the value here, call `worker.postMessage(message, transfer)`.
 */
export function toMessage<Value extends Portable>(value: Value): { message: Message<Value>; transfer: ArrayBuffer[] } {
  const { data, arrays } = describe(value);
  const buffers = arrays.filter((values) => !isShared(values)).map(({ buffer }) => buffer as ArrayBuffer);
  return { message: { tesseral: data }, transfer: [...new Set(buffers)] };
}

function reviveCoefficients({ lmax, values, normalization, condonShortley, sigmas }: Coefficients): Coefficients {
  return new Coefficients(lmax, values, { normalization, condonShortley }, sigmas?.values);
}

function reviveField({ grid, values, metadata }: Field<RealArray>): Field<RealArray> {
  return new Field(new Grid(grid.geometry), values, metadata);
}

function revive(data: Data | undefined): Portable | undefined {
  switch (data?.type) {
    case 'coefficients':
      return reviveCoefficients(data.value);
    case 'complex-coefficients':
      return new ComplexCoefficients(data.value.lmax, data.value.values, data.value);
    case 'grid':
      return new Grid(data.value.geometry);
    case 'field':
      return reviveField(data.value);
    case 'complex-field':
      return new ComplexField(reviveField(data.value.real), reviveField(data.value.imaginary));
    case 'gravity-model': {
      const { coefficients, geoidRecipe: recipe } = data.value;
      const geoidRecipe = recipe && { ...recipe, correction: reviveCoefficients(recipe.correction) };
      return new GravityModel({ ...data.value, coefficients: reviveCoefficients(coefficients), geoidRecipe });
    }
    case 'magnetic-model':
      return new MagneticModel(data.value);
    default:
      return undefined;
  }
}

/** The value that `toMessage` packed, over the memory that arrived. */
export function fromMessage<Value extends Portable = Portable>(message: Message<Value>): Value {
  const value = revive(message?.tesseral as Data | undefined);
  if (!value) throw invalidArgument('message', 'a message from toMessage', message);
  return value as Value;
}
