import { expect, test } from 'vitest';
import * as tesseral from '../../src/index.js';

const { Coefficients, ComplexCoefficients, ComplexField, Field, GravityModel, MagneticModel } = tesseral;
const set = Coefficients.zeros(3);
const complex = ComplexCoefficients.zeros(3);
const grid = tesseral.fejerGrid({ rows: 4, columns: 8 });
const field = Field.zeros(grid);
const points = { lat: [1], lon: [2] };
const amplitudes = { cosine: new Float64Array(4), sine: new Float64Array(4) };
const model = new GravityModel({ name: 'm', gm: 3.986e14, radius: 6378e3, coefficients: set });
const magnetic = new MagneticModel({ name: 'b', radius: 6371e3, coefficients: set });

/** The arguments before the options. */
const CALLS = {
  ...Object.fromEntries(
    [
      ['', set, field, [1]],
      ['Spin', { gradient: set }, [field, field], [[1], [1]]],
      ['Complex', complex, new ComplexField(field, field), { real: [1], imaginary: [1] }],
      ['Vector', { toroidal: set }, { east: field, north: field }, { east: [1], north: [1] }],
      ['BlockMeans', set, field],
    ].flatMap(([kind, series, fields, values]) => [
      [`synthesize${kind}`, [series, grid]],
      [`synthesize${kind}Adjoint`, [fields]],
      [`analyze${kind}`, [fields]],
      [`analyze${kind}Adjoint`, [series, grid]],
      ...(values
        ? [
            [`evaluate${kind}`, [series, points]],
            [`evaluate${kind}Adjoint`, [values, points]],
          ]
        : []),
    ]),
  ),
  synthesizeOrder: [set, grid],
  analyzeOrder: [amplitudes, grid],
  synthesizeVectorOrder: [{ toroidal: set }, grid],
  analyzeVectorOrder: [{ east: amplitudes, north: amplitudes }, grid],
  synthesizeWind: [{ vorticity: set }, grid],
  analyzeWind: [{ east: field, north: field }],
  kineticEnergySpectrum: [{ vorticity: set }],
  analyzeBy: [field],
  analyzeIteratively: [field],
  analyzeSpinIteratively: [[field, field]],
  fit: [field],
  fitSpin: [[field, field]],
  createPlan: [grid],
  regrid: [field, grid],
  rotate: [set],
  rotateAdjoint: [set],
  wignerSmallD: [1, 0],
  capCoefficients: [],
  capTapers: [],
  randomCoefficients: [[1]],
  legendreFunctions: [points],
  legendrePolynomials: [points],
  legendreFourierCoefficients: [],
  spectrum: [set],
  crossSpectrum: [set, set],
  multitaperSpectrum: [set],
  multitaperCrossSpectrum: [set, set],
  slice: [set],
  laplacian: [set],
  inverseLaplacian: [set],
  toLayout: [set, 'cs'],
  fromLayout: [[1], 'cs'],
  gaussGrid: [3],
  driscollHealyGrid: [3],
  mwGrid: [3],
  mwssGrid: [3],
  healpixGrid: [2],
  clenshawCurtisGrid: [],
  fejerGrid: [],
  latitudeGrid: [],
  regularGrid: [],
  gravityGrid: [model, 'potential', grid],
  gravityAt: [model, 'potential', points],
  magneticGrid: [magnetic, 'intensity', grid],
  magneticAt: [magnetic, 'intensity', points],
  createEvaluator: [model, 'potential'],
  taylorGeoid: [model, grid],
  defineKernel: [],
  changeReference: [model],
  convertTideSystem: [model, 'zero-tide'],
  rotateModel: [model],
  reliefModel: [set],
  gravitySpectrum: [model, 'geoid'],
  lowesSpectrum: [magnetic],
};

const call = async (name, options) => Reflect.get(tesseral, name)(...CALLS[name], options);

test.each(Object.keys(CALLS))('%s refuses an option that it does not have', async (name) => {
  await expect(call(name, { lMax: 2 })).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining(`${name} has no option "lMax". It takes `),
  });
});

test('that list has every transform and every grid', () => {
  const names = Object.keys(tesseral).filter((name) => /^(synthesize|analyze|evaluate|fit)|.Grid$/.test(name));
  expect(names.filter((name) => !(name in CALLS))).toEqual(['recognizeGrid']);
});

test.each([
  ['synthesize', { spin: 2 }, /Spin or Complex/],
  ['analyze', { spin: 2 }, /Spin or Complex/],
  ['synthesize', { normalization: 'schmidt' }, /carry their convention/],
  ['synthesize', { lmin: 2 }, /slice/],
  ['analyze', { ellipsoid: tesseral.WGS84 }, /unit sphere/],
  ['evaluate', { ellipsoid: tesseral.WGS84 }, /gravityAt/],
  ['analyze', { mask: [] }, /fit takes one/],
  ['analyzeAdjoint', { lmax: 2 }, /"lmax"/],
  ['evaluate', { precision: 'float32' }, /"precision"/],
  ['gravityAt', { height: 1 }, /with the points/],
  ['createEvaluator', { height: 1 }, /with the points/],
])('%s refuses the option of another function, %o', async (name, options, message) => {
  await expect(call(name, options)).rejects.toThrow(message);
});

test('an option that is undefined counts as left out', async () => {
  await expect(call('synthesizeVector', { ellipsoid: undefined, spin: undefined })).resolves.toHaveProperty('east');
});

test('an option may repeat what the input says', async () => {
  const options = { lmax: 3, normalization: '4pi', condonShortley: false };
  for (const name of ['synthesize', 'analyzeAdjoint', 'analyzeVectorAdjoint']) {
    await expect(call(name, options)).resolves.toBeDefined();
    await expect(call(name, { ...options, condonShortley: true })).rejects.toThrow(/carry their convention/);
  }
  expect(tesseral.gaussGrid(3, { rows: 4 }).rows).toBe(4);
  expect(() => tesseral.gaussGrid(3, { rows: 5 })).toThrow(/lmax \+ 1/);
});

test('a fit at points refuses what it would not read', async () => {
  const data = { ...points, values: [1] };
  await expect(tesseral.fit(data, { lmax: 0, ellipsoid: tesseral.WGS84 })).rejects.toThrow(/"ellipsoid"/);
  await expect(tesseral.fit({ ...data, weights: [1] }, { lmax: 0 })).rejects.toThrow(/weights with the options/);
});

test.each([set, complex])('coefficients refuse a bare degree and a foreign convention', (own) => {
  expect(() => own.copy(2)).toThrow(/must be an object/);
  expect(() => own.copy({ lmin: 2 })).toThrow(/"lmin"/);
  expect(() => own.convert({ csphase: -1 })).toThrow(/condonShortley/);
  expect(() => own.constructor.zeros(2, { normalisation: 'schmidt' })).toThrow(/"normalisation"/);
});
