// The Hilbert transform of a series with irregular epochs and gaps.
import { fourierTransform } from '../fourier.js';

/**
 * The map from values at rising `times` to those of their Hilbert transform, which turns cos into sin. It goes by way
 * of equally spaced times, about the median step apart.
 */
export function hilbertTransform(times: Float64Array): (values: Float64Array) => Float64Array {
  const steps = times.subarray(1).map((time, index) => time - times[index]);
  const median = steps.toSorted()[steps.length >> 1];
  // Months differ in length, so the slots are counted step by step.
  const intervals = steps.reduce((count, step) => count + Math.round(step / median), 0);
  const count = intervals + 1;
  const span = times[times.length - 1] - times[0];
  const even = Float64Array.from({ length: count }, (_, index) => times[0] + (span * index) / intervals);
  const transform = fourierTransform(count);
  return (values) => {
    const pairs = new Float64Array(2 * count);
    for (const [index, value] of interpolate(times, values, even).entries()) pairs[2 * index] = value;
    transform(pairs, -1);
    // Twice the positive frequencies are the analytic signal, whose imaginary part is the transform.
    for (let index = 0; index < pairs.length; index++) {
      const frequency = index >> 1;
      pairs[index] *= frequency > 0 && 2 * frequency < count ? 2 / count : 0;
    }
    transform(pairs, 1);
    return interpolate(
      even,
      even.map((_, index) => pairs[2 * index + 1]),
      times,
    );
  };
}

/** PCHIP (Fritsch and Butland 1984) through three points or more, at rising `targets` within their range. */
export function interpolate(times: Float64Array, values: Float64Array, targets: Float64Array): Float64Array {
  const last = times.length - 1;
  const widths = times.subarray(1).map((time, index) => time - times[index]);
  const secants = widths.map((width, index) => (values[index + 1] - values[index]) / width);
  const endSlope = (outer: number, inner: number): number => {
    const [near, far] = [secants[outer], secants[inner]];
    const slope = near + ((near - far) * widths[outer]) / (widths[outer] + widths[inner]);
    if (slope * near <= 0) return 0;
    return near * far < 0 && Math.abs(slope) > 3 * Math.abs(near) ? 3 * near : slope;
  };
  const slopes = times.map((_, index) => {
    if (index === 0) return endSlope(0, 1);
    if (index === last) return endSlope(last - 1, last - 2);
    if (secants[index - 1] * secants[index] <= 0) return 0;
    const [before, after] = [2 * widths[index] + widths[index - 1], widths[index] + 2 * widths[index - 1]];
    return (before + after) / (before / secants[index - 1] + after / secants[index]);
  });
  let piece = 0;
  return targets.map((target) => {
    while (piece < last - 1 && times[piece + 1] <= target) piece++;
    const offset = target - times[piece];
    const along = offset / widths[piece];
    const [first, second, secant] = [slopes[piece], slopes[piece + 1], secants[piece]];
    const bend = 3 * secant - 2 * first - second + along * (first + second - 2 * secant);
    return values[piece] + offset * (first + along * bend);
  });
}
