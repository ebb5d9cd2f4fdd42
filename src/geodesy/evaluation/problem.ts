// A model with the options of a call, validated: all that the definition of a quantity can ask for.
import { invalidArgument } from '../../core/checks.js';
import { GravityModel } from '../../core/models/gravity-model.js';
import { MagneticModel } from '../../core/models/magnetic-model.js';
import { checkRunOptions } from '../../engine/options.js';
import { GravityProblem } from './gravity-problem.js';
import { MagneticProblem } from './magnetic-problem.js';
import type { GravityOptions, MagneticOptions, Model } from './options.js';

export type Problem = GravityProblem | MagneticProblem;

/** Validates a model and the options of a call. */
export function problemOf(model: Model, options: GravityOptions & MagneticOptions): Problem {
  checkRunOptions(options);
  const { output } = options as { readonly output?: unknown };
  if (output !== undefined) throw invalidArgument('output', 'left out, as functionals return new memory', output);
  if (options.onWarning !== undefined && typeof options.onWarning !== 'function') {
    throw invalidArgument('onWarning', 'a function', options.onWarning);
  }
  if (model instanceof MagneticModel) return new MagneticProblem(model, options);
  if (model instanceof GravityModel) return new GravityProblem(model, options);
  throw invalidArgument('model', 'a GravityModel or a MagneticModel', model);
}
