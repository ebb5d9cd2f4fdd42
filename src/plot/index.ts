/**
 * Figures as SVG and PNG, in Node and in pages.
 *
 * ```ts
 * const svg = await plotMap(geoid);
 * const png = await renderPng(svg);
 * ```
 */

export { COLOUR_MAPS, type Colour, type ColourMap, type ColourOptions, colourSteps } from './colours.js';
export { type MapOptions, plotMap } from './map.js';
export { type PngOptions, renderPng } from './png.js';
