import { checkInteger, invalidArgument } from './checks.js';
import { TesseralError } from './errors.js';

/** The highest degree that Tesseral accepts: one arc minute of resolution. */
export const MAX_DEGREE = 10800;

/** The most rows, and the most columns, that a grid can have. */
export const MAX_GRID_SIDE = 2 ** 21;

/** The default of the option `maxOutputBytes`: 2 GiB, which holds the Gauss grid of the highest degree. */
export const DEFAULT_MAX_OUTPUT_BYTES = 2 ** 31;

export function checkDegree(name: string, value: unknown): asserts value is number {
  checkInteger(name, value, 0);
  if (value > MAX_DEGREE) {
    throw new TesseralError(
      'limit-exceeded',
      `${name} is ${value}, above the highest supported degree, ${MAX_DEGREE}.`,
    );
  }
}

/** Refuses an output of `count` float64 values that is above the limit. Call it before allocating. */
export function checkOutputSize(count: number, maxOutputBytes: number = DEFAULT_MAX_OUTPUT_BYTES): void {
  if (typeof maxOutputBytes !== 'number' || !(maxOutputBytes > 0)) {
    throw invalidArgument('maxOutputBytes', 'a number above zero', maxOutputBytes);
  }
  const bytes = count * Float64Array.BYTES_PER_ELEMENT;
  if (bytes > maxOutputBytes) {
    throw new TesseralError(
      'limit-exceeded',
      `The result needs ${formatBytes(bytes)}, above the limit of ${formatBytes(maxOutputBytes)}. ` +
        'Ask for a smaller result, or raise maxOutputBytes.',
    );
  }
}

/** A size in binary units, to four digits. */
export function formatBytes(bytes: number): string {
  const units = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log2(bytes) / 10)));
  return `${Number((bytes / 1024 ** power).toPrecision(4))} ${units[power]}`;
}
