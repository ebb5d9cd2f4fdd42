import { geoPath, geoProjection } from 'd3-geo';
import { mesh } from 'topojson-client';
import { RADIANS_PER_DEGREE } from '../core/angles.js';
import { decodeBase64 } from '../core/base64.js';
import type { MapFrame } from './map-frame.js';
import { element, INK } from './svg.js';

/** Maps less tall and wide than this, in degrees, get the finer coastline. */
const DETAILED_BELOW = 120;

/** Natural Earth's coastlines within the frame, at 1:110 or 1:50 million. */
export async function drawCoastlines({ region, box }: MapFrame): Promise<string> {
  const { west, east, south, north } = region;
  const file = await (Math.max(east - west, north - south) < DETAILED_BELOW
    ? import('world-atlas/land-50m.json?base64')
    : import('world-atlas/land-110m.json?base64'));
  const coasts = mesh(JSON.parse(new TextDecoder().decode(decodeBase64(file.default))));
  const xScale = box.width / ((east - west) * RADIANS_PER_DEGREE);
  const yScale = box.height / ((north - south) * RADIANS_PER_DEGREE);
  const projection = geoProjection((longitude, latitude) => [longitude * xScale, latitude * yScale])
    .scale(1)
    .rotate([-(west + east) / 2, 0])
    .center([0, (north + south) / 2])
    .translate([box.x + box.width / 2, box.y + box.height / 2])
    .clipExtent([
      [box.x, box.y],
      [box.x + box.width, box.y + box.height],
    ]);
  const d = geoPath(projection).digits(1)(coasts) ?? '';
  return element('path', {
    class: 'coastlines',
    d,
    fill: 'none',
    stroke: INK,
    'stroke-width': 0.6,
    'stroke-linejoin': 'round',
  });
}
