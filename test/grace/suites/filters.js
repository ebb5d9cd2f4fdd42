import { describe, expect, test } from 'vitest';
import {
  chainFilters,
  ddkFilter,
  duanFilter,
  fanFilter,
  gaussianFilter,
  gaussianWeights,
  hanFilter,
  polynomialFilter,
  readDdk,
  smoothVgc,
  stableWindowFilter,
  swensonFilter,
} from '../../../src/grace/index.js';
import { Coefficients, FieldSeries, gaussGrid, regularGrid, synthesize } from '../../../src/index.js';
import { CONVENTIONS, errorLike, randomCoefficients, relativeError } from '../../support/samples.js';
import { matrixFileOf, normalBlocks, wheelOf } from '../ddk-files.js';
import { dot, peers, RADIUS, radians, sequence } from '../samples.js';

const fails = (code, message) => errorLike(expect, code, message);

/** The input of scripts/fixtures/grace.py. */
function pattern(lmax) {
  const coefficients = Coefficients.zeros(lmax);
  for (let l = 0; l <= lmax; l++) for (let m = -l; m <= l; m++) coefficients.set(l, m, Math.sin(l * l + 3 * m + 1));
  return coefficients;
}

const FILTERS = {
  gaussian: gaussianFilter(500e3),
  fan: fanFilter(400e3, { orderRadius: 700e3 }),
  han: hanFilter(400e3, { orderRadius: 500e3, order: 15 }),
  p3m10: polynomialFilter(),
  stable: stableWindowFilter({ window: 7 }),
  swenson: swensonFilter(),
};

describe('filters on coefficients', () => {
  test.each(Object.keys(FILTERS))('%s equals that of SaGEA', (name) => {
    const filtered = FILTERS[name].apply(pattern(peers.lmax));
    expect(
      relativeError(
        peers.terms.map(([l, m]) => filtered.get(l, m)),
        peers.filters[name],
      ),
    ).toBeLessThan(1e-9);
  });

  test.each(peers.gaussian)(
    'Gaussian weights at $radius m are ratios of Bessel functions',
    ({ radius, degrees, weights }) => {
      const found = gaussianWeights(radius, { lmax: 720 });
      for (const [index, degree] of degrees.entries()) expect(found[degree] / weights[index]).toBeCloseTo(1, 10);
    },
  );

  test('Gaussian weights never rise or turn negative, and a radius of 0 changes nothing', () => {
    for (const radius of [4e3, 5e4, 5e5, 5e6, 2e7]) {
      expect(
        gaussianWeights(radius, { lmax: 2190 }).every((weight, l, all) => weight >= 0 && !(weight > all[l - 1])),
      ).toBe(true);
    }
    expect(gaussianFilter(0).apply(pattern(9)).values).toEqual(pattern(9).values);
  });

  test("Duan's window is that of the stable filter, with a width for each coefficient", () => {
    const input = pattern(60);
    const filtered = duanFilter().apply(input);
    // Widths by hand: 30·exp(−(0.9 m³ + 0.1 l³)^⅓ / 10) + 1 is 19.2, 12.3, 8.3 and 2.8.
    for (const [l, m, window] of [
      [5, 5, 19],
      [20, -5, 11],
      [30, 5, 7],
      [59, 6, 5],
    ]) {
      expect(filtered.get(l, m)).toBeCloseTo(stableWindowFilter({ window }).apply(input).get(l, m), 13);
    }
    const spared = duanFilter({ spare: { zonalDegree: 35, sectorialDegree: 10, exponent: 3 } }).apply(input);
    expect([spared.get(31, 5), spared.get(32, 5)]).toEqual([input.get(31, 5), filtered.get(32, 5)]);
  });

  test('decorrelation removes polynomials in the degree, for each parity', () => {
    const stripes = Coefficients.zeros(40);
    for (let l = 12; l <= 40; l++) stripes.set(l, -12, (l % 2 ? 1 : -2) * (l * l - 30 * l));
    for (const filter of [polynomialFilter(), swensonFilter(), duanFilter(), stableWindowFilter()]) {
      expect(Math.max(...filter.apply(stripes).values.map(Math.abs))).toBeLessThan(1e-10);
    }
  });

  test('each filter has its adjoint, acts alike in every convention, and leaves its input alone', async () => {
    const ddk = await ddkFilter(await readDdk(wheelOf(normalBlocks(24)).npz), 3);
    const [a, b] = [randomCoefficients(24, 1), randomCoefficients(24, 2)];
    for (const filter of [...Object.values(FILTERS), ddk, chainFilters(duanFilter(), ddk, FILTERS.fan)]) {
      expect(dot(filter.apply(a).values, b.values)).toBeCloseTo(dot(a.values, filter.applyAdjoint(b).values), 11);
      for (const convention of CONVENTIONS) {
        expect(
          relativeError(filter.apply(a.convert(convention)).convert(a).values, filter.apply(a).values),
        ).toBeLessThan(1e-12);
      }
    }
    expect(a.values).toEqual(randomCoefficients(24, 1).values);
  });

  test('refuses kilometres, even windows and a narrowing Han filter', () => {
    expect(() => gaussianFilter(300)).toThrow(fails('invalid-argument', /in metres/));
    expect(() => stableWindowFilter({ window: 6 })).toThrow(fails('invalid-argument', /odd/));
    expect(() => hanFilter(5e5, { orderRadius: 3e5 })).toThrow(fails('invalid-argument', /no smaller/));
  });
});

