// One map with all that lies on it. Single maps and panels are put together from these.
import type { RealArray } from '../core/buffers.js';
import { checkChoice, checkObject, checkPositive, invalidArgument } from '../core/checks.js';
import type { Field } from '../core/field.js';
import type { Metadata } from '../core/metadata.js';
import type { ColorScale } from './colors.js';
import type { Block, Column } from './figure.js';
import { drawGraticule } from './graticule.js';
import { coloredImage } from './image.js';
import { createFrame, type MapFrame } from './map-frame.js';
import type { View } from './map-view.js';
import { drawShape, type Shape } from './overlays.js';
import { createSampler } from './sampler.js';
import { element } from './svg.js';

/** A unit to show, and what values are multiplied by to be in it: `{ name: 'mGal', factor: 1e5 }`. */
export interface DisplayUnit {
  readonly name: string;
  readonly factor: number;
}

/** A field in colours. */
export interface Layer {
  readonly field: Field<RealArray>;
  readonly unit: DisplayUnit;
  readonly scale: ColorScale;
}

/** What a map holds. */
export interface MapContent {
  readonly view: View;
  readonly layer?: Layer;
  readonly coastlines: boolean;
  readonly shapes: readonly Shape[];
}

const NO_DATA = '#ccc';
const LAND = '#e8e8e8';

/** The map, as large as the column allows, from `top` down. */
export async function drawMap(
  { view, layer, coastlines, shapes }: MapContent,
  column: Column,
  top: number,
): Promise<Block> {
  checkChoice('coastlines', coastlines, [true, false]);
  const frame = createFrame(view, column, top);
  const graticule = drawGraticule(frame);
  const parts = [
    layer ? drawLayer(frame, layer) : '',
    coastlines ? await (await import('./coastlines.js')).drawCoastlines(frame, layer ? undefined : LAND) : '',
    ...shapes.map((shape) => drawShape(frame, shape)),
    graticule.markup,
  ];
  return { markup: parts.join('\n'), bottom: graticule.bottom };
}

function drawLayer({ view, box, outline, pixel, raster }: MapFrame, { field, unit, scale }: Layer): string {
  const sample = createSampler(field, pixel);
  const image = coloredImage(
    raster((latitude, longitude) => unit.factor * sample(latitude, longitude)),
    scale,
    box,
  );
  const surround = `M${box.x - 1},${box.y - 1}h${box.width + 2}v${box.height + 2}h${-box.width - 2}Z${outline}`;
  const mask = view.shape === 'rectangle' ? '' : element('path', { d: surround, fill: '#fff', 'fill-rule': 'evenodd' });
  return element('path', { d: outline, fill: NO_DATA }) + image + mask;
}

/** By the name of the body, or else by its size to within 1%, which leaves out Venus. */
export function isEarth({ body, ellipsoid, radius }: Metadata): boolean {
  if (body !== undefined) return body.toLowerCase() === 'earth';
  return Math.abs((ellipsoid?.semiMajorAxis ?? radius ?? 0) / 6378137 - 1) < 0.01;
}

/** The unit that was asked for, checked, or else the field's own. */
export function unitOf({ unit: name = '' }: Metadata, unit: DisplayUnit = { name, factor: 1 }): DisplayUnit {
  checkObject('unit', unit);
  if (typeof unit.name !== 'string') throw invalidArgument('unit.name', 'a string', unit.name);
  checkPositive('unit.factor', unit.factor);
  return unit;
}
