// What the files in test/fixtures/stored hold. Nothing here may change: a new format version gets a new folder.

export const MODEL = {
  name: 'Stored Ω',
  gm: 3.986004415e14,
  radius: 6378136.3,
  tideSystem: 'zero-tide',
  angularVelocity: 7.292115e-5,
  body: 'earth',
  epoch: 2005,
  span: { start: new Date('2004-04-01'), end: new Date('2004-05-01') },
  timeTerms: [
    {
      kind: 'offset',
      degree: 2,
      order: 1,
      values: [1e-10, -2e-10],
      sigmas: [1e-13, 2e-13],
      epoch: 2000,
      interval: [2000, 2010],
    },
    {
      kind: 'trend',
      degree: 2,
      order: 1,
      values: [3e-11, 4e-11],
      sigmas: [3e-13, 4e-13],
      epoch: 2000,
      interval: [2000, 2010],
    },
    {
      kind: 'cosine',
      degree: 2,
      order: 1,
      values: [5e-11, 6e-11],
      sigmas: [5e-13, 6e-13],
      epoch: 2000,
      period: 0.5,
      interval: [2000, 2010],
    },
  ],
};

/** Pairs (C, S) of degree 2, by order and then by degree. */
export const VALUES = [
  1,
  0,
  0,
  0,
  -4.84165143790815e-4,
  0,
  0,
  0,
  1e-10 / 3,
  -Math.PI * 1e-9,
  2.43938357328313e-6,
  -1.4e-6,
];
export const SIGMAS = [0, 0, 0, 0, 7.481239e-12, 0, 0, 0, 7.063e-12, 7.348e-12, 7.23e-12, 7.425e-12];

export const RECIPE = {
  name: 'A recipe',
  ellipsoid: {
    name: 'WGS84',
    semiMajorAxis: 6378137,
    flattening: 1 / 298.257223563,
    gm: 3.986004418e14,
    angularVelocity: 7.292115e-5,
  },
  lmax: 2,
  offset: -0.53,
};
export const CORRECTION = [-0.05, 0, 0.003, 0, -0.01, 0.07];

/** Of the coefficients that are no potential. */
export const CONVENTION = { normalization: 'schmidt', condonShortley: true };

export const GRID = { step: 1, registration: 'cell', region: { west: 10, east: 13, south: 46, north: 48 } };
export const METADATA = {
  quantity: 'deflection',
  component: 'north',
  unit: 'degree',
  model: 'EGM96',
  body: 'earth',
  lmin: 2,
  lmax: 360,
  ellipsoid: { name: 'WGS84', semiMajorAxis: 6378137, flattening: 1 / 298.257223563 },
  height: 520,
  tideSystem: 'tide-free',
  zeroDegreeTerm: 'left out',
  method: 'some words, with <marks> & "quotes"',
  warning: 'None to speak of.',
};
export const FIELDS = [
  [1 / 3, -2, 3e-9, Number.NaN, 5e12, -0.1],
  [7, 8, 9, 10, 11, 12],
];
export const DATES = [new Date('2004-04-16'), new Date('2004-05-16T12:00:00Z')];
export const SPANS = [
  { start: new Date('2004-04-01'), end: new Date('2004-05-01') },
  { start: new Date('2004-05-01'), end: new Date('2004-06-01') },
];
