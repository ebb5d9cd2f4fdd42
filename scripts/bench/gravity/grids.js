// The cases on grids. jobs/gravity.js describes their shape.
import {
  driscollHealyGrid,
  gravityAt,
  gravityGrid,
  latitudeGrid,
  regularGrid,
  taylorGeoid,
  WGS84,
} from '../../../dist/node/index.js';
import { checkAgreement } from '../race.js';
import { concatenate, RADIANS, toleranceAt } from './model.js';

const SAMPLED_NODES = 64;

/** The fewest rows from 2·lmax + 2 on that are a round step apart: 0.24° at degree 360 and 0.04° at 2190. */
function rowsOf({ lmax }) {
  let rows = 2 * lmax + 2;
  while (rows <= 18_000 && 18_000 % rows !== 0) rows += 2;
  return rows;
}

/** With the shape of pyshtools' grids. The first column lies at 0°, which pyharm needs for its FFT. */
function usersGrid(model) {
  const step = 180 / rowsOf(model);
  return regularGrid({ step, registration: 'cell', west: -step / 2 });
}

/** The nodes of MakeGravGridDH, equally spaced in geocentric latitude, without the pole, where it gives zeros. */
function shtoolsGrid(model) {
  const rows = rowsOf(model);
  const latitudes = Array.from({ length: rows - 1 }, (_, row) => {
    const angle = (Math.PI * (rows / 2 - row - 1)) / rows;
    return Math.atan2(Math.sin(angle), (1 - WGS84.eccentricitySquared) * Math.cos(angle)) / RADIANS;
  });
  return latitudeGrid({ latitudes, columns: 2 * rows });
}

export function gravityCases(model, engine) {
  const grid = usersGrid(model);
  const runOn = (nodes) =>
    gravityGrid(model, ['gravity-potential', 'gravity-vector'], nodes, { engine, frame: 'spherical' });
  const flatten = ([potential, vector]) =>
    concatenate([
      potential.values.map((value) => value / model.radius),
      ...Object.values(vector).map(({ values }) => values),
    ]);
  return [
    {
      title: `Potential and gravity vector, ${grid.rows} × ${grid.columns}`,
      run: () => runOn(grid),
      flatten,
      tolerance: toleranceAt(model.lmax, 1e-12),
      rivals: {
        pyharm: { method: 'gravity_grid', inputs: [grid.latitudes] },
        shtools: {
          method: 'gravity_grid',
          inputs: [Float64Array.of(grid.rows)],
          expected: async () => flatten(await runOn(shtoolsGrid(model))),
        },
      },
    },
  ];
}

/** No peer has this geoid, so its definition is the check: the potential at its heights is that of the ellipsoid. */
async function checkLevelSurface(model, { grid, values }, engine) {
  const nodes = Array.from({ length: SAMPLED_NODES }, (_, index) => Math.floor(((index * 0.618034) % 1) * grid.size));
  const points = {
    lat: nodes.map((node) => grid.latitudes[Math.floor(node / grid.columns)]),
    lon: nodes.map((node) => (360 * (node % grid.columns)) / grid.columns),
    height: nodes.map((node) => values[node]),
  };
  const potentials = [
    { name: 'the potential on the geoid', result: await gravityAt(model, 'gravity-potential', points, { engine }) },
    { name: "the ellipsoid's", result: nodes.map(() => WGS84.surfacePotential) },
  ];
  // This is 0.06 mm of height.
  return checkAgreement(potentials, 1e-11);
}

export function geoidCases(model, engine) {
  const grid = usersGrid(model);
  const shape = `${grid.rows} × ${grid.columns}`;
  const { surfacePotential } = WGS84;
  const sphere = driscollHealyGrid(grid.rows / 2 - 1, { sampling: 2 });
  // The peers find some 100 m as a difference of numbers the size of the Earth.
  const heights = { flatten: ({ values }) => values, tolerance: toleranceAt(model.lmax, 1e-9) };
  return [
    {
      ...heights,
      title: `Height anomaly, ${shape}`,
      run: () => gravityGrid(model, 'height-anomaly', grid, { engine }),
      rivals: { pyharm: { method: 'height_anomaly_grid', inputs: [grid.latitudes] } },
    },
    {
      ...heights,
      title: `Geoid by a Taylor series, ${shape}`,
      run: () => taylorGeoid(model, sphere, { surfacePotential, ellipsoid: WGS84, engine }),
      rivals: {
        shtools: { method: 'geoid_grid', inputs: [Float64Array.of(grid.rows), Float64Array.of(surfacePotential)] },
      },
      companion: {
        title: `Equipotential geoid, ${shape}`,
        run: () => gravityGrid(model, 'geoid', grid, { engine }),
        check: (field) => checkLevelSurface(model, field, engine),
      },
    },
  ];
}
