// Meridians, parallels, the border of a map, and their labels.
import { scaleLinear } from 'd3-scale';
import type { Block } from './figure.js';
import { formatLatitude, formatLongitude } from './labels.js';
import type { MapFrame } from './map-frame.js';
import { element, INK, line, text } from './svg.js';

const TICK_STEPS = [1, 2, 5, 10, 15, 30, 60];

/** Longitudes stay this far inside the edge of a map, where they could turn up on either side. */
const INSET = 1e-9;

interface Ticks {
  readonly latitudes: readonly number[];
  readonly longitudes: readonly number[];
}

/** All that stands on and around the frame, down to its lowest label. */
export function drawGraticule(frame: MapFrame): Block {
  const ticks = ticksOf(frame);
  const labels = { rectangle: edgeLabels, world: worldLabels, cap: capLabels, globe: noLabels }[frame.view.shape](
    frame,
    ticks,
  );
  const markup = [
    element('path', {
      class: 'graticule',
      d: frame.path(linesOf(frame, ticks)),
      fill: 'none',
      stroke: INK,
      'stroke-opacity': 0.22,
      'stroke-width': 0.5,
    }),
    element('path', { d: frame.outline, fill: 'none', stroke: INK }),
    labels.markup,
  ];
  return { markup: markup.join(''), bottom: labels.bottom };
}

function ticksOf({ view, box }: MapFrame): Ticks {
  const { west, east, south, north } = view.region;
  if (view.shape === 'rectangle') {
    const rows = box.height / (view.projection === 'mercator' && north - south > 90 ? 90 : 55);
    return { longitudes: angleTicks(west, east, box.width / 90), latitudes: angleTicks(south, north, rows) };
  }
  const latitudes = view.shape === 'cap' ? angleTicks(south, north, 4) : multiples(south, north, 30);
  return { latitudes, longitudes: multiples(west, east, 30) };
}

/** About `count` round angles. Steps of a degree or more divide the circle. */
function angleTicks(first: number, last: number, count: number): number[] {
  const least = (last - first) / Math.max(2, count);
  if (least < 0.6) return scaleLinear([first, last], [0, 1]).ticks(Math.max(2, 0.8 * count));
  return multiples(first, last, TICK_STEPS.find((candidate) => candidate >= least) ?? 90);
}

function multiples(first: number, last: number, step: number): number[] {
  const start = Math.ceil(first / step - 1e-9);
  return Array.from({ length: Math.floor(last / step + 1e-9) - start + 1 }, (_, index) => (start + index) * step);
}

function linesOf({ view }: MapFrame, { latitudes, longitudes }: Ticks): object {
  const { west, east, south, north } = view.region;
  const along = (first: number, last: number, count: number): number[] =>
    Array.from({ length: count + 1 }, (_, index) => first + ((last - first) * index) / count);
  const meridians = longitudes
    .filter((longitude) => longitude < west + 360)
    .map((longitude) => along(south, north, 6).map((latitude) => [longitude, latitude]));
  const parallels = latitudes
    .filter((latitude) => latitude > south && latitude < north)
    .map((latitude) => along(west + INSET, east - INSET, 180).map((longitude) => [longitude, latitude]));
  return { type: 'MultiLineString', coordinates: [...meridians, ...parallels] };
}

function within({ view: { region } }: MapFrame, longitude: number): number {
  return Math.max(region.west + INSET, Math.min(region.east - INSET, longitude));
}

function edgeLabels(frame: MapFrame, { latitudes, longitudes }: Ticks): Block {
  const { box } = frame;
  const bottom = box.y + box.height;
  const x = (longitude: number): number => frame.project(0, within(frame, longitude))[0];
  const y = (latitude: number): number => frame.project(latitude, 0)[1];
  const parts = [
    element(
      'g',
      { stroke: INK },
      ...longitudes.map((longitude) => line(x(longitude), bottom, 0, 5)),
      ...latitudes.map((latitude) => line(box.x, y(latitude), -5, 0)),
    ),
    ...longitudes.map((longitude) => text(formatLongitude(longitude), x(longitude), bottom + 21)),
    ...latitudes.map((latitude) =>
      text(formatLatitude(latitude), box.x - 9, y(latitude) + 5, { 'text-anchor': 'end' }),
    ),
  ];
  return { markup: parts.join(''), bottom: bottom + 26 };
}

/** Meridians are labelled where the pole is a line with room for that. */
function worldLabels(frame: MapFrame, { latitudes, longitudes }: Ticks): Block {
  const bottom = frame.box.y + frame.box.height;
  const west = within(frame, Number.NEGATIVE_INFINITY);
  const x = (longitude: number): number => frame.project(-90, within(frame, longitude))[0];
  const step = [60, 90, 180].find((candidate) => x(west + candidate) - x(west) > 56);
  const labeled = step ? longitudes.filter((longitude) => longitude % step === 0) : [];
  const parts = [
    ...labeled.map((longitude) => text(formatLongitude(longitude), x(longitude), bottom + 18)),
    ...latitudes
      .filter((latitude) => Math.abs(latitude) < 90)
      .map((latitude) => {
        const [left, y] = frame.project(latitude, west);
        return text(formatLatitude(latitude), left - 7 - Math.abs(latitude) / 10, y + 5 - latitude / 15, {
          'text-anchor': 'end',
        });
      }),
  ];
  return { markup: parts.join(''), bottom: bottom + (step ? 24 : 4) };
}

function capLabels(frame: MapFrame, { latitudes, longitudes }: Ticks): Block {
  const { box, view } = frame;
  const { west, south, north } = view.region;
  const radius = box.width / 2;
  const [middleX, middleY] = [box.x + radius, box.y + radius];
  const rim = view.projection === 'north-polar' ? south : north;
  const around = longitudes
    .filter((longitude) => longitude < west + 360)
    .map((longitude) => {
      const [x, y] = frame.project(rim, longitude);
      return text(formatLongitude(longitude), x + (28 * (x - middleX)) / radius, y + 5 + (15 * (y - middleY)) / radius);
    });
  const inside = latitudes
    .filter((latitude) => latitude > south && latitude < north)
    .map((latitude) => {
      const [x, y] = frame.project(latitude, view.center.lon + 165);
      return text(formatLatitude(latitude), x, y + 4);
    });
  const halo = {
    stroke: '#fff',
    'stroke-opacity': 0.8,
    'stroke-width': 3,
    'stroke-linejoin': 'round',
    'paint-order': 'stroke',
  };
  return {
    markup: around.join('') + element('g', { 'font-size': 12, ...halo }, ...inside),
    bottom: box.y + box.height + 24,
  };
}

function noLabels({ box }: MapFrame): Block {
  return { markup: '', bottom: box.y + box.height + 4 };
}
