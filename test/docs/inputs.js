// The files that the examples read, by name. All are made up: small, and in the format of the file whose name they bear.
import { gzipSync } from 'node:zlib';
import { loadModel } from '../../src/datasets/index.js';
import { Coefficients, Field, FieldSeries, GravityModel, regularGrid } from '../../src/index.js';
import { writeCoefficients, writeNetCdf } from '../../src/io/index.js';
import { normalBlocks, wheelOf } from '../grace/ddk-files.js';
import { degreeOneNote, featureCollection, gsm, laserNote, plainTable, shapefile } from '../grace/files.js';
import { box, changes, month, sequence, solution } from '../grace/samples.js';
import { ICGEM_1 } from '../io/format-samples.js';
import { TRACK } from '../io/gpx-samples.js';
import { randomSource } from '../support/samples.js';

const MONTHS = 12;
const AMAZON = box(-75, -50, -15, 3);

async function written(value, format) {
  const { pieces } = await writeCoefficients(value, format);
  return Buffer.concat([...pieces].map((piece) => Buffer.from(piece)));
}

/** The terms of degree 2 and up, as [degree, order] with negative orders for S. */
const termsTo = (lmax) =>
  sequence(lmax - 1, (index) => sequence(2 * index + 5, (at) => [index + 2, at - index - 2])).flat();

/** Random coefficients that fall with the square of the degree, with sigmas of a thousandth of that size. */
function kaula(lmax, mean, size) {
  const random = randomSource(lmax);
  const [values, sigmas] = [Coefficients.zeros(lmax), Coefficients.zeros(lmax)];
  values.set(0, 0, mean);
  for (const [degree, order] of termsTo(lmax)) {
    values.set(degree, order, (size * random()) / degree ** 2);
    sigmas.set(degree, order, (size * 1e-3) / degree ** 2);
  }
  return new Coefficients(lmax, values.values, {}, sigmas.values);
}

function marsTable() {
  const rows = plainTable(kaula(120, 1, 1e-4))
    .trimEnd()
    .split('\n')
    .slice(3);
  const header = '3.396E+03, 4.282837285418775E+04, 2.38E+03, 120, 120, 1, 0.0E+00, 0.0E+00\n';
  return header + rows.map((row) => `${row.replaceAll(' ', ', ')}, 1.0E-10, 1.0E-10\n`).join('');
}

async function earthModel(lmax) {
  const { coefficients } = await loadModel('egm96', { lmax });
  const withSigmas = new Coefficients(lmax, coefficients.values, {}, kaula(lmax, 1, 1e-5).sigmas.values);
  return new GravityModel({ name: 'made-up', gm: 3.986004415e14, radius: 6378136.3, coefficients: withSigmas });
}

/** A diagonal normal matrix to degree 8. */
function sinex() {
  const terms = termsTo(8);
  const wide = (value, width) => String(value).padStart(width);
  const estimates = terms.map(
    ([degree, order], at) =>
      `${wide(at + 1, 6)} ${order < 0 ? 'SN' : 'CN'}     ${wide(degree, 4)} -- ${wide(Math.abs(order), 4)} 08:107:00000 ---- 2  1.00000000000000e-10 1.00000e-12\n`,
  );
  const matrix = terms.map((_, at) => `${wide(at + 1, 6)}${wide(at + 1, 6)}  1.00000000000000e+24\n`);
  return `%=SNX 2.02 XYZ 18:300:38958 XYZ 08:092:00000 08:122:00000 C 000${terms.length} 2
+SOLUTION/ESTIMATE\n${estimates.join('')}-SOLUTION/ESTIMATE
+SOLUTION/NORMAL_EQUATION_MATRIX U\n${matrix.join('')}-SOLUTION/NORMAL_EQUATION_MATRIX U\n%ENDSNX\n`;
}

function winds() {
  const grid = regularGrid({ step: 2.5 });
  const profile = grid.nodes().lat.map((latitude) => Math.cos((latitude * Math.PI) / 180));
  const dates = sequence(MONTHS, (index) => month(index).start);
  const seriesOf = (speed) => {
    const field = new Field(
      grid,
      profile.map((share) => speed * share),
      { unit: 'm/s' },
    );
    return new FieldSeries(Array(MONTHS).fill(field), dates);
  };
  return writeNetCdf({ uwnd: seriesOf(20), vwnd: seriesOf(2) });
}

const amazon = () => shapefile({ Amazon: [AMAZON.toReversed()] });

/** An example gets those that it names, and all of a folder that it names. The catalogue's are also on the server. */
export const INPUTS = {
  'GGM05C.gfc.gz': async () => gzipSync(await written(await earthModel(30), 'icgem')),
  'EGM2008_to2190_TideFree.gz': async () =>
    gzipSync(
      plainTable((await earthModel(30)).coefficients)
        .split('\n')
        .slice(3)
        .join('\n'),
    ),
  'EIGEN-6S4.gfc': () => ICGEM_1,
  'gmm3_120_sha.tab': marsTable,
  'Mars_MOLA_shape_719.bshc.gz': async () => gzipSync(await written(kaula(90, 3389500, 2e3), 'bshc')),
  'winds.nc': winds,
  'track.gpx': () => TRACK,
  ...Object.fromEntries(sequence(MONTHS, (index) => [`csr/GSM-2_${index}`, () => gsm(solution(index, { lmax: 60 }))])),
  'TN-13_GEOC_CSR_RL0602.txt': () => degreeOneNote(MONTHS),
  'TN-14_C30_C20_SLR_GSFC.txt': () => laserNote(MONTHS),
  'GIA.Caron_et_al_2018.txt': () => plainTable(changes(60, 9)),
  'amazon_basin.shp': () => amazon().shp,
  'amazon_basin.dbf': () => amazon().dbf,
  'rivers.geojson': () => featureCollection({ Amazon: AMAZON, Congo: box(15, 30, -10, 6) }),
  'l3py-0.2-py3-none-any.whl': () => wheelOf(normalBlocks(60)).wheel,
  'ITSG-Grace2018_n96_2008-04.snx.gz': () => gzipSync(sinex()),
};

const made = new Map();

/** The content of an input, which is made once. */
export function inputOf(name) {
  if (!made.has(name)) made.set(name, Promise.resolve(INPUTS[name]()));
  return made.get(name);
}
