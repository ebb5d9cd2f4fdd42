// The stored results of windspharm for a 200 hPa wind, which are float32.
import { describe, expect, test } from 'vitest';
import * as tesseral from '../../src/index.js';
import { relativeError } from '../support/samples.js';
import { sharedBytes } from './gravity-files.js';

const { analyze, analyzeWind, Field, regrid, synthesize, synthesizeVector, synthesizeWind } = tesseral;

// The files were made with this radius. With pyspharm's default, 6371200 m, vorticity, divergence and both
// potentials are off by 3.1e-6 throughout, as are those that pyspharm computes.
const radius = 6371220;

function readNpy(path) {
  const bytes = sharedBytes(path);
  return new Float32Array(Uint8Array.from(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer);
}

// Both grids resolve degree 71. pyspharm goes on to 72 on the regular one, but the files hold no such terms.
describe.each([
  ['regular', tesseral.regularGrid({ step: 2.5 })],
  ['gaussian', tesseral.gaussGrid(71)],
])('on the %s grid', (folder, grid) => {
  const read = (name) => new Field(grid, readNpy(`wind/${folder}/${name}.ref.npy`));
  const analysis = () => analyzeWind({ east: read('uwnd'), north: read('vwnd') }, { radius });
  const rotational = ({ vorticity }) => synthesizeWind({ vorticity }, grid, { radius });
  const divergent = ({ divergence }) => synthesizeWind({ divergence }, grid, { radius });
  // The stored gradient is that of the stored, rounded potential.
  const gradient = async () => synthesizeVector({ spheroidal: await analyze(read('chi')) }, grid, { radius });

  test.each([
    ['vrt', (flow) => synthesize(flow.vorticity, grid)],
    ['div', (flow) => synthesize(flow.divergence, grid)],
    ['psi', (flow) => synthesize(flow.streamFunction, grid)],
    ['chi', (flow) => synthesize(flow.velocityPotential, grid)],
    ['upsi', async (flow) => (await rotational(flow)).east],
    ['vpsi', async (flow) => (await rotational(flow)).north],
    ['uchi', async (flow) => (await divergent(flow)).east],
    ['vchi', async (flow) => (await divergent(flow)).north],
    ['chigradu', async () => (await gradient()).east],
    ['chigradv', async () => (await gradient()).north],
    ['vrt_trunc', () => regrid(read('vrt'), grid, { lmax: 21 })],
  ])('%s reproduces', async (name, compute) => {
    const { values } = await compute(await analysis());
    // Three units in the last place of float32, relative to the largest value.
    expect(relativeError(values, read(name).values)).toBeLessThan(3 * 2 ** -23);
  });
});
