import { cosLatitude, RADIANS_PER_DEGREE } from '../../core/angles.js';
import { checkFinite, checkLatitude, invalidArgument } from '../../core/checks.js';
import { Coefficients } from '../../core/coefficients.js';
import { type Convention, resolveConvention } from '../../core/conventions.js';
import { coefficientCount, pairIndex } from '../../core/layout.js';
import { checkDegree, checkOutputSize } from '../../core/limits.js';
import { inSlices } from '../../engine/breathe.js';
import { checkRunOptions, type RunOptions } from '../../engine/options.js';
import { legendreFunctions, legendreIndex } from '../functions/legendre.js';
import { checkTransformOptions, OPTIONS } from '../routes/option-names.js';

/** A spherical cap, in degrees, and the series that describe it. */
export interface CapOptions extends RunOptions, Partial<Convention> {
  /** The angle from the centre to the rim, above 0 and up to 180. */
  readonly radius: number;
  readonly lmax: number;
  /** The centre. Default: the north pole. Give both or neither. */
  readonly lat?: number;
  readonly lon?: number;
}

/** The coefficients of the function that is 1 within a cap and 0 outside. C₀₀ is the cap's share of the sphere. */
export async function capCoefficients(options: CapOptions): Promise<Coefficients> {
  checkTransformOptions('capCoefficients', options, OPTIONS.cap);
  const { radius, lmax, lat, lon, convention } = readCap(options);
  const { signal, engine, onProgress, maxOutputBytes } = options;
  checkOutputSize(coefficientCount(lmax), maxOutputBytes);
  const means = await legendreMeans(radius, lmax, { signal, engine });
  const center = await legendreFunctions({ lat }, { lmax, signal, engine, onProgress, maxOutputBytes });
  // By the addition theorem, the coefficient is the harmonic at the centre times the mean of P_l.
  const cap = Coefficients.zeros(lmax);
  await inSlices(lmax + 1, 16, signal, (first, end) => {
    for (let order = first; order < end; order++) {
      const angle = ((order * (lon % 360)) % 360) * RADIANS_PER_DEGREE;
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
      for (let degree = order, index = pairIndex(lmax, order, order); degree <= lmax; degree++, index += 2) {
        const amplitude = means[degree] * center.values[legendreIndex(degree, order)];
        cap.values[index] = amplitude * cosine;
        cap.values[index + 1] = amplitude * sine;
      }
    }
  });
  return cap.convert(convention);
}

/** ½∫P_l dx over a polar cap. As sin θ P_l1/(2l(l+1)), it keeps its digits where the cap is small. */
async function legendreMeans(radius: number, lmax: number, options: RunOptions): Promise<Float64Array> {
  const lat = 90 - radius;
  const { values } = await legendreFunctions(
    { lat },
    { ...options, lmax: Math.max(1, lmax), order: 1, normalization: 'unnormalized' },
  );
  return Float64Array.from({ length: lmax + 1 }, (_, degree) =>
    degree === 0 ? capShare(radius) : (cosLatitude(lat) * values[degree - 1]) / (2 * degree * (degree + 1)),
  );
}

/** The share of the sphere that a cap covers. */
export function capShare(radius: number): number {
  return Math.sin((radius * RADIANS_PER_DEGREE) / 2) ** 2;
}

/** Validates the options, and fills in the defaults. */
export function readCap(
  options: CapOptions,
): Required<Pick<CapOptions, 'radius' | 'lmax' | 'lat' | 'lon'>> & { readonly convention: Convention } {
  checkRunOptions(options);
  const { radius, lmax } = options;
  const { lat, lon } = options.lat === undefined && options.lon === undefined ? { lat: 90, lon: 0 } : options;
  checkFinite('radius', radius);
  if (radius <= 0 || radius > 180) throw invalidArgument('radius', 'an angle above 0 and up to 180 degrees', radius);
  checkDegree('lmax', lmax);
  checkLatitude('lat', lat);
  checkFinite('lon', lon);
  return { radius, lmax, lat, lon, convention: resolveConvention(options) };
}
