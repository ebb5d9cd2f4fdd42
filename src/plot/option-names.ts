// The options of the figures by name. They stand apart, so that a caller can check them without loading the plots.

export const FIGURE_OPTIONS = ['title', 'subtitle', 'notes'];
const VIEW_OPTIONS = ['projection', 'region', 'center'];
export const COLOR_OPTIONS = ['range', 'colorMap'];
export const CHART_OPTIONS = ['x', 'y', ...FIGURE_OPTIONS];
export const BASE_MAP_OPTIONS = ['coastlines', ...FIGURE_OPTIONS, ...VIEW_OPTIONS];
export const MAP_OPTIONS = ['displayUnit', 'label', 'overlays', ...BASE_MAP_OPTIONS, ...COLOR_OPTIONS];
export const TRIANGLE_OPTIONS = ['label', 'lmax', ...FIGURE_OPTIONS, ...COLOR_OPTIONS];
