/**
 * Figures as SVG and PNG, in Node and in pages.
 *
 * ```ts
 * const svg = await plotMap(geoid);
 * const png = await renderPng(svg);
 * ```
 */

export { type AxisOptions, type ChartOptions, type ChartSeries, plotChart } from './chart.js';
export { COLOR_MAPS, type Color, type ColorMap, type ColorOptions, colorSteps } from './colors.js';
export type { FigureOptions } from './figure.js';
export type { LineOptions } from './legend.js';
export { type BaseMapOptions, type MapOptions, plotMap, plotOverlays } from './map.js';
export type { DisplayUnit } from './map-panel.js';
export { PROJECTIONS, type Projection, type ViewOptions } from './map-view.js';
export type { GeoJsonOverlay, Overlay, TrackOverlay } from './overlays.js';
export { type PanelOptions, type Panels, plotPanels } from './panels.js';
export { type PngOptions, renderPng } from './png.js';
export { type DegreeSpectrum, plotSpectra, type SpectraPlotOptions } from './spectra.js';
export { plotTimeSeries, type TimeSeries, type TimeSeriesOptions } from './time-series.js';
export { plotTriangle, type TriangleOptions } from './triangle.js';
