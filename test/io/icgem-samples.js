// Small ICGEM files for the tests of the readers.

/** The coefficient that the samples hold, as text. A negative order is the sine term. */
export const sampleText = (degree, order) =>
  `${order < 0 ? '-' : ''}${(1 + ((37 * degree + 11 * Math.abs(order)) % 89) / 10).toFixed(1)}23456789012e-1${degree % 3}`;

/** Every (degree, order) from degree 2, by degree or by order. */
export function indices(lmax, { mmax = lmax, byOrder = false } = {}) {
  const pairs = [];
  for (let degree = 2; degree <= lmax; degree++) {
    for (let order = 0; order <= Math.min(degree, mmax); order++) pairs.push([degree, order]);
  }
  return byOrder ? pairs.sort((a, b) => a[1] - b[1]) : pairs;
}

/** A header of nine lines, unless `keywords` adds some or takes some away with `undefined`. */
export function header(lmax, keywords = {}) {
  const all = {
    product_type: 'gravity_field',
    modelname: 'SAMPLE',
    earth_gravity_constant: '0.3986004415E+15',
    radius: '6378136.3',
    max_degree: lmax,
    tide_system: 'zero_tide',
    ...keywords,
  };
  const lines = Object.entries(all).flatMap(([key, value]) => (value === undefined ? [] : [`${key}   ${value}\n`]));
  return `Modèle de Müller\nbegin_of_head ====\n${lines.join('')}end_of_head ====\n`;
}

/** A whole file. Its rows begin at line 10. */
export function sample(lmax, { sigmas = true, keywords, ...layout } = {}) {
  const rows = indices(lmax, layout).map(([degree, order]) => {
    const sine = order === 0 ? '0.000e+00' : sampleText(degree, -order);
    return `gfc ${degree} ${order} ${sampleText(degree, order)} ${sine}${sigmas ? ' 1.25e-13 1.50e-13' : ''}\n`;
  });
  return header(lmax, keywords) + rows.join('');
}

/** `bytes` in pieces of `size`, through one buffer that is filled again and again. */
export async function* inPieces(bytes, size) {
  const buffer = Buffer.alloc(size);
  for (let start = 0; start < bytes.length; start += size) {
    const piece = bytes.subarray(start, start + size);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}
