import { checkFinite, checkObject, checkPositive, invalidArgument, show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';

/** density·(f/frequency)^exponent. */
export interface PowerLaw {
  readonly density: number;
  /** Hz. Default 1. */
  readonly frequency?: number;
  /** Of the amplitude, not of the power. Default 0. */
  readonly exponent?: number;
}

/** Densities at rising frequencies in Hz, joined by power laws. Nothing is measured outside the table. */
export interface NoiseTable {
  readonly frequencies: ArrayLike<number>;
  readonly densities: ArrayLike<number>;
}

/**
 * A one-sided amplitude spectral density, in the unit of the signal per √Hz: a constant, power laws that add in
 * quadrature, a table, or a function of the frequency in Hz. Infinity means that a frequency is not measured.
 */
export type Noise = number | readonly PowerLaw[] | NoiseTable | ((frequency: number) => number);

/** @internal */
export type Density = (frequency: number) => number;

/** The density of white noise with the standard deviation `sigma` in samples `interval` seconds apart: σ√(2Δt). */
export function whiteNoise(sigma: number, interval: number): number {
  checkPositive('sigma', sigma);
  checkPositive('interval', interval);
  return sigma * Math.sqrt(2 * interval);
}

/** @internal */
export function densityOf(name: string, noise: Noise): Density {
  if (typeof noise === 'function') return checkedFunction(name, noise);
  if (typeof noise === 'number') {
    checkDensity(name, noise);
    return () => noise;
  }
  if (Array.isArray(noise)) return sumOfLaws(name, noise);
  if (typeof noise === 'object' && noise !== null && 'frequencies' in noise) return interpolation(name, noise);
  throw invalidArgument(name, 'a number, a list of power laws, { frequencies, densities } or a function', noise);
}

/** @internal A key that is misspelt, or belongs to another form of noise, would change the result unnoticed. */
export function checkKeys(name: string, noise: object, allowed: readonly string[]): void {
  const key = Object.keys(noise).find((each) => !allowed.includes(each));
  if (key === undefined) return;
  throw new TesseralError('invalid-argument', `${name} takes ${allowed.join(', ')}, but not ${show(key)}.`);
}

function checkDensity(name: string, density: number): void {
  checkFinite(name, density);
  if (density < 0) throw invalidArgument(name, '0 or more', density);
}

function checkedFunction(name: string, noise: Density): Density {
  return (frequency) => {
    const density = noise(frequency);
    if (typeof density === 'number' && density >= 0) return density;
    throw invalidArgument(`${name} at ${frequency.toPrecision(4)} Hz`, 'a number, 0 or more', density);
  };
}

function sumOfLaws(name: string, given: readonly PowerLaw[]): Density {
  const laws = given.map((law, index) => {
    checkObject(`${name}[${index}]`, law);
    checkKeys(`${name}[${index}]`, law, ['density', 'frequency', 'exponent']);
    const { density, frequency = 1, exponent = 0 } = law;
    checkPositive(`${name}[${index}].density`, density);
    checkPositive(`${name}[${index}].frequency`, frequency);
    checkFinite(`${name}[${index}].exponent`, exponent);
    return { density, frequency, exponent };
  });
  return (at) => {
    let power = 0;
    for (const { density, frequency, exponent } of laws)
      power += density * density * (at / frequency) ** (2 * exponent);
    return Math.sqrt(power);
  };
}

function interpolation(name: string, table: NoiseTable): Density {
  checkKeys(name, table, ['frequencies', 'densities']);
  const frequencies = Array.from(table.frequencies ?? []);
  const densities = Array.from(table.densities ?? []);
  if (frequencies.length < 2 || densities.length !== frequencies.length) {
    throw new TesseralError(
      'size-mismatch',
      `${name} holds ${frequencies.length} frequencies and ${densities.length} densities; it needs two or more pairs.`,
    );
  }
  for (const [index, frequency] of frequencies.entries()) {
    checkPositive(`${name}.frequencies[${index}]`, frequency);
    checkPositive(`${name}.densities[${index}]`, densities[index]);
    if (frequency <= frequencies[index - 1]) {
      throw invalidArgument(`${name}.frequencies[${index}]`, 'above the frequency before it', frequency);
    }
  }
  return (at) => {
    let [low, high] = [0, frequencies.length - 1];
    if (at < frequencies[low] || at > frequencies[high]) return Infinity;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (frequencies[middle] > at) high = middle;
      else low = middle;
    }
    const share = Math.log(at / frequencies[low]) / Math.log(frequencies[high] / frequencies[low]);
    return densities[low] * (densities[high] / densities[low]) ** share;
  };
}
