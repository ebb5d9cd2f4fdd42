import { GravityModel, WGS84 } from '../../src/index.js';
import { randomCoefficients, randomSource } from '../support/samples.js';

/** An Earth-like field: the normal one, plus noise by Kaula's rule. With a recipe, its geoid is linear in the series. */
export function earthLike(lmax, { hasRecipe = true } = {}) {
  const coefficients = randomCoefficients(lmax, 3);
  for (let degree = 0; degree <= lmax; degree++) {
    for (let order = -degree; order <= degree; order++) {
      const noise = degree < 2 ? 0 : (1e-5 / degree ** 2) * coefficients.get(degree, order);
      coefficients.set(degree, order, noise + (order === 0 && degree % 2 === 0 ? WGS84.zonalCoefficient(degree) : 0));
    }
  }
  coefficients.set(0, 0, 1);
  const recipe = { name: 'test', ellipsoid: WGS84, lmax, correction: randomCoefficients(4, 5), offset: -0.5 };
  const geoidRecipe = hasRecipe ? recipe : undefined;
  return new GravityModel({ name: 'Test', gm: WGS84.gm, radius: WGS84.semiMajorAxis, coefficients, geoidRecipe });
}

/** The centres of some of a Web Mercator tile's pixels, by the formulas of EPSG:3857, and their indices. */
export function mercatorPixels({ z, x, y }, size = 256, stride = 1) {
  const pixels = { lat: [], lon: [], indices: [] };
  for (let index = 0; index < size * size; index++) {
    if (index % stride !== 0 && index !== size * size - 1) continue;
    const northing = Math.PI - (2 * Math.PI * (y + (Math.floor(index / size) + 0.5) / size)) / 2 ** z;
    pixels.lat.push((360 / Math.PI) * Math.atan(Math.exp(northing)) - 90);
    pixels.lon.push((360 * (x + ((index % size) + 0.5) / size)) / 2 ** z - 180);
    pixels.indices.push(index);
  }
  return pixels;
}

/** Both poles, their surroundings, both seams and longitudes beyond a circle, and then points anywhere. */
export function places(count) {
  const random = randomSource(11);
  const lat = [90, -90, 89.99, -89.9, 0, 10, 20, -30, 28, 1];
  const lon = [17, -100, 200, 359.99, 0, 180, -180, -1e-14, 87 - 720, -359.999];
  while (lat.length < count) {
    lat.push(90 * Math.sin(100 * random()));
    lon.push(180 * Math.sin(100 * random()));
  }
  return { lat, lon };
}
