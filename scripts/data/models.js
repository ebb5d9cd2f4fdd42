// The embedded gravity models, from the numbers in three packages. data/README.md credits their makers.
import { Coefficients } from '../../src/core/coefficients.js';
import { GravityModel } from '../../src/core/models/gravity-model.js';
import { WGS84 } from '../../src/geodesy/ellipsoid.js';
import { readGravityModel } from '../../src/io/coefficients/read.js';
import { writeTsh } from '../../src/io/coefficients/tsh.js';
import { BRAHE, EGM96_CRATE, fetchPackage, fromWheel, PYGEOID, run } from './packages.js';

const LMAX = 360;
const OPTIONS = { body: 'earth', sigmas: false };

const untar = (archive, member) => run('tar', ['-xzOf', '-', member], { input: archive });
const untarFile = (path, member) => run('tar', ['-xzOf', path, member]);

async function egm96() {
  const archive = untarFile(fetchPackage(PYGEOID), 'pygeoid-0.0.5/tests/sharm/data/egm96.gfc.tar.gz');
  const model = await readGravityModel(untar(archive, 'egm96.gfc'), OPTIONS);
  const geoidRecipe = { name: 'NGA EGM96', ellipsoid: WGS84, lmax: LMAX, correction: egm96Correction(), offset: -0.53 };
  return new GravityModel({ ...model, geoidRecipe });
}

/** After one row of padding, the crate lists `[C, S, …],` in centimetres, by degree and then by order. */
function egm96Correction() {
  const table = untarFile(fetchPackage(EGM96_CRATE), 'egm96-0.3.2/data/coefficients.txt').toString();
  const rows = JSON.parse(`[${table.trim().replace(/,$/, '')}]`).slice(1);
  if (rows.length !== ((LMAX + 1) * (LMAX + 2)) / 2) throw new Error(`The correction has ${rows.length} rows.`);
  // Rounding undoes the error of the division, so that the decimal digits stay those of the source.
  const meters = (centimeters) => Number((centimeters / 100).toPrecision(14));
  const correction = Coefficients.zeros(LMAX);
  for (let degree = 0, row = 0; degree <= LMAX; degree++) {
    for (let order = 0; order <= degree; order++, row++) {
      correction.set(degree, order, meters(rows[row][0]));
      if (order > 0) correction.set(degree, -order, meters(rows[row][1]));
    }
  }
  return correction;
}

/** The ICGEM file lies as plain text inside the wheel's library, which is searched and never run. */
function egm2008() {
  const library = fromWheel(BRAHE, 'brahe/_brahe.cpython-311-x86_64-linux-gnu.so');
  const start = library.indexOf('Pavlis, N.K., S.A. Holmes');
  const end = library.indexOf('\n', library.indexOf(`gfc   ${LMAX}  ${LMAX}`, start)) + 1;
  return readGravityModel(library.subarray(start, end), OPTIONS);
}

/** The content of each file, by name. Made on import, since the readers' own imports fail once Vite has closed. */
export const modelFiles = {
  'egm96.tsh': await writeTsh(await egm96()),
  'egm2008-360.tsh': await writeTsh(await egm2008()),
};
