import { feature, mesh } from 'topojson-client';
import { decodeBase64 } from '../core/base64.js';
import type { MapFrame } from './map-frame.js';
import { element, INK } from './svg.js';

/** Maps with fewer degrees to a pixel than this get the finer coastline. */
const DETAILED_BELOW = 0.08;

/** Natural Earth's coastlines within the frame, at 1:110 or 1:50 million, with the land in `fill` if one is given. */
export async function drawCoastlines(frame: MapFrame, fill?: string): Promise<string> {
  const file = await (Math.max(frame.pixel.lat, frame.pixel.lon) < DETAILED_BELOW
    ? import('world-atlas/land-50m.json?base64')
    : import('world-atlas/land-110m.json?base64'));
  const topology = JSON.parse(new TextDecoder().decode(decodeBase64(file.default)));
  const land = fill ? element('path', { d: frame.path(feature(topology, topology.objects.land)), fill }) : '';
  const coasts = element('path', {
    class: 'coastlines',
    d: frame.path(mesh(topology)),
    fill: 'none',
    stroke: fill ? '#888' : INK,
    'stroke-width': frame.box.width < 400 ? 0.45 : 0.6,
    'stroke-linejoin': 'round',
  });
  return land + coasts;
}
