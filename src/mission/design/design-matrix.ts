import { checkInteger, checkOptionNames, checkPositive, pickOptions } from '../../core/checks.js';
import { checkDegree } from '../../core/limits.js';
import { createBreather } from '../../engine/breathe.js';
import { checkRunOptions, RUN_OPTIONS, type RunOptions } from '../../engine/options.js';
import { mergeTerms, type Terms } from '../covariance/block-matrix.js';
import { checkMatrixSize, matrixOf, transposed } from '../linalg/matrix.js';
import { inclinationFunctions } from '../observation/inclination-functions.js';
import { type Observation, Sensor } from '../observation/sensor.js';
import { designBlock } from './design-block.js';
import { kiteBlocks, LOWEST_DEGREE } from './kite.js';

/** The options of `designMatrix`. */
export interface DesignOptions extends RunOptions {
  readonly lmax: number;
  /** The span of the data, in seconds, for the variances. Default: one repeat. */
  readonly duration?: number;
}

/** Observation equations: rows 2i and 2i + 1 are the cosine and the sine amplitude at `harmonics[i]`. */
export interface Equations extends Terms {
  /** Cycles in a repeat, rising. */
  readonly harmonics: Float64Array;
  /** Row by row, with a column for each term, in the observable's unit. */
  readonly values: Float64Array;
  /** Of either amplitude at each harmonic, if the observation has noise. Amplitudes are uncorrelated. */
  readonly variances?: Float64Array;
}

/** The design matrix of an observation, in blocks that share neither frequencies nor coefficients. */
export class DesignMatrix {
  readonly blocks: readonly Equations[];

  /** @internal */
  constructor(blocks: readonly Equations[]) {
    this.blocks = blocks;
  }

  /** The full matrix, with columns as in `Covariance.toDense`. Refused above `maxOutputBytes`, 2 GiB unless told. */
  toDense(options: Pick<RunOptions, 'maxOutputBytes'> = {}): Equations {
    checkOptionNames('toDense', options, ['maxOutputBytes']);
    const { maxOutputBytes } = options;
    const { terms, ranks } = mergeTerms(this.blocks);
    const harmonics = Float64Array.from(this.blocks.flatMap((block) => [...block.harmonics])).sort();
    const [rows, columns] = [2 * harmonics.length, terms.degrees.length];
    checkMatrixSize(`A dense design matrix of ${rows} × ${columns}`, rows * columns, maxOutputBytes);
    const { values } = matrixOf(rows, columns);
    const variances = this.blocks[0].variances && new Float64Array(harmonics.length);
    const places = new Map(Array.from(harmonics, (harmonic, place) => [harmonic, place]));
    for (const [index, block] of this.blocks.entries()) {
      let entry = 0;
      block.harmonics.forEach((harmonic, own) => {
        const place = places.get(harmonic) as number;
        if (variances && block.variances) variances[place] = block.variances[own];
        for (const row of [2 * place, 2 * place + 1]) {
          for (const column of ranks[index]) values[row * columns + column] = block.values[entry++];
        }
      });
    }
    return { ...terms, harmonics, values, variances };
  }
}

/** How the amplitudes of an observation depend on the coefficients from degree 2 to `lmax`. */
export async function designMatrix(observation: Observation, options: DesignOptions): Promise<DesignMatrix> {
  checkOptionNames('designMatrix', options, ['lmax', 'duration', ...RUN_OPTIONS]);
  checkRunOptions(options);
  const sensor = new Sensor('observation', observation);
  const { lmax, duration = sensor.defaultDuration } = options;
  checkInteger('lmax', lmax, LOWEST_DEGREE);
  checkDegree('lmax', lmax);
  checkPositive('duration', duration);
  const functions = await inclinationFunctions(sensor.orbit.inclination, {
    ...pickOptions(options, RUN_OPTIONS),
    lmax,
  });
  const hasNoise = observation.noise !== undefined || observation.accelerometer !== undefined;
  const breathe = createBreather(options.signal);
  const blocks: Equations[] = [];
  let entries = 0;
  for (const terms of kiteBlocks(lmax, sensor.orbit)) {
    await breathe();
    const { harmonics, partials } = designBlock(sensor, functions, terms, () => 1);
    entries += partials.values.length;
    checkMatrixSize('A part of the design matrix alone', entries, options.maxOutputBytes);
    const variances = hasNoise ? harmonics.map((harmonic) => sensor.variance(harmonic, duration)) : undefined;
    blocks.push({ ...terms, harmonics, values: transposed(partials).values, variances });
  }
  return new DesignMatrix(blocks);
}
