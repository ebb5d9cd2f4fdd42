// Where a view of the globe lies on the page.

import {
  type GeoPermissibleObjects,
  type GeoProjection,
  geoEqualEarth,
  geoOrthographic,
  geoPath,
  geoProjection,
  geoStereographic,
} from 'd3-geo';
import { geoHammer, geoMollweide, geoRobinson } from 'd3-geo-projection';
import { cosLatitude, RADIANS_PER_DEGREE } from '../core/angles.js';
import { type Column, PIXEL_DENSITY } from './figure.js';
import type { Raster } from './image.js';
import type { Projection, View } from './map-view.js';
import type { PixelSize, Sampler } from './sampler.js';
import type { Box } from './svg.js';

/** A view, drawn in a box. */
export interface MapFrame {
  readonly view: View;
  readonly box: Box;
  /** The edge of the map, as the `d` of a path. */
  readonly outline: string;
  readonly pixel: PixelSize;
  /** The x and y of a place. */
  readonly project: (latitude: number, longitude: number) => [number, number];
  /** The visible part of a GeoJSON geometry, as the `d` of a path. Points become circles of `radius`. */
  readonly path: (geometry: object, radius?: number) => string;
  /** The values at the pixels of the box. */
  readonly raster: (sample: Sampler) => Raster;
}

/** Room for the labels on each side. */
const MARGIN = 62;
const MIN_SIDE = 120;
const SPHERE = { type: 'Sphere' } as const;

const CURVED: Partial<Record<Projection, () => GeoProjection>> = {
  'equal-earth': geoEqualEarth,
  robinson: geoRobinson,
  mollweide: geoMollweide,
  hammer: geoHammer,
  orthographic: geoOrthographic,
};

/** The largest frame that fits a column, centred from `top` down. */
export function createFrame(view: View, column: Column, top: number): MapFrame {
  const isRound = view.shape === 'globe' || view.shape === 'cap';
  const maxWidth = column.width - (isRound ? 2 * MARGIN : MARGIN + Math.min(MARGIN, column.width / 16));
  const maxHeight = (isRound ? 0.68 : 0.75) * Math.max(maxWidth, 520);
  const minSide = view.shape === 'rectangle' ? MIN_SIDE : 0;
  const place = (aspect: number): Box => {
    const width = 2 * Math.round(Math.max(minSide, Math.min(maxWidth, maxHeight * aspect)) / 2);
    const height = Math.round(Math.max(minSide, Math.min(maxHeight, width / aspect)));
    const x = Math.round(column.x + Math.max(MARGIN, (column.width - width) / 2));
    return { x, y: Math.round(top) + (view.shape === 'cap' ? 22 : 0), width, height };
  };
  const { projection, box } = view.shape === 'rectangle' ? cylindrical(view, place) : curved(view, place);
  const path = (geometry: object, radius = 0): string =>
    geoPath(projection).pointRadius(radius).digits(1)(geometry as GeoPermissibleObjects) ?? '';
  const { x, y, width, height } = box;
  const hasStraightParallels = !isRound && view.projection !== 'hammer';
  return {
    view,
    box,
    path,
    outline: view.shape === 'rectangle' ? `M${x},${y}h${width}v${height}h${-width}Z` : path(SPHERE),
    pixel: pixelSize(view, box),
    project: (latitude, longitude) => projection([longitude, latitude]) as [number, number],
    raster: (sample) => (hasStraightParallels ? rasterByRows : rasterByPixels)(projection, box, sample),
  };
}

interface Placement {
  readonly projection: GeoProjection;
  readonly box: Box;
}

