// Real or complex, scalar or vector data as plain numbers.
import { ComplexCoefficients, ComplexField, Field, toComplex } from '../../src/index.js';
import { randomCoefficients, randomSource } from './samples.js';

/** Every stored number of coefficients, fields, arrays, or objects of those, in the sequence of their names. */
export function numbersOf(data) {
  if (data instanceof ComplexField) return numbersOf({ real: data.real, imaginary: data.imaginary });
  if (Array.isArray(data) || ArrayBuffer.isView(data)) return [...data];
  if (data.values) return [...data.values];
  return Object.keys(data)
    .sort()
    .flatMap((name) => numbersOf(data[name]));
}

/** Data of the same shape, filled with noise. */
export function noiseLike(data, random = randomSource(7)) {
  if (data instanceof Float64Array) return data.map(random);
  if (data instanceof Field) return new Field(data.grid, data.values.map(random));
  if (data instanceof ComplexField) {
    return new ComplexField(noiseLike(data.real, random), noiseLike(data.imaginary, random));
  }
  return mapValues(data, (member) => noiseLike(member, random));
}

export const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, map(value, name)]));

/** |⟨A x, y⟩ − ⟨x, Aᵀ y⟩| over the size of their terms. */
export function adjointError(x, image, y, back) {
  const products = (left, right) => {
    const numbers = numbersOf(right);
    return numbersOf(left).map((value, index) => value * numbers[index]);
  };
  const terms = [...products(image, y), ...products(x, back).map((term) => -term)];
  const size = terms.reduce((sum, term) => sum + Math.abs(term), Number.MIN_VALUE);
  return Math.abs(terms.reduce((sum, term) => sum + term)) / size;
}

/** Real or complex 4π coefficients of order one, with nothing below the degree `lowest`. */
export function randomSeries(lmax, seed, isComplex, lowest = 0) {
  const real = randomCoefficients(lmax, seed);
  const series = isComplex ? toComplex(real, randomCoefficients(lmax, seed + 100)) : real;
  const zero = series instanceof ComplexCoefficients ? { real: 0, imaginary: 0 } : 0;
  for (let degree = 0; degree < lowest; degree++) {
    for (let order = -degree; order <= degree; order++) series.set(degree, order, zero);
  }
  return series;
}

/** A field from a formula in latitude and longitude, both in radians. */
export function fieldOf(grid, formula) {
  const { lat, lon } = grid.nodes();
  return new Field(
    grid,
    lat.map((latitude, node) => formula((latitude * Math.PI) / 180, (lon[node] * Math.PI) / 180)),
  );
}
