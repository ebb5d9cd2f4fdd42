import { checkChoice, checkFinite, checkObject, checkOptionNames, invalidArgument } from '../../core/checks.js';
import type { GravityModel } from '../../core/models/gravity-model.js';
import { describeMass, describeMassExcess } from './normal.js';
import { asItIs, type Quantity } from './quantity.js';
import { quantityOf } from './table.js';

/** A quantity Σ f(l) (R/r)^(l+1) Σ c Y of the dimensionless coefficients c of a gravity model. */
export interface Kernel {
  readonly name: string;
  readonly unit: string;
  /** f(l). For the potential it is `model.gm / model.radius`. */
  readonly factor: (degree: number, model: GravityModel) => number;
  /** Whether the normal field is taken from c first. Default true. */
  readonly disturbing?: boolean;
  /** False leaves out (R/r)^(l+1), as for a quantity of the surface. Default true. */
  readonly dependsOnHeight?: boolean;
}

/** A quantity of your own, which serves wherever the name of one does. */
export function defineKernel(kernel: Kernel): Quantity<'gravity'> {
  checkOptionNames('defineKernel', kernel, ['name', 'unit', 'factor', 'disturbing', 'dependsOnHeight']);
  checkObject('The kernel', kernel);
  const { name, unit, factor, disturbing = true, dependsOnHeight = true } = kernel;
  if (typeof name !== 'string') throw invalidArgument('name', 'a string', name);
  if (typeof unit !== 'string') throw invalidArgument('unit', 'a string', unit);
  if (typeof factor !== 'function') throw invalidArgument('factor', 'a function', factor);
  checkChoice('disturbing', disturbing, [true, false]);
  checkChoice('dependsOnHeight', dependsOnHeight, [true, false]);
  return quantityOf(name, 'gravity', {
    title: name,
    description: `a kernel by degree on ${disturbing ? 'T' : 'V'}`,
    unit,
    customaryUnit: { name: unit, factor: 1 },
    dependsOnHeight,
    define(problem) {
      const factors = problem.band(
        (degree) => {
          const value = factor(degree, problem.model);
          checkFinite(`The factor of ${name} at degree ${degree}`, value);
          return value;
        },
        disturbing ? problem.disturbingLmin : problem.lmin,
      );
      const source = { ...(disturbing ? problem.disturbing : problem.potential), factors, isSurface: !dependsOnHeight };
      const zeroDegreeTerm = (disturbing ? describeMassExcess : describeMass)(problem);
      return { needs: [[source, 'value']], formula: asItIs, zeroDegreeTerm };
    },
  });
}
