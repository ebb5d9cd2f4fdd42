/** The methods that need a model: monthly grids of water height, surface density or pressure, such as GLDAS. */
export const MODEL_METHODS = ['additive', 'multiplicative', 'scaling', 'grid-scaling'] as const;

/** The names of all leakage corrections. */
export const LEAKAGE_METHODS = [
  ...MODEL_METHODS,
  'iterative',
  'buffer-zone',
  'forward-modeling',
  'data-driven',
  'data-driven-phase',
] as const;