describe('DDK', () => {
  const blocks = normalBlocks(8);
  const { wheel, npz } = wheelOf(blocks);
  const input = randomCoefficients(8, 3);
  const column = (coefficients, block) => {
    const order = (block + 1) >> 1;
    return sequence(9 - order, (row) => coefficients.get(order + row, block % 2 ? order : -order));
  };

  test.each([1e14, 1e13, 1e12, 5e11, 1e11, 5e10, 1e10, 5e9].map((alpha, index) => [index + 1, alpha]))(
    'level %d solves (N + α l⁴) y = N x with α = %d',
    async (level, alpha) => {
      const filtered = (await ddkFilter(await readDdk(wheel), level)).apply(input);
      for (const [block, rows] of blocks.entries()) {
        const [x, y] = [column(input, block), column(filtered, block)];
        const degrees = x.map((_, row) => 9 - x.length + row);
        const left = rows.map(
          (row, index) => dot(row, y) + (degrees[index] < 2 ? 0 : alpha * degrees[index] ** 4 * y[index]),
        );
        expect(
          relativeError(
            left,
            rows.map((row) => dot(row, x)),
          ),
        ).toBeLessThan(1e-10);
      }
      for (const [l, m] of [
        [0, 0],
        [1, 0],
        [1, 1],
        [1, -1],
      ])
        expect(filtered.get(l, m)).toBe(input.get(l, m));
    },
  );

  test('a published matrix is stored by columns, and a lower degree takes its leading part', async () => {
    const matrices = sequence(9, (block) => {
      const size = 5 - Math.max(2, (block + 1) >> 1);
      return sequence(size, (row) => sequence(size, (index) => 100 * block + 10 * row + index));
    });
    const data = await readDdk(matrixFileOf(matrices, 1e13));
    const unit = Coefficients.zeros(3);
    unit.set(3, -1, 1);
    const filtered = (await ddkFilter(data, 2)).apply(unit);
    expect([filtered.get(2, -1), filtered.get(3, -1), filtered.get(3, 1)]).toEqual([201, 211, 0]);
    await expect(ddkFilter(data, 5)).rejects.toEqual(fails('incompatible', /1e\+13.*DDK5/));
    await expect(readDdk(matrixFileOf(matrices, 1e13).subarray(0, -9))).rejects.toEqual(
      fails('invalid-file', /cut off/),
    );
  });

  test('refuses higher degrees, other levels and other files', async () => {
    const data = await readDdk(npz);
    const filter = await ddkFilter(data, 1);
    expect(() => filter.apply(Coefficients.zeros(9))).toThrow(fails('incompatible', /ends at degree 8/));
    await expect(ddkFilter(data, 9)).rejects.toEqual(fails('invalid-argument', /level/));
    await expect(readDdk(Buffer.from('1 2 3'))).rejects.toEqual(fails('unsupported-format', /wheel/));
  });
});

describe('VGC', () => {
  const signal = randomCoefficients(12, 4);

  test('with one radius and no anisotropy it is the Gaussian filter', async () => {
    const grid = gaussGrid(47, { columns: 105 });
    const smoothed = await smoothVgc(await synthesize(signal, grid), {
      polarRadius: 1e6,
      equatorialRadius: 1e6,
      anisotropy: 1,
    });
    expect(
      relativeError(smoothed.values, (await synthesize(gaussianFilter(1e6).apply(signal), grid)).values),
    ).toBeLessThan(1e-11);
  });

  test('equals the sum of its kernel over the nodes, for each field of a series', async () => {
    const grid = regularGrid({ step: 3, registration: 'cell', rowOrder: 'south-first' });
    const fields = await synthesize(
      sequence(3, (seed) => randomCoefficients(12, seed)),
      grid,
    );
    const smoothed = await smoothVgc(new FieldSeries(fields, [2004, 2005, 2006]), {
      polarRadius: 6e5,
      equatorialRadius: 12e5,
    });
    const { lat, lon } = grid.nodes();
    for (const [index, node] of [5, 2000, 3700].entries()) {
      const b = Math.LN2 / (1 - Math.cos((6e5 + 6e5 * Math.cos(radians(lat[node]))) / RADIUS));
      const kernel = lat.map((latitude, source) => {
        const along =
          Math.cos(radians(latitude)) *
          Math.cos(radians(lat[node])) *
          Math.sin(radians(lon[source] - lon[node]) / 2) ** 2;
        const across = Math.sin(radians(latitude - lat[node]) / 2) ** 2 / 0.49;
        const area = (4 * Math.PI * grid.weights[Math.floor(source / grid.columns)]) / grid.columns;
        return (area * b * Math.exp(-2 * b * (along + across))) / (2 * Math.PI * 0.7);
      });
      expect(smoothed.fields[index].values[node]).toBeCloseTo(dot(kernel, fields[index].values), 9);
    }
  });

  test('refuses grids that are regional or too coarse for the kernel', async () => {
    const on = async (options) => smoothVgc(await synthesize(signal, regularGrid(options)));
    await expect(on({ step: 5 })).rejects.toEqual(fails('grid-unsuitable', /rows at most 1.8°/));
    await expect(on({ step: 1, region: { west: 0, east: 9, south: 0, north: 9 } })).rejects.toEqual(
      fails('grid-unsuitable', /whole/),
    );
  });
});
