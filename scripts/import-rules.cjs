// The direction of imports, as docs/architecture.md draws it.
const NUMERICS = ['core', 'engine', 'transform', 'geodesy'];
const PORTABLE = [...NUMERICS, 'io', 'plot', 'datasets'];
const APPLICATIONS = ['gis', 'grace', 'mission'];
const MAY_IMPORT = {
  core: [],
  engine: ['core'],
  transform: ['core', 'engine'],
  geodesy: ['core', 'engine', 'transform'],
  io: ['core', 'engine'],
  plot: ['core'],
  datasets: ['core', 'engine', 'io'],
  gis: PORTABLE,
  grace: PORTABLE,
  mission: PORTABLE,
  node: [...PORTABLE, ...APPLICATIONS],
  cli: [...PORTABLE, ...APPLICATIONS, 'node'],
};

const oneOf = (folders) => `^src/(${folders.join('|')})/`;
const error = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) =>
      error(
        `direction-of-${folder}`,
        { path: oneOf([folder]) },
        { path: '^src/', pathNot: oneOf([folder, ...allowed]) },
      ),
    ),
    error('folder-without-a-rule', {}, { path: '^src/[^/]+/', pathNot: oneOf(Object.keys(MAY_IMPORT)) }),
    error('main-entry-is-portable', { path: '^src/index' }, { path: '^src/', pathNot: oneOf(NUMERICS) }),
    error('node-modules-outside-node', { pathNot: oneOf(['node', 'cli']) }, { dependencyTypes: ['core'] }),
    error('cycle', {}, { circular: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
