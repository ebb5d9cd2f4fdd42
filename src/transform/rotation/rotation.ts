import { Coefficients } from '../../core/coefficients.js';
import {
  type AnyCoefficients,
  ComplexCoefficients,
  checkAnyCoefficients,
  toComplex,
  toReal,
} from '../../core/complex-coefficients.js';
import type { Normalization } from '../../core/conventions.js';
import { TesseralError } from '../../core/errors.js';
import { checkOutputSize } from '../../core/limits.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { describeBadCoefficient, execute } from '../routes/execute.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';
import { type OutputOptions, obtainValues } from '../routes/outputs.js';
import { bodyAngles, type EulerAngles, invert, type Rotation } from './euler-angles.js';
import { rotationJob } from './rotation-job.js';

/** A rotation, and how to run it. */
export type RotationOptions = Rotation & RunOptions & OutputOptions;

/**
 * The coefficients of the same field in a turned frame, as pyshtools' `rotate`; with `body`, those of the turned
 * field. The result has the kind and the convention of the input, and no `sigmas`: rotation correlates the errors.
 */
export function rotate<Kind extends AnyCoefficients>(coefficients: Kind, options: RotationOptions): Promise<Kind> {
  return rotateOrTranspose(coefficients, options, false) as Promise<Kind>;
}

/**
 * The transpose of `rotate` with the same options, on the stored numbers. It is the inverse rotation, except for
 * unnormalised coefficients.
 */
export function rotateAdjoint<Kind extends AnyCoefficients>(
  coefficients: Kind,
  options: RotationOptions,
): Promise<Kind> {
  return rotateOrTranspose(coefficients, options, true) as Promise<Kind>;
}

async function rotateOrTranspose(
  given: AnyCoefficients,
  options: RotationOptions,
  isAdjoint: boolean,
): Promise<AnyCoefficients> {
  checkTransformOptions(isAdjoint ? 'rotateAdjoint' : 'rotate', options, OPTIONS.rotation, 'output');
  checkAnyCoefficients('coefficients', given);
  checkRunOptions(options);
  const angles = isAdjoint ? invert(bodyAngles(options)) : bodyAngles(options);
  if (options.output === undefined) checkOutputSize(given.values.length, options.maxOutputBytes);
  const output =
    options.output === undefined ? undefined : obtainValues(1, given.values.length, [given.values], options)[0];
  try {
    if (given.normalization !== 'unnormalized') return await turn(given, angles, options, output);
    // With the diagonal N that normalises, the rotation is N⁻¹ R N and its transpose is N Rᵀ N⁻¹.
    const [outer, inner] = isAdjoint ? (['schmidt', 'unnormalized'] as const) : (['unnormalized', 'schmidt'] as const);
    const turned = await turn(relabel(given, outer).convert({ normalization: inner }), angles, options);
    return relabel(turned.convert({ normalization: outer }), 'unnormalized', output);
  } catch (error) {
    throw error instanceof TesseralError && error.code === 'not-finite' ? explainNotFinite(given) : error;
  }
}

/** Rotates as if the harmonics were normalised, whatever the set says. */
async function turn(
  given: AnyCoefficients,
  angles: Required<EulerAngles>,
  options: RunOptions,
  output?: Float64Array,
): Promise<AnyCoefficients> {
  if (given instanceof Coefficients) {
    const result = output ? new Coefficients(given.lmax, output, given) : Coefficients.zeros(given.lmax, given);
    await execute([rotationJob(given, angles, result.values)], options);
    return result;
  }
  const { real, imaginary } = toReal(relabel(given, 'schmidt') as ComplexCoefficients);
  await execute(
    [real, imaginary].map((part) => rotationJob(part, angles, part.values)),
    options,
  );
  return relabel(toComplex(real, imaginary), given.normalization, output);
}

/** The same numbers under another normalisation, without `sigmas`, and moved to `output` if there is one. */
function relabel(given: AnyCoefficients, normalization: Normalization, output?: Float64Array): AnyCoefficients {
  output?.set(given.values);
  const Kind = given instanceof Coefficients ? Coefficients : ComplexCoefficients;
  return new Kind(given.lmax, output ?? given.values, { normalization, condonShortley: given.condonShortley });
}

function explainNotFinite(given: AnyCoefficients): TesseralError {
  const fault = describeBadCoefficient(given) ?? 'The rotated coefficients overflow float64. Scale the input down.';
  return new TesseralError('not-finite', fault);
}
