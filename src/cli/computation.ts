// What the commands that compute a quantity of a model have in common.
import { Command, Option } from 'commander';
import type { GravityModel } from '../core/gravity-model.js';
import type { Metadata } from '../core/metadata.js';
import {
  type Ellipsoid,
  type GeoidMethod,
  type GravityOptions,
  QUANTITIES,
  type QuantityName,
} from '../geodesy/index.js';
import { parseCount, parseEllipsoid } from './arguments.js';
import { allowGapsOption, MODEL_HELP, openModel } from './model.js';
import { withEngine, workersOption } from './workers.js';

/** The flags of `computingCommand`. */
export interface ComputationFlags {
  readonly quantity: QuantityName;
  readonly lmax?: number;
  readonly ellipsoid?: Ellipsoid;
  readonly geoidMethod?: GeoidMethod;
  readonly allowGaps?: true;
  readonly workers?: number;
}

/** A command that takes a model and a quantity. */
export function computingCommand(name: string): Command {
  const quantities = Object.entries(QUANTITIES).map(
    ([key, { customaryUnit, description }]) => `  ${`${key} (${customaryUnit.name})`.padEnd(24)}${description}`,
  );
  return new Command(name)
    .argument('[model]', MODEL_HELP, 'egm96')
    .addOption(new Option('--quantity <name>', 'what to compute').choices(Object.keys(QUANTITIES)).default('geoid'))
    .option('--lmax <degree>', "highest degree (default: the model's)", parseCount)
    .option('--ellipsoid <name>', 'WGS84 (default), GRS80, or A/F/GM/OMEGA in SI units', parseEllipsoid)
    .addOption(
      new Option('--geoid-method <name>', 'default: official, if the model has a recipe').choices([
        'official',
        'equipotential',
      ]),
    )
    .addOption(allowGapsOption())
    .addOption(workersOption())
    .addHelpText('after', `\nQuantities:\n${quantities.join('\n')}`);
}

/** Runs `job` with the model and the options that the flags ask for. */
export function withModel<Result>(
  source: string,
  { lmax, ellipsoid, geoidMethod, allowGaps, workers }: ComputationFlags,
  signal: AbortSignal,
  job: (model: GravityModel, options: GravityOptions) => Promise<Result>,
): Promise<Result> {
  return withEngine(workers, async (engine) =>
    job(await openModel(source, { lmax, allowGaps, signal }), { lmax, ellipsoid, geoidMethod, engine, signal }),
  );
}

/** Turns SI values into the quantity's customary unit, in place, and returns the metadata that then hold. */
export function toCustomaryUnit(quantity: QuantityName, values: Float64Array, metadata: Metadata): Metadata {
  const { name, factor } = QUANTITIES[quantity].customaryUnit;
  for (let index = 0; index < values.length; index++) values[index] *= factor;
  return { ...metadata, unit: name };
}

/** The name of a result's column, such as `gravity_mGal` or `potential_m2_s2`. */
export function columnName(quantity: QuantityName): string {
  return `${quantity}_${QUANTITIES[quantity].customaryUnit.name.replaceAll('^', '')}`.replace(/\W/g, '_');
}
