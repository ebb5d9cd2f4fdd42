// Reads figures as a person would: by their words, their ticks and their pixels.
import { Field } from '../../src/core/field.js';
import { regularGrid } from '../../src/core/grids/regular-grid.js';

export const MARKUP = '</text><script>alert("&")</script>\x1b\ud800';

export const ellipsoid = { name: 'WGS84', semiMajorAxis: 6378137, flattening: 1 / 298.257223563 };

/** A narrow map has few pixels, and so is quick. */
export const strip = regularGrid({ step: 5, region: { west: 0, east: 30, south: -90, north: 90 } });

export function fieldOf(grid, value, metadata) {
  const { lat, lon } = grid.nodes();
  return new Field(
    grid,
    lat.map((latitude, index) => value(latitude, lon[index])),
    metadata,
  );
}

/** Raised text follows a caret. */
const plain = (markup) => markup.replace(/<tspan dy="-[^>]*>/g, '^').replace(/<[^>]*>/g, '');

export const texts = (svg) => Array.from(svg.matchAll(/<text[^>]*>(.*?)<\/text>/g), (match) => plain(match[1]));

/** The page position of a map's tick: x for a longitude, y for a latitude. */
export function tick(svg, label) {
  const [, x, y] = new RegExp(`<text x="([\\d.]+)" y="([\\d.]+)"[^>]*>${label}<`).exec(svg);
  return { x: Number(x), y: Number(y) - 5 };
}

/** The page position of a chart's tick along the axis `x` or `y`. */
export function chartTick(svg, axis, label) {
  const [group] = new RegExp(`<g aria-label="${axis}-axis tick label".*?</g>`).exec(svg);
  const ticks = Array.from(group.matchAll(/<text[^>]*translate\(([\d.]+),([\d.]+)\)[^>]*>(.*?)<\/text>/g));
  return Number(ticks.find((match) => plain(match[3]) === label)[axis === 'x' ? 1 : 2]);
}

/** The [x, y] of each vertex in the `d` of a path. */
export const vertices = (d) => Array.from(d.matchAll(/[ML](-?[\d.]+),(-?[\d.]+)/g), (match) => [+match[1], +match[2]]);

/** For each mark of a kind (`line`, `area`), its unbroken runs of vertices. */
export function runs(svg, kind) {
  const paths = svg.matchAll(new RegExp(`<g aria-label="${kind}"[^>]*><path d="([^"]*)"`, 'g'));
  return Array.from(paths, ([, d]) => d.split(/(?=M)/).map(vertices));
}