/** Equirectangular maps are true to scale at their middle latitude. */
function cylindrical({ projection: name, region }: View, place: (aspect: number) => Box): Placement {
  const isMercator = name === 'mercator';
  // The poles have no Mercator ordinate, and the coast of Antarctica leads there.
  const ordinate = (angle: number): number => (isMercator ? Math.asinh(Math.tan(0.9999999 * angle)) : angle);
  const latitudeAt = (y: number): number => (isMercator ? Math.atan(Math.sinh(y)) / 0.9999999 : y);
  const [bottom, top] = [region.south, region.north].map((latitude) => ordinate(latitude * RADIANS_PER_DEGREE));
  const span = (region.east - region.west) * RADIANS_PER_DEGREE;
  const box = place((span * (isMercator ? 1 : cosLatitude((region.north + region.south) / 2))) / (top - bottom));
  const [xScale, yScale] = [box.width / span, box.height / (top - bottom)];
  const raw = (longitude: number, latitude: number): [number, number] => [
    longitude * xScale,
    ordinate(latitude) * yScale,
  ];
  raw.invert = (x: number, y: number): [number, number] => [x / xScale, latitudeAt(y / yScale)];
  const projection = geoProjection(raw)
    .scale(1)
    .precision(0.2)
    .rotate([-(region.west + region.east) / 2, 0])
    .translate([box.x + box.width / 2, box.y + top * yScale])
    .clipExtent(cornersOf(box));
  return { projection, box };
}

function curved({ projection: name, shape, center, region }: View, place: (aspect: number) => Box): Placement {
  const projection = (CURVED[name] ?? geoStereographic)().precision(0.2);
  if (shape === 'cap')
    projection.rotate([-center.lon, name === 'north-polar' ? -90 : 90]).clipAngle(region.north - region.south);
  else projection.rotate([-center.lon, shape === 'globe' ? -center.lat : 0]);
  const [[left, top], [right, bottom]] = geoPath(projection.fitWidth(1000, SPHERE)).bounds(SPHERE);
  const box = place((right - left) / (bottom - top));
  return { projection: projection.fitExtent(cornersOf(box), SPHERE), box };
}

function cornersOf({ x, y, width, height }: Box): [[number, number], [number, number]] {
  return [
    [x, y],
    [x + width, y + height],
  ];
}

function pixelSize({ shape, region }: View, box: Box): PixelSize {
  const [width, height] = [box.width * PIXEL_DENSITY, box.height * PIXEL_DENSITY];
  if (shape === 'rectangle' || shape === 'world') {
    return { lat: (region.north - region.south) / height, lon: (region.east - region.west) / width };
  }
  const size = (2 * (shape === 'cap' ? region.north - region.south : 1 / RADIANS_PER_DEGREE)) / width;
  return { lat: size, lon: size };
}

/** Where parallels are straight and evenly divided, one inverse projection serves a whole row. */
function rasterByRows(projection: GeoProjection, box: Box, sample: Sampler): Raster {
  const { width, height, values } = emptyRaster(box);
  const middle = box.x + box.width / 2;
  const center = -projection.rotate()[0];
  for (let row = 0; row < height; row++) {
    const inverse = projection.invert?.([middle, box.y + (row + 0.5) / PIXEL_DENSITY]);
    const latitude = Math.max(-90, Math.min(90, inverse?.[1] ?? Number.NaN));
    const quarter = PIXEL_DENSITY * ((projection([center + 90, latitude])?.[0] ?? middle) - middle);
    for (let column = 0; column < width; column++) {
      const offset = column + 0.5 - width / 2;
      // The image reaches a little beyond the outline, which hides its jagged edge.
      if (Math.abs(offset) < 2 * quarter + 8)
        values[row * width + column] = sample(latitude, center + (90 * offset) / quarter);
    }
  }
  return { width, height, values };
}

/** For maps that fill an ellipse. Pixels just beyond it take the value at its rim. */
function rasterByPixels(projection: GeoProjection, box: Box, sample: Sampler): Raster {
  const { width, height, values } = emptyRaster(box);
  const rim = 1 - 1 / height;
  for (let row = 0; row < height; row++) {
    const v = (2 * row + 1) / height - 1;
    for (let column = 0; column < width; column++) {
      const u = (2 * column + 1) / width - 1;
      const radius = Math.sqrt(u * u + v * v);
      if (radius > 1.01) continue;
      const shrink = Math.min(1, rim / radius);
      const place = projection.invert?.([
        box.x + (box.width * (1 + shrink * u)) / 2,
        box.y + (box.height * (1 + shrink * v)) / 2,
      ]);
      if (place) values[row * width + column] = sample(place[1], place[0]);
    }
  }
  return { width, height, values };
}

function emptyRaster(box: Box): Raster {
  const [width, height] = [box.width * PIXEL_DENSITY, box.height * PIXEL_DENSITY];
  return { width, height, values: new Float64Array(width * height).fill(Number.NaN) };
}
