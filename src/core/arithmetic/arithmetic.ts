// Arithmetic acts on the functions that its operands stand for, whether as coefficients or as values on a grid.

import type { Coefficients } from '../coefficients.js';
import type { AnyCoefficients, Complex, ComplexCoefficients } from '../complex-coefficients.js';
import { Field } from '../field.js';
import { GravityModel } from '../models/gravity-model.js';
import { type Factor, scaleCoefficients, sumCoefficients } from './coefficient-arithmetic.js';
import { type AnyField, combineFields } from './field-arithmetic.js';
import { sumModels } from './model-arithmetic.js';

type Summand = AnyCoefficients | AnyField | GravityModel;

function sum(a: Summand, sign: 1 | -1, b: Summand | number): AnyCoefficients | Field | GravityModel {
  if (a instanceof GravityModel) return sumModels(a, sign, b);
  return a instanceof Field ? combineFields(a, sign > 0 ? '+' : '-', b) : sumCoefficients(a, sign, b);
}

/**
 * a + b. Coefficients come in the convention of `a`, to the higher degree, with standard deviations as for independent
 * errors; a number stands for a constant field. Fields must share their grid, unit and tide system. Gravity models
 * must share their tide system, and come with the GM and the radius of `a`.
 */
export function add(a: Coefficients, b: Coefficients | number): Coefficients;
export function add(a: ComplexCoefficients, b: AnyCoefficients | number): ComplexCoefficients;
export function add(a: AnyCoefficients, b: ComplexCoefficients): ComplexCoefficients;
export function add(a: AnyField, b: AnyField | number): Field;
export function add(a: GravityModel, b: GravityModel): GravityModel;
export function add(a: Summand, b: Summand | number): AnyCoefficients | Field | GravityModel {
  return sum(a, 1, b);
}

/** a − b, by the rules of `add`. */
export function subtract(a: Coefficients, b: Coefficients | number): Coefficients;
export function subtract(a: ComplexCoefficients, b: AnyCoefficients | number): ComplexCoefficients;
export function subtract(a: AnyCoefficients, b: ComplexCoefficients): ComplexCoefficients;
export function subtract(a: AnyField, b: AnyField | number): Field;
export function subtract(a: GravityModel, b: GravityModel): GravityModel;
export function subtract(a: Summand, b: Summand | number): AnyCoefficients | Field | GravityModel {
  return sum(a, -1, b);
}

/**
 * a × b. Coefficients take a number, or a list with a factor for each degree, which is an isotropic filter. A field
 * takes a number, or a field on its grid; their units multiply.
 */
export function multiply(a: Coefficients, b: number | ArrayLike<number>): Coefficients;
export function multiply(a: ComplexCoefficients, b: Factor): ComplexCoefficients;
export function multiply(a: AnyCoefficients, b: Complex): ComplexCoefficients;
export function multiply(a: AnyField, b: AnyField | number): Field;
export function multiply(a: AnyCoefficients | AnyField, b: Factor | AnyField): AnyCoefficients | Field {
  return a instanceof Field ? combineFields(a, '*', b) : scaleCoefficients(a, '*', b);
}

/** a / b, by the rules of `multiply`. A divisor of zero is refused, except at the nodes of a field. */
export function divide(a: Coefficients, b: number | ArrayLike<number>): Coefficients;
export function divide(a: ComplexCoefficients, b: Factor): ComplexCoefficients;
export function divide(a: AnyCoefficients, b: Complex): ComplexCoefficients;
export function divide(a: AnyField, b: AnyField | number): Field;
export function divide(a: AnyCoefficients | AnyField, b: Factor | AnyField): AnyCoefficients | Field {
  return a instanceof Field ? combineFields(a, '/', b) : scaleCoefficients(a, '/', b);
}
