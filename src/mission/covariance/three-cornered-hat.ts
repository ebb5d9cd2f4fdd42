// The errors of three or more series of one signal, from their differences alone.
import { checkChoice, checkOptionNames, invalidArgument } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { Field } from '../../core/field.js';
import { type Metadata, withoutGaps } from '../../core/metadata.js';
import { inSlices } from '../../engine/breathe.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { correlatedErrors, independentErrors } from './hat-solutions.js';
import { numbersOf, type Sample, type ShapedLike, shapedLike } from './shapes.js';

/** The correlated solution takes the cube of this many. */
const MAX_SERIES = 100;

/** The options of `threeCorneredHat`. */
export interface HatOptions extends Pick<RunOptions, 'signal' | 'onProgress'> {
  /**
   * `independent` (the default) can give a negative variance, which shows that the assumption fails. `correlated`
   * gives the least correlations with which the covariance is positive semidefinite.
   */
  readonly errors?: 'independent' | 'correlated';
}

/** In the square of the series' unit, and in the form of their epochs. */
export interface HatResult<Value> {
  /** Of the error of each series. */
  readonly variances: ShapedLike<Value>[];
  /** Between the errors of each two. */
  readonly covariances: ShapedLike<Value>[][];
}

/** The three-cornered hat. `series[i][t]` is a number, or a list, field or set of coefficients taken number by number. */
export async function threeCorneredHat<Value extends Sample>(
  series: readonly ArrayLike<Value>[],
  options: HatOptions = {},
): Promise<HatResult<Value>> {
  checkOptionNames('threeCorneredHat', options, ['errors', 'onProgress', 'signal']);
  checkRunOptions(options);
  const { errors = 'independent', signal, onProgress } = options;
  checkChoice('errors', errors, ['independent', 'correlated']);
  checkSeries(series);
  const first = series[0][0];
  const data = series.map((epochs, index) =>
    Array.from(epochs, (value, epoch) => numbersOf(`series[${index}][${epoch}]`, value, first)),
  );
  const count = series.length;
  const { length } = data[0][0];
  const results = Array.from({ length: count * count }, () => new Float64Array(length));
  const solve = errors === 'independent' ? independentErrors : correlatedErrors;
  await inSlices(length, 32, signal, (start, end) => {
    for (let place = start; place < end; place++) {
      const solution = solve(differenceCovariance(data, place), count);
      for (let entry = 0; entry < results.length; entry++) results[entry][place] = solution[entry];
    }
    onProgress?.(end / length);
  });
  const { unit, body, ellipsoid, height, radius }: Metadata = first instanceof Field ? first.metadata : {};
  const method = `three-cornered hat, ${errors} errors`;
  const metadata = withoutGaps({ method, unit: unit && `(${unit})^2`, body, ellipsoid, height, radius });
  const covariances = series.map((_, row) =>
    series.map((_, column) => shapedLike(first, results[row * count + column], metadata)),
  );
  return { variances: covariances.map((row, index) => row[index]), covariances };
}

function checkSeries(series: readonly ArrayLike<Sample>[]): void {
  if (!Array.isArray(series)) throw invalidArgument('series', 'a list of series', series);
  if (series.length < 3 || series.length > MAX_SERIES) {
    throw invalidArgument('The number of series', `from 3 to ${MAX_SERIES}`, series.length);
  }
  for (const [index, epochs] of series.entries()) {
    if (typeof epochs !== 'object' || !(epochs?.length >= 2)) {
      throw invalidArgument(`series[${index}]`, 'a list of two or more epochs', epochs);
    }
    if (epochs.length === series[0].length) continue;
    throw new TesseralError(
      'size-mismatch',
      `series[${index}] has ${epochs.length} epochs and series[0] has ${series[0].length}. Keep those they share.`,
    );
  }
}

/** The sample covariance of each series less the last, whose own row and column are therefore zero. */
function differenceCovariance(data: readonly ArrayLike<number>[][], place: number): Float64Array {
  const count = data.length;
  const last = data[count - 1];
  const covariance = new Float64Array(count * count);
  const means = new Float64Array(count);
  const steps = new Float64Array(count);
  for (let epoch = 0; epoch < last.length; epoch++) {
    const weight = epoch / (epoch + 1) / (last.length - 1);
    for (let row = 0; row < count - 1; row++) {
      steps[row] = data[row][epoch][place] - last[epoch][place] - means[row];
      means[row] += steps[row] / (epoch + 1);
      for (let column = 0; column <= row; column++) {
        covariance[column * count + row] = covariance[row * count + column] += weight * steps[row] * steps[column];
      }
    }
  }
  return covariance;
}
