// The direction of imports, as docs/architecture.md draws it.
const MAY_IMPORT = {
  core: [],
  engine: ['core'],
  transform: ['core', 'engine'],
  geodesy: ['core', 'engine', 'transform'],
  io: ['core', 'engine'],
  plot: ['core'],
  datasets: ['core', 'engine', 'io'],
  node: ['core', 'engine', 'transform', 'geodesy', 'io', 'plot', 'datasets'],
  cli: ['core', 'engine', 'transform', 'geodesy', 'io', 'plot', 'datasets', 'node'],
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
    error('main-entry-is-portable', { path: '^src/index' }, { path: oneOf(['node', 'cli', 'plot', 'io', 'datasets']) }),
    error('node-modules-outside-node', { pathNot: oneOf(['node', 'cli']) }, { dependencyTypes: ['core'] }),
    error('cycle', {}, { circular: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
