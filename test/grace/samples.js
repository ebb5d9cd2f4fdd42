import { readFileSync } from 'node:fs';
import { Basin, CoefficientSeries } from '../../src/grace/index.js';
import { Coefficients, GravityModel } from '../../src/index.js';
import { randomCoefficients } from '../support/samples.js';

/** The answers of SaGEA and SciPy. */
export const peers = Object.assign(
  ...JSON.parse(readFileSync(new URL('../fixtures/grace.json', import.meta.url))).cases,
);

export const RADIUS = 6378136.3;
export const GM = 3.986004415e14;
export const C20 = -4.841694e-4;

/** The calendar month that is `index` months after January 2004. */
export const month = (index) => ({ start: new Date(Date.UTC(2004, index)), end: new Date(Date.UTC(2004, index + 1)) });

export const span = (start, end) => ({ start: new Date(start), end: new Date(end) });

export const sequence = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Changes of the size that GRACE sees, without degree 0. */
export function changes(lmax, seed) {
  const coefficients = randomCoefficients(lmax, seed);
  coefficients.values[0] = 0;
  return new Coefficients(
    lmax,
    coefficients.values.map((value) => value * 1e-11),
  );
}

/** A whole field for a month. */
export function solution(index, { lmax = 6, ...rest } = {}) {
  const coefficients = changes(lmax, index + 1);
  coefficients.set(0, 0, 1);
  coefficients.set(2, 0, C20 + coefficients.get(2, 0));
  const parameters = { name: `month ${index}`, gm: GM, radius: RADIUS, tideSystem: 'zero-tide', span: month(index) };
  return new GravityModel({ ...parameters, coefficients, ...rest });
}

export const seriesOf = (sets, properties) =>
  new CoefficientSeries(
    sets.map((coefficients, index) => ({ span: month(index), coefficients })),
    properties,
  );

export const box = (west, east, south, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];

export const polygon = (...coordinates) => new Basin({ geometry: { type: 'Polygon', coordinates } });

export const radians = (degrees) => (degrees * Math.PI) / 180;

export const boxShare = (width, south, north) => (width / 720) * (Math.sin(radians(north)) - Math.sin(radians(south)));

/** The rim of a spherical cap, with longitudes from −180° to 180°. */
export function circle(lat, lon, radius, count = 720) {
  const [center, rim] = [radians(lat), radians(radius)];
  return sequence(count, (index) => {
    const azimuth = (2 * Math.PI * (index + 0.3)) / count;
    const up = Math.sin(center) * Math.cos(rim) + Math.cos(center) * Math.sin(rim) * Math.cos(azimuth);
    const out = Math.cos(center) * Math.cos(rim) - Math.sin(center) * Math.sin(rim) * Math.cos(azimuth);
    const east = lon + Math.atan2(Math.sin(rim) * Math.sin(azimuth), out) / radians(1);
    return [((east + 540) % 360) - 180, Math.asin(up) / radians(1)];
  });
}

export const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);

export const bytesOf = (text) => new TextEncoder().encode(text);
